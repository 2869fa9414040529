"""The log of starts and pauses that phyphox exports beside its tables, which count no pause."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Course, Source, Trace
from towerwatch.formats.tables.cells import number, split

MAX_STARTS = 1000


class Start(NamedTuple):
    """When the tables' time ran on from `experiment_s`."""

    experiment_s: float
    time: datetime


def recognises(source: Source) -> bool:
    first = source.head.partition("\n")[0]
    return "experiment time" in first and "system time" in first


def read(source: Source) -> list[Start]:
    first, *lines = source.text().split("\n", 2 * MAX_STARTS)
    delimiter = next((own for own in "\t;" if own in first), ",")
    rows = (split(line, delimiter) for line in lines)
    try:
        starts = [
            Start(number(row[1]), datetime.fromtimestamp(number(row[2]), UTC))
            for row in rows
            if row[:1] == ["START"]
        ]
    except (ValueError, IndexError, OverflowError, OSError):
        raise InputError("its log of starts and pauses cannot be read") from None
    return sorted(start for start in starts if abs(start.experiment_s) < 1e9)


def dated(traces: Sequence[Trace], starts: Sequence[Start]) -> list[Trace]:
    """The undated ones, in a piece for each start."""
    return [
        piece
        for trace in traces
        for piece in (_pieces(trace, starts) if starts and not trace.start else [trace])
    ]


def _pieces(trace: Trace, starts: Sequence[Start]) -> Iterator[Trace]:
    numbers = np.arange(len(trace.samples), dtype=float)
    times_s, course = trace.offset_s + numbers / trace.rate_hz, trace.course
    lags_s = np.interp(numbers, course.numbers, course.lags_s) if course else np.zeros(len(numbers))
    firsts = np.searchsorted(times_s + lags_s, [start.experiment_s for start in starts[1:]])
    for start, (first, stop) in zip(starts, pairwise([0, *firsts, len(numbers)]), strict=True):
        if first < stop:
            own = course and Course(
                numbers[: stop - first], lags_s[first:stop], course.error_s, course.told
            )
            offset_s = float(times_s[first]) - start.experiment_s
            samples = trace.samples[first:stop]
            yield replace(trace, samples=samples, start=start.time, offset_s=offset_s, course=own)
