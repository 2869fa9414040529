"""A sampling rate, and the gaps, from a column of times."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Course, Source
from towerwatch.formats.limits import check_size
from towerwatch.formats.timing.stamps import MAX_STEPS_TOLD, Stamps

MAX_GAP_SHARE = 0.9
MAX_JITTER_SAMPLES = 0.35
SAME_RATE, LIKE_RATE = 1e-3, 0.02
FEWEST_ROWS, FEWEST_TICKS = 20, 5  # to tell jitter from lost rows
MAX_WANDER = 0.05  # of the rate
SECONDS_PER = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds", "utc"), 1.0),
    **dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "usec", "\u00b5s", "\u03bcs", "microseconds"), 1e-6),
    "min": 60.0,
}

_CLOCK_NAME = re.compile(
    r"t|x_value|((relative|elapsed|system|unix|epoch|gps|utc|local)[ _])?"
    r"(time|time[ _]?stamp|date[ _/]?time|seconds|utc|tempo|zeit|temps|tiempo|ora)"
    r"([ _](s|sec|ms|us|utc))?( +\d+ - .{1,60})?"
)


class UnevenError(InputError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause}; if the samples are evenly spaced all the same, give --rate")
        self.cause = cause


def is_clock(name: str) -> bool:
    return bool(_CLOCK_NAME.fullmatch(name.lower()))


def counts_up(values: Floats) -> bool:
    """Times may repeat or jitter, but no vibration keeps rising."""
    steps = np.diff(values)
    never_falls = len(steps) > 100 and (steps >= 0).all() and steps.any()
    return bool(len(steps) and (never_falls or np.mean(steps > 0) > 0.9))


def seconds_per(unit: str) -> float:
    if unit.lower() not in SECONDS_PER:
        raise InputError(f"the time is in {unit!r:.40}; use s or ms")
    return SECONDS_PER[unit.lower()]


@dataclass(frozen=True)
class Even:
    """Values on an even grid, channels by rows, with NaN where rows are missing."""

    rate_hz: float
    values: Floats
    course: Course | None = None


def spread(source: Source, times_s: Floats, values: Floats) -> Even:
    times_s, values = _without_repeats(source, times_s, values)
    given_hz = source.options.rate_hz
    try:
        rate_hz, numbers = fit_time_base(times_s)
        rate_hz, course = _beyond_rounding(times_s, numbers, rate_hz)
    except UnevenError as error:
        # A host's stamps jitter, and a spreadsheet's repeat.
        span_s, due_s = times_s[-1] - times_s[0], (len(times_s) - 1) / (given_hz or 1)
        slack_s = max(min(np.diff(times_s).max() or 1, 1), SAME_RATE * due_s)
        found = _through_jitter(times_s)
        has_gaps = found is not None and found[1][-1] >= len(times_s)
        if given_hz and abs(span_s - due_s) <= slack_s and not has_gaps:
            source.notes.append(f"{error.cause}; the rows are taken as evenly spaced")
            return Even(given_hz, values)
        if given_hz and not (found and abs(given_hz / found[0] - 1) <= LIKE_RATE):
            told = f"{len(times_s)} rows span {span_s:g} s, not the {due_s:g} s of {given_hz:g} Hz"
            raise InputError(f"{error.cause}, and its {told}") from None
        if found is None:
            raise
        rate_hz, numbers, course = found
    if given_hz is not None and abs(given_hz / rate_hz - 1) > LIKE_RATE:
        raise InputError(f"the time column says {rate_hz:g} Hz, not {given_hz:g} Hz")
    if numbers[-1] + 1 == len(numbers):
        return Even(rate_hz, values, course)
    check_size(len(values), len(values) * (numbers[-1] + 1))
    gapped = np.full((len(values), numbers[-1] + 1), np.nan)
    gapped[:, numbers] = values
    return Even(rate_hz, gapped, course)


def fit_time_base(times_s: Floats) -> tuple[float, NDArray[np.int64]]:
    """The rate, and the sample number of each row. Times may be rounded, and rows missing."""
    if len(times_s) < 2:
        raise InputError("the record is too short: it has one sample")
    if not (is_time := np.abs(times_s) < 1e19).all():
        raise InputError(f"data row {np.argmin(is_time) + 1} has no time")
    steps = np.diff(times_s)
    if (steps < 1e-12).any():
        row = int(np.argmax(steps < 1e-12)) + 1
        raise UnevenError(f"time does not advance at data row {row + 1} ({times_s[row]:g} s)")
    elapsed = times_s - times_s[0]
    typical = steps[steps < 1.6 * np.median(steps)].mean()
    if elapsed[-1] / typical * (1 - MAX_GAP_SHARE) > len(times_s):
        row = int(steps.argmax()) + 1
        if np.count_nonzero(steps > 10 * typical) >= FEWEST_TICKS:  # read in bursts, maybe
            raise UnevenError(f"the time steps are uneven, most of all at {times_s[row]:g} s")
        raise InputError(f"time jumps by {steps.max():g} s at data row {row + 1}; split the file")
    numbers = np.concatenate([[0], np.rint(steps / typical).cumsum()])
    centred = numbers - numbers.mean()
    step = centred @ elapsed / (centred @ centred)
    jitter = np.abs(elapsed - elapsed.mean() - step * centred) / step
    if jitter.max() > MAX_JITTER_SAMPLES or (np.diff(numbers) < 1).any():
        row = int(np.abs(steps / typical - np.maximum(np.diff(numbers), 1)).argmax()) + 1
        raise UnevenError(f"the time steps are uneven, most of all at {times_s[row]:g} s")
    doubt = max(jitter.max(), np.spacing(np.abs(times_s).max()) / step) / numbers[-1]
    return _simplest(1 / step, max(doubt, 1e-12)), numbers.astype(np.int64)


def rate_of_step(step_s: float, tolerance: float) -> float:
    """The rate behind a rounded step: whichever of the two is the simpler number.

    >>> rate_of_step(0.00333333, 2e-6), rate_of_step(0.0030000001, 1e-7)
    (300.0, 333.333333333)
    """
    if not 1e-12 < step_s < 1e12:
        raise InputError(f"the time step {step_s:g} is not a positive number")
    rate_hz, step_s = _simplest(1 / step_s, tolerance), _simplest(step_s, tolerance)
    is_simpler = len(f"{rate_hz:.15e}".split("e")[0].rstrip("0")) <= len(
        f"{step_s:.15e}".split("e")[0].rstrip("0")
    )
    return rate_hz if is_simpler else float(f"{1 / step_s:.12g}")


def _without_repeats(source: Source, times_s: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Rows that a logger wrote twice, time and all. Under a coarse clock, like rows are chance."""
    if (np.diff(times_s) > 0).all():
        return times_s, values
    _, firsts, same = np.unique(times_s, return_index=True, return_inverse=True)
    is_ordered = (np.diff(firsts) > 0).all() and 2 * len(firsts) >= max(len(times_s), 3)
    if not is_ordered or not np.array_equal(values, values[:, firsts[same]], equal_nan=True):
        return times_s, values
    source.notes.append(f"it repeats {len(times_s) - len(firsts)} rows, which are kept once")
    return times_s[firsts], values[:, firsts]


