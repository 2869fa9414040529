"""Formats with a header of keys and values, and then a column for each component.

They are those of Turkey's national network, of Taiwan's weather bureau, and of the SESAME project.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import UTC

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import NUMBER, first
from towerwatch.formats.contents import Source, Trace
from towerwatch.formats.dates import moment_in
from towerwatch.formats.limits import check_size
from towerwatch.formats.tables.cells import Body, Column, read_table
from towerwatch.formats.timing import timebase

NAME = "keyed text"

_FIRST_ROW = re.compile(rf"(?m)^[ \t]*+{NUMBER}[ \t]++[-+.\d]")

Table = Callable[[Sequence[str]], Floats]


def recognises(source: Source) -> bool:
    return _form_of(source.head) is not None


def read(source: Source) -> list[Trace]:
    text, form = source.text(), _form_of(source.head)
    assert form is not None
    source.form, reader = form
    if (row := _FIRST_ROW.search(text)) is None:
        raise InputError("it holds no samples")
    header = text[: row.start()]

    def table(names: Sequence[str]) -> Floats:
        check_size(len(names))
        body = Body(text, row.start(), header.count("\n") + 1, " ")
        return read_table(source, body, [Column(name) for name in names]).values

    return reader(source, header, table)


def _form_of(head: str) -> tuple[str, Callable[[Source, str, Table], list[Trace]]] | None:
    if head.startswith("SESAME ASCII data format"):
        return "SESAME ASCII", _sesame
    if re.match(r"\s*STRONG GROUND MOTION RECORDS OF", head):
        return "Turkish ASCII", _turkish
    if "#DataSequence:" in head and "#SampleRate" in head:
        return "Taiwanese ASCII", _taiwanese
    return None


def _value(header: str, key: str) -> str:
    """Of a line such as "KEY (unit) : value", or empty."""
    return (first(rf"(?m)^#?{key}[^:=\n]{{0,20}}[:=](.*)", header) or "").strip()


def _number(header: str, key: str) -> str:
    if not (found := re.match(NUMBER, _value(header, key))):
        raise InputError(f"the header lacks {key!r}")
    return found[0]


def _check_count(source: Source, promised: float, values: Floats) -> None:
    if (count := values.shape[1]) < promised - 1.5:
        source.notes.append(
            f"the header promises {promised:.0f} rows and there are {count}: it is cut short"
        )


def _turkish(source: Source, header: str, table: Table) -> list[Trace]:
    names = header.rstrip().rpartition("\n")[2].split()
    values = table(names)
    _check_count(source, float(_number(header, "NUMBER OF DATA")), values)
    rate_hz = fortran.rate_of(_number(header, "SAMPLING INTERVAL"))
    unit = first(r"PGA VALUES *\((\S+)\)", header) or "gal"
    start = fortran.start_of(source, _value(header, "RECORD TIME"), "dmy")
    peaks = dict(re.findall(rf"\((\S{{1,9}})\) *({NUMBER})", _value(header, "RAW PGA VALUES")))
    station = _value(header, "STATION ID")
    return [
        Trace(
            name,
            own,
            rate_hz,
            unit,
            start,
            0,
            (f"{station}.{name}",),
            fortran.peak_of(peaks.get(name)),
        )
        for name, own in zip(names, values, strict=True)
    ]


def _taiwanese(source: Source, header: str, table: Table) -> list[Trace]:
    sequence = re.sub(r"\([-+]\)|;", " ", _value(header, "DataSequence")).split()
    if len(sequence) < 2 or not timebase.is_clock(sequence[0]):
        raise InputError("its DataSequence is not the time and then the channels")
    values, rate_hz = table(sequence), float(_number(header, "SampleRate"))
    length_s = re.match(NUMBER, _value(header, "RecordLength"))
    _check_count(source, float(length_s[0]) * rate_hz if length_s else 0, values)
    times_s, names = values[0], sequence[1:]
    if len(times_s) > 1 and abs((times_s[-1] - times_s[0]) * rate_hz + 1 - len(times_s)) > 0.5:
        even = timebase.spread(source, times_s, values)
        values, rate_hz = even.values, even.rate_hz
    unit = first(r"^([^\s.]+)", _value(header, "AmplitudeUnit"))
    start = fortran.start_of(source, first(r"#(StartTime.*)", header), "dmy")
    station, traces = _value(header, "StationCode"), []
    for name, own in zip(names, values[1:], strict=True):
        ends = re.findall(NUMBER, _value(header, rf"AmplitudeMAX\. *{re.escape(name)}(?=:)"))
        peak = max((abs(float(end)) for end in ends), default=None)
        offset_s = float(times_s[0]) if len(times_s) else 0.0
        traces.append(
            Trace(name, own, rate_hz, unit, start, offset_s, (f"{station}.{name}",), peak)
        )
    return traces


def _sesame(source: Source, header: str, table: Table) -> list[Trace]:
    names = [_value(header, f"CH{n}_ID") or usual for n, usual in enumerate("VNE")]
    values, rate_hz = table(names), float(_number(header, "SAMP_FREQ"))
    _check_count(source, float(first(r"^(\d{1,12})", _value(header, "NDAT")) or 0), values)
    stated, unit = _value(header, "START_TIME"), _value(header, "UNITS").lower() or None
    start, _ = moment_in(stated)
    if start is None and stated:
        source.notes.append(f"its start, {stated!r:.60}, cannot be read, so it is undated")
    elif start and not source.options.timezone:
        start = start.replace(tzinfo=UTC)
        source.notes.append("its start names no time zone, and is taken as UTC (--timezone)")
    if _value(header, "SENSOR_TYPE").lower().startswith("vel"):
        source.notes.append("its sensor measures velocity, not acceleration")
    station = _value(header, "STA_CODE")
    whole = Trace("", values[0], rate_hz, unit, start)
    return [
        replace(whole, name=name, samples=own, aliases=(f"{station}.{name}",))
        for name, own in zip(names, values, strict=True)
    ]
