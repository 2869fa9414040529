"""A control chart on what the weather leaves unexplained, with limits from held-out data."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import Field

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError
from towerwatch.trends.compensation import Components, Expectation, Regression, followed, learner
from towerwatch.trends.series import Series, spread

ALL_MODES = "all modes"
MIN_TRAINING_DAYS = 10
FOLDS = 12
WINDOW_H, LONGEST_WINDOW_H, LEAST_IN_WINDOW = 24.0, 168.0, 6
LASTING_H = 30.0
USUAL_SHARE = 0.8
SIGMAS, OVER_HELD_OUT = 3.5, 1.25
DISTRUST_DAYS = 10.0  # so short a training doubles the limits
RISE_FACTOR = 2.0  # drying and ice stiffen a tower in ways that no thermometer shows


class Limit(Document):
    """In percent. `held_out_pct` is the largest lasting change in data kept from the fit."""

    drop_pct: float
    in_frost_pct: float
    held_out_pct: float
    scatter_pct: float


class Normal(Document):
    """What has been learnt of a tower's behaviour."""

    compensation: Regression | Components = Field(discriminator="kind")
    limits: dict[str, Limit]
    weights: dict[str, float] = Field(description="Of the frequencies, in the mean of all modes.")
    shares: dict[str, float] = Field(description="Of the records in which each was found.")
    lowest_hz: dict[str, float]
    step_h: float
    days: float


@dataclass(frozen=True)
class Trace:
    """One quantity at each time, in percent. A level is the trimmed mean of a day's residuals."""

    residuals: Floats
    levels: Floats
    lower: Floats
    upper: Floats
    lasting: Floats
    """The part of the level that has held for `LASTING_H`."""

    @property
    def is_drifting(self) -> Flags:
        return (self.lasting < self.lower) | (self.lasting > self.upper)


@dataclass(frozen=True)
class Chart:
    hours: Floats
    traces: Mapping[str, Trace]
    expected: Mapping[str, Floats]
    """In the quantities' own units."""
    doubts: np.ndarray
    watched: tuple[str, ...]
    missing: tuple[str, ...]
    """Modes that are usually found, and have not been for a day."""
    below_all_pct: Mapping[str, Floats]
    """How far each frequency lies below both the lowest that was learnt and the best guess."""
    sees_even_change: bool


def learn_normal(series: Series, floor_pct: float = 0.2) -> Normal:
    """From results of the sound tower.

    Each twelfth of the period is predicted from the rest, and charted. The limits are set so that
    none of those would have been a drift, with a margin.
    """
    names = followed(series)
    has_result = np.asarray(~np.isnan(series.percents(names)).all(axis=1))
    days = Series(series.hours[has_result], {}).days
    if days < MIN_TRAINING_DAYS or not set(names) & set(series.frequencies_hz):
        raise InputError(f"training needs {MIN_TRAINING_DAYS} days in which a mode was found")
    learn, folds = learner(series), np.cumsum(has_result) * FOLDS // (has_result.sum() + 1)
    compensation, whole = learn(has_result)
    held_out = np.full((len(series), len(names)), np.nan)
    for fold in range(FOLDS):
        held_out[folds == fold] = _residuals(series, names, learn(folds != fold)[1])[folds == fold]
    residuals = dict(zip(names, held_out.T, strict=True))
    weights = {
        name: 1 / (spread(own) ** 2 + 1e-4)
        for name, own in residuals.items()
        if name in series.frequencies_hz and not np.isnan(own).all()
    }
    if isinstance(compensation, Regression) and len(weights) > 1:
        residuals[ALL_MODES] = _weighted(residuals, weights)
    limits = {
        name: limit
        for name, own in residuals.items()
        if (limit := _limit(series, own, whole.is_frosty, floor_pct, 1 + DISTRUST_DAYS / days))
    }
    learnt = {name: series.frequencies_hz[name][has_result] for name in weights}
    return Normal(
        compensation=compensation,
        limits=limits,
        weights=weights,
        shares={name: np.isfinite(own).mean() for name, own in learnt.items()},
        lowest_hz={name: np.nanquantile(own, 0.02) for name, own in learnt.items()},
        step_h=series.step_h,
        days=days,
    )


