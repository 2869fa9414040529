"""New Zealand's accelerograms (GeoNet V1A and V2A): a block for each component, in mm/s2."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import NUMBER, first
from towerwatch.formats.contents import Source, Trace

NAME = "GeoNet"
TEXT_LINES, INTEGER_LINES, HEADER_LINES, ACROSS, WIDTH = 16, 4, 26, 10, 8
# Places among the integers, and among the reals, counted from 0.
START, MILLISECONDS, PREPENDED, COUNT, STEP_S = (8, 9, 18, 19, 38), 39, 31, 33, 25

_BLOCK = re.compile(r"(?im)^(?=(?:un)?corrected accelerogram.*\n *site )")


def recognises(source: Source) -> bool:
    head = source.head.lstrip()
    return bool(_BLOCK.match(head)) and "\nComponent" in head


def read(source: Source) -> list[Trace]:
    traces = []
    for number, block in enumerate(filter(str.strip, _BLOCK.split(source.text())), 1):
        *lines, body = block.split("\n", HEADER_LINES)
        if len(lines) == HEADER_LINES:
            traces.append(_component(source, lines, body))
        else:
            source.notes.append(f"block {number} holds no acceleration: it is cut short")
    return traces


def _component(source: Source, lines: list[str], body: str) -> Trace:
    text, is_corrected = "\n".join(lines[:TEXT_LINES]), not lines[0].lower().startswith("un")
    numbers = fortran.fields("\n".join(lines[TEXT_LINES:]), WIDTH)
    integers, reals = np.split(numbers, [INTEGER_LINES * ACROSS])
    if len(reals) <= STEP_S or not (np.abs(integers) < 1e10).all():
        raise InputError("its header is not 40 integers and 60 reals")
    count = max(int(integers[COUNT]), 0)
    rows = body.split("\n", -(-count // ACROSS))[: -(-count // ACROSS)]  # velocities follow
    samples = fortran.values(source, "\n".join(rows), count, WIDTH)
    rate_hz = fortran.rate_of(f"{reals[STEP_S]:.12g}")
    site, name = first(r"site +(\S+)", text) or "", first(r"component +(\S+)", text) or source.stem
    return Trace(
        name,
        samples * float(first(rf"in units of +({NUMBER}) +mm/s/s", text) or 1),
        rate_hz,
        "mm/s2",
        _start(source, integers),
        # The filter's lead-in comes before the recorder's first sample.
        -max(integers[PREPENDED], 0) / rate_hz,
        aliases=(f"{site}.{name}",),
        stated_peak=fortran.peak_of(first(rf"acceleration: +peak +({NUMBER})", text)),
        rank=0 if is_corrected else 1,
    )


def _start(source: Source, integers: Floats) -> datetime | None:
    with suppress(ValueError, OverflowError):
        year, month, day, hour, minute = (int(integers[n]) for n in START)
        since = timedelta(milliseconds=integers[MILLISECONDS])
        return datetime(year, month, day, hour, minute, tzinfo=UTC) + since
    source.notes.append("its header gives no time for the first sample, so it is undated")
    return None
