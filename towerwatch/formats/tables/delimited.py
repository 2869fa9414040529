"""Delimited text: a row for each sample, under whatever titles, names and units it has."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.dates import MOMENT
from towerwatch.formats.tables import titles
from towerwatch.formats.tables.cells import Column, is_number, number, read_table
from towerwatch.formats.tables.header import (
    FORMULA_SIGNS,
    ROWS_COMPARED,
    TableLayout,
    column,
    find_layout,
)
from towerwatch.formats.tables.times import (
    START_COMMENT,
    find_clock,
    is_date,
    is_other_clock,
    on_time_base,
)
from towerwatch.formats.timing.timebase import FEWEST_ROWS, SECONDS_PER, counts_up

NAME = "delimited text"
SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".asc", ".log")
ROWS_PER_CHUNK = 10_000

_EMPTY_ROW = re.compile(r"\n[ ]*[,;|\t][ ,;|\t]*(?=\n[^\n]*\d)")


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


def _traces(source: Source) -> list[Trace]:
    layout = find_layout(source, source.text())
    columns, clocks = _columns(source, layout)
    kept = [n for n, c in enumerate(columns) if n not in clocks and c.name and c.is_needed]
    # These stand in the list of what the file has, if a channel is not found.
    unused = [
        Trace(c.name, np.zeros(1), 1.0)
        for c in columns
        if c.name and not (c.is_needed or c.is_date)
    ]
    if source.wanted is None:
        source.notes += [f"column {trace.name} is not numbers, and is left out" for trace in unused]
        unused = []
    elif unused and not kept:
        return unused
    table = read_table(source, layout.body, columns)
    if not clocks and len(kept) > 1 and kept[0] == 0 and _is_clock(source, layout, table.values[0]):
        clocks = [kept.pop(0)]
        if layout.columns:
            source.notes.append(f"column {columns[0].name} only rises, and is taken for the time")
    if source.wanted is None:
        kept = [n for n in kept if not is_other_clock(columns[n])] or kept
    _check_rows(source, layout, table.values, clocks)
    timed = on_time_base(source, layout, table, columns, clocks[0] if clocks else None)
    title_units = titles.units_in(layout.preamble)
    traces = [
        Trace(
            columns[n].name if layout.columns else f"column {order + 1}",
            timed.even.values[n],
            timed.even.rate_hz,
            columns[n].unit,
            timed.start,
            timed.offset_s,
            column=None if layout.columns else order,
            date_doubt=timed.date_doubt,
            course=timed.even.course,
            title_units=title_units,
            is_dated_by_title=timed.is_dated_by_title,
        )
        for order, n in enumerate(kept)
    ]
    return traces + unused


def _columns(source: Source, layout: TableLayout) -> tuple[list[Column], list[int]]:
    """Each marked as needed or not, and the places of the time, which may be repeated."""
    first = [*layout.first_rows[0]]
    width = max((n for n, cell in enumerate(first, 1) if cell), default=1)
    columns = layout.columns or [Column(f"number {n + 1}") for n in range(width)]
    first += [""] * len(columns)
    place = find_clock(columns, first)
    if place is not None and source.options.rate_hz and not _is_time(first[place]):
        source.notes.append(
            f"times such as {first[place]!r:.40} are not read, so gaps would not show"
        )
        columns[place], place = Column(""), None
    clocks = [] if place is None else [place]
    if place is not None and columns[place].name:
        clocks = [n for n, own in enumerate(columns) if own.name == columns[place].name]
    wanted = {column(name).name.casefold() for name in source.wanted or ()}
    takes_all = source.wanted is None or layout.columns is None or len(columns) <= 2
    leading = [number(row[0]) for row in layout.first_rows if row and is_number(row[0])]
    may_be_time = not clocks and len(leading) == ROWS_COMPARED and leading == sorted({*leading})

    def marked(n: int, own: Column) -> Column:
        if n + 1 == place and is_date(first[n]):
            return replace(own, is_needed=False, is_date=True)
        has_numbers = any(is_number(row[n]) for row in layout.first_rows if n < len(row))
        is_needed = has_numbers if takes_all else own.name.casefold() in wanted
        is_needed |= n == 0 and may_be_time
        return replace(own, is_needed=n in clocks or (is_needed and bool(own.name)))

    return [marked(n, own) for n, own in enumerate(columns)], clocks


def _is_clock(source: Source, layout: TableLayout, values: Floats) -> bool:
    """Whether a first column that is not named as the time is that all the same."""
    if layout.columns is None:
        return counts_up(values)
    own, wanted = layout.columns[0], {name.casefold() for name in source.wanted or ()}
    if own.name.casefold() in wanted or own.unit not in (None, *SECONDS_PER):
        return False
    return len(values) >= FEWEST_ROWS and bool((np.diff(values) > 0).all())


def _is_time(cell: str) -> bool:
    return is_number(cell) or bool((found := MOMENT.fullmatch(cell)) and found[4])


def _check_rows(source: Source, layout: TableLayout, values: Floats, clocks: Sequence[int]) -> None:
    if not values.size:
        raise InputError("it holds no samples")
    if any(not np.array_equal(values[n], values[clocks[0]], equal_nan=True) for n in clocks[1:]):
        raise InputError(
            "its time columns differ; save each channel, with its time, in a file of its own"
        )
    if clocks:
        return
    if _EMPTY_ROW.search(layout.body.text, layout.body.start):
        source.notes.append("its empty rows are skipped; with no time column, they may be a gap")
    count = values.shape[1]
    if (
        count > 50
        and values[0, 0] in range(count - 3, count)
        and abs(values[0, 1:]).max() < count / 2
    ):
        raise InputError(
            f"line {layout.body.line} seems to count the rows; start such lines with #"
        )
