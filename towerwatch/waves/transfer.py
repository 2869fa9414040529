"""Transfer functions of a line with their covariance, and how several are pooled."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerwatch.core.arrays import TINY, Complexes, Flags, Floats, moving_mean

# Chosen on simulated solid towers, like those of `benchmarks.accuracy`.
HALF_WEIGHT_ERROR = 0.3
MIN_LIKENESS = 0.7
CHANGE_OVER_ERROR = 6.0
LEAST_ERROR = 0.1  # so that a few very well known frequencies cannot decide alone


@dataclass(frozen=True)
class Transfer:
    """Each channel's motion over that of the `source` channel, on a recipe's frequencies.

    `response` is channels (base first) by frequencies, in numpy's sign convention, so a wave
    that passes a channel earlier than the source has a positive phase. `covariance` is
    frequencies by channels by channels, scaled so that frequencies count as independent.
    """

    channels: tuple[str, ...]
    source: str
    response: Complexes
    covariance: Complexes

    @cached_property
    def variance(self) -> Floats:
        """At each frequency, averaged over the channels and over neighbouring frequencies."""
        total = np.einsum("fii->f", self.covariance).real
        return np.maximum(moving_mean(total / (len(self.channels) - 1), 3), 1e-12)

    def select(self, channels: Sequence[str], source: str) -> "Transfer":
        """Some of the channels, with one of them as the virtual source."""
        if (tuple(channels), source) == (self.channels, self.source):
            return self
        rows = [self.channels.index(name) for name in channels]
        response, covariance = self.response[rows], self.covariance[:, rows][:, :, rows]
        if source != self.source:
            pivot = list(channels).index(source)
            divisor = response[pivot] + 1e-9
            response = response / divisor
            jacobian = np.eye(len(rows)) - response.T[:, :, None] * np.eye(len(rows))[pivot]
            jacobian /= divisor[:, None, None]
            covariance = jacobian @ covariance @ jacobian.conj().swapaxes(1, 2)
        return Transfer(tuple(channels), source, response, covariance)


def pool(transfers: Sequence[Transfer]) -> Transfer:
    """The mean, weighted at each frequency by precision, with no one event outweighing all."""
    variances = np.array([transfer.variance for transfer in transfers])
    weights = 1 / (variances + np.sort(variances, axis=0)[min(1, len(transfers) - 1)])
    weights /= weights.sum(axis=0)
    return Transfer(
        transfers[0].channels,
        transfers[0].source,
        np.einsum("ef,eif->if", weights, [transfer.response for transfer in transfers]),
        np.einsum("ef,efij->fij", weights**2, [transfer.covariance for transfer in transfers]),
    )


def reliability(*transfers: Transfer) -> Floats:
    """A weight from 0 to 1 for each frequency: near 1 where all the transfers are well known."""
    variance: Floats = np.sum([transfer.variance for transfer in transfers], axis=0)
    return 1 / (1 + variance / HALF_WEIGHT_ERROR**2)


def likeness(first: Transfer, second: Transfer, weights: Floats) -> Floats:
    """For each channel, the correlation of two weighted impulse responses, from -1 to 1."""
    one, other = first.response * weights, second.response * weights
    sizes = np.linalg.norm(one, axis=1) * np.linalg.norm(other, axis=1) + TINY
    return np.asarray((one * other.conj()).real.sum(axis=1) / sizes)


def has_changed(first: Transfer, second: Transfer, weights: Floats) -> Flags:
    """For each channel, whether the responses differ by far more than their errors."""
    error = np.einsum("fii->if", first.covariance + second.covariance).real + LEAST_ERROR**2
    misfit: Floats = (np.abs(first.response - second.response) ** 2 / error) @ weights
    return misfit > CHANGE_OVER_ERROR * float(weights.sum())
