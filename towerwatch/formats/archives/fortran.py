"""Blocks of numbers as the strong-motion archives print them, and the headers above them."""

import re
from datetime import UTC, datetime

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source, chunks
from towerwatch.formats.dates import moment_in
from towerwatch.formats.limits import check_size

NUMBER = r"[-+]?(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:[Ee][-+]?\d{1,3})?"
EVENED_RATE_HZ = 200.0

_RUN_TOGETHER = re.compile(r"(?<=[\d.])-")


def values(source: Source, text: str, count: int, width: int | None = None) -> Floats:
    """The `count` values that the header promises, in fields of `width` or parted by blanks."""
    parts, last = [], ""
    for chunk in chunks(text):
        *cells, last = [*filter(None, [last]), *_cells(chunk.replace("D", "E"), width)] or [""]
        parts.append(_numbers(cells))
    found = sum(map(len, parts)) + bool(last)
    # A file that stops short may stop in the middle of a number.
    samples = np.concatenate([*parts, _numbers([last] if last and found >= count else [])])
    if found != count:
        how = "it is cut short" if found < count else "the rest are left out"
        source.notes.append(f"the header promises {count} values and there are {found}: {how}")
    return samples[:count]


def fields(text: str, width: int | None) -> Floats:
    return _numbers(_cells(text, width))


def evened(source: Source, pairs: Floats) -> Floats:
    """Film was digitised at uneven times, and each value comes after its own."""
    times_s, samples = pairs[: len(pairs) // 2 * 2].reshape(-1, 2).T
    if not len(times_s) or not np.isfinite(times_s).all() or (np.diff(times_s) < 0).any():
        raise InputError("it states no rate, and its values are not pairs of time and value")
    if not 0 < times_s[-1] <= len(times_s):
        raise InputError(f"its {len(times_s)} samples cannot span {times_s[-1]:g} s")
    check_size(1, times_s[-1] * EVENED_RATE_HZ)
    source.notes.append(f"its uneven samples are interpolated to {EVENED_RATE_HZ:g} Hz")
    return np.asarray(np.interp(np.arange(0, times_s[-1], 1 / EVENED_RATE_HZ), times_s, samples))


def first(pattern: str, text: str) -> str | None:
    """The first group of the first match, in any case of letters."""
    return found[1] if (found := re.search(pattern, text, re.IGNORECASE)) else None


def start_of(source: Source, text: str | None, date_order: str) -> datetime | None:
    """The archives keep UTC, unless they name another zone."""
    if not text or not re.search(r"[1-9]", text):
        return None
    start, _ = moment_in(text, date_order)
    if start is None:
        source.notes.append(f"its start, {text.strip()!r:.60}, cannot be read, so it is undated")
    return start and start.replace(tzinfo=start.tzinfo or UTC)


def rate_of(step_s: str) -> float:
    if not re.fullmatch(NUMBER, step_s) or not float(step_s) > 0:
        raise InputError(f"the time step {step_s!r:.40} is not a positive number")
    return float(f"{1 / float(step_s):.12g}")


def peak_of(text: str | None) -> float | None:
    return abs(float(text)) if text and re.fullmatch(NUMBER, text) else None


def _cells(text: str, width: int | None) -> list[str]:
    if width is None:
        return _RUN_TOGETHER.sub(" -", text).split()
    lines = [line.rstrip() for line in text.split("\n")]
    return [line[n : n + width] for line in lines for n in range(0, len(line), width)]


def _numbers(cells: list[str]) -> Floats:
    try:
        return np.array(cells, dtype=float)
    except ValueError as error:
        raise InputError(f"{str(error).rpartition(': ')[2]:.40} is not a number") from None
