"""Which loss explains a lasting change, and which losses the change excludes.

An explanation is an even loss in one span or in several, or cracks in one band. Each is fitted,
with an error that grows with its size, and they are ranked by their likelihood.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.linalg.lapack import dtrtrs
from scipy.optimize import nnls

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.statistics import SIGMAS
from towerwatch.loss.lasting import LastingChange
from towerwatch.loss.sensitivity import LARGE_SOFTENING, Sensitivity

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
# As shares of a softening: how it differs between the parts of its span, or of its band.
UNEVEN, UNEVEN_IN_CRACKS = 0.25, 0.9
SLOPE_ERRORS = (0.03, 0.25)  # of each frequency's slope, and of the rms slope of a mode's shape
FURTHER_PASSING, FURTHER_PASSING_SIGMA = 1.5, 1.5  # for a unit of softening
# Costs are -2 log(probability).
FURTHER_SPAN_COST, CRACKS_COST = 7.0, 3.0
SENSOR_COST, GAIN_SLOPE_ERROR = 10.0, 0.15
AS_GOOD = 5.0
EXCLUDED_COST = 9.0
TRIED_SOFTENINGS = 0.004 * 1.35 ** np.arange(18)
STEPS = 4


@dataclass(frozen=True)
class Cause:
    """A loss in one place. Columns are as `LastingChange.seen`, for a unit softening."""

    span: int
    small: Floats
    large: Floats
    errors: Floats
    """The covariance of the column."""
    share_of_span: float = 1.0
    band: int | None = None

    def reversed(self) -> "Cause":
        return replace(self, small=-self.small, large=-self.large)

    def column(self, softening: float) -> Floats:
        return self.small + (self.large - self.small) * min(softening / LARGE_SOFTENING, 2.5)


@dataclass(frozen=True)
class Explanation:
    causes: Sequence[Cause]
    softenings: Floats
    covariance: Floats
    cost: float
    chi_square: float

    @property
    def spans(self) -> set[int]:
        return {
            cause.span for cause, size in zip(self.causes, self.softenings, strict=True) if size
        }

    @property
    def rank(self) -> float:
        """Lower is likelier. An earthquake seldom harms several places alike."""
        is_local = any(cause.band is not None for cause in self.causes)
        return self.cost + FURTHER_SPAN_COST * max(len(self.spans) - 1, 0) + CRACKS_COST * is_local

    def of_span(self, span: int) -> tuple[float, float]:
        """The even softening that would do as much, and its sigma."""
        shares = np.array([cause.share_of_span * (cause.span == span) for cause in self.causes])
        return float(shares @ self.softenings), float(np.sqrt(shares @ self.covariance @ shares))


@dataclass(frozen=True)
class Explanations:
    lasting: LastingChange
    model: Sensitivity

    @cached_property
    def ranked(self) -> list[Explanation]:
        spans = self._even
        tried = [*([cause] for cause in (*spans, *self._cracks)), *combinations(spans, 2), spans]
        found = [self._fitted(causes) for causes in tried]
        # Cracks may also lie beside the worst of the damage.
        best = min(found[: len(spans) + len(self._cracks)], key=lambda each: each.rank).causes[0]
        others = (cause for cause in (*spans, *self._cracks) if cause.span != best.span)
        found += [
            self._fitted([best, cause])
            for cause in others
            if (best.band, cause.band) != (None, None)
        ]
        return sorted(found, key=lambda each: each.rank)

    @property
    def best(self) -> Explanation:
        return self.ranked[0]

    @cached_property
    def as_good(self) -> list[Explanation]:
        return [each for each in self.ranked if each.rank < self.best.rank + AS_GOOD]

    @cached_property
    def stands_out(self) -> bool:
        """Whether some loss explains the change far better than none, and better than a sensor
        whose gain has changed."""
        is_plain = self._cost_of_none - self.best.rank > SIGMAS**2
        return is_plain and self.best.rank < self._cost_of_a_sensor

    @property
    def _cost_of_a_sensor(self) -> float:
        reference = self.model.reference
        reading, costs = self.lasting.reading[:, : self.model.by_part[0].size], []
        for gain in reference.gains:
            column, errors = reading @ gain.ravel(), GAIN_SLOPE_ERROR * reading * gain.ravel()
            cause = Cause(0, column, column, errors @ errors.T)
            costs += [self._fitted([own]).cost for own in (cause, cause.reversed())]
        return min(costs) + SENSOR_COST

    @cached_property
    def together(self) -> Explanation:
        """With every span free."""
        return self._fitted(self._even)

    def of_span(self, span: int) -> tuple[float, float]:
        """The softening and its sigma, over all explanations by their odds."""
        odds = np.exp([(self.best.rank - each.rank) / 2 for each in self.ranked])
        sizes, sigmas = np.array([each.of_span(span) for each in self.ranked]).T
        mean = np.average(sizes, weights=odds)
        return float(mean), float(
            np.sqrt(np.average(sigmas**2 + (sizes - mean) ** 2, weights=odds))
        )

    def most(self, span: int) -> float:
        """The largest softening of a span that the change does not exclude."""
        least = min(self._cost_of_none, *(each.cost for each in self.ranked)) + EXCLUDED_COST
        allowed = self.together.of_span(span)[0]
        last = self.together.cost
        for size in TRIED_SOFTENINGS[allowed < TRIED_SOFTENINGS]:
            cost = self._fitted(self._even, held=(span, size)).cost
            if cost > least:
                reach = np.sqrt(
                    [max(last - least + EXCLUDED_COST, 0), cost - least + EXCLUDED_COST]
                )
                return float(np.interp(np.sqrt(EXCLUDED_COST), reach, [allowed, size]))
            allowed, last = size, cost
        return float(TRIED_SOFTENINGS[-1])

    @property
    def _cost_of_none(self) -> float:
        return float(self.lasting.seen @ self.lasting.seen)

    @cached_property
    def _even(self) -> list[Cause]:
        model = self.model
        span_of_part = model.span_of_band[model.band_of_part]
        return [
            self._cause(span, model.by_part[span_of_part == span], UNEVEN, large, 1.0)
            for span, large in enumerate(model.by_large)
        ]

    @cached_property
    def _cracks(self) -> list[Cause]:
        model, found = self.model, []
        for band, span in enumerate(model.span_of_band.tolist()):
            parts = model.by_part[model.band_of_part == band]
            share = float(parts[..., 0].sum() / (model.by_span[span, :, 0].sum() - TINY))
            found.append(self._cause(span, parts, UNEVEN_IN_CRACKS, parts.sum(axis=0), share, band))
        return found

    def _cause(
        self,
        span: int,
        parts: Floats,
        uneven: float,
        large: Floats,
        share: float,
        band: int | None = None,
    ) -> Cause:
        features = parts[0].size
        reading, further = (
            self.lasting.reading[:, :features],
            share * self.lasting.reading[:, features + span],
        )
        whole = parts.sum(axis=0)
        own = np.abs(whole) * SLOPE_ERRORS[0]
        own[:, 1:] = SLOPE_ERRORS[1] * np.sqrt((whole[:, 1:] ** 2).mean(axis=1, keepdims=True))
        # Unevenness moves a loss about. It leaves the sum, by which its size is named.
        weights = parts[..., 0].sum(axis=1) / (whole[:, 0].sum() - TINY)
        moved = uneven * (parts - weights[:, None, None] * whole)
        doubts = np.concatenate([moved, share * self.model.doubts[:, span]]).reshape(-1, features)
        errors = np.column_stack(
            [reading @ doubts.T, reading * own.ravel(), FURTHER_PASSING_SIGMA * further]
        )
        small, large = (
            reading @ slope.ravel() + FURTHER_PASSING * further for slope in (whole, large)
        )
        return Cause(span, small, large, errors @ errors.T, share, band)

    def _fitted(
        self, causes: Sequence[Cause], held: tuple[int, float] | None = None
    ) -> Explanation:
        """No softening is negative: shaking stiffens nothing."""
        seen, sizes = self.lasting.seen, np.zeros(len(causes))
        is_free = np.ones(len(causes), bool)
        if held:
            is_free[held[0]], sizes[held[0]] = False, held[1]
        for step in range(STEPS + 1):
            slopes = [cause.column(size) for cause, size in zip(causes, sizes, strict=True)]
            white, log_size = np.array([*slopes, seen]).T, 0.0
            if sizes.any():
                errors = sum(x**2 * c.errors for x, c in zip(sizes, causes, strict=True))
                root = np.linalg.cholesky(np.eye(len(seen)) + errors)
                white = dtrtrs(root, white, lower=True)[0]  # scipy's checks take five times as long
                log_size = 2 * float(np.log(root.diagonal()).sum())
            columns, wanted = white[:, :-1], white[:, -1]
            if step == STEPS or not is_free.any():
                break
            last = sizes.copy()
            sizes[is_free] = nnls(
                columns[:, is_free], wanted - columns[:, ~is_free] @ sizes[~is_free]
            )[0].clip(0, 5)
            if np.abs(sizes - last).max() < 1e-3:
                break
        chi_square = float(((wanted - columns @ sizes) ** 2).sum())
        spread = np.linalg.inv(columns.T @ columns + np.eye(len(causes)))
        return Explanation(causes, sizes, spread, chi_square + log_size, chi_square)
