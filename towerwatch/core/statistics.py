"""When a change stands out: the scatter between events, and how far it can be trusted."""

import numpy as np

from towerwatch.core.arrays import TINY, Floats

# Set by judgement; `benchmarks.accuracy` and `benchmarks.field` count their false alerts.
SIGMAS = 3.5
ASSUMED_SCATTER_OF_ALARM = 0.2


def excess_scatter(values: Floats, variances: Floats, *, if_plain: bool = False) -> float:
    """The scatter between events beyond their own errors (DerSimonian and Laird, 1986).

    With `if_plain`, less what chance alone would add: one sigma of the estimate.
    """
    if len(values) < 2:
        return 0.0
    weights = 1 / (variances + np.median(variances) + TINY)
    weights /= weights.sum()
    excess = weights @ ((values - weights @ values) ** 2 - (1 - weights) * variances)
    excess -= if_plain * np.sqrt(2 * ((weights * variances) ** 2).sum())
    return float(np.sqrt(max(float(excess), 0) / (1 - weights @ weights)))


def assumed_scatter(alarm_pct: float, events: int) -> float:
    """The least relative scatter to reckon with while few events have shown the true one."""
    return ASSUMED_SCATTER_OF_ALARM * alarm_pct / 100 / events


def distrust(events: int) -> float:
    """A factor on a variance. Only a history can show that records' own errors are honest."""
    return 1 + 1 / events**2


def sigmas_needed(scatter: float, variance: float, events: int) -> float:
    """More than 3.5 where the variance rests on a `scatter` that may be too small by chance.

    This is Student's t to first order, with Satterthwaite's degrees of freedom.
    """
    freedom = (events + 1) / max((scatter**2 / variance) ** 2, 1e-9)
    return SIGMAS * (1 + (SIGMAS**2 + 1) / (4 * freedom))
