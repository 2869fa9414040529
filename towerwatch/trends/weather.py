"""What a regression is given: temperatures as the walls feel them, frost, and the level of sway."""

import math
from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Flags, Floats, runs
from towerwatch.core.document import Document
from towerwatch.trends.series import Series
from towerwatch.waves.conditions import PLAUSIBLE_DEGC

# Assumed for thick walls. The regression weighs the lags, so they need only span the true ones.
LAGS_H = (0.0, 2.0, 6.0, 18.0, 54.0)
SLOW_LAG_H, SLOW_FROM_DAYS = 200.0, 90

# Failed thermometers, frost and unlearnt weather. Set by judgement; tests/library/test_trends.py
# checks them.
STUCK_K, STUCK_H = 0.01, 48.0
LONG_GAP_H, SETTLING_H = 12.0, 18.0
MIN_FROST_HOURS = 48
THAW_H = 48.0
ICE_KNOTS_DEGC = (1.0, 0.0, -0.5, -1.0, -2.0, -4.0, -7.0)
RANGE_MARGIN_K, RANGE_MARGIN_DECADES, RANGE_TAIL = 1.5, 0.15, 0.002
OUTSIDE = "the weather is outside the range that has been learnt"
NO_TEMPERATURE = "the temperature is not known, or has not been for long enough"


class Climate(Document):
    """The weather of the training period. `ranges` bound each lagged temperature."""

    offsets_k: dict[str, float]
    ranges_degc: list[tuple[float, float]]
    wall_weights: list[float] | None
    """The mix of lags that the walls follow, if there was enough frost to need it."""
    is_long: bool
    levels: tuple[float, float, float] | None
    """The least, usual and greatest log10 of the rms."""


@dataclass(frozen=True)
class Weather:
    terms: Floats
    ice_terms: int
    """How many of the last terms stand for ice."""
    doubts: np.ndarray
    """For each time, why its result cannot be judged, or an empty string."""
    is_frosty: Flags


def thermometers(series: Series) -> dict[str, Floats]:
    """Those that read, and vary, for at least half of the time."""
    readings = {
        name: _plausible(own, series.hours) for name, own in series.temperatures_degc.items()
    }
    return {
        n: own
        for n, own in readings.items()
        if np.isnan(own).mean() < 0.5 and np.nanstd(own) > 0.05
    }


def mean_temperature(series: Series) -> Floats:
    readings = [_plausible(own, series.hours) for own in series.temperatures_degc.values()]
    return _mean(np.array(readings).reshape(len(readings), len(series)))


def climate_of(series: Series, lags: Floats, offsets: dict[str, float], learnt: Flags) -> Climate:
    known = lags[:, learnt & ~np.isnan(lags[0])]
    ranges = np.quantile(known, [RANGE_TAIL, 1 - RANGE_TAIL], axis=1).T
    levels, has_frost = (
        _levels(series)[learnt],
        (known[2] < 0).sum() * series.step_h >= MIN_FROST_HOURS,
    )
    return Climate(
        offsets_k=offsets,
        ranges_degc=[(low, high) for low, high in ranges],
        wall_weights=_wall_weights(series, lags, learnt) if has_frost else None,
        is_long=known.shape[1] * series.step_h > 24 * SLOW_FROM_DAYS,
        levels=tuple(np.nanquantile(levels, [0, 0.5, 1 - RANGE_TAIL]))
        if np.isfinite(levels).any()
        else None,
    )


def _wall_weights(series: Series, lags: Floats, learnt: Flags) -> list[float]:
    """From mild weather, in which the frequencies follow the walls' temperature."""
    from scipy.optimize import nnls

    quick, percents = lags[: len(LAGS_H)], series.percents(list(series.frequencies_hz))
    is_mild, weights = learnt & (quick.min(axis=0) > 1), np.eye(len(LAGS_H))[2] * 1e-9
    for own in percents.T:
        if (known := is_mild & ~np.isnan(own)).sum() > 10 * len(LAGS_H):
            terms, values = (v - v.mean(axis=0) for v in (quick.T[known], own[known]))
            fitted, misfit = min(
                (nnls(terms, sign * values) for sign in (1, -1)), key=lambda f: f[1]
            )
            weights += fitted * fitted.sum() * (known.sum() / (misfit + 1e-6)) ** 2
    return list((weights / weights.sum()).tolist())


def offsets_of(series: Series) -> dict[str, float]:
    """From their mean. With these, the loss of one thermometer does not move the mean."""
    readings = thermometers(series)
    mean = _mean(np.array([*readings.values()]))
    return {name: float(np.nanmean(own - mean)) for name, own in readings.items()}


