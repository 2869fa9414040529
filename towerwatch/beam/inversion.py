"""The most probable loss of stiffness in each span, and its error, from one event's response."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from towerwatch.beam.change import TransferChange
from towerwatch.beam.fitting import with_slopes
from towerwatch.core import statistics
from towerwatch.core.arrays import TINY, Complexes, Floats, moving_mean
from towerwatch.waves.transfer import Transfer

# Tuned as a set on simulated solid towers: eight random ones, and those of `benchmarks.accuracy`
# except `five-layer` and `roofless`. No real tower with a known loss has checked them.
# What is expected before the data speak: one sigma of each parameter.
SOFTENING = 1.0
STIFFENING = 0.005  # of one span against the rest; weather stiffens them all
UNMEASURED_FOOTING = 0.1
DAMPING_CHANGE = 0.03
UNEVEN_BENDING = 0.1  # of the span's softening
UNEVEN_SHEAR = 0.3
UNEVEN_ELSEWHERE = 0.3  # of the largest softening, in place of the span's own
LIKELY_UNEVEN_SHARE = 0.35  # of that variance, which is generous so as to be safe

# The same for the sensors' gains and delays. Tuned on those towers.
SENSOR_GAIN = 0.03
STEADY_GAIN = 0.002
PLAIN_DRIFT = 16.0  # the fall in chi-square that shows a change in the sensors' gains
GAUGE_GAIN = 0.5
DOUBTED_GAIN = 2.0
ROCKING_GAIN_LIMITS = (0.1, 0.3)
SENSOR_DELAY_S = 0.003

# The beam's own error. Tuned on those towers, so that about 95 % of losses lie within two sigma.
CHANGE_ERROR = 0.1  # how far off the beam's change may be, at low frequencies
CHANGE_ERROR_DOUBLES_AT = 4.0  # times the fundamental
GAUGE_ERROR = 2.5  # of the softening: strain is local, and damage bends its whole response
LEAST_ERROR = 3e-4
LEAK_SHARE = 0.015  # of the largest softening: what the beam misplaces even where it fits well
UNDERSTATED_BELOW_TOP = 0.22  # over a lower source the response has peaks, which segments blur
LEAK_PER_MISFIT = 0.4

# The solver's starts and steps. Set by judgement.
TRIAL_SOFTENINGS = (0.25, 0.6, 1.1, 1.8)
MAX_STEP = 0.3
MAX_STEPS = 20
REWEIGHTED_STEPS = 6


@dataclass(frozen=True)
class Loss:
    """A relative loss of stiffness. `detectable` is how large it must be to count."""

    value: float
    sigma: float
    detectable: float


@dataclass(frozen=True)
class Inversion:
    """`overall` is the even loss that would lower the first mode as much.

    `unexplained` is the share of the change that is left over; `misfit` is that over its errors.
    """

    spans: list[Loss]
    overall: Loss
    footing: Loss
    unexplained: float
    misfit: float
    rocking_agrees: bool
    """Whether the rocking was measured, and at the gain that the sway calls for."""


class _Error(NamedTuple):
    """Of a softening: the variance from noise and from the beam; each reference event's own."""

    own: float
    model: float
    shifts: Floats
    variances: Floats

    def between(self, *, if_plain: bool = False) -> float:
        return statistics.excess_scatter(self.shifts, self.variances, if_plain=if_plain)


def invert(
    change: TransferChange, members: Sequence[Transfer], event: Transfer, *, trusts_rocking: bool
) -> Inversion:
    """`members` are the events that the change's reference was pooled from.

    Unless it `trusts_rocking`, the fit leaves the gain of the measured rocking free.
    """
    return _Fit(change, members, event, trusts_rocking).solve()


