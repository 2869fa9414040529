"""Keeps watch as results come in: it learns while it may, and judges from the tenth day."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import Field, model_validator

from towerwatch.core.arrays import Flags
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError
from towerwatch.tower.settings import AmbientSettings
from towerwatch.trends.chart import MIN_TRAINING_DAYS, Normal, chart, learn_normal
from towerwatch.trends.compensation import MIN_RESULTS
from towerwatch.trends.drift import Drift, State, drifts, is_sinking, state_of
from towerwatch.trends.series import Series

# Set by judgement; `benchmarks.drift` checks them.
HELD_BACK_H = 120.0  # a change must have had time to be flagged before it could be learnt
BEFORE_DRIFT_H = 120.0
MEMORY_H = 1200.0  # of weather that a judgement needs behind it


class Trend(Document):
    state: State = "learning"
    summary: str = "Learning: no ambient record has been analysed yet."
    normal: Normal | None = None
    is_trained: bool = Field(default=False, description="The training period is over.")
    is_sinking: bool = Field(default=False, description="Markedly, however briefly so far.")
    drifts: list[Drift] = Field(default=[])
    judged_h: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _relearn_components(cls, stored: Any) -> Any:
        """An earlier release's principal components are replaced at the next chance."""
        normal = stored.get("normal") if isinstance(stored, dict) else None
        is_earlier = isinstance(normal, dict) and "score_ranges" in normal["compensation"]
        return stored | {"is_trained": False} if is_earlier else stored

    @property
    def running(self) -> Drift | None:
        return self.drifts[-1] if self.drifts and self.drifts[-1].end_h is None else None


def advance(
    trend: Trend,
    series: Series,
    settings: AmbientSettings,
    labels: Mapping[str, str],
    sound_until_h: float = np.inf,
) -> Trend:
    """Judge the results that are new, and then learn from those that are old enough.

    Until it `is_trained` it needs the whole series, and then the last `MEMORY_H`.
    """
    trend = _judged(trend, series, labels)
    if trend.is_trained or trend.running:
        return trend
    learnable = _learnable(trend, series, sound_until_h, settings.training_days)
    days = Series(series.hours[learnable], {}).days
    is_trained = days >= settings.training_days
    if trend.normal and days < trend.normal.days + 1 and not is_trained:
        return trend
    with suppress(InputError):
        normal = learn_normal(series.keeping(learnable), settings.least_drift_pct)
        is_first = trend.normal is None
        trend = trend.model_copy(update={"normal": normal, "is_trained": is_trained})
        return _judged(trend, series, labels) if is_first else trend
    if trend.normal:
        return trend
    summary = (
        f"Learning: {days:.1f} of the first {MIN_TRAINING_DAYS} days, and {learnable.sum()} of "
        f"the first {MIN_RESULTS} records, have shown a mode of the sound tower."
    )
    return trend.model_copy(update={"summary": summary})


def _judged(trend: Trend, series: Series, labels: Mapping[str, str]) -> Trend:
    if trend.normal is None:
        return trend
    charted, ended = chart(series, trend.normal), [d for d in trend.drifts if d.end_h is not None]
    since_h = -np.inf if trend.judged_h is None else trend.judged_h
    found = ended + drifts(charted, trend.running, since_h)
    state, summary = state_of(charted, found[-1] if found else None, labels)
    judged = {"state": state, "summary": summary, "judged_h": float(series.hours[-1])}
    can_refute = any(np.isfinite(trace.residuals).any() for trace in charted.traces.values())
    sinks = is_sinking(charted) or (trend.is_sinking and not can_refute)
    return trend.model_copy(update=judged | {"drifts": found, "is_sinking": sinks})


def _learnable(trend: Trend, series: Series, sound_until_h: float, most_days: float) -> Flags:
    hours = series.hours
    is_sound = (hours < sound_until_h) & ~np.isnan(series.percents([*series.frequencies_hz])).all(1)
    for drift in trend.drifts:
        is_sound &= (hours < drift.start_h - BEFORE_DRIFT_H) | (hours > (drift.end_h or np.inf))
    steps_h = np.minimum(np.diff(hours[is_sound], prepend=hours[is_sound][:1]), 3 * series.step_h)
    days = np.zeros(len(series))
    days[is_sound] = np.cumsum(steps_h) / 24
    is_needed = (days <= MIN_TRAINING_DAYS + 1) | (np.cumsum(is_sound) <= 1.2 * MIN_RESULTS)
    is_old = hours <= hours[-1] - HELD_BACK_H
    return np.asarray(is_sound & (is_needed | (is_old & (days <= most_days + 1))))
