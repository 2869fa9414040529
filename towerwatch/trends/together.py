"""Without a thermometer: what each mode should be, from the others and the time of year.

The frequencies' daily levels are taken as jointly normal about their seasonal course. Each is then
expected from whichever of the others were found. It has no say in its own expectation, so a change
in it alone shows at its full size.
"""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import Field

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.trends.expectation import TOO_FEW_MODES, Expectation
from towerwatch.trends.series import Series
from towerwatch.trends.weather import OUTSIDE

YEAR_H, DAY_H = 8766.0, 24.0

# Set by judgement, with the Consoli Palace's frequencies at hand (`benchmarks.real_series`).
# `benchmarks.drift` checks them in simulated years.
UNSEEN_SEASON_H = 480.0  # so far from the time of year that was learnt, the limits are doubled
SMOOTHING = 3
SHRINKING_DAYS = 0.2
BEYOND_LEEWAY = 0.5  # of how far the other modes lie outside all that was learnt
FAR_OUTSIDE = 1.0  # of that range


class CommonVariation(Document):
    """The ways in which the frequencies move together are put down to the weather."""

    kind: Literal["components"] = "components"
    names: list[str]
    seasons: list[list[float]] = Field(description="Each one's mean, and its sine of a year.")
    covariance: list[list[float]] = Field(description="Of what that leaves of the daily levels.")
    ranges: list[tuple[float, float]] = Field(description="Of the same levels.")
    predictors: list[bool] = Field(description="Only a frequency speaks for the others.")
    usual_sigmas: list[float]
    learnt_h: tuple[float, float]

    @property
    def knows_seasons(self) -> bool:
        return len(self.seasons[0]) > 1

    def expect(self, series: Series, recent: Floats | None = None) -> Expectation:
        recent = recent_values(series, self.names) if recent is None else recent
        seasons = np.array(self.seasons)
        seasonal = _harmonics(series.hours, seasons.shape[1]) @ seasons.T
        moved = np.where(self.predictors, recent - seasonal, np.nan)
        low, high = np.array(self.ranges).T
        levels = daily_means(series.hours, moved)
        beyond = np.nan_to_num(np.maximum(low - levels, levels - high).clip(0))
        shifts, sigmas, reaches = _conditioned(np.array(self.covariance), moved, beyond, high - low)
        # With no other mode, and no year to go by, a change cannot be told from the weather.
        has_others = (~np.isnan(moved)).sum(axis=1, keepdims=True) > ~np.isnan(moved)
        is_known = has_others | self.knows_seasons | (sum(self.predictors) == 1)
        is_inside = reaches <= FAR_OUTSIDE
        frequencies = np.array(self.predictors)
        is_judged = (is_known & is_inside)[:, frequencies]
        is_found = ~np.isnan(moved[:, frequencies])
        doubts = np.select(
            [(is_judged & is_found).any(axis=1), (is_known[:, frequencies] & is_found).any(axis=1)],
            ["", OUTSIDE],
            TOO_FEW_MODES,
        )
        return Expectation(
            np.where(is_known & is_inside, seasonal + shifts, np.nan),
            BEYOND_LEEWAY * reaches * (high - low),
            doubts,
            np.zeros(len(series), bool),
            np.maximum(sigmas / self.usual_sigmas, 1) * self._unseen(series.hours)[:, None],
            seasonal if self.knows_seasons else None,
        )

    def _unseen(self, hours: Floats) -> Floats:
        """From 1 to 2. In another season the modes may move together in another way."""
        first_h, last_h = self.learnt_h
        away_h = np.minimum((hours - last_h) % YEAR_H, (first_h - hours) % YEAR_H)
        is_seen = ((hours - first_h) % YEAR_H <= last_h - first_h) | self.knows_seasons
        return np.where(is_seen, 1, 1 + np.minimum(away_h / UNSEEN_SEASON_H, 1))