@dataclass(frozen=True)
class _Fit:
    change: TransferChange
    members: Sequence[Transfer]
    event: Transfer
    trusts_rocking: bool

    def solve(self) -> Inversion:
        """Gauss-Newton steps. The allowances grow with the damage, so they too must settle."""
        point = self._start()
        for count in range(MAX_STEPS):
            if count < REWEIGHTED_STEPS:
                weights, prior = self._weights(point), self._prior(point)
            predicted, slopes = with_slopes(self.change.predict, point)
            weighted = np.einsum("fij,pjf->pif", weights, slopes).conj()
            normal = (weighted.reshape(len(point), -1) @ slopes.reshape(len(point), -1).T).real
            pull = np.einsum("pif,if->p", weighted, self._observed - predicted).real
            target, held = self._target(normal, pull + normal @ point, prior)
            step = target - point
            point = point + step * min(1, MAX_STEP / (np.abs(step).max() + TINY))
            spread = np.linalg.inv(normal + np.diag(prior**-2))
            if count and (np.abs(step) < 0.05 * np.sqrt(np.diag(spread))).all():
                break

        def size(response: Complexes) -> float:
            left = self._observed - response
            return float(np.einsum("if,fij,jf->", left.conj(), weights, left).real)

        whole = size(self.change.response(self.change.reference)) + TINY
        misfit = size(predicted) / (2 * len(predicted) * self._taper.sum())
        narrow = np.linalg.inv(normal + np.diag(held**-2))
        likely = self._errors(point, held, narrow, weighted, misfit, is_likely=True)
        cautious = self._errors(point, prior, spread, weighted, misfit, is_likely=False)
        *spans, footing, overall = map(self._loss, self._outputs @ point, likely, cautious)
        gains = self.change.places.gains.start + np.flatnonzero(self.change.is_rocking)
        limits = np.clip(3 * np.sqrt(np.diag(spread)[gains]), *ROCKING_GAIN_LIMITS)
        agrees = bool((np.abs(point[gains]) < limits).any())
        return Inversion(spans, overall, footing, size(predicted) / whole, misfit, agrees)

    @cached_property
    def _observed(self) -> Complexes:
        return self.change.response(self.event)

    @cached_property
    def _taper(self) -> Floats:
        layout = self.change.layout
        return np.asarray(layout.recipe.taper[layout.in_band])

    @cached_property
    def _noise(self) -> Complexes:
        """Smoothed: weights that followed each value's own error estimate would bias the fit."""
        noise = self.change.covariance(self.event) + self.change.covariance(self.change.reference)
        real, imaginary = (moving_mean(part.T, 5).T for part in (noise.real, noise.imag))
        own = np.einsum("fii->fi", real).clip(0)
        return np.asarray(real + 1j * imaginary + _diagonal(0.1 * own + LEAST_ERROR**2))

    def _start(self) -> Floats:
        """The best of some coarse guesses: heavy damage lies beyond the reach of a local search."""
        spans = self.change.places.spans
        patterns = np.vstack([np.eye(spans.stop), np.ones(spans.stop)])
        trials = np.zeros((1 + len(patterns) * len(TRIAL_SOFTENINGS), self.change.parameters))
        trials[1:, spans] = np.vstack([patterns * size for size in TRIAL_SOFTENINGS])
        errors = np.abs(self.change.predict(trials) - self._observed) ** 2
        errors[:, self.change.is_gauge | self.change.is_rocking] = 0
        variance = np.einsum("fii->if", self._noise).real + 0.1**2
        return np.asarray(trials[(np.log1p(errors / variance) @ self._taper).sum(axis=1).argmin()])

    def _prior(self, point: Floats) -> Floats:
        change, at = self.change, self.change.places
        softening = point[at.spans].clip(1e-4, 1)
        local = softening[change.span_of_element] + UNEVEN_ELSEWHERE * softening.max()
        prior = np.empty(change.parameters)
        prior[at.spans] = SOFTENING
        prior[at.footing] = SOFTENING if change.is_rocking.any() else UNMEASURED_FOOTING
        prior[at.damping] = DAMPING_CHANGE
        prior[at.bending], prior[at.shear] = UNEVEN_BENDING * local, UNEVEN_SHEAR * local
        prior[at.gains] = np.where([*change.is_gauge, False], GAUGE_GAIN, SENSOR_GAIN)
        if not self.trusts_rocking:
            prior[at.gains][:-1][change.is_rocking] = DOUBTED_GAIN
        prior[at.delays] = SENSOR_DELAY_S
        return prior

    def _weights(self, point: Floats) -> Complexes:
        """The inverse of the noise and of the beam's own error, which grows with the change."""
        change, at, layout = self.change, self.change.places, self.change.layout
        moved = moving_mean(np.abs(change.of_structure(point[None])[0]) ** 2, 5).clip(0)
        ratio = layout.frequencies_hz / layout.recipe.fundamental_hz / CHANGE_ERROR_DOUBLES_AT
        error = (moved + moved.mean(axis=0)) / 2 * (CHANGE_ERROR * (1 + ratio**2)) ** 2
        disturbance = np.maximum(np.abs(point[at.spans]).max(), np.abs(point[at.gains][:-1]))
        error += (GAUGE_ERROR * disturbance * change.is_gauge)[:, None] ** 2
        inverse = np.linalg.inv(self._noise + _diagonal(error.T))
        return np.asarray(2 * self._taper[:, None, None] * inverse)

    def _target(self, normal: Floats, pull: Floats, prior: Floats) -> tuple[Floats, Floats]:
        """The best point of the linearised problem, and the narrower prior that led to it.

        Sensors seldom drift, so they are held unless they plainly have. And shaking stiffens
        nothing: otherwise the beam's errors pass as one span softer and its neighbour stiffer.
        """
        at, held = self.change.places, prior.copy()

        def solve() -> Floats:
            return np.asarray(np.linalg.solve(normal + np.diag(held**-2), pull))

        sensors = np.arange(at.gains.start, at.gains.stop)[prior[at.gains] == SENSOR_GAIN]
        free = solve()
        held[sensors] = STEADY_GAIN
        if (free - solve()) @ pull > PLAIN_DRIFT:
            held[sensors] = SENSOR_GAIN
        for _ in range(at.spans.stop):
            softening = solve()[at.spans]
            loose = np.where(held[at.spans] == SOFTENING, softening, 0)
            if loose.min() >= 0 or self.change.first_mode_shares @ softening < STIFFENING:
                break
            held[loose.argmin()] = STIFFENING
        return solve(), held

    @cached_property
    def _outputs(self) -> Floats:
        """From a point to the softening of each span, of the footing, and of the whole."""
        outputs = np.eye(self.change.places.footing.stop + 1, self.change.parameters)
        outputs[-1] = np.pad(
            self.change.first_mode_shares,
            (0, self.change.parameters - len(self.change.first_mode_shares)),
        )
        return outputs

    def _errors(
        self,
        point: Floats,
        prior: Floats,
        spread: Floats,
        weighted: Complexes,
        misfit: float,
        *,
        is_likely: bool,
    ) -> list[_Error]:
        change, at = self.change, self.change.places
        influence = np.einsum("op,pif->oif", self._outputs @ spread, weighted)

        def variance(transfer: Transfer) -> Floats:
            half = np.einsum("oif,fij->ojf", influence, change.covariance(transfer))
            return np.asarray((half * influence.conj()).real.sum(axis=(1, 2)).clip(0) / 2)

        own = (variance(self.event) + variance(change.reference)) * max(misfit, 1)
        # Where the record says nothing, the answer is the expectation's, and so is its error.
        unknown = (self._outputs @ spread / prior) ** 2
        own += unknown[:, : at.footing.stop].sum(axis=1)
        uneven = unknown[:, at.bending.start : at.shear.stop].sum(axis=1)
        model = (LIKELY_UNEVEN_SHARE if is_likely else 1) * uneven + self._leak(point) ** 2
        if is_likely and not change.has_source_at_top:
            model += (UNDERSTATED_BELOW_TOP * self._outputs @ point) ** 2
        shifts = np.einsum(
            "oif,eif->oe", influence, [change.response(m) for m in self.members]
        ).real
        variances = np.array([variance(member) for member in self.members]).T
        return list(map(_Error, own, model, shifts, variances))

    def _loss(self, softening: float, likely: _Error, cautious: _Error) -> Loss:
        """Sigma is the likely error. A loss must also stand out if nothing is taken on trust."""
        count, settings = len(self.members), self.change.layout.tower.analysis
        observed = cautious.between()
        between = max(observed, statistics.assumed_scatter(settings.alarm_loss_pct, count))
        variance = cautious.own * statistics.distrust(count) + between**2 + cautious.model
        detectable = statistics.sigmas_needed(observed, variance, count) * math.sqrt(variance)
        left, sigma = (
            math.exp(-softening),
            math.sqrt(likely.own + likely.between(if_plain=True) ** 2 + likely.model),
        )
        return Loss(1 - left, left * sigma, 1 - math.exp(-detectable))

    def _leak(self, point: Floats) -> float:
        at, calibration = self.change.places, self.change.calibration
        footing = point[at.footing.start] * calibration.beam.footing_share
        largest = np.hypot(np.abs(point[at.spans]).max(), footing)
        return float(largest * np.hypot(LEAK_SHARE, LEAK_PER_MISFIT * calibration.misfit))


def _diagonal(values: Floats) -> Floats:
    return np.asarray(values[..., None] * np.eye(values.shape[-1]))