def _beyond_rounding(
    times_s: Floats, numbers: NDArray[np.int64], rate_hz: float
) -> tuple[float, Course | None]:
    """Times that fit a grid to a third of a sample may still hold a step, or jitter."""
    resolution_s = _resolution_s(times_s)
    if len(times_s) < FEWEST_ROWS or np.ptp(times_s - numbers / rate_hz) <= 2 * resolution_s:
        return rate_hz, None
    stamps = Stamps(numbers.astype(float), times_s, 1 / rate_hz, resolution_s, np.inf)
    return _settled(stamps, numbers[-1] + 1)


def _through_jitter(times_s: Floats) -> tuple[float, NDArray[np.int64], Course | None] | None:
    """The rate, each row's sample number and the clock's course, if the rows can be even at all.

    Rows that were stamped together, as in a burst or by a coarse clock, count as one block.
    """
    steps_s = np.diff(times_s)
    ordered = np.sort(steps_s.clip(0))
    tick_s = ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)]
    rows = np.flatnonzero(steps_s > tick_s / 4) + 1
    if len(times_s) < FEWEST_ROWS or len(rows) < FEWEST_TICKS:
        return None
    spans_s, sizes = np.diff(times_s[rows]), np.diff(rows)
    is_usual = np.abs(spans_s / sizes) <= 4 * abs(np.median(spans_s / sizes))
    step_s = float(spans_s[is_usual].sum() / sizes[is_usual].sum())
    if not step_s > 1e-12:
        return None
    stamps = Stamps(rows.astype(float), times_s[rows], step_s, _resolution_s(times_s), np.inf)
    lost, breaks = np.zeros(len(times_s)), np.array(stamps.breaks, int)
    step_s *= 1 + stamps.drift
    lost[rows[breaks]] = np.rint(spans_s[breaks - 1] / step_s - sizes[breaks - 1])
    if not step_s > 0 or lost.min() < 0 or lost.sum() * (1 - MAX_GAP_SHARE) > len(times_s):
        return None
    numbers = (np.arange(len(times_s)) + np.cumsum(lost)).astype(np.int64)
    rate_hz, course = _settled(
        replace(stamps, numbers=numbers[rows].astype(float), step_s=step_s),
        numbers[-1] + 1 - numbers[rows[0]],
    )
    if course is None:
        course = Course(np.array([0.0, numbers[-1] - rows[0]]), np.zeros(2), told="ticks coarsely")
    tenths = np.linspace(0, course.numbers[-1], 11)
    slopes = np.diff(np.interp(tenths, course.numbers, course.lags_s)) * rate_hz / tenths[1]
    if np.abs(slopes).max() > MAX_WANDER:
        return None
    # Its knots count from the first block's stamp, and a trace's from its first row.
    lags_s = course.lags_s + times_s[rows[0]] - rows[0] / rate_hz - times_s[0]
    knots = np.append(0, course.numbers + rows[0])
    return rate_hz, numbers, replace(course, numbers=knots, lags_s=np.append(lags_s[0], lags_s))


