"""A sound tower's habits, learnt from its episodes: the size of each term, and the scatter.

The terms are found by generalised least squares. The scatter is found by restricted maximum
likelihood, with MacKay's updates, and starts from what is usual.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.loss import passing
from towerwatch.loss.episode import Episode
from towerwatch.loss.scatter import (
    LEAST_WANDER,
    UNKNOWN_WARMTH,
    Scatter,
    distrust,
    noise_places,
    wander_patterns,
)
from towerwatch.loss.sensitivity import Sensitivity
from towerwatch.loss.terms import SOFTENING, SOFTENING_SIGMA, Terms

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
PASSES = 4
USUAL_WORTH = 2.0  # what is usual counts as this many measurements
INDEPENDENT_IN_A_DAY = 6
LEAST_SOFTENING = 5e-4
LEAST_NOISE = 0.3

# One sigma of the modulus, where the baseline has not been: for each kelvin, and in another season.
# Assumed for masonry.
BEYOND_RANGE_PER_K, OTHER_SEASON, OTHER_SEASON_UNMEASURED = 0.001, 0.006, 0.03
SEASON_DAYS = 90.0


@dataclass(frozen=True)
class Habits:
    """`normal` and `pull` are the normal equations of the terms, without their prior."""

    terms: Terms
    scatter: Scatter
    normal: Floats
    pull: Floats
    softening: float
    """About how large the passing softening is."""
    warming_range_k: tuple[float, float]
    days: Floats
    """Of the year, on which the dated episodes fell."""
    episodes: int
    usual_errors: Floats
    """Of each mode's frequency, in one sighting."""

    def belief(self, softening: float | None = None) -> tuple[Floats, Floats]:
        """The terms' most probable sizes, and their covariance."""
        mean, precision = self.terms.prior(softening or self.softening)
        spread = np.linalg.inv(precision + self.normal)
        return np.asarray(spread @ (precision @ mean + self.pull)), np.asarray(spread, float)

    def unlearnt(self, episode: Episode) -> float:
        """How far the modulus may lie from what is expected, in weather that is new: one sigma."""
        warming = _mean_warming(self.terms, episode)
        known = warming[~np.isnan(warming)]
        beyond_k = np.abs(known - known.clip(*self.warming_range_k)).max(initial=0)
        # Undated records fell in any season, so several of them show what the seasons do.
        newness = 1 / np.sqrt(max(self.episodes, 1))
        if episode.time and len(self.days):
            apart = np.abs((self.days - _day_of(episode.time) + 182.6) % 365.25 - 182.6).min()
            newness = min(apart / SEASON_DAYS, 1)
        season = OTHER_SEASON if len(known) else OTHER_SEASON_UNMEASURED
        return float(np.hypot(BEYOND_RANGE_PER_K * beyond_k, season * newness))


def learn(model: Sensitivity, episodes: Sequence[Episode]) -> Habits:
    episodes = [episode for episode in episodes if len(episode.rows.values)]
    terms = _terms(model, episodes)
    lessons = [_Lesson(episode, terms) for episode in episodes]
    times = [episode.time for episode in episodes if episode.time and not episode.shaken]
    # Records of one day share their weather, and say less than as many from different days.
    worth = min(1, INDEPENDENT_IN_A_DAY * len({time.date() for time in times}) / max(len(times), 1))
    warming = np.concatenate([[0.0], *(_mean_warming(terms, episode) for episode in episodes)])
    seen = (float(np.nanmin(warming)), float(np.nanmax(warming)))
    days = np.array([_day_of(episode.time) for episode in episodes if episode.time])
    usual = scatter = Scatter.usual(len(model.reference))
    softening = float(np.hypot(SOFTENING, SOFTENING_SIGMA))
    for count in range(PASSES + 1):
        whitened = [lesson.whitened(scatter, softening, worth) for lesson in lessons]
        every = np.vstack([np.zeros(terms.count + 1), *whitened])
        squares = every.T @ every
        habits = Habits(
            terms,
            scatter,
            squares[:-1, :-1],
            squares[:-1, -1],
            softening,
            seen,
            days,
            len(episodes),
            _usual_errors(lessons, len(model.reference)),
        )
        if count < PASSES:
            sizes, spread = habits.belief()
            scatter = _rescaled(
                scatter, usual, [lesson.compare(scatter, sizes, spread) for lesson in lessons]
            )
            softening = size_of_softening(terms, episodes, sizes, spread) or softening
    return habits


def size_of_softening(
    terms: Terms, episodes: Sequence[Episode], sizes: Floats, spread: Floats
) -> float | None:
    """The rms of what these earthquakes are believed to have left, over what a unit size would."""
    exposures = sum(episode.exposures.sum(axis=0) for episode in episodes)
    if not np.any(exposures):
        return None
    row = terms.softening_of(np.asarray(exposures)).sum(axis=0)
    row /= row[terms.places.onsets.start + passing.USUAL_ONSET]
    return max(float(np.hypot(row @ sizes, np.sqrt(row @ spread @ row))), LEAST_SOFTENING)


