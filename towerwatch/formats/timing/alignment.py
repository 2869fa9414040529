"""Puts traces on one time base, whatever their starts, rates and clocks."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.timing.resampling import values_at
from towerwatch.formats.timing.stamps import MAX_DRIFT, ON_GRID_SAMPLES, SAME_RATE

RAGGED_S = 2.0
SHARED_WANDER = 0.005  # of the rate, and so of every frequency: less is left in the samples
OFF_GRID_SIGMAS = 3.0


@dataclass(frozen=True)
class Aligned:
    names: list[str]
    data: Floats
    rate_hz: float
    start: datetime | None
    timing_errors_s: list[float]


def align(traces: Sequence[Trace], slow: Collection[str], notes: list[str]) -> Aligned:
    """`slow` channels, which are temperatures, follow the others and have no say in the grid."""
    rows = {name: row for row, name in enumerate(dict.fromkeys(trace.name for trace in traces))}
    origin, traces = _from_one_origin(traces)
    fast = [trace for trace in traces if trace.name not in slow] or traces
    followers = [trace for trace in traces if trace.name in slow] if fast is not traces else []
    rate_hz, clocks = _common_rate(fast), _clocks(fast)
    if len(clocks) == 1:
        fast = _on_their_own_clock(fast, rate_hz, notes)
    first_s, last_s = _extent(fast, rate_hz, notes)
    check_size(len(rows), len(rows) * (last_s - first_s) * rate_hz)
    data = np.full((len(rows), round((last_s - first_s) * rate_hz) + 1), np.nan)
    grid = _Grid(first_s, rate_hz, max(map(_error_s, fast)), notes)
    for trace in fast:
        grid.place(data[rows[trace.name]], trace)
    for trace in followers:
        grid.follow(data[rows[trace.name]], trace)
    data.flags.writeable = False  # so that the record need not copy it
    errors_s = _relative_errors(fast, clocks)
    start = origin and origin + timedelta(seconds=first_s)
    return Aligned([*rows], data, rate_hz, start, [errors_s.get(name, 0.0) for name in rows])


def is_same_rate(one_hz: float, other_hz: float) -> bool:
    return abs(one_hz / other_hz - 1) <= SAME_RATE


def is_like_rate(one_hz: float, other_hz: float) -> bool:
    """Whether they may be meant as the same."""
    return abs(one_hz / other_hz - 1) <= MAX_DRIFT


def _common_rate(traces: Sequence[Trace]) -> float:
    """The slowest, as most of its traces state it."""
    slowest_hz = min(trace.rate_hz for trace in traces)
    counts = Counter(t.rate_hz for t in traces if is_like_rate(t.rate_hz, slowest_hz))
    return max(counts, key=lambda hz: (counts[hz], -len(repr(hz)), -hz))


def _clocks(traces: Sequence[Trace]) -> list[list[str]]:
    """The channels in groups whose stamps are all the same, the largest first."""
    stamps, groups = defaultdict(list), defaultdict(list)
    for trace in traces:
        lags = trace.course and hash(trace.course.lags_s.tobytes())
        stamps[trace.name].append((trace.offset_s, trace.rate_hz, len(trace.samples), lags))
    for name, own in stamps.items():
        groups[frozenset(own)].append(name)
    return sorted(groups.values(), key=len, reverse=True)


def _relative_errors(traces: Sequence[Trace], clocks: Sequence[list[str]]) -> dict[str, float]:
    """A travel time lies between two channels, so an error that they share does not count."""
    errors_s: dict[str, float] = defaultdict(float)
    for trace in traces:
        errors_s[trace.name] = max(errors_s[trace.name], _error_s(trace))
    if len(usual := clocks[0]) == 1 < len(clocks):
        return errors_s
    shared_s = errors_s[usual[0]]
    return {name: math.hypot(s, shared_s) for name, s in errors_s.items() if name not in usual}


def _on_their_own_clock(traces: Sequence[Trace], rate_hz: float, notes: list[str]) -> list[Trace]:
    """Channels that stray together need no resampling, unless a later piece would not fit."""
    is_whole, kept = len({trace.name for trace in traces}) == len(traces), []
    for trace in traces:
        numbers, times_s = _knots(trace)
        tenths = np.linspace(0, numbers[-1], 11)
        slopes = np.diff(np.interp(tenths, numbers, times_s)) * rate_hz / max(tenths[1], 0.1)
        strays = np.ptp(times_s * rate_hz - numbers)
        if strays > 0.5 and not (is_whole and np.abs(slopes - 1).max() <= SHARED_WANDER):
            kept.append(trace)
            continue
        if trace.course and trace.course.told:
            notes.append(f"its clock {trace.course.told}; the samples are taken as evenly spaced")
        elif not is_same_rate(trace.rate_hz, rate_hz):
            notes.append(f"a part at {trace.rate_hz:.7g} Hz is taken as at {rate_hz:.7g} Hz")
        is_first = trace.offset_s == traces[0].offset_s
        offset_s = trace.offset_s if is_first else float(times_s[0])
        kept.append(replace(trace, rate_hz=rate_hz, offset_s=offset_s, course=None))
    return kept


def _knots(trace: Trace) -> tuple[Floats, Floats]:
    """Sample numbers from the first to the last, and their times."""
    if trace.course is None:
        numbers = np.array([0.0, len(trace.samples) - 1])
        return numbers, trace.offset_s + numbers / trace.rate_hz
    numbers = trace.course.numbers
    return numbers, trace.offset_s + numbers / trace.rate_hz + trace.course.lags_s


def _error_s(trace: Trace) -> float:
    return trace.course.error_s if trace.course else 0.0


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
        first_s, last_s = _knots(trace)[1][[0, -1]].tolist()
        firsts[trace.name] = min(firsts.get(trace.name, math.inf), first_s)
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


@dataclass(frozen=True)
class _Grid:
    """The common clock. `error_s` is how well the trace that it starts with may be known."""

    first_s: float
    rate_hz: float
    error_s: float
    notes: list[str]

    def place(self, row: Floats, trace: Trace) -> None:
        numbers, times_s = _knots(trace)
        samples, places = trace.samples, (times_s - self.first_s) * self.rate_hz
        if not is_like_rate(trace.rate_hz, self.rate_hz):
            samples, share = _slowed(trace, self.rate_hz)
            numbers = numbers * share
        first = round(places[0])
        doubt = OFF_GRID_SIGMAS * math.hypot(_error_s(trace), self.error_s) * self.rate_hz
        is_steady = np.ptp(places - numbers) <= max(ON_GRID_SAMPLES, SAME_RATE * len(samples))
        is_on_grid = bool(is_steady and abs(places[0] - first) <= ON_GRID_SAMPLES + doubt)
        self._tell(trace, is_on_grid=is_on_grid)
        if not is_on_grid:
            wanted = np.arange(max(first, 0), min(round(places[-1]) + 1, len(row)))
            # Half a sample beyond either end is still covered.
            numbers = np.concatenate([numbers[:1] - 1, numbers, numbers[-1:] + 1])
            places = np.concatenate([places[:1] - 1, places, places[-1:] + 1])
            own = np.interp(wanted, np.maximum.accumulate(places), numbers)
            samples, first = values_at(samples, own), max(first, 0)
        part = samples[max(-first, 0) : max(len(row) - first, 0)]
        target = row[max(first, 0) :][: len(part)]
        if np.count_nonzero(target < part) + np.count_nonzero(target > part) > 1:
            self.notes.append(
                f"pieces of {trace.name} overlap with different values, and the later one is kept"
            )
        target[:] = part

    def follow(self, row: Floats, trace: Trace) -> None:
        """A slow channel, along straight lines."""
        step, position = (
            self.rate_hz / trace.rate_hz,
            (trace.offset_s - self.first_s) * self.rate_hz,
        )
        if is_same_rate(trace.rate_hz, self.rate_hz):
            self.place(row, replace(trace, course=None))
            return
        places = position + step * np.arange(len(trace.samples))
        low, high = np.clip([places[0] - step, places[-1] + step], -1, len(row))
        near = np.arange(max(math.ceil(low), 0), min(math.floor(high) + 1, len(row)))
        row[near] = np.interp(near, places, trace.samples)

    def _tell(self, trace: Trace, *, is_on_grid: bool) -> None:
        name = trace.name
        if trace.course and trace.course.told:
            done = "its samples are kept as they are" if is_on_grid else "it is resampled"
            doubt_ms = 1000 * trace.course.error_s
            left = f", and may be {doubt_ms:.2g} ms off" if doubt_ms >= 0.01 else ""
            self.notes.append(f"the clock of {name} {trace.course.told}; {done}{left}")
        if not is_same_rate(trace.rate_hz, self.rate_hz):
            self.notes.append(
                f"{name} is resampled from {trace.rate_hz:.7g} Hz to {self.rate_hz:.7g} Hz"
            )
        elif not (is_on_grid or trace.course):
            self.notes.append(
                f"{name} is shifted by a fraction of a sample onto the common time base"
            )


def _slowed(trace: Trace, rate_hz: float) -> tuple[Floats, float]:
    """Filtered and thinned to about that rate, and how many samples now stand for one."""
    from scipy.signal import resample_poly

    if not (ratio := Fraction(rate_hz / trace.rate_hz).limit_denominator(2000)):
        raise InputError(
            f"{trace.name} is at {trace.rate_hz:.9g} Hz and another at {rate_hz:.9g} Hz"
        )
    samples = resample_poly(trace.samples, *ratio.as_integer_ratio(), padtype="line")
    return np.asarray(samples, float), float(ratio)
