"""A sampling rate, and the gaps, from a column of times."""

import numpy as np
from numpy.typing import NDArray

from towerwatch.arrays import Floats
from towerwatch.errors import InputError

MAX_GAP_SHARE = 0.9
MAX_JITTER_SAMPLES = 0.35


def fit_time_base(times_s: Floats) -> tuple[float, NDArray[np.int64]]:
    """The rate, and the sample number of each row. Times may be rounded, and rows missing."""
    if len(times_s) < 2:
        raise InputError("the record is too short: it has one sample")
    if not np.isfinite(times_s).all():
        raise InputError(f"data row {np.argmin(np.isfinite(times_s)) + 1} has no time")
    steps = np.diff(times_s)
    if (steps <= 0).any():
        row = int(np.argmax(steps <= 0)) + 1
        raise InputError(f"time does not advance at data row {row + 1} ({times_s[row]:g} s)")
    elapsed = times_s - times_s[0]
    typical = steps[steps < 1.6 * np.median(steps)].mean()
    if elapsed[-1] / typical * (1 - MAX_GAP_SHARE) > len(times_s):
        row = int(steps.argmax()) + 1
        raise InputError(f"time jumps by {steps.max():g} s at data row {row + 1}; split the file")
    numbers = np.concatenate([[0], np.rint(steps / typical).cumsum()])
    step, start = np.polyfit(numbers, elapsed, 1)
    jitter = np.abs(elapsed - start - step * numbers) / step
    if jitter.max() > MAX_JITTER_SAMPLES or (np.diff(numbers) < 1).any():
        row = int(np.abs(steps / typical - np.maximum(np.diff(numbers), 1)).argmax()) + 1
        raise InputError(f"the time steps are uneven, most of all at {times_s[row]:g} s")
    return _simplest(1 / step, max(jitter.max() / numbers[-1], 1e-12)), numbers.astype(np.int64)


def _simplest(rate_hz: float, tolerance: float) -> float:
    """The rate with the fewest digits that the rounded times allow."""
    candidates = (float(f"{rate_hz:.{digits}g}") for digits in range(1, 18))
    return next(rate for rate in candidates if abs(rate / rate_hz - 1) <= tolerance)
