"""Finds where a table of text begins and ends, what parts its cells, and what its columns are."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import NotARecordError, Source
from towerwatch.formats.dates import DATE, MOMENT
from towerwatch.formats.limits import check_size
from towerwatch.formats.tables.cells import (
    MISSING,
    Body,
    Column,
    is_content,
    is_number,
    number,
    split,
)
from towerwatch.formats.tables.titles import is_unit
from towerwatch.formats.timing.timebase import is_clock

DELIMITERS = ("\t", ";", "|", " ", ",")
FORMULA_SIGNS = ("=", "+", "-", "@", "'", "\t", "\r")
MAX_PREAMBLE_LINES = 300
MAX_FOOTER_LINES = 20
MAX_LINE_CHARACTERS = 100_000
ROWS_COMPARED = 6

_BRACKETED_UNIT = re.compile(r"(.*\S)\s*[\[(](?!\d+[\])])([^\[\]()]+)[\])]")
_LIST_OF_NAMES = re.compile(r"(?i)\W*(columns?|channels?|fields?|names?)\s*[:=]\s*(?=[^\W\d])")
_SETTING = re.compile(r"^[:=~]$|:$|\w ?= ?[-+.\d]|\w: +\S")
_PROSE = {"the", "of", "at", "from", "by", "and", "for", "with", "is", "are", "del", "della", "von"}
_EMBEDDED_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_LABELLED = re.compile(
    r'[\s"]*(?!(?:nan|inf|na|n/a|null|none)\b)[^\W\d][^\d\t;|,]*(?:[\t;|,\s]|$)', re.I
)


@dataclass(frozen=True)
class TableLayout:
    """The parts of a text table. `columns` is None if nothing names them."""

    body: Body
    preamble: Sequence[str]
    first_rows: Sequence[Sequence[str]]
    columns: list[Column] | None


Layout = TableLayout  # its released name


def find_layout(source: Source, text: str) -> TableLayout:
    lines = text[: 20 * MAX_LINE_CHARACTERS].split("\n", MAX_PREAMBLE_LINES)[:MAX_PREAMBLE_LINES]
    index, delimiter = _find_rows(lines)
    if delimiter == "," and _is_one_column(lines[:index], lines[index:]):
        delimiter = ";"
    rows = [split(line, delimiter) for line in lines[index:] if is_content(line)][:ROWS_COMPARED]
    check_size(len(rows[0]) - 1)
    _check_line_above(source, lines[:index], delimiter, rows)
    columns = _header(source, lines[:index], delimiter, rows)
    if source.options.columns:
        units = [own.unit for own in columns or ()] + [None] * len(source.options.columns)
        named = zip(map(column, source.options.columns), units, strict=False)
        columns = [replace(own, unit=own.unit or unit) for own, unit in named]
    start = sum(len(line) + 1 for line in lines[:index])
    text = text if _LABELLED.match(lines[index]) else _without_footer(source, text)
    return TableLayout(Body(text, start, index + 1, delimiter), lines[:index], rows, columns)


def column(label: str) -> Column:
    if label.startswith("'") and label[1:].startswith(FORMULA_SIGNS):
        label = label[1:]
    if match := _BRACKETED_UNIT.fullmatch(label) if len(label) < 300 else None:
        return Column(match[1], match[2].strip())
    name, _, unit = (part.strip() for part in label.partition("/"))
    return Column(name, unit) if unit and is_unit(unit) else Column(label)


def _find_rows(lines: Sequence[str]) -> tuple[int, str]:
    """The first row of numbers that the rows after it resemble, and so is no part of a title."""
    content = [(index, line) for index, line in enumerate(lines) if is_content(line)]
    has_labels = 2 * sum(bool(_LABELLED.match(line)) for _, line in content[-40:]) > max(
        len(content[-40:]), 20
    )
    first_found = None
    for place, (index, line) in enumerate(content):
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(f"line {index + 1} is too long: a table has a row for each sample")
        if _LABELLED.match(line) and not has_labels:  # such as "Range,2,2,2"
            continue
        for delimiter in (d for d in DELIMITERS if _is_row(line, d)):
            first_found = first_found or (index, delimiter)
            before = content[place - 1][1] if place else ""
            after = [row for _, row in content[place + 1 : place + ROWS_COMPARED]]
            if _names_a_clock(before, delimiter) or _leads(line, after, delimiter):
                return index, delimiter
    if first_found is None:
        raise NotARecordError("found no rows of numbers, nor any other format that can be read")
    return first_found


def _leads(line: str, after: Sequence[str], delimiter: str) -> bool:
    cells = split(line, delimiter)
    alike = [_is_row(row, delimiter) and len(split(row, delimiter)) == len(cells) for row in after]
    if not (alike and alike[0] and 2 * sum(alike) > len(alike)):
        return False
    # pandas numbers its columns if they have no names.
    counted = [cell for cell in cells if cell]
    is_numbering = len(counted) > 1 and counted == [str(n) for n in range(len(counted))]
    has_header_after = any(_names_a_clock(row, d) for row in after[:2] for d in DELIMITERS)
    return not has_header_after and not (is_numbering and all("." in row for row in after))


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
    return is_number(cell) or bool(MOMENT.fullmatch(cell) or re.fullmatch(DATE, cell))


def _names_a_clock(line: str, delimiter: str) -> bool:
    cells = split(line[:MAX_LINE_CHARACTERS], delimiter)
    is_stamp = len(cells) > 1 and bool(MOMENT.fullmatch(cells[1]))  # "Time,03:20:00" is a title
    return len(cells) > 1 and is_clock(column(cells[0]).name) and not is_stamp


def _check_line_above(
    source: Source, preamble: Sequence[str], delimiter: str, rows: Sequence[Sequence[str]]
) -> None:
    """A first row that is spoilt looks like a title. Its time gives it away."""
    cells = split(preamble[-1][:MAX_LINE_CHARACTERS], delimiter) if preamble else []
    if len(cells) < 2 or len(cells) != len(rows[0]) or not is_content(preamble[-1]):
        return
    has_values = all(_is_value(cell) for cell in cells[1:]) and any(cells[1:])
    firsts = [number(row[0]) for row in rows[:2] if row and is_number(row[0])]
    found, wrong = _EMBEDDED_NUMBER.search(cells[0]), [c for c in cells if not _is_value(c)]
    if found and wrong and len(firsts) == 2 and (has_values or is_number(cells[0])):
        step = firsts[1] - firsts[0]
        if len(preamble) > 1 and abs(firsts[0] - step - number(found[0])) < step / 2:
            raise InputError(f"line {len(preamble)}: {wrong[0]!r:.40} is not a number")
    if has_values and len(preamble) > 1 and not _is_value(cells[0]):
        source.notes.append(f"line {len(preamble)} ({cells[0]!r:.40}) is taken for a title")


def _is_one_column(preamble: Sequence[str], rows: Sequence[str]) -> bool:
    """Such as 0,012 under a single name: a decimal comma, and not two whole numbers."""
    names = [line for line in preamble if is_content(line)]
    is_decimal = all(re.fullmatch(r"\s*(-?\d+,\d+([eE][-+]?\d+)?)?\s*", row) for row in rows[:50])
    has_leading_zero = any(re.search(r",0\d|^-0,", row) for row in rows[:50])
    return is_decimal and ("," not in names[-1] if names else has_leading_zero)


def _without_footer(source: Source, text: str) -> str:
    """Such as "End of data", or a row of maxima."""
    end = place = len(text)
    for line in reversed(text[-MAX_LINE_CHARACTERS:].split("\n")[1:][-MAX_FOOTER_LINES:]):
        place -= len(line) + 1
        if is_content(line):
            if not _LABELLED.match(line):
                break
            end = place + 1
    if end < len(text):
        source.notes.append(
            f"its footer is left out, from {text[end : end + 30].splitlines()[0]!r}"
        )
    return text[:end]


def _header(
    source: Source, preamble: Sequence[str], delimiter: str, rows: Sequence[Sequence[str]]
) -> list[Column] | None:
    """Of the lines that are as wide as the table, one holds the names, and one may hold units."""
    fitting = [
        (cells, is_content(line)) for line in preamble if (cells := _fitting(line, delimiter, rows))
    ]
    units = next((cells for cells, _ in reversed(fitting) if _is_unit_row(cells)), None)
    wanted = {name.casefold() for name in source.wanted or ()}
    others = [pair for pair in fitting if pair[0] is not units and _may_be_names(pair[0], wanted)]
    if others:
        names, _ = max(reversed(others), key=lambda pair: (*_merit(pair[0], wanted), pair[1]))
    elif units:  # they were names after all
        names, units = units, None
    else:
        last = next((line for line in reversed(preamble) if is_content(line)), "")
        # The rows will then be named as at fault.
        return [*map(column, split(last, delimiter))] if _names_a_clock(last, delimiter) else None
    columns = [column(label) for label in names]
    for place, cell in enumerate((units or [])[: len(columns)]):
        own, unit = columns[place], cell.strip("[]() ")
        if place == 0 and is_clock(column(cell).name):
            columns[place] = column(cell)
        elif unit and not re.fullmatch(r"(?i)units?:?", unit):
            columns[place] = replace(own, unit=own.unit or unit)
    return columns


def _may_be_names(cells: Sequence[str], wanted: Collection[str]) -> bool:
    """Not a setting such as "STA_Z = 0", nor a sentence, that has a word for each column."""
    if all(map(_is_value, cells[-2:])):
        return False
    if _merit(cells, wanted)[0] or (len(cells) > 1 and is_clock(column(cells[0]).name)):
        return True
    return not any(_SETTING.search(cell) or cell in _PROSE for cell in cells)


def _fitting(line: str, delimiter: str, rows: Sequence[Sequence[str]]) -> list[str] | None:
    """Its cells, if there is one for each column. A comment may part them in its own way."""
    width = max((n for n, cell in enumerate(rows[0], 1) if cell), default=1)
    if listed := _LIST_OF_NAMES.match(line):
        ways = [split(line[listed.end() :], d) for d in (",", ";", "\t", " ")]
        ways += [split(line, delimiter)] * (delimiter != " ")
    elif is_content(line):
        ways = [
            split(line, d)
            for d in (delimiter, *DELIMITERS)
            if d == delimiter or _names_a_clock(line, d)
        ]
    else:
        ways = [split(line.lstrip('#%/ "'), d) for d in (",", ";", "\t", delimiter)]
    for cells in ways:
        filled = sum(map(bool, cells))
        is_counted = [row[:1] for row in rows] == [[str(n + 1)] for n in range(len(rows))]
        if filled == len(cells) == width - 1 > 1 and is_counted:
            return ["", *cells]  # R leaves its row names without a heading
        # A spreadsheet pads a title with empty cells, and a logger may add a cell with no name.
        is_filled = 2 * filled >= min(width + 1, 2 * width - 1) or _is_unit_row(cells)
        if width <= len(cells) and is_filled and filled <= len(rows[0]):
            return cells
    return None


def _merit(cells: Sequence[str], wanted: Collection[str]) -> tuple[int, bool]:
    names = [column(cell).name for cell in cells]
    return sum(name.casefold() in wanted for name in names), any(map(is_clock, names))


def _is_unit_row(cells: Sequence[str]) -> bool:
    """Not a title such as "Data unit: g" or "Values in g"."""
    filled = [cell.strip("[]() ") for cell in cells[len(cells) > 1 :] if cell]
    is_title = filled[:1] == ["in"] and not is_unit(cells[0].strip("[]() "))
    is_title |= any(_SETTING.search(cell) for cell in filled)
    return bool(filled) and not is_title and 2 * sum(map(is_unit, filled)) >= len(filled)
