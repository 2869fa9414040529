"""Blocks of numbers as the strong-motion archives print them, and the headers above them."""

import re
from collections.abc import Iterator

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source

NUMBER = r"[-+]?(?:\d{1,20}\.?\d{0,30}|\.\d{1,30})(?:[Ee][-+]?\d{1,3})?"
CHUNK_CHARACTERS = 1_000_000

_RUN_TOGETHER = re.compile(r"(?<=[\d.])-")


def chunks(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, a megabyte at a time, so that no list holds every cell of a file."""
    while start < len(text):
        stop = text.find("\n", start + CHUNK_CHARACTERS) + 1 or len(text)
        yield text[start:stop]
        start = stop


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


def fields(text: str, width: int) -> Floats:
    return _numbers(_cells(text, width))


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
