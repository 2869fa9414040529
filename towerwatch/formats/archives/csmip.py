"""California's accelerograms (CSMIP): a block of text and values per channel.

Volume 1 is uncorrected, and Volume 2 corrected.
"""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import NUMBER, first
from towerwatch.formats.contents import Source, Trace

NAME = "CSMIP V2"
UNCORRECTED_NAME = "CSMIP V1"
ZONES_H = {"UTC": 0, "GMT": 0, "PST": -8, "PDT": -7}
FIRST_YEAR = 1933  # of strong-motion recording; years have two digits
FILM_HEADER_LINES, FILM_WIDTH = 27, 7

_BLOCK = re.compile(r"(?im)^(?=corrected accelerogram)")
_UNCORRECTED_BLOCK = re.compile(r"(?im)^(?=uncorrected accelerogram)")
_SAMPLES = re.compile(
    rf"(?im)^ *(\d{{1,12}}) +(?:points of accel data equally spaced at *({NUMBER}) *sec"
    rf"|accelerogram points at *({NUMBER}) *pts/sec)(.*)"
)
_AFTER_SAMPLES = re.compile(r"(?im)^ *+\d++ ++points of|^/&")
_START = re.compile(
    r"(?i)(\d\d?)/ ?(\d\d?)/ ?(\d{4}|\d\d?),? +(\d\d?): ?(\d\d?)"
    r"(?:: {0,2}(\d{0,2}\.?\d{0,9}))? *\(?(UTC|GMT|PST|PDT)"
)


def recognises(source: Source) -> bool:
    head = source.head.lstrip()
    return bool(_BLOCK.match(head) or _UNCORRECTED_BLOCK.match(head))


def read(source: Source) -> list[Trace]:
    traces, is_corrected = [], bool(_BLOCK.match(source.head.lstrip()))
    source.form = NAME if is_corrected else UNCORRECTED_NAME
    blocks = (_BLOCK if is_corrected else _UNCORRECTED_BLOCK).split(source.text())
    for number, block in enumerate(filter(str.strip, blocks), 1):
        if found := _even(source, block) or (not is_corrected and _of_film(source, block)):
            traces.append(_channel(source, *found, number, is_corrected=is_corrected))
        else:
            source.notes.append(f"block {number} holds no acceleration: it may be cut short")
    if traces and "\n/&" not in block:
        source.notes.append(
            "its last channel has no end mark: it is cut short, and others may be lost"
        )
    if not traces:
        raise InputError("no line says 'points of accel data equally spaced at'")
    return traces


def _even(source: Source, block: str) -> tuple[str, Floats, float, str] | None:
    """The header, the samples, their rate and their unit."""
    if (size := _SAMPLES.search(block)) is None:
        return None
    count, step_s, rate_hz, description = size.groups()
    header, body = block[: size.start()], _until_end(block, size.end())
    is_corrected = bool(_BLOCK.match(header.lstrip()))
    width = first(r"\(\d+[fe]([1-9]\d?)\.\d+\)", description) or (10 if is_corrected else 9)
    unit = first(r"(?:units of|units:|in) +([a-z/\d]+)", description.replace("in units", "units"))
    samples = fortran.values(source, body, int(count), int(width))
    rate = fortran.rate_of(step_s) if step_s else float(rate_hz)
    return header, samples, rate, (unit or ("cm/s2" if is_corrected else "g")).lower()


def _of_film(source: Source, block: str) -> tuple[str, Floats, float, str] | None:
    """Pairs of time and value, straight after the header's numbers."""
    *lines, rest = block.split("\n", FILM_HEADER_LINES)
    header = "\n".join(lines)
    count, unit = first(r"no\. of points *= *(\d{1,12})", header), first(r"sec and (\S+)", header)
    if not (count and unit) or len(lines) < FILM_HEADER_LINES:
        return None
    pairs = fortran.values(source, _until_end(rest, 0), 2 * int(count), FILM_WIDTH)
    return header, fortran.evened(source, pairs), fortran.EVENED_RATE_HZ, unit.lower().rstrip(".")


def _until_end(block: str, start: int) -> str:
    after = _AFTER_SAMPLES.search(block, start)
    return block[start : after.start() if after else None]


def _channel(
    source: Source,
    header: str,
    samples: Floats,
    rate_hz: float,
    unit: str,
    position: int,
    *,
    is_corrected: bool,
) -> Trace:
    # A station with several recorders numbers its channels apart from theirs.
    number = int(
        first(r"sta chn: *(\d{1,4})", header) or first(r"chan +(\d{1,4})", header) or position
    )
    if unit == "g/10":
        samples, unit = samples / 10, "g"
    peak = fortran.peak_of(first(rf"peak acceleration *= *({NUMBER})", header))
    if not is_corrected and unit == "g":
        peak = fortran.peak_of(first(rf"max *= *({NUMBER}) *g\b", header))
    return Trace(
        f"CH{number}",
        samples,
        rate_hz,
        unit,
        _start(source, header),
        aliases=(f"Chan {number}", str(number)),
        stated_peak=peak,
        rank=0 if is_corrected else 1,
    )


def _start(source: Source, header: str) -> datetime | None:
    text = first(r"(?:start|trigger) time: *(.*)", header) or ""
    if found := _START.match(text):
        month, day, year, hour, minute = map(int, found.groups()[:5])
        year = year if year > 99 else FIRST_YEAR + (year - FIRST_YEAR) % 100
        since = timedelta(hours=-ZONES_H[found[7].upper()], seconds=float(f"0{found[6] or ''}"))
        with suppress(ValueError, OverflowError):
            return datetime(year, month, day, hour, minute, tzinfo=UTC) + since
    if re.search("[1-9]", text):
        source.notes.append(f"its start, {text.strip()!r:.60}, cannot be read, so it is undated")
    return None
