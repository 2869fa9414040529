"""Delimited text: a header row of names, then a row for each sample."""

import csv
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TextIO

import numpy as np

from towerwatch.arrays import Floats
from towerwatch.errors import InputError
from towerwatch.formats.timebase import fit_time_base
from towerwatch.record import Record
from towerwatch.units import find_unit

_DELIMITERS = ("\t", ";", "|", ",", " ")
_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-"}
_NUMBER = re.compile(r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?|nan|NaN|\d{4}-\d\d-\d\d[T ].+")
_COMMENT = re.compile(r'[ "]*#(?![A-Z/0]+[!?]|N/A)')  # but not a spreadsheet's #REF!
_BRACKETED_UNIT = re.compile(r"(.+?)\s*[\[(]([^\[\]()]+)[\])]")
_TIME_NAME = re.compile(r"t|(time|timestamp|datetime|seconds|tempo|zeit)([ _](s|sec|ms|utc))?")
_SECONDS_PER = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "utc": 1.0, "ms": 1e-3}
_START_COMMENT = "# start_time:"
_FORMULA_SIGNS = ("=", "+", "-", "@", "'")
_MAX_PREAMBLE_LINES = 200


@dataclass(frozen=True)
class _Column:
    name: str
    unit: str | None
    is_needed: bool = True


def parse(text: str, rate_hz: float | None = None, needed: Collection[str] | None = None) -> Record:
    """The file's columns as they stand, with the units that it states.

    If the `needed` channels are named, other columns may hold anything and may come back as NaN.
    """
    lines = text.split("\n")
    delimiter, first_row = _find_table(lines)
    columns = _read_header(lines[:first_row], delimiter)
    clock = next((n for n, c in enumerate(columns) if _TIME_NAME.fullmatch(c.name.lower())), None)
    if needed is not None:
        names = {_column(name).name.casefold() for name in needed}
        columns = [
            replace(column, is_needed=n == clock or column.name.casefold() in names)
            for n, column in enumerate(columns)
        ]
    values, start_time = _read_rows(lines, first_row, delimiter, columns)
    if clock is not None:
        rate_hz, values = _on_time_base(values, values[clock] * _seconds(columns[clock]), rate_hz)
    elif rate_hz is None:
        raise InputError("there is no time column; name one 'time_s', or give the rate (--rate)")
    kept = [n for n, column in enumerate(columns) if n != clock and column.name]
    return Record(
        values[kept],
        rate_hz,
        [columns[n].name for n in kept],
        [columns[n].unit for n in kept],
        start_time or _commented_start(lines[:first_row]),
    )


def write(record: Record, file: TextIO) -> None:
    writer = csv.writer(file, lineterminator="\n")
    if record.start_time:
        file.write(f"{_START_COMMENT} {record.start_time.isoformat()}\n")
    # An apostrophe keeps a spreadsheet from running a channel's name as a formula.
    names = [f"'{name}" if name.startswith(_FORMULA_SIGNS) else name for name in record.channels]
    labels = [f"{n} [{unit}]" if unit else n for n, unit in zip(names, record.units, strict=True)]
    writer.writerow(["time_s", *labels])
    writer.writerows(row.tolist() for row in np.vstack([record.times_s, record.data]).T)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return re.findall(r"\S+(?:\s+[\[(][^\])]*[\])])?", line)
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"this is not delimited text: {error}") from None
    return [cell.strip() for cell in cells]


def _is_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"\xa0')) and not _COMMENT.match(line)


def _find_table(lines: Sequence[str]) -> tuple[str, int]:
    """The delimiter and the first row of numbers."""
    for index, line in enumerate(lines[:_MAX_PREAMBLE_LINES]):
        for delimiter in _DELIMITERS if _is_content(line) else ():
            cells = _cells(line, delimiter)
            filled = [cell for cell in cells if cell.lower() not in _MISSING]
            numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in filled)
            is_split = len(cells) > 1 or (delimiter == " " and "," not in line)
            is_header = bool(cells) and _TIME_NAME.fullmatch(_column(cells[0]).name.lower())
            if is_split and 2 * numbers > len(filled) and not is_header:
                return delimiter, index
    raise InputError("found no rows of numbers; expected CSV with a header row of channel names")