def chart(series: Series, normal: Normal) -> Chart:
    """A result in weather that was not learnt is left out: it neither starts nor ends a drift."""
    names, expectation = normal.compensation.names, normal.compensation.expect(series)
    residuals = dict(zip(names, _residuals(series, names, expectation).T, strict=True))
    residuals[ALL_MODES] = _weighted(residuals, normal.weights)
    leeways = dict(zip(names, expectation.leeway.T, strict=True))
    leeways[ALL_MODES] = _weighted(leeways, normal.weights)
    # Components leave residuals whose sign means nothing.
    is_signed = isinstance(normal.compensation, Regression) or not normal.compensation.components
    traces = {}
    for name, limit in normal.limits.items():
        levels, lasting = _levels(series.hours, residuals[name], normal.step_h)
        reach = np.where(expectation.is_frosty, limit.in_frost_pct, limit.drop_pct)
        reach = np.fmax(reach, limit.drop_pct + _lately(leeways[name], normal.step_h))
        traces[name] = Trace(
            residuals[name], levels, -reach, reach * (RISE_FACTOR if is_signed else 1), lasting
        )
    expected = dict(zip(names, np.exp(expectation.percents.T.clip(-1e4, 1e4) / 100), strict=True))
    watched = tuple(name for name in traces if name == ALL_MODES or name in normal.weights)
    percents = dict(zip(normal.shares, series.percents([*normal.shares]).T, strict=True))
    day = slice(-max(round(WINDOW_H / normal.step_h), LEAST_IN_WINDOW), None)
    usual = [name for name, share in normal.shares.items() if share >= USUAL_SHARE]
    missing = tuple(name for name in usual if np.isnan(percents[name][day]).all())
    below = {
        name: 100 * np.log(np.fmin(hz, expected[name] if is_signed else hz)) - percents[name]
        for name, hz in normal.lowest_hz.items()
    }
    return Chart(
        series.hours, traces, expected, expectation.doubts, watched, missing, below, is_signed
    )


def _residuals(series: Series, names: list[str], expectation: Expectation) -> Floats:
    left = series.percents(names) - expectation.percents
    return np.where((expectation.doubts == "")[:, None], left, np.nan)


def _weighted(residuals: Mapping[str, Floats], weights: Mapping[str, float]) -> Floats:
    rows = np.array([residuals[name] for name in weights]).reshape(
        len(weights), len(next(iter(residuals.values())))
    )
    shares = ~np.isnan(rows) * np.array([*weights.values()])[:, None]
    total = shares.sum(axis=0)
    return np.asarray(np.nansum(rows * shares, axis=0) / np.where(total, total, np.nan))


def _levels(hours: Floats, residuals: Floats, step_h: float) -> tuple[Floats, Floats]:
    """At the times that have a residual: the level, and the least that it has been for long."""
    levels, lasting = np.full((2, len(hours)), np.nan)
    at, count = np.flatnonzero(~np.isnan(residuals)), max(round(WINDOW_H / step_h), LEAST_IN_WINDOW)
    if len(at) < count:
        return levels, lasting
    windows = np.sort(sliding_window_view(residuals[at], count))
    is_recent = hours[at[count - 1 :]] - hours[at[: len(windows)]] <= max(
        LONGEST_WINDOW_H, 2 * count * step_h
    )
    at = at[count - 1 :]
    levels[at] = np.where(
        is_recent, windows[:, count // 5 : count - count // 5].mean(axis=1), np.nan
    )
    # A gap in the results counts for little, so that two odd days apart are not one change.
    clock = np.cumsum(np.minimum(np.diff(hours[at], prepend=-np.inf), 3 * step_h))
    firsts = np.searchsorted(clock, clock - LASTING_H, "right") - 1
    lasts = np.flatnonzero(firsts >= 0)
    held, spans = np.append(levels[at], 0), np.column_stack([firsts[lasts], lasts + 1]).ravel()
    least, most = (way.reduceat(held, spans)[::2] for way in (np.minimum, np.maximum))
    lasting[at[lasts]] = np.maximum(least, 0) + np.minimum(most, 0)
    return levels, lasting


def _lately(values: Floats, step_h: float) -> Floats:
    """The largest within the time that a level spans."""
    count = max(round(WINDOW_H / step_h), LEAST_IN_WINDOW)
    return np.asarray(
        sliding_window_view(np.pad(np.nan_to_num(values), (count - 1, 0)), count).max(1)
    )


def _limit(
    series: Series, residuals: Floats, is_frosty: Flags, floor_pct: float, distrust: float
) -> Limit | None:
    levels, lasting = _levels(series.hours, residuals, series.step_h)

    def reach(when: Flags) -> tuple[float, float]:
        known = when & ~np.isnan(lasting)
        peak = float(np.abs(lasting[known]).max(initial=0))
        sigma = np.sqrt(np.mean(levels[known] ** 2)) if known.any() else 0.0
        return max(distrust * max(SIGMAS * sigma, OVER_HELD_OUT * peak), floor_pct), peak

    if np.isnan(lasting).all():
        return None
    (mild, peak), (frosty, _) = reach(~is_frosty), reach(is_frosty)
    is_ever_mild = (~is_frosty & ~np.isnan(lasting)).any()
    return Limit(
        drop_pct=mild if is_ever_mild else frosty,
        in_frost_pct=max(mild, frosty),
        held_out_pct=peak,
        scatter_pct=spread(residuals),
    )
