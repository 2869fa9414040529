"""Delimited text: a row for each sample, under whatever titles, names and units it has."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.arrays import Floats
from towerwatch.errors import InputError
from towerwatch.formats import timebase
from towerwatch.formats.cells import Column, Table, number, read_table
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.dates import DATE, DAY_S, Clock
from towerwatch.formats.table_header import FORMULA_SIGNS, SECONDS_PER, Layout, column, find_layout
from towerwatch.record import Record

NAME = "delimited text"
START_COMMENT = "# start_time:"
UNIX_TIMES_S = (3e8, 4e9)  # from 1979 to 2096
SHEET_DAYS = (2e4, 8e4)
SHEET_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
ROWS_PER_CHUNK = 10_000


class TableError(InputError):
    """Any text is tried as a table, so among an archive's files this may be no record at all."""


def recognises(_: Source) -> bool:
    return True


def read(source: Source) -> list[Trace]:
    try:
        return _traces(source)
    except NotARecordError:
        raise
    except InputError as error:
        raise TableError(str(error)) from None


def _traces(source: Source) -> list[Trace]:
    layout = find_layout(source, source.text())
    columns, place = _columns(source, layout)
    # These stand in the list of what the file has, if a channel is not found.
    unused = [
        Trace(c.name, np.zeros(1), 1.0)
        for c in columns
        if c.name and not (c.is_needed or c.is_date)
    ]
    if source.wanted is None:
        source.notes += [f"column {trace.name} is not numbers, and is left out" for trace in unused]
        unused = []
    elif unused and not any(c.is_needed for n, c in enumerate(columns) if n != place):
        return unused
    table = read_table(source, layout.body, columns)
    if layout.columns is None and place is None and _counts_up(table.values[0]):
        place = 0
    if place is not None:
        rate_hz, values, start = _on_time_base(source, table, columns[place], place)
    elif source.options.rate_hz:
        rate_hz, values, start = source.options.rate_hz, table.values, None
    else:
        raise InputError("there is no time column; name one 'time_s', or give the rate (--rate)")
    clock = table.clock if table.clock.start else _commented_start(source, layout.preamble)
    kept = [n for n, c in enumerate(columns) if n != place and c.name and c.is_needed]
    traces = [
        Trace(
            columns[n].name if layout.columns else f"column {order + 1}",
            values[n],
            rate_hz,
            columns[n].unit,
            start or clock.start,
            column=None if layout.columns else order,
            date_doubt=clock.doubt,
        )
        for order, n in enumerate(kept)
    ]
    return traces + unused


def encode(record: Record) -> Iterator[bytes]:
    """CSV that reads back exactly."""
    names = map(as_text, record.channels)
    labels = [f"{n} [{unit}]" if unit else n for n, unit in zip(names, record.units, strict=True)]
    if record.start_time:
        yield f"{START_COMMENT} {record.start_time.isoformat()}\n".encode()
    yield csv_rows([["time_s", *labels]])
    times_s = record.times_s
    for first in range(0, record.samples, ROWS_PER_CHUNK):
        rows = slice(first, first + ROWS_PER_CHUNK)
        yield csv_rows(np.vstack([times_s[rows], record.data[:, rows]]).T.tolist())


