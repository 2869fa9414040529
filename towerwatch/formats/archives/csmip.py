"""California's corrected accelerograms (CSMIP Volume 2): a block of text and values per channel."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from towerwatch.core.errors import InputError
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import NUMBER
from towerwatch.formats.contents import Source, Trace

NAME = "CSMIP V2"
ZONES_H = {"UTC": 0, "GMT": 0, "PST": -8, "PDT": -7}
FIRST_YEAR = 1933  # of strong-motion recording; years have two digits

_BLOCK = re.compile(r"(?im)^(?=corrected accelerogram)")
_SAMPLES = re.compile(
    rf"(?im)^ *(\d{{1,12}}) +points of accel data equally spaced at *({NUMBER}) *sec(.*)"
)
_AFTER_SAMPLES = re.compile(r"(?im)^ *\d+ +points of|^/&")
_START = re.compile(
    r"(?i)(?:start|trigger) time: *(\d\d?)/ ?(\d\d?)/(\d{4}|\d\d),? +(\d\d?): ?(\d\d?): ?"
    r"(\d\d?\.?\d{0,9}) *(UTC|GMT|PST|PDT)"
)


def recognises(source: Source) -> bool:
    return bool(_BLOCK.match(source.head.lstrip()))


def read(source: Source) -> list[Trace]:
    traces = []
    for number, block in enumerate(filter(str.strip, _BLOCK.split(source.text())), 1):
        if size := _SAMPLES.search(block):
            traces.append(_channel(source, block, size, number))
        else:
            source.notes.append(f"block {number} holds no acceleration: it may be cut short")
    if traces and "\n/&" not in block:
        source.notes.append(
            "its last channel has no end mark: it is cut short, and others may be lost"
        )
    if not traces:
        raise InputError("no line says 'points of accel data equally spaced at'")
    return traces


def _channel(source: Source, block: str, size: re.Match[str], position: int) -> Trace:
    header, description = block[: size.start()], size[3]
    stop = after.start() if (after := _AFTER_SAMPLES.search(block, size.end())) else len(block)
    width = _first(r"\(\d+[fe]([1-9]\d?)\.\d+\)", description) or 10
    # A station with several recorders numbers its channels apart from theirs.
    number = (
        _first(r"sta chn: *(\d{1,4})", header) or _first(r"chan +(\d{1,4})", header) or position
    )
    peak = _first(rf"peak acceleration *= *({NUMBER})", header)
    return Trace(
        f"CH{int(number)}",
        fortran.values(source, block[size.end() : stop], int(size[1]), int(width)),
        fortran.rate_of(size[2]),
        (_first(r"(?:in|units:) +([a-z/\d]+)", description) or "cm/s2").lower(),
        _start(header),
        aliases=(f"Chan {int(number)}", str(int(number))),
        stated_peak=fortran.peak_of(peak),
    )


def _first(pattern: str, text: str) -> str | None:
    return found[1] if (found := re.search(pattern, text, re.IGNORECASE)) else None


def _start(header: str) -> datetime | None:
    if found := _START.search(header):
        month, day, year, hour, minute = map(int, found.groups()[:5])
        year = year if year > 99 else FIRST_YEAR + (year - FIRST_YEAR) % 100
        since = timedelta(hours=-ZONES_H[found[7].upper()], seconds=float(found[6]))
        with suppress(ValueError, OverflowError):
            return datetime(year, month, day, hour, minute, tzinfo=UTC) + since
    return None
