"""A control chart on what the weather leaves unexplained, with limits from held-out data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import Field, model_validator

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError
from towerwatch.trends.compensation import Compensation, Components, Regression, followed, learner
from towerwatch.trends.expectation import Expectation
from towerwatch.trends.series import Series, spread
from towerwatch.trends.together import CommonVariation

ALL_MODES = "all modes"

# Set by judgement. `benchmarks.drift` counts their false alerts and delays in simulated years, and
# `benchmarks.real_series` on the Consoli Palace.
MIN_TRAINING_DAYS = 10
FOLDS = 12
WINDOW_H, LONGEST_WINDOW_H, LEAST_IN_WINDOW = 24.0, 168.0, 6
LASTING_H = 30.0
USUAL_SHARE = 0.8
SIGMAS, OVER_HELD_OUT = 3.5, 1.25
DISTRUST_DAYS = 10.0  # so short a training doubles the limits
SEEN_WITHIN_H, SURE_SHARE, SURE_FACTOR = 168.0, 0.95, 1.55

# Where modes stand for the weather: higher ones are more often confused, and each is one more
# chance of a false alert. On the Consoli Palace their second year strayed 1.25 times as far.
# The factor was chosen on that record, so that record does not check it.
HIGHER_MODES = 1.5
RISE_FACTOR = 2.0  # drying and ice stiffen a tower in ways that no thermometer shows


class Limit(Document):
    """In percent."""

    drop_pct: float = Field(
        description="The least step that is seen within a week, 19 times in 20."
    )
    in_frost_pct: float = Field(description="The same in frost.")
    threshold_pct: float = Field(description="A level that stays beyond this is a drift.")
    held_out_pct: float = Field(description="The largest lasting change in data kept from the fit.")
    scatter_pct: float

    @model_validator(mode="before")
    @classmethod
    def _from_an_earlier_release(cls, stored: Any) -> Any:
        """It knew only the threshold. A step must pass that by about half, to be sure to show."""
        if not isinstance(stored, dict) or "threshold_pct" in stored:
            return stored
        margin = stored["drop_pct"] / 2
        steps = {key: stored[key] + margin for key in ("drop_pct", "in_frost_pct")}
        return stored | steps | {"threshold_pct": stored["drop_pct"]}

    @property
    def margin_pct(self) -> float:
        return self.drop_pct - self.threshold_pct


class Normal(Document):
    """What has been learnt of a tower's behaviour."""

    compensation: Compensation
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
    margins_pct: Mapping[str, float]
    """By how much a step must pass its limit to be sure to show. The lowest mode comes first."""

    def judged_share(self, since_h: float) -> float:
        """Of the time since then. A gap in the results counts against it."""
        has_level = np.any([~np.isnan(self.traces[name].levels) for name in self.watched], axis=0)
        judged_h = self.hours[has_level & (self.doubts == "") & (self.hours > since_h)]
        most_h = max(3 * Series(self.hours, {}).step_h, 6.0)
        covered_h = np.minimum(np.diff(judged_h, prepend=since_h), most_h).sum()
        return float(covered_h / (self.hours[-1] - since_h))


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
    held_out, by_season = np.full((2, len(series), len(names)), np.nan)
    for fold in range(FOLDS):
        own, expected = folds == fold, learn(folds != fold)[1]
        held_out[own] = _residuals(series, names, expected)[own]
        by_season[own] = _of_even_change(series, names, expected, compensation)[own]
    residuals = dict(zip(names, held_out.T, strict=True))
    weights = {
        name: 1 / (spread(own) ** 2 + 1e-4)
        for name, own in residuals.items()
        if name in series.frequencies_hz and not np.isnan(own).all()
    }
    if len(weights) > 1:
        residuals[ALL_MODES] = _weighted(dict(zip(names, by_season.T, strict=True)), weights)
    widenings, distrust = _widenings(names, whole, series.step_h), 1 + DISTRUST_DAYS / days
    learnt = {name: series.frequencies_hz[name][has_result] for name in weights}
    higher = sorted(learnt, key=lambda name: np.nanmedian(learnt[name]))[1:]
    wider = dict.fromkeys(
        higher * isinstance(compensation, CommonVariation), HIGHER_MODES * distrust
    )
    limits = {}
    for name, own in residuals.items():
        caution = wider.get(name, distrust)
        if limit := _limit(series, own, whole.is_frosty, widenings[name], floor_pct, caution):
            limits[name] = limit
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
    compensation = normal.compensation
    names, expectation = compensation.names, compensation.expect(series)
    residuals = dict(zip(names, _residuals(series, names, expectation).T, strict=True))
    even = _of_even_change(series, names, expectation, compensation)
    residuals[ALL_MODES] = _weighted(dict(zip(names, even.T, strict=True)), normal.weights)
    leeways = dict(zip(names, expectation.leeway.T, strict=True))
    by_temperature = isinstance(compensation, Regression)
    leeways[ALL_MODES] = _weighted(leeways, normal.weights) * by_temperature
    widenings, traces = _widenings(names, expectation, normal.step_h), {}
    # Principal components leave residuals whose sign means nothing.
    is_signed = not (isinstance(compensation, Components) and compensation.components)
    for name, limit in normal.limits.items():
        levels, lasting = _levels(series.hours, residuals[name], normal.step_h)
        mild = limit.threshold_pct * widenings[name] + _lately(leeways[name], normal.step_h)
        reach = np.fmax(mild, expectation.is_frosty * (limit.in_frost_pct - limit.margin_pct))
        upper = reach * (RISE_FACTOR if is_signed else 1)
        traces[name] = Trace(residuals[name], levels, -reach, upper, lasting)
    expected = dict(zip(names, np.exp(expectation.percents.T.clip(-1e4, 1e4) / 100), strict=True))
    watched = tuple(name for name in traces if name == ALL_MODES or name in normal.weights)
    percents = dict(zip(normal.shares, series.percents([*normal.shares]).T, strict=True))
    day = slice(-max(round(WINDOW_H / normal.step_h), LEAST_IN_WINDOW), None)
    usual = [name for name, share in normal.shares.items() if share >= USUAL_SHARE]
    missing = tuple(name for name in usual if np.isnan(percents[name][day]).all())
    is_alone = len(normal.weights) == 1
    below = {
        name: 100 * np.log(np.fmin(hz, expected[name] if by_temperature else hz)) - percents[name]
        for name, hz in normal.lowest_hz.items()
    }
    by_height = sorted(normal.lowest_hz, key=normal.lowest_hz.__getitem__)
    return Chart(
        series.hours,
        traces,
        expected,
        expectation.doubts,
        watched,
        missing,
        below,
        sees_even_change=by_temperature or is_alone,
        margins_pct={
            n: normal.limits[n].margin_pct for n in (*by_height, ALL_MODES) if n in traces
        },
    )


