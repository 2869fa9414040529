"""Finds where a table of text begins, what parts its cells, and what its columns are called."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from towerwatch.errors import InputError
from towerwatch.formats.cells import MISSING, Body, Column, is_content, number, split
from towerwatch.formats.contents import NotARecordError, Source
from towerwatch.formats.dates import DATE, MOMENT
from towerwatch.formats.limits import check_size
from towerwatch.formats.timebase import is_clock
from towerwatch.units import find_unit

DELIMITERS = ("\t", ";", "|", " ", ",")
FORMULA_SIGNS = ("=", "+", "-", "@", "'", "\t", "\r")
SECONDS_PER = {
    "s": 1.0,
    "sec": 1.0,
    "secs": 1.0,
    "seconds": 1.0,
    "utc": 1.0,
    "ms": 1e-3,
    "us": 1e-6,
    "µs": 1e-6,
}
MAX_PREAMBLE_LINES = 300
MAX_LINE_CHARACTERS = 100_000
ROWS_COMPARED = 6

_BRACKETED_UNIT = re.compile(r"(.*\S)\s*[\[(]([^\[\]()]+)[\])]")


@dataclass(frozen=True)
class Layout:
    """`columns` is None if nothing names them."""

    body: Body
    preamble: Sequence[str]
    first_rows: Sequence[Sequence[str]]
    columns: list[Column] | None


def find_layout(source: Source, text: str) -> Layout:
    lines = text[: 20 * MAX_LINE_CHARACTERS].split("\n", MAX_PREAMBLE_LINES)[:MAX_PREAMBLE_LINES]
    index, delimiter = _find_rows(lines)
    first_row = split(lines[index], delimiter)
    check_size(len(first_row) - 1)
    columns = _header(lines[:index], delimiter, first_row)
    if delimiter == "," and len(first_row) == 2 and _is_one_column(lines[:index], lines[index:]):
        delimiter, first_row = ";", [lines[index]]
        columns = _header(lines[:index], delimiter, first_row)
    if source.options.columns:
        columns = [column(label) for label in source.options.columns]
    rows = [split(line, delimiter) for line in lines[index:] if is_content(line)][:ROWS_COMPARED]
    start = sum(len(line) + 1 for line in lines[:index])
    return Layout(Body(text, start, index + 1, delimiter), lines[:index], rows, columns)


def column(label: str) -> Column:
    if label.startswith("'") and label[1:].startswith(FORMULA_SIGNS):
        label = label[1:]
    match = _BRACKETED_UNIT.fullmatch(label) if len(label) < 300 else None
    return Column(match[1], match[2].strip()) if match else Column(label)


def _find_rows(lines: Sequence[str]) -> tuple[int, str]:
    """The first row of numbers that the rows after it resemble, and so is no part of a title."""
    content = [(index, line) for index, line in enumerate(lines) if is_content(line)]
    first_found = None
    for place, (index, line) in enumerate(content):
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(f"line {index + 1} is too long: a table has a row for each sample")
        for delimiter in (d for d in DELIMITERS if _is_row(line, d)):
            first_found = first_found or (index, delimiter)
            after = [row for _, row in content[place + 1 : place + ROWS_COMPARED]]
            width = len(split(line, delimiter))
            alike = [
                _is_row(row, delimiter) and len(split(row, delimiter)) == width for row in after
            ]
            is_named = place > 0 and _names_a_clock(content[place - 1][1], delimiter)
            has_header_after = any(_names_a_clock(row, d) for row in after[:2] for d in DELIMITERS)
            if is_named or (
                alike and alike[0] and 2 * sum(alike) > len(alike) and not has_header_after
            ):
                return index, delimiter
    if first_found is None:
        raise NotARecordError("found no rows of numbers, nor any other format that can be read")
    return first_found


def _is_row(line: str, delimiter: str) -> bool:
    cells = split(line[:MAX_LINE_CHARACTERS], delimiter)
    filled = [cell for cell in cells if cell.lower() not in MISSING]
    if delimiter == " ":  # commas here are decimal ones, unless they end a cell or come with points
        if any(c.endswith(",") or c.count(",") > 1 or ("," in c and "." in c) for c in cells):
            return False
        if len(cells) == 1 and "," in line:
            return False
    elif len(cells) < 2:
        return False
    return 2 * sum(map(_is_value, filled)) > len(filled) and not _names_a_clock(line, delimiter)


def _is_value(cell: str) -> bool:
    try:
        number(cell)
    except ValueError:
        return bool(MOMENT.fullmatch(cell) or re.fullmatch(DATE, cell))
    return True


def _names_a_clock(line: str, delimiter: str) -> bool:
    cells = split(line[:MAX_LINE_CHARACTERS], delimiter)
    return len(cells) > 1 and is_clock(column(cells[0]).name)


def _is_one_column(preamble: Sequence[str], rows: Sequence[str]) -> bool:
    """Such as 0,012 under a single name: a decimal comma, and not two whole numbers."""
    names = [line for line in preamble if is_content(line)]
    is_decimal = all(re.fullmatch(r"\s*(-?\d+,\d+([eE][-+]?\d+)?)?\s*", row) for row in rows[:50])
    has_leading_zero = any(re.search(r",0\d|^-0,", row) for row in rows[:50])
    return is_decimal and ("," not in names[-1] if names else has_leading_zero)


def _header(
    preamble: Sequence[str], delimiter: str, first_row: Sequence[str]
) -> list[Column] | None:
    """The last row of names that is as wide as the table, with a row of units if one follows."""
    width = max((n for n, cell in enumerate(first_row, 1) if cell), default=1)
    plain = [split(line, delimiter) for line in preamble if is_content(line)]
    commented = [
        split(line.lstrip('#%/ "'), delimiter) for line in preamble if not is_content(line)
    ]
    for rows in (plain, commented):
        fitting = [row for row in rows if _fits(row, width, len(first_row))]
        for names, units in reversed(list(pairwise(fitting))[-2:]):
            bare = [unit.strip("[]()") for unit in units]
            if any(map(_is_unit, bare)) and not is_clock(column(units[0]).name):
                bare += [""] * len(names)
                return [Column(n, u) if u else column(n) for n, u in zip(names, bare, strict=False)]
        if fitting:
            return [column(label) for label in fitting[-1]]
    if plain and is_clock(column(plain[-1][0] if plain[-1] else "").name):
        return [column(label) for label in plain[-1]]  # the rows will then be named as at fault
    return None


def _fits(row: Sequence[str], width: int, cells: int) -> bool:
    """A spreadsheet pads a title with empty cells, and a logger may add a cell with no name."""
    filled = sum(map(bool, row))
    return width <= len(row) and 2 * filled >= min(width + 1, 2 * width - 1) and filled <= cells


def _is_unit(text: str) -> bool:
    # A lone letter could as well be a channel called C or K.
    is_known = len(text) > 1 and find_unit(text) is not None
    return is_known or text in SECONDS_PER or text.lower() in ("g", "volts", "mv", "counts", "ts")