def has_a_year(hours: Floats) -> bool:
    return len(np.unique(hours % YEAR_H // (YEAR_H / 12))) == 12


def learn_together(
    series: Series, names: list[str], recent: Floats, learnt: Flags, *, by_season: bool
) -> CommonVariation:
    hours, terms = series.hours, 3 if by_season else 1
    year, recent = _harmonics(hours, terms), np.where(learnt[:, None], recent, np.nan)
    seasons = np.zeros((len(names), terms))
    for row, own in zip(seasons, recent.T, strict=True):
        if (known := ~np.isnan(own)).any():
            row[:] = np.linalg.lstsq(year[known], own[known])[0]
    moved = (recent - year @ seasons.T)[learnt]
    levels = daily_means(hours[learnt], moved)
    covariance = _covariance(levels, Series(hours[learnt], {}).days)
    predictors = [name in series.frequencies_hz for name in names]
    usable = np.where(predictors, moved, np.nan)
    sigmas = _conditioned(covariance, usable, 0 * np.nan_to_num(usable), np.ones(len(names)))[1]
    filled = np.nan_to_num(levels)
    return CommonVariation(
        names=names,
        seasons=seasons.tolist(),
        covariance=covariance.tolist(),
        ranges=[(low, high + 1e-3) for low, high in zip(filled.min(0), filled.max(0), strict=True)],
        predictors=predictors,
        usual_sigmas=np.median(sigmas, axis=0).tolist(),
        learnt_h=hours[learnt][[0, -1]].tolist(),
    )


def recent_values(series: Series, names: list[str]) -> Floats:
    """Times by names: the median of each one's last few results, unless those are a day old."""
    hours, recent = series.hours, np.full((len(series), len(names)), np.nan)
    reach_h = max(DAY_H, 1.5 * series.step_h)
    for column, own in zip(recent.T, series.percents(names).T, strict=True):
        if (at := np.flatnonzero(~np.isnan(own))).size:
            count = SMOOTHING if series.step_h * SMOOTHING <= DAY_H / 2 else 1
            lately = sliding_window_view(np.pad(own[at], (count - 1, 0), "edge"), count)
            last = np.searchsorted(at, np.arange(len(hours)), "right") - 1
            is_fresh = (last >= 0) & (hours - hours[at[last]] <= reach_h)
            column[is_fresh] = np.median(lately, axis=1)[last[is_fresh]]
    return recent


def daily_means(hours: Floats, values: Floats) -> Floats:
    """Of each column, over the day up to each time."""
    firsts, known = np.searchsorted(hours, hours - DAY_H, "right"), ~np.isnan(values)
    sums, counts = (
        (total := np.cumsum(np.pad(own, ((1, 0), (0, 0))), axis=0))[1:] - total[firsts]
        for own in (np.where(known, values, 0), known)
    )
    return np.where(known, sums / np.maximum(counts, 1), np.nan)


def _harmonics(hours: Floats, count: int) -> Floats:
    turns = 2 * np.pi * hours / YEAR_H
    return np.column_stack([np.ones(len(hours)), np.cos(turns), np.sin(turns)][:count])


def _covariance(levels: Floats, days: float) -> Floats:
    """Pair by pair, since modes go missing. Few days show chance likenesses, so it is shrunk."""
    known, filled = 1.0 * ~np.isnan(levels), np.nan_to_num(levels)
    squares = (filled**2).T @ known + 1e-12
    likeness = filled.T @ filled / np.sqrt(squares * squares.T)
    np.fill_diagonal(likeness, 1)
    values, vectors = np.linalg.eigh(likeness)
    least = SHRINKING_DAYS / max(days, 1)
    likeness = vectors * (values.clip(0) + least) @ vectors.T
    sigmas = np.sqrt(np.diag(squares) / np.maximum(known.sum(axis=0), 1) + 1e-6)
    return np.asarray(likeness * np.outer(sigmas, sigmas))


def _conditioned(
    covariance: Floats, moved: Floats, beyond: Floats, spans: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each one's shift and sigma, given the others, and how far those lie beyond their ranges."""
    shifts, sigmas, reaches = np.zeros((3, *moved.shape))
    patterns, which = np.unique(~np.isnan(moved), axis=0, return_inverse=True)
    rows_of = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
    for pattern, rows in zip(patterns, rows_of, strict=True):
        for own in range(len(covariance)):
            others = np.flatnonzero(pattern & (np.arange(len(pattern)) != own))
            shared = covariance[others, own]
            weights = np.linalg.solve(covariance[np.ix_(others, others)], shared)
            shifts[rows, own] = moved[np.ix_(rows, others)] @ weights
            sigmas[rows, own] = np.sqrt(covariance[own, own] - shared @ weights)
            if others.size:
                says = np.abs(weights) * spans[others] + 1e-9
                reaches[rows, own] = (
                    beyond[np.ix_(rows, others)] / spans[others] @ says / says.sum()
                )
    return shifts, sigmas, reaches
