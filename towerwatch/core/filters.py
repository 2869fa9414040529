"""Recursive filters, run on blocks of samples as matrix products.

They stand in for `scipy.signal`, whose import alone takes 50 MB and a second in each process.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from towerwatch.core.arrays import Floats

BLOCK = 40  # the fastest of 20 to 64, for 24 channels and filters of order 4 and 8
AVERAGED_ROWS = 20  # near the square root of a batch of the trigger's ticks


def recurrence(terms: np.ndarray, growth: complex | np.ndarray) -> np.ndarray:
    """Along the first axis, each term plus `growth` times the result before it.

    `growth` is a number, one for each column, or a matrix that multiplies from the right.

    >>> recurrence(np.array([4.0, 0.0, 0.0, 1.0]), 0.5)
    array([4. , 2. , 1. , 1.5])
    """
    if len(terms) < 2:
        return terms
    times = np.matmul if np.ndim(growth) == 2 else np.multiply
    sums = np.empty_like(terms)
    # The odd results follow a recurrence of their own, of half the length.
    odd = recurrence(times(terms[:-1:2], growth) + terms[1::2], times(growth, growth))
    sums[0], sums[1::2] = terms[0], odd
    sums[2::2] = terms[2::2] + times(odd[: (len(terms) - 1) // 2], growth)
    return sums


def running_average(values: Floats, last: Floats, share: float) -> Floats:
    """Down the rows, the average that takes in this share of each, carrying on from `last`.

    >>> running_average(np.array([[4.0], [0.0], [0.0]]), np.array([2.0]), 0.5).ravel()
    array([3.  , 1.5 , 0.75])
    """
    weights, kept = _averaging(share)
    if (count := len(values)) <= AVERAGED_ROWS:
        return weights[:count, :count] @ values + kept[:count] * last
    whole = count - count % AVERAGED_ROWS
    averages = np.empty_like(values, order="C")
    groups = averages[:whole].reshape(-1, AVERAGED_ROWS, values.shape[1])
    np.matmul(weights, values[:whole].reshape(groups.shape), out=groups)
    # The ends of the groups are a running average too, which takes in a larger share of each.
    of_group = float(weights[-1].sum())
    ends = running_average(groups[:, -1] / of_group, last, of_group)
    groups += kept * np.vstack([last, ends[:-1]])[:, None]
    averages[whole:] = running_average(values[whole:], ends[-1], share)
    return averages


@lru_cache
def _averaging(share: float) -> tuple[Floats, Floats]:
    """For each row of a group: the weights of the group's values, and of the average before it."""
    rows = np.arange(AVERAGED_ROWS)[:, None]
    return np.tril(share * (1 - share) ** np.abs(rows - rows.T)), (1 - share) ** (rows + 1.0)


def low_pass(order: int, corner_hz: float, rate_hz: float) -> Floats:
    """A Butterworth filter, as second-order sections in scipy's layout."""
    poles = _prototype(order) * np.tan(np.pi * corner_hz / rate_hz)
    pairs = [([0, 0, abs(p) ** 2], [1, -2 * p.real, abs(p) ** 2]) for p in poles[: order // 2]]
    sections = [bilinear(*pair) for pair in pairs]
    if order % 2:
        sections.append(bilinear([0, abs(poles[0])], [1, abs(poles[0])]))
    return np.array(sections)


def band_pass(order: int, band_hz: tuple[float, float], rate_hz: float) -> Floats:
    """The same for a band. The order is even, and holds for each edge."""
    low, high = np.tan(np.pi * np.array(band_hz) / rate_hz)
    halves = _prototype(order)[: order // 2] * (high - low) / 2
    spread = np.sqrt(halves**2 - low * high)
    poles = np.concatenate([halves + spread, halves - spread])
    return np.array([bilinear([0, high - low, 0], [1, -2 * p.real, abs(p) ** 2]) for p in poles])


def _prototype(order: int) -> np.ndarray:
    return np.exp(1j * np.pi * (2 * np.arange(order) + order + 1) / (2 * order))


def bilinear(numerator: list[float], denominator: list[float]) -> Floats:
    """The digital section for a ratio of polynomials in s, of first or second degree.

    Here s = (z - 1) / (z + 1), so a low frequency f has s = i pi f / rate.
    """
    first, second = [[1, -1, 0], [1, 1, 0]], [[1, -2, 1], [1, 0, -1], [1, 2, 1]]
    b, a = np.array([numerator, denominator]) @ (first if len(denominator) == 2 else second)
    return np.asarray(np.concatenate([b, a]) / a[0])


class Filter:
    """Second-order sections that start at rest, and carry on from one push to the next."""

    def __init__(self, sections: Floats, channels: int) -> None:
        self._bank = FilterBank([sections], channels)

    def push(self, data: Floats) -> Floats:
        """Channels by samples."""
        return next(self._bank.push(data))


class FilterBank:
    """Several filters on the same channels, which is faster than one after the other."""

    def __init__(self, filters: Sequence[Floats], channels: int) -> None:
        sizes = [2 * len(sections) for sections in filters]
        # Each row is one experiment: a unit in one sample of the block, or in one state.
        start = np.eye(BLOCK + sum(sizes))
        states, outputs = [start[:, BLOCK:]], []
        for sample in start[:, :BLOCK].T:
            each = zip(filters, np.hsplit(states[-1], np.cumsum(sizes)[:-1]), strict=True)
            after, output = zip(*(_step(*own, sample) for own in each), strict=True)
            states.append(np.hstack(after))
            outputs.append(output)
        self._to_output = np.moveaxis(np.array(outputs), 0, -1).copy()
        self._to_state = np.array(states)  # after each number of samples
        self._state = np.zeros((channels, sum(sizes)))

    def push(self, data: Floats) -> Iterator[Floats]:
        """For each filter, channels by samples."""
        whole, rest = divmod(data.shape[1], BLOCK)
        blocks = np.empty((len(data), whole + 1, len(self._to_state[0])))
        blocks[:, :whole, :BLOCK] = data[:, : whole * BLOCK].reshape(len(data), whole, BLOCK)
        blocks[:, whole, :rest], blocks[:, whole, rest:BLOCK] = data[:, whole * BLOCK :], 0
        from_samples, from_state = self._to_state[BLOCK, :BLOCK], self._to_state[BLOCK, BLOCK:]
        terms = np.empty((whole + 1, *self._state.shape))
        terms[0] = self._state
        np.matmul(blocks[:, :whole, :BLOCK], from_samples, out=terms[1:].swapaxes(0, 1))
        blocks[..., BLOCK:] = recurrence(terms, from_state).swapaxes(0, 1)
        self._state = blocks[:, whole] @ self._to_state[rest]
        # Channel by channel, BLAS takes its faster way for small matrices.
        outputs = (blocks @ own for own in self._to_output)
        return (output.reshape(len(data), -1)[:, : data.shape[1]] for output in outputs)


def _step(sections: Floats, state: Floats, sample: Floats) -> tuple[Floats, Floats]:
    """One sample through the transposed direct form II."""
    after = np.empty_like(state)
    for n, (b0, b1, b2, _, a1, a2) in enumerate(sections):
        output = b0 * sample + state[:, 2 * n]
        after[:, 2 * n] = b1 * sample - a1 * output + state[:, 2 * n + 1]
        after[:, 2 * n + 1] = b2 * sample - a2 * output
        sample = output
    return after, sample