def _residuals(series: Series, names: list[str], expectation: Expectation) -> Floats:
    left = series.percents(names) - expectation.percents
    return np.where((expectation.doubts == "")[:, None], left, np.nan)


def _of_even_change(
    series: Series, names: list[str], expectation: Expectation, compensation: Compensation
) -> Floats:
    """Residuals for the mean of all modes. Modes that stand for each other cannot show that."""
    if isinstance(compensation, Regression):
        return _residuals(series, names, expectation)
    seasonal = np.nan if expectation.seasonal is None else expectation.seasonal
    return series.percents(names) - seasonal


def _widenings(names: list[str], expectation: Expectation, step_h: float) -> dict[str, Floats]:
    each, even = expectation.widening, np.ones(len(expectation.doubts))
    found = dict.fromkeys([*names, ALL_MODES], even)
    if each is not None:
        found |= {name: _lately(own, step_h) for name, own in zip(names, each.T, strict=True)}
    return found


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
    series: Series,
    residuals: Floats,
    is_frosty: Flags,
    widening: Floats,
    floor_pct: float,
    distrust: float,
) -> Limit | None:
    levels, lasting = _levels(series.hours, residuals, series.step_h)

    def reach(when: Flags) -> tuple[float, float]:
        known = when & ~np.isnan(lasting)
        peak = float(np.abs(lasting / widening)[known].max(initial=0))
        sigma = np.sqrt(np.mean((levels / widening)[known] ** 2)) if known.any() else 0.0
        return max(distrust * max(SIGMAS * sigma, OVER_HELD_OUT * peak), floor_pct), peak

    if np.isnan(lasting).all():
        return None
    (mild, peak), (frosty, _) = reach(~is_frosty), reach(is_frosty)
    is_ever_mild = (~is_frosty & ~np.isnan(lasting)).any()
    threshold = mild if is_ever_mild else frosty
    usual = ~is_frosty | ~is_ever_mild
    needed = _steps_needed(series, np.where(usual, residuals, np.nan), threshold * widening)
    # Another year scatters more than the one that was learnt.
    step = max(
        float(np.quantile(needed, SURE_SHARE)) if needed.size else 0, SURE_FACTOR * threshold
    )
    return Limit(
        drop_pct=step,
        in_frost_pct=max(mild, frosty) + step - threshold,
        threshold_pct=threshold,
        held_out_pct=peak,
        scatter_pct=spread(residuals),
    )


def _steps_needed(series: Series, residuals: Floats, thresholds: Floats) -> Floats:
    """For each day of the training: the least drop that, begun then, is a drift within a week."""
    hours, far = series.hours, 1e3
    highest = _levels(hours, residuals - far, series.step_h)[1] + far  # of each lasting level
    needed = np.nan_to_num(highest + thresholds, nan=np.inf)
    settling_h = LASTING_H + max(WINDOW_H, LEAST_IN_WINDOW * series.step_h)
    known_h = hours[~np.isnan(residuals)]
    begun_h = np.unique(known_h // 24) * 24
    ends_h = begun_h + settling_h, begun_h + max(SEEN_WITHIN_H, 1.5 * settling_h)
    spans = zip(*np.searchsorted(hours, ends_h), strict=True)
    least = np.array([needed[first:stop].min(initial=np.inf) for first, stop in spans])
    return np.asarray(least[np.isfinite(least) & (ends_h[1] <= known_h[-1])])