def unknown_warmth(terms: Terms, episode: Episode) -> Floats:
    """The covariance that comes of sightings whose thermometers have all failed."""
    if not terms.thermometers:
        return np.zeros((len(episode.rows.values),) * 2)
    is_blind = np.isnan(_mean_warming(terms, episode))[episode.rows.sighting]
    whole = UNKNOWN_WARMTH * episode.by_span.sum(axis=1) * is_blind
    hours = episode.stretches_s[episode.rows.sighting, 0] / 3600
    return np.asarray(np.outer(whole, whole) * np.exp(-np.abs(hours[:, None] - hours) / 240))


class _Lesson:
    """One episode, as the passes go over it."""

    def __init__(self, episode: Episode, terms: Terms) -> None:
        self.episode, self.columns = episode, terms.columns(episode)
        self.used = np.flatnonzero(self.columns.any(axis=0))
        self.patterns, self.fixed = wander_patterns(episode), unknown_warmth(terms, episode)
        self.distrust = np.ones(len(self.columns))

    def whitened(self, scatter: Scatter, softening: float, worth: float) -> Floats:
        """The columns and then the values, scaled so that their errors are independent and 1."""
        self.noise = scatter.noise_of(self.episode) * self.distrust
        covariance = scatter.covariance(self.episode, self.patterns, softening) + self.fixed
        self.root = np.linalg.inv(np.linalg.cholesky(covariance + np.diag(self.noise)))
        both = self.root @ np.column_stack([self.columns, self.episode.rows.values])
        return np.asarray(both * (1 if self.episode.shaken else np.sqrt(worth)))

    def compare(self, scatter: Scatter, sizes: Floats, spread: Floats) -> tuple[Floats, Floats]:
        """For the wander and for the noise: the squares that were found, and those expected."""
        precision = self.root.T @ self.root
        pull = precision @ (self.episode.rows.values - self.columns @ sizes)
        told = precision @ self.columns[:, self.used]
        expected = precision - told @ spread[np.ix_(self.used, self.used)] @ told.T
        wander = np.array(
            [(self.patterns @ pull) @ pull, (self.patterns * expected).sum(axis=(1, 2))]
        )
        own = expected.diagonal().clip(TINY)
        noise = np.zeros((2, *scatter.noise.shape))
        for total, squares in zip(noise, (pull**2, own), strict=True):
            np.add.at(total, noise_places(self.episode), squares * self.noise)
        self.distrust = distrust(self.episode, pull / np.sqrt(own) * np.sqrt(self.distrust)) ** 0.5
        return wander * scatter.wander**2, noise


def _rescaled(
    scatter: Scatter, usual: Scatter, compared: Sequence[tuple[Floats, Floats]]
) -> Scatter:
    def sigmas(now: Floats, before: Floats, sums: Sequence[Floats]) -> Floats:
        found, expected = sum(sums, np.zeros((2, *now.shape)))
        return np.asarray(
            np.sqrt((now**2 * found + USUAL_WORTH * before**2) / (expected + USUAL_WORTH))
        )

    wander = sigmas(scatter.wander, usual.wander, [own for own, _ in compared])
    noise = sigmas(scatter.noise, usual.noise, [own for _, own in compared])
    return Scatter(np.maximum(wander, LEAST_WANDER), noise.clip(LEAST_NOISE))


def _usual_errors(lessons: Sequence[_Lesson], modes: int) -> Floats:
    rows = [(each.episode.rows, each.noise) for each in lessons]
    found = [
        [n for own, noise in rows for n in noise[(own.mode == mode) & ~own.is_shape]]
        for mode in range(modes)
    ]
    return np.sqrt([np.median(own) if own else 1.0 for own in found])


def _terms(model: Sensitivity, episodes: Sequence[Episode]) -> Terms:
    """With the thermometers that read for at least half of the time."""
    read = [each.temperatures_degc for episode in episodes for each in episode.sightings]
    names = sorted({name for own in read for name in own})
    readings = {name: [own[name] for own in read if name in own] for name in names}
    kept = {name: np.mean(own) for name, own in readings.items() if 2 * len(own) >= len(read)}
    return Terms(model, tuple(kept), np.array([*kept.values()]))


def _mean_warming(terms: Terms, episode: Episode) -> Floats:
    if not terms.thermometers:
        return np.full(len(episode.sightings), np.nan)
    return np.asarray(terms.warming_k(episode.sightings).mean(axis=1))


def _day_of(time: datetime) -> float:
    return time.timestamp() / 86_400 % 365.25
