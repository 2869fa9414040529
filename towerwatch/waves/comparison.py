"""One window's pulses beside a reference's, under the same weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerwatch.core import statistics
from towerwatch.core.arrays import Complexes, Floats
from towerwatch.waves.picking import Pulses, pick_covariance
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer, has_changed, likeness, pool, reliability

# Set by judgement; tests/library/test_real_records.py checks them.
EVENTS_TO_SHOW_SCATTER = 6
MAX_DISPERSION = 3.0  # weights that change the reference's own time more have lost its pulse


@dataclass(frozen=True)
class Arrivals:
    """The picks in a set of pulses."""

    pulses: Pulses
    times_s: Floats

    @property
    def picked(self) -> list[str]:
        """The channels that show a pulse."""
        named = zip(self.pulses.transfer.channels, self.times_s, strict=True)
        return [name for name, time in named if not np.isnan(time)]

    @cached_property
    def _covariance(self) -> Floats:
        return self.pulses.covariance(self.times_s)

    def follow(self, transfer: Transfer, weights: Floats) -> "Arrivals":
        """The same pulses in another transfer, or under other weights."""
        pulses = Pulses(transfer, weights, self.pulses.recipe)
        return Arrivals(pulses, pulses.follow(self.pulses, self.times_s))

    def travel(self, lower: int, upper: int) -> tuple[float, float] | None:
        """The travel time between two channels and its sigma, in seconds."""
        time = float(self.times_s[upper] - self.times_s[lower])
        if not time > 0:
            return None
        return time, float(np.sqrt(_difference_variance(self._covariance, lower, upper)))


@dataclass(frozen=True)
class Drop:
    """A relative loss of velocity. `detectable` is how large it must be to count."""

    value: float
    sigma: float
    detectable: float


def weigh(recipe: SpectralSettings, *transfers: Transfer) -> Floats:
    """The band, less the frequencies that any of the transfers does not know."""
    # Referred to anything but the roof, a response has resonances that would drown the pulse.
    size: Floats = np.sqrt((np.abs(transfers[0].response) ** 2).mean(axis=0))
    return recipe.taper * reliability(*transfers) / np.maximum(size / 1.5, 1)


def arrivals_of(transfer: Transfer, recipe: SpectralSettings) -> Arrivals:
    pulses = Pulses(transfer, weigh(recipe, transfer), recipe)
    return Arrivals(pulses, pulses.pick())


@dataclass(frozen=True)
class Reference:
    """The undamaged state: the transfers of one or more events, on the same channels.

    `alarm_drop_pct` sets the scatter between events that is assumed until it is known.
    """

    members: Sequence[Transfer]
    recipe: SpectralSettings
    alarm_drop_pct: float

    @cached_property
    def transfer(self) -> Transfer:
        return pool(self.members)

    @cached_property
    def arrivals(self) -> Arrivals:
        return arrivals_of(self.transfer, self.recipe)

    def compare(self, transfer: Transfer) -> "Comparison":
        """A tower bends, so speed depends on frequency: both sides get the same weights."""
        weights = weigh(self.recipe, self.transfer, transfer)
        was = self.arrivals.follow(self.transfer, weights)
        return Comparison(self, was, was.follow(transfer, weights))

    def compare_loosely(self, transfer: Transfer) -> "Comparison":
        """For windows that are reported but not judged: a lost pulse is picked afresh.

        A tower that is changing within the window smears its pulse.
        """
        comparison = self.compare(transfer)
        if comparison.now.travel(0, -1):
            return comparison
        pulses = comparison.now.pulses
        return Comparison(self, comparison.was, Arrivals(pulses, pulses.pick()))


@dataclass(frozen=True)
class Comparison:
    reference: Reference
    was: Arrivals
    now: Arrivals

    @cached_property
    def alone(self) -> Arrivals:
        """This window's pulses at all the frequencies that it holds, whatever the reference's."""
        transfer = self.now.pulses.transfer
        return self.now.follow(transfer, weigh(self.reference.recipe, transfer))

    @cached_property
    def likeness(self) -> Floats:
        return likeness(self.was.pulses.transfer, self.now.pulses.transfer, self.was.pulses.weights)

    def drop(self, lower: int, upper: int, timing_s: float = 0.0) -> Drop | None:
        """Sigma joins this record's error, the reference's, and the scatter between events.

        `timing_s` is the doubt about these two channels' clocks.
        """
        was, now = self.was.travel(lower, upper), self.now.travel(lower, upper)
        if was is None or now is None:
            return None
        usual = self.reference.arrivals.travel(lower, upper)
        if usual is None or not 1 / MAX_DISPERSION < was[0] / usual[0] < MAX_DISPERSION:
            return None
        count = len(self.reference.members)
        observed = self._scatter_s(lower, upper) / was[0]
        between = (
            max(observed, statistics.assumed_scatter(self.reference.alarm_drop_pct, count)) ** 2
        )
        record, hop = (now[1] / now[0]) ** 2, 0.0
        if self._may_be_unmoved:
            unmoved = float(_difference_variance(self._unmoved_covariance, lower, upper))
            record = max(record, unmoved / was[0] ** 2)
            hop = (self._hops_s[upper] - self._hops_s[lower]) / min(was[0], now[0])
        own = (record + (was[1] / was[0]) ** 2) * statistics.distrust(count)
        variance = own + between + hop**2 + (timing_s / min(was[0], now[0])) ** 2
        sigmas = statistics.sigmas_needed(observed, variance, count)
        ratio, error = was[0] / now[0], float(np.sqrt(variance))
        return Drop(1 - ratio, ratio * error, 1 - float(np.exp(-sigmas * error)))

    def usual_scatter(self) -> float | None:
        """How much the reference's events differ in velocity from end to end: one relative sigma.

        It holds their usual error too: what a real building does beyond the theory shows as that.
        None while they are too few to show it.
        """
        covariances, travel = self._members[1], self.was.travel(0, -1)
        if travel is None or len(covariances) < EVENTS_TO_SHOW_SCATTER:
            return None
        own = np.median(_difference_variance(covariances, 0, -1))
        return float(np.sqrt(own + self._scatter_s(0, -1) ** 2) / travel[0])

    @cached_property
    def _sensitivity(self) -> Complexes:
        return self.was.pulses.sensitivity(self.was.times_s)

    @cached_property
    def _may_be_unmoved(self) -> bool:
        was, now = self.was.pulses, self.now.pulses
        return not has_changed(was.transfer, now.transfer, was.weights).any()

    @cached_property
    def _unmoved_covariance(self) -> Floats:
        """What this record's errors would do to the picks if the tower had not changed."""
        return pick_covariance(self._sensitivity, self.now.pulses.transfer.covariance)

    @cached_property
    def _hops_s(self) -> Floats:
        """How much further each pick moved than the change of its waveform explains.

        On a broad, rippled pulse a little noise can hand the lead to another ripple.
        """
        change = self.now.pulses.transfer.response - self.was.pulses.transfer.response
        explained: Floats = (self._sensitivity * change).real.sum(axis=1)
        return self.now.times_s - self.was.times_s - explained

    @cached_property
    def _members(self) -> tuple[Floats, Floats]:
        """How each reference event's picks differ from the pooled ones, and their covariance."""
        shifts, covariances = [], []
        for member in self.reference.members:
            trusted = self._sensitivity * reliability(member)
            shifts.append(
                (trusted * (member.response - self.reference.transfer.response)).real.sum(1)
            )
            covariances.append(pick_covariance(trusted, member.covariance))
        return np.array(shifts), np.array(covariances)

    def _scatter_s(self, lower: int, upper: int) -> float:
        shifts, covariances = self._members
        variances = _difference_variance(covariances, lower, upper)
        return statistics.excess_scatter(shifts[:, upper] - shifts[:, lower], variances)


def _difference_variance(covariance: Floats, lower: int, upper: int) -> Floats:
    own = covariance[..., lower, lower] + covariance[..., upper, upper]
    return np.maximum(own - 2 * covariance[..., lower, upper], 0)
