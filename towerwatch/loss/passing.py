"""Passing softening: strain softens masonry at once, and time heals it.

The softening is a sum of parts that relax at different rates, which together recover with the
logarithm of time (Snieder, Sens-Schoenfelder and Wu, 2017). Each part grows with the logarithm of
the strain, beyond an onset. The size of each is left to be learnt, so all that is worked out here
is what a part of unit size would do.
"""

from collections.abc import Sequence

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.sighting import SWAY_EDGES_HZ, SWAY_STEP_S, Shaken
from towerwatch.loss.sensitivity import Sensitivity

# Assumed for masonry, and tried only on simulated towers (`benchmarks.field`).
RELAXATIONS_S = 10 ** np.arange(0, 5.1, 0.5)
ONSETS = np.array([3e-7, 3e-6, 3e-5])
USUAL_ONSET = 1
# What is expected before a tower has shown its own: equal shares that fade out over some hours.
# Softening that outlasts a day is not excused.
USUAL_SHARES = np.array([1, 1, 1, 1, 1, 1, 1, 1, 0.7, 0.3, 0.08]) / 9.08
SHARE_SIGMAS = np.array([0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.55, 0.6, 0.5, 0.2]) / 9.08
SHARES_ALIKE_OVER_DECADES = 1.0
STEPS_IN_A_STRETCH = 16


def strains_of(shaken: Shaken, model: Sensitivity) -> Floats:
    """The rms strain in each band of height, in each step of time."""
    middles = np.log(SWAY_EDGES_HZ[1:] * SWAY_EDGES_HZ[:-1]) / 2
    apart = np.abs(middles[:, None] - np.log(model.reference.frequencies_hz))
    nearness = np.exp(-(apart - apart.min(axis=1, keepdims=True)) / 0.15)
    shares = (-2 * model.by_band[..., 0]).clip(0) @ (
        nearness / nearness.sum(axis=1, keepdims=True)
    ).T
    return np.asarray(np.sqrt(shares @ np.array(shaken.sway)) * model.strain_per_velocity[:, None])


def exposures(strains: Floats, stretches_s: Sequence[tuple[float, float]]) -> Floats:
    """Stretches by onsets by relaxations by bands: the mean of each part over each stretch.

    Times count from the start of the earthquake's record.
    """
    times_s = (np.arange(strains.shape[1]) + 1) * SWAY_STEP_S
    # With time first, each step of the running maximum is one operation on many values.
    reached = np.log(np.log1p(strains.T[:, None] / ONSETS[:, None]) + 1e-12)[:, :, None]
    rates = 1 / RELAXATIONS_S[:, None]
    highest = np.maximum.accumulate(reached + rates * times_s[:, None, None, None])
    middles = (np.arange(STEPS_IN_A_STRETCH) + 0.5) / STEPS_IN_A_STRETCH
    found = []
    for start_s, stop_s in stretches_s:
        at_s = start_s + (stop_s - start_s) * middles
        steps = (np.searchsorted(times_s, at_s, "right") - 1).clip(0)
        since_s = np.maximum(at_s - times_s[steps], 0)
        relaxed = np.exp(-since_s[:, None, None, None] * rates) * (at_s > 0)[:, None, None, None]
        if steps[0] == steps[-1]:  # as for any stretch after the record
            steps, relaxed = steps[:1], relaxed.mean(axis=0, keepdims=True)
        held = np.exp(highest[steps] - rates * times_s[steps, None, None, None])
        found.append((held * relaxed).mean(axis=0))
    return np.reshape(found, (len(found), len(ONSETS), len(RELAXATIONS_S), len(strains)))


def spread_of_shares() -> Floats:
    """The covariance of the shares about the usual ones."""
    decades = np.log10(RELAXATIONS_S)
    alike = np.exp(-np.abs(decades[:, None] - decades) / SHARES_ALIKE_OVER_DECADES)
    return np.asarray(alike * np.outer(SHARE_SIGMAS, SHARE_SIGMAS))
