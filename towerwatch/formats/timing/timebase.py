"""A sampling rate, and the gaps, from a column of times."""

import re

import numpy as np
from numpy.typing import NDArray

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source
from towerwatch.formats.limits import check_size

MAX_GAP_SHARE = 0.9
MAX_JITTER_SAMPLES = 0.35
SAME_RATE = 1e-3
SECONDS_PER = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds", "utc"), 1.0),
    **dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "usec", "\u00b5s", "\u03bcs", "microseconds"), 1e-6),
    "min": 60.0,
}

_CLOCK_NAME = re.compile(
    r"t|x_value|(relative |elapsed )?(time|time ?stamp|date[ _/]?time|seconds|utc"
    r"|tempo|zeit|temps|tiempo|ora)([ _](s|sec|ms|us|utc))?"
)


class UnevenError(InputError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"{cause}; if the samples are evenly spaced all the same, give --rate")
        self.cause = cause


def is_clock(name: str) -> bool:
    return bool(_CLOCK_NAME.fullmatch(name.lower()))


def seconds_per(unit: str) -> float:
    if unit.lower() not in SECONDS_PER:
        raise InputError(f"the time is in {unit!r:.40}; use s or ms")
    return SECONDS_PER[unit.lower()]


def spread(source: Source, times_s: Floats, values: Floats) -> tuple[float, Floats]:
    """The rate, and the `values` (channels by rows) with NaN where rows are missing."""
    given_hz = source.options.rate_hz
    try:
        rate_hz, numbers = fit_time_base(times_s)
    except UnevenError as error:
        # A host's stamps jitter, and a spreadsheet's repeat. Their whole span must still fit.
        if given_hz is None:
            raise
        span_s, due_s = times_s[-1] - times_s[0], (len(times_s) - 1) / given_hz
        if abs(span_s - due_s) > max(min(np.diff(times_s).max() or 1, 1), SAME_RATE * due_s):
            told = (
                f"its {len(times_s)} rows span {span_s:g} s, not the {due_s:g} s of {given_hz:g} Hz"
            )
            raise InputError(f"{error.cause}, and {told}") from None
        source.notes.append(f"{error.cause}; the rows are taken as evenly spaced")
        return given_hz, values
    if given_hz is not None and abs(given_hz / rate_hz - 1) > SAME_RATE:
        raise InputError(f"the time column says {rate_hz:g} Hz, not {given_hz:g} Hz")
    if numbers[-1] + 1 == len(numbers):
        return rate_hz, values
    check_size(len(values), len(values) * (numbers[-1] + 1))
    gapped = np.full((len(values), numbers[-1] + 1), np.nan)
    gapped[:, numbers] = values
    return rate_hz, gapped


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


def _simplest(rate_hz: float, tolerance: float) -> float:
    """The rate with the fewest digits that the rounded times allow."""
    candidates = (float(f"{rate_hz:.{digits}g}") for digits in range(1, 18))
    return next(rate for rate in candidates if abs(rate / rate_hz - 1) <= tolerance)
