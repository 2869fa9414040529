"""Stochastic subspace identification: the poles of state-space models of many orders.

After Van Overschee and De Moor, "Subspace Identification for Linear Systems". Both methods factor
the covariance between the future and the past of the channels, of `rows` samples each.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, linalg

from towerwatch.core.arrays import TINY, Complexes, Floats
from towerwatch.modal.result import Method
from towerwatch.modal.signals import Signals

NOISE_FLOOR = 1e-5  # of a channel's power: keeps noiseless or repeated channels invertible
MEDIAN_OF_NOISE = 0.808  # of a random matrix's singular values, where the largest is 2
SEGMENTS_AT_ONCE = 64
ROWS_AT_ONCE = 4000


@dataclass(frozen=True)
class Poles:
    """One of each conjugate pair. `strength` is 1 for the strongest pole that noise would make."""

    orders: np.ndarray
    frequencies_hz: Floats
    damping: Floats
    shapes: Complexes
    strength: Floats

    def __getitem__(self, which: np.ndarray) -> "Poles":
        return Poles(*(values[which] for values in vars(self).values()))


@dataclass(frozen=True)
class _Moments:
    """The future has one more block row, for the shift. The factors are lower Cholesky ones."""

    cross: Floats
    past: Floats
    future: Floats


def find_poles(signals: Signals, rows: int, orders: Sequence[int], method: Method) -> Poles:
    """`covariance` weights by canonical variates, so that a weak mode counts like a strong one.

    `data` is SSI-PC: an LQ factoring of the samples, and principal components with no weights.
    """
    channels = len(signals.channels)
    moments = (_from_correlations if method == "covariance" else _from_data)(signals.data, rows)
    to_past = _solved(moments.past, moments.cross.T).T
    white, white_shifted = (
        _solved(moments.future, m) for m in (to_past[:-channels], to_past[channels:])
    )
    directions, correlations, right = linalg.svd(white, check_finite=False)
    if method == "covariance":
        left, sizes, shifted = directions, correlations, white_shifted
    else:
        left, sizes, right = linalg.svd(moments.cross[:-channels], check_finite=False)
        shifted = moments.cross[channels:]
    most, noise = max(orders), _noise_level(correlations, signals)
    roots = np.sqrt(sizes[:most]) + TINY
    # Each lower order's matrices are a corner of these.
    transition = left[:, :most].T @ shifted @ right[:most].T / np.outer(roots, roots)
    seen = left[:, :most] * roots
    if method == "covariance":
        output, seen_white = moments.future[:channels] @ seen, seen
    else:
        output, seen_white = seen[:channels], _solved(moments.future, seen)
    whole = seen_white.T @ seen_white
    faint = directions.T @ seen_white / np.maximum(correlations, noise / 2)[:, None]
    faint = faint.T @ faint
    found = []
    for order in orders:
        values, vectors = np.linalg.eig(transition[:order, :order])
        values, vectors = values[values.imag > 0], vectors[:, values.imag > 0]
        rates = np.log(values + 0j) * signals.rate_hz
        size, doubt = (
            (vectors.conj() * (m[:order, :order] @ vectors)).real.sum(0) for m in (whole, faint)
        )
        found.append(
            (
                np.full(len(rates), order),
                np.abs(rates) / (2 * np.pi),
                -rates.real / np.abs(rates),
                (output[:, :order] @ vectors).T + 0j,
                np.sqrt(np.abs(size / (doubt + TINY))) / noise,
            )
        )
    return Poles(*map(np.concatenate, zip(*found, strict=True)))


def _noise_level(correlations: Floats, signals: Signals) -> float:
    """The largest canonical correlation of noise. Few channels give it a longer tail.

    Sensors with next to no noise leave most correlations near zero, so theory sets a floor.
    """
    by_chance = np.sqrt(len(correlations) / (signals.duration_s * signals.rate_hz))
    usual = max(np.median(correlations) / MEDIAN_OF_NOISE, by_chance)
    return float(usual * (2 + 1.5 / len(signals.channels)))


def _solved(lower: Floats, values: Floats) -> Floats:
    return np.asarray(linalg.solve_triangular(lower, values, lower=True, check_finite=False))


def _factor(covariance: Floats) -> Floats:
    floor = NOISE_FLOOR * covariance.diagonal()
    return np.linalg.cholesky(covariance + np.diag(floor + 1e-9 * floor.max()))


def _from_correlations(data: np.ndarray, rows: int) -> _Moments:
    lags = correlations_of(data, 2 * rows)
    both_ways = np.concatenate([lags, lags[:0:-1].swapaxes(1, 2)])

    def blocks(lag: np.ndarray) -> Floats:
        return np.asarray(both_ways[lag].swapaxes(1, 2).reshape(len(lag) * len(data), -1))

    ahead, back = np.arange(rows + 1)[:, None], np.arange(rows)
    apart = ahead[:-1] - back
    return _Moments(blocks(ahead + back + 1), _factor(blocks(-apart)), _factor(blocks(apart)))


def correlations_of(data: np.ndarray, longest: int) -> Floats:
    """The mean of y[t + lag] y[t]' for each lag up to `longest`, by segments of the spectrum."""
    length = fft.next_fast_len(6 * longest, real=True)
    step = length - longest
    total = np.zeros((length // 2 + 1, len(data), len(data)), complex)
    for first in range(0, data.shape[1], step * SEGMENTS_AT_ONCE):
        part = np.zeros((len(data), step * SEGMENTS_AT_ONCE + longest))
        samples = data[:, first : first + part.shape[1]]
        part[:, : samples.shape[1]] = samples
        segments = sliding_window_view(part, length, axis=1)[:, : samples.shape[1] : step]
        later, earlier = fft.rfft(segments), fft.rfft(segments[..., :step], length).conj()
        total += np.ascontiguousarray(later.transpose(2, 0, 1)) @ np.ascontiguousarray(
            earlier.transpose(2, 1, 0)
        )
    return np.asarray(fft.irfft(total, length, axis=0)[: longest + 1] / data.shape[1])


def _from_data(data: np.ndarray, rows: int) -> _Moments:
    """The block Hankel matrix is never held whole: its triangular factor is updated."""
    order = [*range(rows - 1, -1, -1), *range(rows, 2 * rows + 1)]
    windows, split = sliding_window_view(data.T, len(order), axis=0), rows * len(data)
    upper = np.zeros((len(order) * len(data),) * 2)
    for first in range(0, len(windows), ROWS_AT_ONCE):
        part = windows[first : first + ROWS_AT_ONCE, :, order].swapaxes(1, 2)
        added = np.asarray(part.reshape(len(part), -1), float, order="F")
        upper = linalg.lapack.dtpqrt(0, min(32, len(upper)), upper, added, overwrite_b=True)[0]
    lower = upper.T / np.sqrt(len(windows))
    past, future = lower[:split, :split], lower[split:]
    return _Moments(
        future[:, :split] @ past.T,
        _factor(past @ past.T),
        _factor(future[:split] @ future[:split].T),
    )
