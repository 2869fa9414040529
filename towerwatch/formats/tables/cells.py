"""The rows of a table of text, as numbers."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source, chunks
from towerwatch.formats.dates import DATE, Clock

MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-", "--"}
CUT_VALUE_RATIO = 10.0

_COMMENT = re.compile(r'[ "]*(#(?![A-Z/0]+[!?]|N/A)|%|//)')  # but not a spreadsheet's #REF!
_SPACED = re.compile(
    rf'(?:{DATE}) \d\d?:\S+(?: [AP]M)?|"[^"]*"|\S+(?:\s+[\[(][^\])]{{0,40}}[\])])?'
)
_GROUPED = re.compile(r"[-+]?\d{1,3}([.,' ])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")


@dataclass(frozen=True)
class Column:
    """One that is not needed may hold anything. A `date` column goes with the time after it."""

    name: str
    unit: str | None = None
    is_needed: bool = True
    is_date: bool = False


@dataclass(frozen=True)
class Body:
    """The rows begin at `start` of `text`, which is on `line` of the file."""

    text: str
    start: int
    line: int
    delimiter: str


@dataclass(frozen=True)
class Table:
    values: Floats
    clock: Clock


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in _SPACED.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        return [
            c.strip() for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"this is not delimited text: {error}") from None


def is_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"\xa0')) and not _COMMENT.match(line)


def number(cell: str) -> float:
    """
    >>> number("1,5"), number("1.234,5"), number("−1,234.5")
    (1.5, 1234.5, -1234.5)
    """
    try:
        return float(cell)
    except ValueError:
        plain = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\u2019", "'")
    if plain.lower() in MISSING:
        return np.nan
    if grouped := _GROUPED.fullmatch(plain):
        plain = plain.replace(grouped[1], "")
    return float(plain.replace(",", ".").replace("D", "e"))


def is_number(cell: str) -> bool:
    try:
        number(cell)
    except ValueError:
        return False
    return True


def read_table(
    source: Source, body: Body, columns: Sequence[Column], *, has_comments: bool = False
) -> Table:
    """Columns by rows. With `has_comments`, rows may be short, and text may follow them."""
    reader = _Reader(columns, body.delimiter, Clock(source.options.date_order), has_comments)
    end = max(body.text.rfind("\n") + 1, body.start)
    parts, line, last = [np.empty((0, len(columns)))], body.line, body.text[end:]
    for chunk in chunks(body.text, body.start):
        whole = chunk[: chunk.rfind("\n") + 1]
        rows = reader.quickly(whole)
        parts += [reader.slowly(whole, line) if rows is None else rows] if whole else []
        line += whole.count("\n")
    if is_content(last):
        parts.append(_unless_cut(source, reader, body, line, parts[-1]))
    return Table(np.concatenate(parts).T, reader.clock)


def _unless_cut(source: Source, reader: "_Reader", body: Body, line: int, before: Floats) -> Floats:
    """A last row without a line end may stop anywhere, even in the exponent of its last number."""
    try:
        row = reader.slowly(body.text[body.text.rfind("\n") + 1 :], line)
        largest = np.abs(np.nan_to_num(before[:, -1])).max(initial=0)
        is_wild = len(before) > 100 and abs(row[0, -1]) > CUT_VALUE_RATIO * largest
        if not (is_wild or _is_narrow(body)):
            return row
    except InputError:
        if not len(before):
            raise
    source.notes.append(f"the file is cut short in line {line}, which is left out")
    return before[:0]


def _is_narrow(body: Body) -> bool:
    """Whether the last row has fewer cells, or fewer digits, than the like rows before it."""
    *rows, last = body.text[max(body.start, len(body.text) - 100_000) :].split("\n")[-50:]

    def size(row: str) -> tuple[int, int, int]:
        found = split(row, body.delimiter) or [""]
        decimals = re.split("[.,]", found[-1], maxsplit=1)[1:] or [""]
        return len(found), len(found[-1].lstrip("+-")), len(decimals[0])

    usual = map(set, zip(*map(size, rows[1:]), strict=True))
    return len(rows) > 10 and any(
        len(sizes) == 1 and own < sizes.pop() for own, sizes in zip(size(last), usual, strict=True)
    )


@dataclass
class _Reader:
    columns: Sequence[Column]
    delimiter: str
    clock: Clock
    has_comments: bool

    def quickly(self, text: str) -> Floats | None:
        """None unless every cell is a plain number."""
        text = text if self.delimiter == "," else text.replace(",", ".")
        if self.has_comments:  # LabVIEW leaves the first cell empty
            text = f"\n{text}".replace(f"\n{self.delimiter}", f"\nnan{self.delimiter}")
        if not text.strip():
            return None
        separator = None if self.delimiter == " " else self.delimiter
        try:
            rows = np.loadtxt(text.split("\n"), delimiter=separator, ndmin=2, comments=None)
        except ValueError:
            return None
        return rows if rows.shape[1] == len(self.columns) else None

    def slowly(self, text: str, first_line: int) -> Floats:
        """It knows more spellings, and names the line at fault."""
        rows = [
            self._row(split(row, self.delimiter), line)
            for line, row in enumerate(text.split("\n"), first_line)
            if is_content(row)
        ]
        return np.array(rows, float).reshape(-1, len(self.columns))

    def _row(self, cells: list[str], line: int) -> list[float]:
        columns = self.columns
        if not self.has_comments and len(cells) != len(columns):
            named = max(n for n, column in enumerate(columns, 1) if column.name or n == 1)
            if len(cells) < named or any(cells[len(columns) :]):
                raise InputError(f"line {line} has {len(cells)} values, where {named} are expected")
        row, day = [np.nan] * len(columns), ""
        for index, (cell, column) in enumerate(zip(cells, columns, strict=False)):
            try:
                if column.is_date:
                    day = f"{cell} "
                elif column.is_needed:
                    row[index] = self.clock.seconds(day + cell) if ":" in cell else number(cell)
            except ValueError as error:
                cause = error if isinstance(error, InputError) else f"{cell!r:.40} is not a number"
                raise InputError(f"line {line}, column {column.name}: {cause}") from None
        return row
