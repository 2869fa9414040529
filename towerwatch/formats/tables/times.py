"""Which column of a table is its time, and what that says of rate and start."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source
from towerwatch.formats.dates import DATE, DAY_S, MOMENT, Clock
from towerwatch.formats.tables import titles
from towerwatch.formats.tables.cells import Column, Table
from towerwatch.formats.tables.header import TableLayout
from towerwatch.formats.timing import timebase
from towerwatch.formats.timing.alignment import is_like_rate

START_COMMENT = "# start_time:"
UNIX_TIMES_S = (3e8, 4e9)  # from 1979 to 2096
SHEET_DAYS = (2e4, 8e4)
DAY_NUMBERS = (7.2e5, 7.7e5)  # MATLAB's, from 1971 to 2108
SHEET_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
LIKELY_STEPS_S = (5e-6, 0.2)

_LONG_COUNTER = re.compile(r"(?i)(sample|scan|row)s?( ?(no\.?|number|index|#))?|index|record")
_COUNTER = re.compile(rf"{_LONG_COUNTER.pattern}|n|#|")


@dataclass(frozen=True)
class Timed:
    """The table's values on an even grid, which begins `offset_s` after `start`."""

    even: timebase.Even
    start: datetime | None = None
    offset_s: float = 0.0
    date_doubt: str | None = None
    is_dated_by_title: bool = False


def find_clock(columns: Sequence[Column], first_row: Sequence[str]) -> int | None:
    """One that is named so, or else one of times, or else one that counts the rows."""
    cells = [*first_row, *[""] * len(columns)]
    named = [n for n, c in enumerate(columns) if timebase.is_clock(c.name) and not _is_degrees(c)]
    # Of "Date, Time" both may be named as clocks, and a thermometer is often called T.
    named.sort(key=lambda n: (columns[n].name == "T", is_date(cells[n])))
    named = [n for n in named if n == 0 or columns[n].name != "T"]
    stamped = [n for n in range(len(columns)) if re.search(r"\d:\d\d:\d\d", cells[n])]
    counter = [0] if len(columns) > 1 and _COUNTER.fullmatch(columns[0].name) else []
    return next(iter(named + stamped + counter), None)


def is_date(cell: str) -> bool:
    return bool(re.fullmatch(DATE, cell))


def is_other_clock(own: Column) -> bool:
    """A second column of times or row numbers, beside the one that is read."""
    is_named = own.name != "T" and timebase.is_clock(own.name) and not _is_degrees(own)
    return is_named or own.unit in timebase.SECONDS_PER or bool(_LONG_COUNTER.fullmatch(own.name))


def on_time_base(
    source: Source, layout: TableLayout, table: Table, columns: Sequence[Column], place: int | None
) -> Timed:
    given_hz, stated_hz = source.options.rate_hz, titles.rate_in(layout.preamble)
    if place is not None:
        timed = _by_column(source, table, columns[place], place, given_hz or stated_hz)
    elif rate_hz := given_hz or stated_hz:
        timed = Timed(timebase.Even(rate_hz, table.values))
    else:
        raise InputError("there is no time column; name one 'time_s', or give the rate (--rate)")
    if stated_hz and not is_like_rate(stated_hz, timed.even.rate_hz):
        source.notes.append(f"its title says {stated_hz:g} Hz; {timed.even.rate_hz:g} Hz is used")
    clock, offset_s = (table.clock, 0.0) if table.clock.start else _dating(source, layout, timed)
    if (start := timed.start or clock.start) is None:
        start, doubt = titles.start_in(layout.preamble, source.options.date_order, source.notes)
        if start and table.clock.is_used:  # its rows have their own times of day
            offset_s += DAY_S * (start.hour > 12 + offset_s / 3600)
            start = start.replace(hour=0, minute=0, second=0, microsecond=0)
        return Timed(timed.even, start, offset_s, doubt, is_dated_by_title=True)
    is_utc = place is not None and "utc" in f"{columns[place].name} {columns[place].unit}".lower()
    start = start.replace(tzinfo=start.tzinfo or UTC) if is_utc else start
    return Timed(timed.even, start, offset_s, clock.doubt)


def _by_column(
    source: Source, table: Table, clock: Column, place: int, known_hz: float | None
) -> Timed:
    times = table.values[place]
    if table.clock.is_used:
        even = timebase.spread(source, times, table.values)
        return Timed(even, offset_s=table.clock.first_of_day_s)
    seconds = _seconds_per_unit(clock, times[:1000], known_hz)
    even = timebase.spread(source, times * seconds, table.values)
    if seconds == DAY_S and SHEET_DAYS[0] < times[0] < SHEET_DAYS[1]:
        return Timed(even, SHEET_EPOCH + timedelta(days=times[0]))
    if UNIX_TIMES_S[0] < (first_s := float(times[0] * seconds)) < UNIX_TIMES_S[1]:
        return Timed(even, datetime.fromtimestamp(first_s, UTC))
    return Timed(even, offset_s=first_s if abs(first_s) < UNIX_TIMES_S[0] else 0.0)


def _seconds_per_unit(clock: Column, times: Floats, given_hz: float | None) -> float:
    suffix = re.search(r"[ _](s|sec|ms|us)$|^(seconds)$", clock.name.lower())
    if unit := clock.unit or (suffix and (suffix[1] or suffix[2])):
        return timebase.seconds_per(unit)
    if (
        len(times) < 2
        or not np.isfinite(times).all()
        or (step := float(np.median(np.diff(times)))) <= 0
    ):
        return 1.0  # the fit will name the fault
    if given_hz:
        for seconds in (1.0, 1e-3, 1e-6, 60.0, DAY_S):
            if 0.6 < step * seconds * given_hz < 1.5:
                return seconds
        if step == 1:
            return 1 / given_hz
    if SHEET_DAYS[0] < times[0] < SHEET_DAYS[1] and step < 2e-6:
        return DAY_S
    if given_hz or LIKELY_STEPS_S[0] <= step <= LIKELY_STEPS_S[1]:
        return 1.0
    raise InputError(
        f"the time column steps by {step:g} and has no unit: it may count samples, seconds or "
        "milliseconds; name it 'time_s' or 'time_ms', or give the rate (--rate)"
    )


def _dating(source: Source, layout: TableLayout, timed: Timed) -> tuple[Clock, float]:
    """The start from another column or from a comment, and how far after it the rows begin."""
    clock, first = Clock(source.options.date_order), layout.first_rows[0]
    moments = [found for cell in first if (found := MOMENT.fullmatch(cell)) and found[4]]
    dated = [found[0] for found in moments if found[1]]
    dated += [f"{cell} {found[0]}" for cell in first if is_date(cell) for found in moments]
    commented = [line for line in layout.preamble if line.startswith(START_COMMENT)]
    if dated:
        clock.seconds(dated[0])
    elif commented:
        clock.seconds(commented[0].removeprefix(START_COMMENT).strip(" ,;\t"))
    return clock, 0.0 if dated or (commented and moments) else timed.offset_s


def _is_degrees(own: Column) -> bool:
    return bool(own.unit and re.fullmatch(r"(?i)(°|deg ?)?[CFK]", own.unit))