def _read_header(preamble: Sequence[str], delimiter: str) -> list[_Column]:
    rows = [_cells(line, delimiter) for line in preamble if _is_content(line)]
    rows = rows or [_cells(line.lstrip("# "), delimiter) for line in preamble if line.strip()]
    if not rows:
        raise InputError("there is no header row; name the columns, such as time_s,A0,A1")
    units = [cell.strip("[]()") for cell in rows[-1]]
    if len(rows) > 1 and len(units) == len(rows[-2]) and any(map(_is_unit, units)):
        return [_Column(name, unit or None) for name, unit in zip(rows[-2], units, strict=True)]
    return [_column(label) for label in rows[-1]]


def _is_unit(text: str) -> bool:
    # A lone letter could as well be a channel called C or K.
    return text == "g" or text in _SECONDS_PER or (len(text) > 1 and find_unit(text) is not None)


def _column(label: str) -> _Column:
    if label.startswith("'") and label[1:].startswith(_FORMULA_SIGNS):
        label = label[1:]
    match = _BRACKETED_UNIT.fullmatch(label)
    return _Column(match[1], match[2]) if match else _Column(label, None)


def _read_rows(
    lines: Sequence[str], first_row: int, delimiter: str, columns: Sequence[_Column]
) -> tuple[Floats, datetime | None]:
    """Columns by rows, and the first time if times are dates."""
    try:
        separator = None if delimiter == " " else delimiter
        values = np.loadtxt(lines[first_row:], delimiter=separator, ndmin=2, comments=None).T
        if len(values) == len(columns):
            return values, None
    except ValueError:
        pass  # The slower reader knows more spellings, and names the line at fault.
    dates: list[datetime] = []
    rows = [
        _read_row(_cells(line, delimiter), columns, number, dates)
        for number, line in enumerate(lines[first_row:], first_row + 1)
        if _is_content(line)
    ]
    return np.array(rows).T, dates[0] if dates else None


def _read_row(
    cells: list[str], columns: Sequence[_Column], line_number: int, dates: list[datetime]
) -> list[float]:
    named = max(n for n, column in enumerate(columns, 1) if column.name or n == 1)
    if len(cells) < named or any(cells[len(columns) :]):
        raise InputError(
            f"line {line_number} has {len(cells)} values but the header names {named} columns"
        )
    row = [np.nan] * len(columns)
    for index, (cell, column) in enumerate(zip(cells, columns, strict=False)):
        try:
            row[index] = _value(cell, dates) if column.is_needed else np.nan
        except ValueError as error:
            cause = error if isinstance(error, InputError) else f"{cell!r:.40} is not a number"
            raise InputError(f"line {line_number}, column {column.name}: {cause}") from None
    return row


def _value(cell: str, dates: list[datetime]) -> float:
    """A number, or for a date the seconds since the first one, which `dates` remembers."""
    if cell.lower() in _MISSING:
        return np.nan
    if ":" not in cell:
        return float(cell.replace(",", ".").replace("−", "-"))
    moment = _moment(cell)
    if not dates:
        dates.append(moment)
    return (moment - dates[0]).total_seconds()


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"{text!r:.40} is not a time like 2024-05-17T03:20:00Z") from None
    if moment.utcoffset() is None:
        raise InputError(f"{text!r} has no time zone; add Z for UTC, or an offset like +01:00")
    return moment


def _commented_start(preamble: Sequence[str]) -> datetime | None:
    stated = [line for line in preamble if line.startswith(_START_COMMENT)]
    return _moment(stated[0].removeprefix(_START_COMMENT).strip(" ,;\t")) if stated else None


def _seconds(clock: _Column) -> float:
    unit = clock.unit or ("ms" if clock.name.lower().endswith("ms") else "s")
    if unit.lower() not in _SECONDS_PER:
        raise InputError(f"the time column is in {unit!r}; use s or ms")
    return _SECONDS_PER[unit.lower()]


def _on_time_base(values: Floats, times_s: Floats, given_hz: float | None) -> tuple[float, Floats]:
    rate_hz, numbers = fit_time_base(times_s)
    if given_hz is not None and abs(given_hz / rate_hz - 1) > 1e-3:
        raise InputError(f"the time column says {rate_hz:g} Hz, not {given_hz:g} Hz")
    spread = np.full((len(values), numbers[-1] + 1), np.nan)
    spread[:, numbers] = values
    return rate_hz, spread