def as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running it as a formula."""
    return f"'{text}" if text.startswith(FORMULA_SIGNS) or text.lstrip().startswith("=") else text


def csv_rows(rows: Sequence[Sequence[object]]) -> bytes:
    """Text with a semicolon is quoted too, since many spreadsheets part cells there."""
    buffer = io.StringIO()
    plain = csv.writer(buffer, lineterminator="\n")
    quoted = csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        is_risky = any(isinstance(cell, str) and re.search("[;\t]", cell) for cell in row)
        (quoted if is_risky else plain).writerow(row)
    return buffer.getvalue().encode()


def _columns(source: Source, layout: Layout) -> tuple[list[Column], int | None]:
    """Each marked as needed or not, and the place of the time among them."""
    first = [*layout.first_rows[0]]
    width = max((n for n, cell in enumerate(first, 1) if cell), default=1)
    columns = layout.columns or [Column(f"number {n + 1}") for n in range(width)]
    first += [""] * len(columns)
    named = (n for n, c in enumerate(columns) if timebase.is_clock(c.name) and not _is_degrees(c))
    stamped = (n for n in range(len(columns)) if re.search(r"\d:\d\d:\d\d", first[n]))
    # Of "Date, Time" both may be named as clocks, and a thermometer is often called T.
    candidates = sorted(named, key=lambda n: (columns[n].name == "T", _is_date(first[n])))
    place = next(iter(candidates), None)
    place = (
        next(stamped, None) if place is None or (place and columns[place].name == "T") else place
    )
    wanted = {column(name).name.casefold() for name in source.wanted or ()}
    takes_all = source.wanted is None or layout.columns is None or len(columns) <= 2

    def marked(n: int, own: Column) -> Column:
        if n + 1 == place and _is_date(first[n]):
            return replace(own, is_needed=False, is_date=True)
        has_numbers = any(_is_number(row[n]) for row in layout.first_rows if n < len(row))
        is_needed = has_numbers if takes_all else own.name.casefold() in wanted
        return replace(own, is_needed=n == place or is_needed)

    return [marked(n, own) for n, own in enumerate(columns)], place


def _is_degrees(own: Column) -> bool:
    return bool(own.unit and re.fullmatch(r"(?i)(°|deg ?)?[CFK]", own.unit))


def _is_date(cell: str) -> bool:
    return bool(re.fullmatch(DATE, cell))


def _is_number(cell: str) -> bool:
    try:
        number(cell)
    except ValueError:
        return False
    return True


def _counts_up(values: Floats) -> bool:
    return len(values) > 1 and bool((np.diff(values) > 0).all())


def _on_time_base(
    source: Source, table: Table, clock: Column, place: int
) -> tuple[float, Floats, datetime | None]:
    times, given_hz = table.values[place], source.options.rate_hz
    suffix = re.search(r"[ _](s|sec|ms|us)$|^(seconds)$", clock.name.lower())
    unit = clock.unit or (suffix and (suffix[1] or suffix[2]))
    if table.clock.is_used:
        return *timebase.spread(source, times, table.values), None
    if unit and unit.lower() not in SECONDS_PER:
        raise InputError(f"the time column is in {unit!r}; use s or ms")
    if len(times) < 2 or not np.isfinite(times[:1000]).all():
        return *timebase.spread(source, times, table.values), None
    step, start = float(np.median(np.diff(times[:1000]))), None
    if unit:
        seconds = SECONDS_PER[unit.lower()]
    elif SHEET_DAYS[0] < times[0] < SHEET_DAYS[1] and 0 < step < 2e-6:
        seconds, start = DAY_S, SHEET_EPOCH + timedelta(days=times[0])
    elif step < 1:
        seconds = 1.0
    elif given_hz:  # it counts samples, or milliseconds
        seconds = 1 / (given_hz * step)
    else:
        raise InputError(
            f"the first column steps by {step:g} and has no unit: it may count samples, seconds or "
            "milliseconds; name it 'time_s' or 'time_ms', or give the rate (--rate)"
        )
    if start is None and UNIX_TIMES_S[0] < times[0] * seconds < UNIX_TIMES_S[1]:
        start = datetime.fromtimestamp(times[0] * seconds, UTC)
    return *timebase.spread(source, times * seconds, table.values), start


def _commented_start(source: Source, preamble: Sequence[str]) -> Clock:
    clock = Clock(source.options.date_order)
    if stated := [line for line in preamble if line.startswith(START_COMMENT)]:
        clock.seconds(stated[0].removeprefix(START_COMMENT).strip(" ,;\t"))
    return clock