def _settled(stamps: Stamps, count: int) -> tuple[float, Course | None]:
    """The simplest rate that the stamps allow, and how they stray from it."""
    step_s, known = stamps.step_s * (1 + stamps.drift), len(stamps.numbers)
    if stamps.steps > MAX_STEPS_TOLD:  # they are how this clock keeps its rate
        step_s = float(np.ptp(stamps.times_s) / np.ptp(stamps.numbers))
    course = replace(stamps, step_s=step_s).course(0, known, count)
    error_s = max(course.error_s if course else 0, stamps.resolution_s / np.sqrt(known))
    slack_s = 10 * error_s + (stamps.wander_s if course else 0)
    rate_hz = _simplest(1 / step_s, slack_s / (count * step_s))
    return rate_hz, replace(stamps, step_s=1 / rate_hz).course(0, known, count)


def _resolution_s(times_s: Floats) -> float:
    """The last decimal that the times are written with, or their last significant digit."""
    last = times_s[-1000:]
    least_s = 4 * float(np.spacing(np.abs(times_s).max()))
    if (last.astype(np.float32) == last).all():
        least_s *= 2**27
    for decimals in range(10):
        elapsed = (last - last[0]) * 10**decimals
        if np.abs(elapsed - np.rint(elapsed)).max() <= max(least_s * 10**decimals, 1e-6):
            return max(10.0**-decimals if decimals > 2 else 1e-3, least_s)
    return max(1e-9, least_s)


def _simplest(value: float, tolerance: float) -> float:
    """The number with the fewest digits within that share of it."""
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 18))
    return next(own for own in candidates if abs(own / value - 1) <= tolerance)
