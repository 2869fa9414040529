"""What each result should have been in its weather: by its temperature, or by the other modes."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.trends import together, weather
from towerwatch.trends.expectation import LEEWAY, TOO_FEW_MODES, Expectation
from towerwatch.trends.series import Series, spread
from towerwatch.trends.together import CommonVariation

# Set by judgement; `benchmarks.drift` checks them.
MIN_RESULTS = 40
MIN_SHARE = 0.2  # of the records: a mode that is found more seldom is not followed
RIDGE = 2.0  # in K2, against the sum over all records
HUBER = 1.5
ROUNDS = 5
SCORE_MARGIN = 0.1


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
    """Principal components, as stored by earlier releases. They serve until they are relearnt."""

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


Compensation = Regression | CommonVariation | Components
Learner = Callable[[Flags], tuple[Compensation, Expectation]]


def followed(series: Series) -> list[str]:
    """The names that have enough results to learn from."""
    names = [*series.frequencies_hz, *series.others]
    known = ~np.isnan(percents := series.percents(names))
    # What never changes is a setting, and would outweigh every mode.
    known &= np.fmax.reduce(percents, initial=-np.inf) > np.fmin.reduce(percents, initial=np.inf)
    least = max(MIN_RESULTS, MIN_SHARE * known.any(axis=1).sum())
    return [name for name, count in zip(names, known.sum(axis=0), strict=True) if count >= least]


def learner(series: Series) -> Learner:
    """Learns from the times that it is given, and says what it expects at all times."""
    names = followed(series)
    percents = series.percents(names)
    offsets = weather.offsets_of(series) if weather.thermometers(series) else {}
    lags = weather.lagged(series, offsets) if offsets else None
    recent = together.recent_values(series, names)
    by_season = together.has_a_year(series.hours[~np.isnan(percents).all(axis=1)])

    def learn(learnt: Flags) -> tuple[Compensation, Expectation]:
        learnt = learnt & ~np.isnan(percents).all(axis=1)
        if lags is None or (learnt & ~np.isnan(lags[0])).sum() < MIN_RESULTS / 2:
            modes = together.learn_together(series, names, recent, learnt, by_season=by_season)
            return modes, modes.expect(series, recent)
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


def _scores(moved: Floats, components: Floats) -> Floats:
    """By least squares on the modes that were found, if they outnumber the components."""
    known = ~np.isnan(moved) & components.any(axis=0)
    normal = np.einsum("tn,in,jn->tij", known, components, components) + 1e-9 * np.eye(
        len(components)
    )
    scores = np.linalg.solve(normal, (np.nan_to_num(moved) @ components.T)[..., None])[..., 0]
    return np.where(known.sum(axis=1, keepdims=True) > len(components), scores, np.nan)
