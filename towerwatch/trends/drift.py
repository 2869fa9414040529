"""What a control chart comes to: its lasting changes, and the state at its end.

Here a "drift" is a lasting change in frequency, as in stored trends. It is not a layer's sway.
"""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from towerwatch.core.document import Document
from towerwatch.trends.chart import ALL_MODES, Chart
from towerwatch.trends.series import spread

State = Literal["learning", "steady", "unclear", "drift"]

# Set by judgement; tests/library/test_trends.py checks them.
OVER_WITHIN = 0.5  # of the limit: how far back a level must come for its drift to end
STALE_H = 24.0
SINKING_RESULTS, SINKING_PCT = 4, 2.0
UNHEARD_OF_PCT = 5.0
WIDEST_USEFUL_PCT = 5.0


class Drift(Document):
    """A lasting change. It began to count at `start_h`; `end_h` is None while it lasts."""

    start_h: float
    end_h: float | None
    changes_pct: dict[str, float]

    @property
    def is_drop(self) -> bool:
        return min(self.changes_pct.values()) < 0


def drifts(chart: Chart, running: Drift | None = None, since_h: float = -np.inf) -> list[Drift]:
    """Those after `since_h`, when the drift `running` was open. One ends when all of it has."""
    found, changes = [], dict(running.changes_pct) if running else {}
    start_h, is_drifting = (
        running.start_h if running else 0.0,
        {n: chart.traces[n].is_drifting for n in chart.watched},
    )
    beyond = set(changes) & set(chart.watched)
    for n in np.flatnonzero(chart.hours > since_h):
        for name in chart.watched:
            trace = chart.traces[name]
            if is_drifting[name][n]:
                start_h = start_h if changes else float(chart.hours[n])
                changes[name] = float(trace.levels[n])
                beyond.add(name)
            elif OVER_WITHIN * trace.lower[n] < trace.levels[n] < OVER_WITHIN * trace.upper[n]:
                beyond.discard(name)
        if changes and not beyond:
            found.append(
                Drift(start_h=start_h, end_h=chart.hours[n], changes_pct=_own(chart, changes))
            )
            changes = {}
    if changes:
        found.append(Drift(start_h=start_h, end_h=None, changes_pct=_own(chart, changes)))
    return found


def _own(chart: Chart, changes: dict[str, float]) -> dict[str, float]:
    """Where modes stand for the weather, one that falls shifts what is expected of the others."""
    drops = [n for n, pct in changes.items() if pct < 0 and n != ALL_MODES and n in chart.traces]
    if chart.sees_even_change or not drops:
        return changes
    surest = min(drops, key=lambda name: changes[name] / spread(chart.traces[name].residuals))
    return {name: pct for name, pct in changes.items() if name in (surest, ALL_MODES)}


def state_of(chart: Chart, drift: Drift | None, labels: Mapping[str, str]) -> tuple[State, str]:
    """At the chart's end, with a sentence. `labels` name the quantities for people."""
    if drift and drift.end_h is None:
        return "drift", describe(drift, labels)
    if is_sinking(chart):
        return "unclear", "Cannot tell yet: frequencies have fallen sharply, and may not stay so."
    if doubt := str(chart.doubts[-1]):
        return "unclear", f"Cannot tell, because {doubt}."
    latest = {}
    for name in chart.watched:
        trace = chart.traces[name]
        known = np.flatnonzero(~np.isnan(trace.levels) & (chart.hours >= chart.hours[-1] - STALE_H))
        if known.size:
            latest[name] = trace.levels[known[-1]], trace.lower[known[-1]], trace.upper[known[-1]]
    if not latest:
        return (
            "unclear",
            "Cannot tell, because the tower's modes have not been found often enough of late.",
        )
    for name, (level, lower, upper) in latest.items():
        if not lower <= level <= upper:
            change = _change(name, level, labels)
            return (
                "unclear",
                f"Cannot tell yet: {change} than the weather explains, but has not lasted.",
            )
    if chart.missing:
        mode = labels.get(chart.missing[0], chart.missing[0])
        return "unclear", f"Cannot tell, because {mode}, which is usually found, has gone missing."
    steps = {
        name: own - latest[name][1] for name, own in chart.margins_pct.items() if name in latest
    }
    if (least := -max(lower for _, lower, _ in latest.values())) > WIDEST_USEFUL_PCT:
        return "unclear", f"Cannot tell, because the frequencies wander by up to {least:.0f} %."
    name, step = next(iter(steps.items()))
    told = f"No lasting change in the frequencies; a drop of {step:.2f} % would show within a week"
    told += f", in {_subject(name, labels)}" + " alone" * (name != ALL_MODES and len(steps) > 1)
    if chart.sees_even_change:
        return "steady", f"{told}."
    even = f"of under {steps[ALL_MODES]:.1f} % " if ALL_MODES in steps else ""
    return "steady", (
        f"{told}. Without a thermometer, a change {even}in all of them alike passes for weather."
    )


def is_sinking(chart: Chart) -> bool:
    """Whether the last results lie far too low: a few in a row, or of two modes at once.

    One that cannot be judged refutes nothing, and counts if it is far below all that were learnt.
    """
    runs, latest_h = [], []
    for name in set(chart.watched) - {ALL_MODES}:
        trace, is_far_below = chart.traces[name], chart.below_all_pct[name] > UNHEARD_OF_PCT
        is_judged = ~np.isnan(trace.residuals)
        is_far = trace.residuals < np.minimum(2 * trace.lower, -SINKING_PCT)
        if (counts := is_judged | is_far_below).any():
            runs.append(int(np.cumprod(np.where(is_judged, is_far, True)[counts][::-1]).sum()))
            latest_h.append(chart.hours[counts][-1])
    # A seldom mode's last few mistakes must not outlive the others' good results.
    runs = [
        run for run, hour in zip(runs, latest_h, strict=True) if hour >= max(latest_h) - STALE_H
    ]
    return max(runs, default=0) >= SINKING_RESULTS or sum(map(bool, runs)) > 1


def describe(drift: Drift, labels: Mapping[str, str]) -> str:
    """The mean of all modes first, then the greatest drops."""
    ranked = sorted(drift.changes_pct.items(), key=lambda pair: (pair[0] != ALL_MODES, pair[1]))
    told = ", and ".join(_change(name, level, labels) for name, level in ranked[:2])
    return f"Lasting change: {told} than the weather explains."


def _change(name: str, level: float, labels: Mapping[str, str]) -> str:
    return f"{_subject(name, labels)} is {abs(level):.2f} % {'lower' if level < 0 else 'higher'}"


def _subject(name: str, labels: Mapping[str, str]) -> str:
    return "the mean of all frequencies" if name == ALL_MODES else labels.get(name, name)
