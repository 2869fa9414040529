"""Puts traces that start at different times, or at different rates, on one time base."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np

from towerwatch.core.arrays import Floats, bridge
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Trace
from towerwatch.formats.limits import check_size

SAME_RATE = 2e-7  # as far as a rate stored in single precision is off
ON_GRID_SAMPLES = 2e-3
RAGGED_S = 2.0
HALF_TAPS = 32


@dataclass(frozen=True)
class Aligned:
    names: list[str]
    data: Floats
    rate_hz: float
    start: datetime | None


def align(traces: Sequence[Trace], slow: Collection[str], notes: list[str]) -> Aligned:
    """`slow` channels, which are temperatures, follow the others and have no say in the grid."""
    names = list(dict.fromkeys(trace.name for trace in traces))
    origin, traces = _from_one_origin(traces)
    fast = [trace for trace in traces if trace.name not in slow] or traces
    rate_hz = min(trace.rate_hz for trace in fast)
    first_s, last_s = _extent(fast, rate_hz, notes)
    check_size(len(names), len(names) * (last_s - first_s) * rate_hz)
    data = np.full((len(names), round((last_s - first_s) * rate_hz) + 1), np.nan)
    for trace in traces:
        row, position = data[names.index(trace.name)], (trace.offset_s - first_s) * rate_hz
        if trace.name in slow and not is_same_rate(trace.rate_hz, rate_hz):
            _interpolate(row, trace, position, rate_hz)
        else:
            _place(row, _at_rate(trace, rate_hz, notes), position, trace.name, notes)
    data.flags.writeable = False  # so that the record need not copy it
    return Aligned(names, data, rate_hz, origin and origin + timedelta(seconds=first_s))


def is_same_rate(one_hz: float, other_hz: float) -> bool:
    return abs(one_hz / other_hz - 1) <= SAME_RATE


def _from_one_origin(traces: Sequence[Trace]) -> tuple[datetime | None, list[Trace]]:
    starts = [trace.start for trace in traces if trace.start]
    if not starts:
        return None, list(traces)
    if len(starts) < len(traces) or len({start.tzinfo is None for start in starts}) > 1:
        raise InputError("some channels are dated and some are not, so they cannot be aligned")
    origin = min(starts)
    return origin, [
        replace(trace, offset_s=trace.offset_s + (start - origin).total_seconds())
        for trace, start in zip(traces, starts, strict=True)
    ]


def _extent(traces: Sequence[Trace], rate_hz: float, notes: list[str]) -> tuple[float, float]:
    """Ends that differ by a moment are trimmed. A channel that lacks more is given a gap."""
    firsts: dict[str, float] = {}
    lasts: dict[str, float] = {}
    for trace in traces:
        last_s = trace.offset_s + (len(trace.samples) - 1) / trace.rate_hz
        firsts[trace.name] = min(firsts.get(trace.name, math.inf), trace.offset_s)
        lasts[trace.name] = max(lasts.get(trace.name, -math.inf), last_s)
    early, late = min(lasts, key=lasts.__getitem__), max(firsts, key=firsts.__getitem__)
    if firsts[late] > lasts[early] + 1 / rate_hz:
        raise InputError(f"{early} ends before {late} begins, so they are not of one record")
    ragged_s = min(RAGGED_S, 0.1 * max(lasts[early] - firsts[late], 0))
    first_s = max(s for s in firsts.values() if s <= min(firsts.values()) + ragged_s)
    last_s = min(s for s in lasts.values() if s >= max(lasts.values()) - ragged_s)
    trimmed_s = first_s - min(firsts.values()) + max(lasts.values()) - last_s
    if trimmed_s * rate_hz >= 1:
        notes.append(f"its channels do not start and end together: {trimmed_s:.3g} s are trimmed")
    return first_s, first_s + np.floor((last_s - first_s) * rate_hz + 0.5) / rate_hz


def _at_rate(trace: Trace, rate_hz: float, notes: list[str]) -> Floats:
    if is_same_rate(trace.rate_hz, rate_hz):
        return trace.samples
    from scipy.signal import resample_poly

    ratio = Fraction(rate_hz / trace.rate_hz).limit_denominator(2000)
    if not ratio or not is_same_rate(float(ratio) * trace.rate_hz, rate_hz):
        raise InputError(
            f"{trace.name} is at {trace.rate_hz:.9g} Hz and another at {rate_hz:.9g} Hz"
        )
    notes.append(f"{trace.name} is resampled from {trace.rate_hz:g} Hz to {rate_hz:g} Hz")
    return np.asarray(
        resample_poly(trace.samples, *ratio.as_integer_ratio(), padtype="line"), float
    )


def _place(row: Floats, samples: Floats, position: float, name: str, notes: list[str]) -> None:
    first = round(position)
    if abs(position - first) > ON_GRID_SAMPLES:
        notes.append(f"{name} is shifted by a fraction of a sample onto the common time base")
        samples = _delayed(samples, position - first)
    part = samples[max(-first, 0) : max(len(row) - first, 0)]
    target = row[max(first, 0) :][: len(part)]
    if np.count_nonzero(target < part) + np.count_nonzero(target > part) > 1:
        notes.append(f"pieces of {name} overlap with different values, and the later one is kept")
    target[:] = part


def _delayed(samples: Floats, delay: float) -> Floats:
    """By a windowed sinc, which is exact to a millionth of a sample up to 0.4 of the rate."""
    missing, places = ~np.isfinite(samples), np.arange(-HALF_TAPS, HALF_TAPS + 1) - delay
    taps = np.sinc(places) * np.i0(12 * np.sqrt(1 - (places / (HALF_TAPS + 1)) ** 2))
    padded = np.pad(bridge(samples, missing), HALF_TAPS, "reflect", reflect_type="odd")
    return np.where(missing, np.nan, np.convolve(padded, taps / taps.sum(), "valid"))


def _interpolate(row: Floats, trace: Trace, position: float, rate_hz: float) -> None:
    step, indices = rate_hz / trace.rate_hz, np.arange(len(row))
    places = position + step * np.arange(len(trace.samples))
    near = (places[0] - step <= indices) & (indices <= places[-1] + step)
    row[near] = np.interp(indices[near], places, trace.samples)