def lagged(series: Series, offsets_k: dict[str, float]) -> Floats:
    """A row for each of the lags and for the slow one, then two for each thermometer's own part."""
    absent = np.full(len(series), np.nan)
    readings = np.array(
        [
            _plausible(series.temperatures_degc.get(name, absent), series.hours) - k
            for name, k in offsets_k.items()
        ]
    )
    mean = _mean(readings)
    rows = [_felt(series.hours, mean, lag_h) for lag_h in (*LAGS_H, SLOW_LAG_H)]
    for own in np.nan_to_num(readings[1:] - mean):
        rows += [own, _felt(series.hours, own, LAGS_H[2])]
    return np.where(_is_settled(series, mean), rows, np.nan)


def weather_of(series: Series, lags: Floats, climate: Climate) -> Weather:
    quick, slow, own = np.split(lags, [len(LAGS_H), len(LAGS_H) + 1])
    terms = [np.ones((1, len(series))), quick, own]
    if climate.is_long:
        terms += [slow, (quick[2:4] / 10) ** 2, (quick[2:4] / 20) ** 3]
    ice = np.zeros((0, len(series)))
    if climate.wall_weights:  # ice may also come sooner or later than the walls' own cold
        below = np.array(ICE_KNOTS_DEGC)[:, None] - np.array(climate.wall_weights) @ quick
        ice = np.vstack([below.clip(0), (-quick).clip(0, 1), (-quick).clip(0, 4)])
    low, high = np.array(climate.ranges_degc).T[:, 1 : len(LAGS_H), None]
    least = low - RANGE_MARGIN_K if climate.wall_weights else np.maximum(low - RANGE_MARGIN_K, 0)
    is_outside = ((quick[1:] < least) | (quick[1:] > high + RANGE_MARGIN_K)).any(axis=0)
    if climate.levels:
        lowest, usual, highest = climate.levels
        levels = np.nan_to_num(_levels(series), nan=usual)
        terms.append(5 * (np.maximum(levels, lowest)[None] - usual))
        is_outside |= levels > highest + RANGE_MARGIN_DECADES
    doubts = np.select([np.isnan(quick[0]), is_outside], [NO_TEMPERATURE, OUTSIDE], "")
    last_frost = np.maximum.accumulate(np.where((quick[1:] < 0).any(axis=0), series.hours, -np.inf))
    return Weather(np.vstack([*terms, ice]).T, len(ice), doubts, series.hours - last_frost < THAW_H)


def _plausible(readings: Floats, hours: Floats) -> Floats:
    """Without those of a broken lead, or of a thermometer that has stuck."""
    known = np.flatnonzero((readings > PLAUSIBLE_DEGC[0]) & (readings < PLAUSIBLE_DEGC[1]))
    kept = np.full(len(readings), np.nan)
    kept[known] = readings[known]
    for first, last in runs(np.abs(np.diff(readings[known])) < STUCK_K):
        steady = known[first : last + 1]
        if hours[steady[-1]] - hours[steady[0]] >= STUCK_H and np.ptp(kept[steady]) < 3 * STUCK_K:
            kept[steady] = np.nan
    return kept


def _mean(rows: Floats) -> Floats:
    counts = (~np.isnan(rows)).sum(axis=0)
    return np.where(counts, np.nansum(rows, axis=0) / np.maximum(counts, 1), np.nan)


def _levels(series: Series) -> Floats:
    rms = np.full(len(series), np.nan) if series.rms_m_s2 is None else series.rms_m_s2
    return np.log10(np.where(rms > 0, rms, np.nan))


def _felt(hours: Floats, temperatures: Floats, lag_h: float) -> Floats:
    """What a mass with this time constant would have reached. It starts as a plain mean."""
    if not lag_h:
        return temperatures
    felt, total, weight, last = np.full(len(hours), np.nan), 0.0, 0.0, -math.inf
    for n, (hour, reading) in enumerate(zip(hours.tolist(), temperatures.tolist(), strict=True)):
        if not math.isnan(reading):
            kept, new = (
                math.exp((last - hour) / lag_h),
                max(min(hour - last, 3.0), 1e-6) if weight else 1.0,
            )
            total, weight, last = kept * total + new * reading, kept * weight + new, hour
            felt[n] = total / weight
    return felt


def _is_settled(series: Series, temperatures: Floats) -> Flags:
    """After a long gap, it is not known what the walls have been through."""
    known = ~np.isnan(temperatures)
    hours = series.hours[known]
    is_restart = np.diff(hours, prepend=-np.inf) > max(LONG_GAP_H, 3 * series.step_h)
    known[known] = hours - np.maximum.accumulate(np.where(is_restart, hours, -np.inf)) >= SETTLING_H
    return known
