"""What each result should have been in its weather: by regression, or by principal components."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.trends import weather
from towerwatch.trends.series import Series, spread

MIN_RESULTS = 40
MIN_SHARE = 0.2  # of the records: a mode that is found more seldom is not followed
RIDGE = 2.0  # in K2, against the sum over all records
HUBER = 1.5
ROUNDS = 5
PLAIN_FACTOR = 2.0  # a second component must be this many times the variance that is left
SCORE_MARGIN = 0.1
LEEWAY = 0.1
SMOOTHING = 7
TOO_FEW_MODES = "too few modes were found to tell the weather from a change"


@dataclass(frozen=True)
class Expectation:
    """`percents` is times by names, in the units of `Series.percents`.

    `leeway` is alike, and widens the limits where much rests on what is hardest to learn.
    """

    percents: Floats
    leeway: Floats
    doubts: np.ndarray
    is_frosty: Flags


class Regression(Document):
    kind: Literal["regression"] = "regression"
    names: list[str]
    climate: weather.Climate
    coefficients: list[list[float]]

    def expect(self, series: Series, lags: Floats | None = None) -> Expectation:
        lags = weather.lagged(series, self.climate.offsets_k) if lags is None else lags
        felt = weather.weather_of(series, lags, self.climate)
        coefficients, first = np.array(self.coefficients).T, felt.terms.shape[1] - felt.ice_terms
        leeway = LEEWAY * np.abs(felt.terms[:, first:] @ coefficients[first:])
        return Expectation(felt.terms @ coefficients, leeway, felt.doubts, felt.is_frosty)


class Components(Document):
    """The ways in which the frequencies move together are put down to the weather.

    A change in just such a way cannot be seen.
    """

    kind: Literal["components"] = "components"
    names: list[str]
    means: list[float]
    components: list[list[float]]
    score_ranges: list[tuple[float, float]]

    def expect(self, series: Series, _: None = None) -> Expectation:
        means, calm = np.array(self.means), np.zeros(len(series), bool)
        if not self.components:
            flat = np.tile(means, (len(series), 1))
            return Expectation(flat, 0 * flat, np.full(len(series), ""), calm)
        components, (low, high) = np.array(self.components), np.array(self.score_ranges).T
        scores = _scores(series.percents(self.names) - means, components)
        is_outside = (np.abs(scores - (low + high) / 2) > (0.5 + SCORE_MARGIN) * (high - low)).any(
            1
        )
        doubts = np.select(
            [np.isnan(scores[:, 0]), is_outside], [TOO_FEW_MODES, weather.OUTSIDE], ""
        )
        return Expectation(
            means + scores @ components, LEEWAY * np.abs(scores @ components), doubts, calm
        )


Compensation = Regression | Components
Learner = Callable[[Flags], tuple[Compensation, Expectation]]


def followed(series: Series) -> list[str]:
    """The names that have enough results to learn from."""
    names = [*series.frequencies_hz, *series.others]
    known = ~np.isnan(series.percents(names))
    least = max(MIN_RESULTS, MIN_SHARE * known.any(axis=1).sum())
    return [name for name, count in zip(names, known.sum(axis=0), strict=True) if count >= least]


def learner(series: Series) -> Learner:
    """Learns from the times that it is given, and says what it expects at all times."""
    names = followed(series)
    percents = series.percents(names)
    offsets = weather.offsets_of(series) if weather.thermometers(series) else {}
    lags = weather.lagged(series, offsets) if offsets else None
    is_frequency = np.array([name in series.frequencies_hz for name in names])

    def learn(learnt: Flags) -> tuple[Compensation, Expectation]:
        learnt = learnt & ~np.isnan(percents).all(axis=1)
        if lags is None or (learnt & ~np.isnan(lags[0])).sum() < MIN_RESULTS / 2:
            components = _components(names, percents[learnt], is_frequency)
            return components, components.expect(series)
        climate = weather.climate_of(series, lags, offsets, learnt)
        terms = weather.weather_of(series, lags, climate).terms[learnt]
        fitted = [_robust_fit(terms, own).tolist() for own in percents[learnt].T]
        regression = Regression(names=names, climate=climate, coefficients=fitted)
        return regression, regression.expect(series, lags)

    return learn


def _robust_fit(terms: Floats, values: Floats) -> Floats:
    """Huber's weights, since a mode is now and then mistaken for another."""
    known = ~np.isnan(values) & ~np.isnan(terms).any(axis=1)
    terms, values, weights = terms[known], values[known], np.ones(known.sum())
    ridge = np.diag([1e-9, *[RIDGE] * (terms.shape[1] - 1)])
    for _ in range(ROUNDS):
        fitted = np.linalg.solve(terms.T * weights @ terms + ridge, terms.T @ (weights * values))
        left = values - terms @ fitted
        weights = np.minimum(HUBER * (spread(left) + 1e-6) / (np.abs(left) + 1e-9), 1)
    return np.asarray(fitted, float)


def _components(names: list[str], percents: Floats, is_frequency: Flags) -> Components:
    known = ~np.isnan(percents)
    means = np.nansum(percents, axis=0) / np.maximum(known.sum(axis=0), 1)
    used = is_frequency & (known.mean(axis=0) > 0.5)
    components = np.zeros((0, len(names)))
    whole = percents[known[:, used].all(axis=1)][:, used]
    if used.sum() > 1 and len(whole) >= MIN_RESULTS / 2:
        # A running median, or the modes that were mistaken would make a component of their own.
        moved = np.median(sliding_window_view(whole, SMOOTHING, axis=0), axis=2) - means[used]
        variances, vectors = np.linalg.eigh(moved.T @ moved)
        count = 2 if len(variances) > 3 and variances[-2] > PLAIN_FACTOR * variances[-3] else 1
        components = np.zeros((count, len(names)))
        components[:, used] = vectors[:, -count:].T
    scores = _scores(percents - means, components)
    scores = scores[~np.isnan(scores).any(axis=1)]
    if not scores.size:
        return Components(names=names, means=means.tolist(), components=[], score_ranges=[])
    ranges = [(low, high) for low, high in np.quantile(scores, [0.002, 0.998], axis=0).T]
    return Components(
        names=names, means=means.tolist(), components=components.tolist(), score_ranges=ranges
    )


def _scores(moved: Floats, components: Floats) -> Floats:
    """By least squares on the modes that were found, if they outnumber the components."""
    known = ~np.isnan(moved) & components.any(axis=0)
    normal = np.einsum("tn,in,jn->tij", known, components, components) + 1e-9 * np.eye(
        len(components)
    )
    scores = np.linalg.solve(normal, (np.nan_to_num(moved) @ components.T)[..., None])[..., 0]
    return np.where(known.sum(axis=1, keepdims=True) > len(components), scores, np.nan)
