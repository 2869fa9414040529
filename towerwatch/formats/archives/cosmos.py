"""COSMOS 1.20: for each channel some text, 100 integers, 100 reals, comments, and the values."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats import seed
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import first
from towerwatch.formats.contents import Calibration, NotARecordError, Source, Trace

NAME = "COSMOS"
UNKNOWN = -999
# Places among the integers, and among the reals, counted from 0.
STAGE, QUANTITY, YEAR, DAY_OF_YEAR, MONTH, DAY, HOUR, MINUTE, CHANNEL = 0, 1, *range(39, 45), 49
COUNT_UV, SECOND, RAW_STEP_S, SENSOR_V_G, GAIN, STEP_MS, PEAK = 21, 29, 33, 41, 46, 61, 63
CORRECTED, DERIVED = 2, (2, 3)

_BLOCK = re.compile(r"(?im)^(?=.{0,60}\(format v0?1\.\d+ with)")
_TABLE = r"(?im)^ *+(\d{{1,4}}) {}-header values follow on *(\d{{1,3}}) lines(.*)\n"
_SAMPLES = re.compile(r"(?im)^ *+(\d{1,12}) .{0,40}pts(.{0,200}units *=.*)")
_END = re.compile(r"(?im)^(end-of-data|/&)")


def recognises(source: Source) -> bool:
    return bool(_BLOCK.match(source.head.lstrip()))


def read(source: Source) -> list[Trace]:
    if re.match(r"(?i).{0,30}spectr", source.head.lstrip()):
        raise NotARecordError("it is a response spectrum, not a record")
    traces = []
    for number, block in enumerate(filter(str.strip, _BLOCK.split(source.text())), 1):
        if size := _SAMPLES.search(block):
            traces.append(_channel(source, block, size, number))
        else:
            source.notes.append(f"block {number} holds no samples: it may be cut short")
    return [trace for trace in traces if not trace.is_derived] or traces


def _channel(source: Source, block: str, size: re.Match[str], position: int) -> Trace:
    header = block[: size.start()]
    integers, reals = _table(header, "integer"), _table(header, "real")
    end = _END.search(block, size.end())
    body = block[size.end() : end.start() if end else None]
    step_s = reals[STEP_MS] / 1000 if reals[STEP_MS] > 0 else reals[RAW_STEP_S]
    unit = (first(r"units *= *([^\s(,]+)", size[2]) or "").lower() or None
    stated = first(r"sta cha?n?:? *(\d{1,4})", header)
    number = int(stated or (integers[CHANNEL] if 0 < integers[CHANNEL] < 1e4 else position))
    numbered = f"CH{number}", f"Chan {number}", str(number)
    name, aliases = seed.names_in(header) or (numbered[0], ())
    return Trace(
        name,
        fortran.values(source, body, int(size[1]), _width(size[2])),
        fortran.rate_of(f"{step_s:.12g}"),
        unit,
        _start(source, header, integers, reals),
        aliases=(*aliases, *numbered),
        stated_peak=None if np.isnan(reals[PEAK]) else abs(float(reals[PEAK])),
        is_derived=integers[QUANTITY] in DERIVED,
        rank=int(CORRECTED - integers[STAGE]) if integers[STAGE] in (0, 1) else 0,
        calibration=_calibration(reals) if unit == "counts" else None,
    )


def _width(description: str) -> int | None:
    """None for one value on each line, which needs no counting of columns."""
    found = re.search(r"(?i)\((\d{1,3})[a-z]{1,2}([1-9]\d?)", description)
    return int(found[2]) if found and int(found[1]) > 1 else None


def _table(header: str, kind: str) -> Floats:
    """What is unknown is NaN."""
    if (found := re.search(_TABLE.format(kind), header)) is None:
        raise InputError(f"its header has no table of {kind} values")
    text = "\n".join(header[found.end() :].split("\n")[: int(found[2])])
    is_parted = len(text.split()) == int(found[1])
    values = fortran.fields(text, None if is_parted else _width(found[3]))
    if len(values) <= PEAK:
        raise InputError(f"its header has {len(values)} {kind} values, where 100 are expected")
    return np.where(values == UNKNOWN, np.nan, values)


def _calibration(reals: Floats) -> Calibration | None:
    gain = reals[GAIN] if reals[GAIN] > 0 else 1
    factor = float(1e-6 * reals[COUNT_UV] / (reals[SENSOR_V_G] * gain))
    return Calibration(factor, "g") if 0 < factor < 1 else None


def _start(source: Source, header: str, integers: Floats, reals: Floats) -> datetime | None:
    with suppress(ValueError, OverflowError):
        year, hour, minute = (int(integers[n]) for n in (YEAR, HOUR, MINUTE))
        since = timedelta(hours=hour, minutes=minute, seconds=float(np.nan_to_num(reals[SECOND])))
        if np.isnan(integers[MONTH]):
            return datetime(year, 1, 1, tzinfo=UTC) + timedelta(integers[DAY_OF_YEAR] - 1) + since
        return datetime(year, int(integers[MONTH]), int(integers[DAY]), tzinfo=UTC) + since
    return fortran.start_of(source, first(r"start time: *([^(\n]*)", header), "mdy")
