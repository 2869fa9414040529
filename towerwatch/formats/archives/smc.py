"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then one channel in centimetres."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats import seed
from towerwatch.formats.archives import fortran
from towerwatch.formats.contents import NotARecordError, Source, Trace

NAME = "USGS SMC"
UNITS = {"0": None, "1": "cm/s2", "2": "cm/s2", "3": "cm/s", "4": "cm"}
HEADER_LINES = 27
NO_REAL = 1e38
COMMENTS, COUNT, PRECISION, RATE = 15, 16, 46, 1  # places among the integers, and the reals

_KIND = re.compile(
    r"(?i)(\d) +(unknown|(un)?corrected accel|velocity|displacement|response|fourier)"
)


def recognises(source: Source) -> bool:
    return bool(_KIND.match(source.head))


def read(source: Source) -> list[Trace]:
    *lines, rest = source.text().split("\n", HEADER_LINES)
    if (kind := source.head[0]) not in UNITS:
        raise NotARecordError("it is a spectrum, not a record")
    integers = fortran.fields("\n".join(lines[11:17]), 10)
    reals = fortran.fields("\n".join(lines[17:]), 15)
    if (len(integers), len(reals)) != (48, 50) or not (np.abs(integers) < 1e10).all():
        raise InputError("its header is not 48 integers and 50 reals")
    *comments, body = rest.split("\n", max(int(integers[COMMENTS]), 0))
    width = 14 if integers[PRECISION] == 8 else 10
    samples = fortran.values(source, body, max(int(integers[COUNT]), 0), width)
    rate_hz = float(reals[RATE])
    if abs(rate_hz) > NO_REAL:
        samples, rate_hz = fortran.evened(source, samples), fortran.EVENED_RATE_HZ
    name, aliases = _names(source, comments)
    if (start := _start(integers, lines[3])) is None and integers[1] > 0:
        source.notes.append("its header has a year but no day that can be read, so it is undated")
    peak = re.search(rf"pk +\w+ *= *({fortran.NUMBER})", lines[6])
    return [
        Trace(
            name,
            samples,
            rate_hz,
            UNITS[kind],
            start,
            aliases=aliases,
            stated_peak=fortran.peak_of(peak[1] if peak else None),
            is_derived=kind in "34",
        )
    ]


def _names(source: Source, comments: list[str]) -> tuple[str, tuple[str, ...]]:
    return seed.names_in("\n".join(comments)) or (source.stem, ())


def _start(integers: Floats, event_line: str) -> datetime | None:
    """The format asks for the day of the year. Some USGS programs write month and day instead."""
    event = re.match(r" *(\d{4}) +(\d\d?) +(\d\d?) ", event_line)
    year, *rest = map(int, integers[1:7])
    day, hour, minute, second, millisecond = (max(number, 0) for number in rest)
    starts = []
    with suppress(ValueError, OverflowError):
        since = timedelta(day - 1, second, 0, millisecond, minute, hour)
        starts += [datetime(year, 1, 1, tzinfo=UTC) + since] if day else []
    with suppress(ValueError, OverflowError):
        starts.append(datetime(year, day, hour, minute, second, millisecond, tzinfo=UTC))
    date = event and tuple(map(int, event.groups()))
    fitting = [start for start in starts if (start.year, start.month, start.day) == date]
    return next(iter(fitting or starts), None)
