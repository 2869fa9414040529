"""Whether two records hold the same samples, saved in two ways."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.record import Record

# Set by judgement; tests/library/test_likeness.py checks them.
COARSEST_ROUNDING = 0.055  # of a value that keeps two digits
LEAST_SHARE = 0.99  # of the samples that must agree, and of the shorter record that must overlap
LEAST_STEPS = 1.0  # of rounding in the liveliest channel's rms; below that too little is left
MAX_GAIN_ERROR = 0.005  # rounding leaves the size alone
LEAST_CORRELATION = 0.98
MAX_DATE_ERROR_S = 2.0
RANGE_TOLERANCE = 0.1


@dataclass(frozen=True)
class Copy:
    """`is_fuller` if the second record holds more: more time, or samples that the first lacks."""

    is_fuller: bool = False


def ranges_of(record: Record) -> list[float]:
    """Each channel's range. Copies have much the same, so it finds those worth comparing."""
    rows = (row[np.abs(row) < 1e100] for row in record.data)
    return [float(np.ptp(row)) if row.size else 0.0 for row in rows]


def range_misfit(one: list[float], other: list[float]) -> float | None:
    """None if it is too large for copies. A median, as rounding can wipe out a faint channel."""
    shares = sorted(abs(a - b) / (max(a, b) or 1) for a, b in zip(one, other, strict=False))
    misfit = shares[(len(shares) - 1) // 2]
    return misfit if misfit <= RANGE_TOLERANCE else None


def copy_of(first: Record, second: Record) -> Copy | None:
    """None unless one is the other with other rounding, with parts missing, or at another rate.

    A date alone proves nothing, as it may have been made up. But a record that differs in more than
    rounding is taken for a copy only if the dates do not deny it.
    """
    names = [name for name in first.channels if name in second.channels]
    if not names:
        return None
    one, other = (np.array([record[name] for name in names]) for record in (first, second))
    one, other = (np.where(np.abs(data) < 1e100, data, np.nan) for data in (one, other))
    is_same_rate = abs(first.rate_hz / second.rate_hz - 1) < 1e-4
    held_s = _content(one) / first.rate_hz, _content(other) / second.rate_hz
    is_as_full = min(held_s) >= LEAST_SHARE * max(held_s)
    is_alike = is_same_rate and is_as_full and first.samples == second.samples
    if is_alike and _differ_by_rounding(one, other):
        return Copy()
    rate_hz = min(first.rate_hz, second.rate_hz)
    if not is_same_rate:
        one, other = _at(one, rate_hz / first.rate_hz), _at(other, rate_hz / second.rate_hz)
    lag = _lag(one, other)
    if first.start_time and second.start_time:
        stated_s = (second.start_time - first.start_time).total_seconds()
        if abs(stated_s - lag / rate_hz) > MAX_DATE_ERROR_S:
            return None
    shorter = min(one.shape[1], other.shape[1])
    one, other = one[:, max(lag, 0) :], other[:, max(-lag, 0) :]
    overlap = min(one.shape[1], other.shape[1])
    agree = _differ_by_rounding if is_same_rate else _correlate
    if overlap < LEAST_SHARE * shorter or not agree(one[:, :overlap], other[:, :overlap]):
        return None
    return Copy(is_fuller=not is_as_full and held_s[1] > held_s[0])


def _content(data: Floats) -> int:
    """The number of samples in channels that moved."""
    rows = (row[np.isfinite(row)] for row in data)
    return sum(row.size for row in rows if row.size and np.ptp(row))


def _centred(data: Floats) -> Floats:
    counts = np.isfinite(data).sum(axis=-1, keepdims=True).clip(1)
    return np.asarray(np.nan_to_num(data - np.nansum(data, axis=-1, keepdims=True) / counts))


def _at(data: Floats, share: float) -> Floats:
    from scipy.signal import resample_poly

    ratio = Fraction(share).limit_denominator(1000) or Fraction(1, 1000)
    return np.asarray(resample_poly(_centred(data), ratio.numerator, ratio.denominator, axis=1))


def _lag(one: Floats, other: Floats) -> int:
    """The sample of `one` at which `other` begins, by the least squared difference."""
    from scipy.signal import correlate

    one, other = _centred(one), _centred(other)
    row = int(np.argmax(np.minimum(one.std(axis=1), other.std(axis=1))))
    a, b = one[row], other[row]
    if len(a) < len(b):
        return -_lag(b[None], a[None])
    a = np.pad(a, margin := int((1 - LEAST_SHARE) * len(b)))
    energy = np.cumsum(np.append(0, a**2))
    misfit = energy[len(b) :] - energy[: -len(b)] - 2 * correlate(a, b, "valid")
    return int(np.argmin(misfit)) - margin


def _differ_by_rounding(one: Floats, other: Floats) -> bool:
    """Sample by sample. Two records of the same motion would differ by their noise."""
    compared, has_signal = 0, False
    for a, b in zip(one, other, strict=True):
        both = np.isfinite(a) & np.isfinite(b)
        a, b = a[both], b[both]
        if not a.size or not (np.ptp(a) and np.ptp(b)):
            continue
        step, size, error = max(_step(a), _step(b)), a.std(), np.abs(a - b)
        allowed = np.maximum(1.001 * step, COARSEST_ROUNDING * np.abs(a))
        misfit, gain_error = np.sqrt(np.mean(error**2)), abs(b.std() / size - 1)
        is_close = misfit <= step or (
            misfit <= COARSEST_ROUNDING * size and gain_error < MAX_GAIN_ERROR
        )
        if not is_close or np.mean(error <= allowed) < LEAST_SHARE:
            return False
        compared += 1
        has_signal = has_signal or bool(size > LEAST_STEPS * step)
    return has_signal and compared >= min(2, len(one))  # two towers can share the ground's motion


def _step(samples: Floats) -> float:
    return float(np.diff(np.unique(samples)).min())


def _correlate(one: Floats, other: Floats) -> bool:
    """Over the channels that moved. A filter keeps their shape, and their size too."""
    one, other = _centred(one), _centred(other)
    products, energies = (one * other).sum(axis=1), ((one**2 + other**2) / 2).sum(axis=1)
    return bool(energies.any() and (products >= LEAST_CORRELATION * energies).all())
