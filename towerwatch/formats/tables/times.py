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
from towerwatch.formats.tables.cells import Column, Table
from towerwatch.formats.tables.header import Layout
from towerwatch.formats.timing import timebase

START_COMMENT = "# start_time:"
UNIX_TIMES_S = (3e8, 4e9)  # from 1979 to 2096
SHEET_DAYS = (2e4, 8e4)
SHEET_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
LIKELY_STEPS_S = (5e-6, 0.2)

_COUNTER = re.compile(r"(?i)(sample|scan|row)s?( ?(no\.?|number|index|#))?|index|record|n|#|")


@dataclass(frozen=True)
class Timed:
    """The table's values on an even grid, which begins `offset_s` after `start`."""

    values: Floats
    rate_hz: float
    start: datetime | None = None
    offset_s: float = 0.0
    date_doubt: str | None = None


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


def on_time_base(
    source: Source, layout: Layout, table: Table, columns: Sequence[Column], place: int | None
) -> Timed:
    if place is not None:
        timed = _by_column(source, table, columns[place], place)
    elif source.options.rate_hz:
        timed = Timed(table.values, source.options.rate_hz)
    else:
        raise InputError("there is no time column; name one 'time_s', or give the rate (--rate)")
    clock, offset_s = (table.clock, 0.0) if table.clock.start else _dating(source, layout, timed)
    start = timed.start or clock.start
    is_utc = place is not None and "utc" in f"{columns[place].name} {columns[place].unit}".lower()
    start = start.replace(tzinfo=start.tzinfo or UTC) if start and is_utc else start
    return Timed(timed.values, timed.rate_hz, start, offset_s, clock.doubt)


def _by_column(source: Source, table: Table, clock: Column, place: int) -> Timed:
    times = table.values[place]
    if table.clock.is_used:
        rate_hz, values = timebase.spread(source, times, table.values)
        return Timed(values, rate_hz, offset_s=table.clock.first_of_day_s)
    seconds = _seconds_per_unit(source, clock, times[:1000])
    rate_hz, values = timebase.spread(source, times * seconds, table.values)
    if seconds == DAY_S and SHEET_DAYS[0] < times[0] < SHEET_DAYS[1]:
        return Timed(values, rate_hz, SHEET_EPOCH + timedelta(days=times[0]))
    if UNIX_TIMES_S[0] < (first_s := float(times[0] * seconds)) < UNIX_TIMES_S[1]:
        return Timed(values, rate_hz, datetime.fromtimestamp(first_s, UTC))
    return Timed(values, rate_hz, offset_s=first_s if abs(first_s) < UNIX_TIMES_S[0] else 0.0)


def _seconds_per_unit(source: Source, clock: Column, times: Floats) -> float:
    suffix = re.search(r"[ _](s|sec|ms|us)$|^(seconds)$", clock.name.lower())
    if unit := clock.unit or (suffix and (suffix[1] or suffix[2])):
        return timebase.seconds_per(unit)
    if (
        len(times) < 2
        or not np.isfinite(times).all()
        or (step := float(np.median(np.diff(times)))) <= 0
    ):
        return 1.0  # the fit will name the fault
    if given_hz := source.options.rate_hz:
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


def _dating(source: Source, layout: Layout, timed: Timed) -> tuple[Clock, float]:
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
