"""HBM catman's ASCII export: some rows about each channel, an empty line, and then the values."""

import re
from collections.abc import Sequence

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source, Trace
from towerwatch.formats.dates import moment_in
from towerwatch.formats.limits import check_size
from towerwatch.formats.tables.cells import Body, Column, number, read_table
from towerwatch.formats.timing import timebase

NAME = "catman ASCII"

_STEP = re.compile(r"dt *= *(\d{1,9}(?:[.,](\d{1,20}))?) *(\w*)")
_BLOCKS = re.compile(r"(?m)^CHANNELS:.*\n(?:.*\S.*\n)*+(?:[ \t]*\n)++((?:.*\S.*\n)++)")
_FIRST_ROW = re.compile(r"(?m)^(?=[-+\d.,eE\t; ]*+$)[^\d\n]*+\d+[.,]\d")


def recognises(source: Source) -> bool:
    return source.head.startswith("HBM_CATMAN_DATAFILE")


def read(source: Source) -> list[Trace]:
    text = source.text()
    code = re.search(r"(?m)^SEPARATOR: *(\d{1,3})", source.head)
    separator = chr(int(code[1])) if code and int(code[1]) in (9, 32, 44, 59) else "\t"
    if (found := _BLOCKS.search(text, 0, 1_000_000)) is None:
        raise InputError("its header has no line CHANNELS with the channels' names below it")
    row = _FIRST_ROW.search(text, text.find("\n", found.start(1)))
    if row is None:
        raise InputError("it holds no samples")
    names, *rows = (
        line.split(separator) for line in text[found.start(1) : row.start()].split("\n")
    )
    names = [name.strip() for name in names[: len(names) - (not names[-1].strip())]]
    check_size(len(names))
    about = [[own[n].strip() if n < len(own) else "" for own in rows] for n in range(len(names))]
    body = Body(text, row.start(), text.count("\n", 0, row.start()) + 1, separator)
    values = read_table(source, body, [Column(name) for name in names], has_comments=True).values
    promised = re.search(r"(?m)^MAXLINES: *(\d{1,12})", source.head)
    if promised and values.shape[1] < int(promised[1]):
        source.notes.append(f"it has {values.shape[1]} of its {promised[1]} rows: it is cut short")
    columns = list(zip(names, about, map(_filled, values), strict=True))
    clocks = {len(own): own for name, _, own in columns if timebase.is_clock(name)}
    return [
        _trace(source, name, lines, samples, clocks.get(len(samples)))
        for name, lines, samples in columns
        if not timebase.is_clock(name)
    ]


def _filled(samples: Floats) -> Floats:
    """A slower channel's column ends sooner."""
    return samples[: np.flatnonzero(~np.isnan(samples)).max(initial=-1) + 1]


def _trace(
    source: Source, name: str, about: Sequence[str], samples: Floats, times_s: Floats | None
) -> Trace:
    """The time column is rounded to 0.01 s, so it serves only where the step does not fit it."""
    stated = next((line for line in about if line.startswith("T0")), "")
    start, doubt = moment_in(stated[2:], source.options.date_order)
    if stated and start is None:
        source.notes.append(f"its start, {stated!r:.60}, cannot be read, so it is undated")
    rate_hz = _stated_rate(about) or source.options.rate_hz
    if times_s is not None and len(times_s) > 1:
        slip_s = rate_hz and times_s[-1] - times_s[0] - (len(samples) - 1) / rate_hz
        if slip_s is None or not abs(slip_s) <= 0.011:
            even = timebase.spread(source, times_s, samples[None])
            rate_hz, samples = even.rate_hz, even.values[0]
    if not rate_hz:
        raise InputError(f"{name} has neither a time column nor a dt; give the rate (--rate)")
    unit = about[0] if about and about[0] != "-" else ""
    return Trace(
        name, samples, rate_hz, unit or None, start, date_doubt=doubt, is_dated_by_title=True
    )


def _stated_rate(about: Sequence[str]) -> float | None:
    found = next(filter(None, map(_STEP.match, about)), None)
    if found is None or not (step := number(found[1])):
        return None
    rounding = 0.5 * 10.0 ** -len(found[2]) / step if found[2] else 0
    return timebase.rate_of_step(step * timebase.seconds_per(found[3] or "ms"), min(rounding, 2e-3))
