"""A table of results through time, such as frequencies. Its rows may come at any times at all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.units import SI_UNITS, find_unit
from towerwatch.formats import scales
from towerwatch.formats.contents import Source, Trace
from towerwatch.formats.dates import DATE, DAY_S, MOMENT, Clock
from towerwatch.formats.tables.cells import Column, is_content, is_number, number, split
from towerwatch.formats.tables.header import find_layout
from towerwatch.formats.tables.times import DAY_NUMBERS, SHEET_DAYS, UNIX_TIMES_S, is_date
from towerwatch.formats.timing.timebase import SECONDS_PER, is_clock

LONGEST_S = 200 * 365 * DAY_S
SECONDS_IN = {
    **SECONDS_PER,
    **dict.fromkeys(("h", "hr", "hour", "hours"), 3600.0),
    **dict.fromkeys(("d", "day", "days"), float(DAY_S)),
}

Rows = Sequence[tuple[int, Sequence[str]]]


@dataclass(frozen=True)
class Logbook:
    """In the order of time, with a row for each. `hours` count from the first."""

    hours: Floats
    columns: dict[str, Floats]
    units: dict[str, str | None]
    notes: list[str]
    unread: dict[str, str] = field(default_factory=dict)
    """The columns that are not numbers, each with its first cell that is none."""


def read(source: Source) -> Logbook:
    layout = find_layout(source, source.text())
    if layout.columns is None:
        raise InputError("its columns have no names; give them with --columns")
    body, columns = layout.body, layout.columns
    lines = enumerate(body.text[body.start :].split("\n"), body.line)
    rows = [(n, split(line, body.delimiter)) for n, line in lines if is_content(line)]
    rows = [(n, [*cells, *[""] * (len(columns) - len(cells))]) for n, cells in rows]
    places = _time_columns(columns, layout.first_rows[0])
    times_s = _times_s(source, rows, columns, places)
    if not np.ptp(times_s) < LONGEST_S:
        raise InputError("its times span more than 200 years; check the first and the last")
    traces, unread = [], {}
    for place, own in enumerate(columns):
        try:
            if own.name and place not in places:
                trace = Trace(own.name, _values(rows, place, own, source.notes), 1, own.unit)
                traces.append(scales.without_marks(trace, source.notes))
        except InputError as error:
            unread[own.name] = str(error)
    if len({trace.name for trace in traces}) < len(traces):
        raise InputError("two of its columns have the same name")
    known_s, which = np.unique(times_s, return_inverse=True)
    if (np.diff(times_s) < 0).any():
        source.notes.append("its rows are out of order, and are sorted by time")
    if repeated := len(times_s) - len(known_s):
        source.notes.append(f"{repeated} rows repeat a time, and are averaged with its other rows")
    merged = {trace.name: _in_si(trace.unit, _means(trace.samples, which)) for trace in traces}
    return Logbook(
        (known_s - known_s[0]) / 3600,
        {name: values for name, (values, _) in merged.items()},
        {name: unit for name, (_, unit) in merged.items()},
        source.notes,
        unread,
    )


def _time_columns(columns: Sequence[Column], first: Sequence[str]) -> list[int]:
    """One, or a date and a time of day."""
    cells = first[: len(columns)]
    moments = {n: found for n, cell in enumerate(cells) if (found := MOMENT.fullmatch(cell))}
    if whole := [n for n, found in moments.items() if found[1]]:
        return whole[:1]
    if days := [n for n, cell in enumerate(cells) if is_date(cell)]:
        return [days[0], *list(moments)[:1]]
    named = (
        n for n, own in enumerate(columns) if n == 0 or (own.name != "T" and is_clock(own.name))
    )
    return [max(named, key=lambda n: is_clock(columns[n].name))]


def _times_s(source: Source, rows: Rows, columns: Sequence[Column], places: list[int]) -> Floats:
    texts = [(line, " ".join(cells[place] for place in places).strip()) for line, cells in rows]
    if blank := next((line for line, text in texts if not text), None):
        raise InputError(f"line {blank} has no time")
    if is_number(texts[0][1]):
        times = _values(rows, places[0], columns[places[0]], [])
        if not np.isfinite(times).all():
            raise InputError(f"column {columns[places[0]].name} is not a time in every row")
        return times * _seconds_per(source, columns[places[0]], times)
    orders: list[Literal["dmy", "mdy"]] = ["dmy", "mdy"]
    readings, errors = [], []
    is_open = not source.options.date_order and re.match(r"\d\d?[-/]\d", texts[0][1])
    for order in orders if is_open else [source.options.date_order]:
        try:
            readings.append(_dated_s(texts, order))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    # Read the wrong way round, the days of one month scatter over the whole year.
    return min(readings, key=lambda own: np.abs(np.diff(own)).sum())


def _dated_s(texts: Sequence[tuple[int, str]], order: str | None) -> Floats:
    clock, times_s = Clock(order, may_repeat=True), []
    for line, text in texts:
        try:
            times_s.append(clock.seconds(f"{text} 00:00" if re.fullmatch(DATE, text) else text))
        except InputError as error:
            raise InputError(
                f"line {line}: {error}".removesuffix("; --rate does without")
            ) from None
    return np.array(times_s)


def _seconds_per(source: Source, clock: Column, times: Floats) -> float:
    unit = (clock.unit or re.split("[ _]", clock.name)[-1]).lower()
    middle = float(np.median(times))
    if unit in SECONDS_IN:
        return SECONDS_IN[unit]
    for seconds in (1, 1e-3):
        if UNIX_TIMES_S[0] < middle * seconds < UNIX_TIMES_S[1]:
            return seconds
    if source.options.rate_hz and (step := float(np.median(np.abs(np.diff(times))))):
        return 1 / source.options.rate_hz / step
    if any(low < times.min() <= times.max() < high for low, high in (SHEET_DAYS, DAY_NUMBERS)):
        return DAY_S
    raise InputError(
        f"column {clock.name} is neither dates nor a time with a unit; name it like 'time_s', "
        "'time_h' or 'time_days'"
    )


def _values(rows: Rows, place: int, own: Column, notes: list[str]) -> Floats:
    """One word among numbers, such as "n.d.", stands for no value."""
    values, wrong = np.full(len(rows), np.nan), dict[str, int]()
    for row, (line, cells) in enumerate(rows):
        try:
            values[row] = number(cells[place])
        except ValueError:
            wrong.setdefault(cells[place], line)
    for cell, line in wrong.items():
        if len(wrong) > 1 or re.search(r"\d", cell) or np.isnan(values).all():
            raise InputError(f"line {line}, column {own.name}: {cell!r:.40} is not a number")
        notes.append(f"in column {own.name}, {cell!r:.40} is taken for no value")
    return np.where(np.abs(values) < 1e100, values, np.nan)


def _means(values: Floats, which: np.ndarray) -> Floats:
    counts = np.bincount(which, ~np.isnan(values))
    return np.bincount(which, np.nan_to_num(values)) / np.where(counts, counts, np.nan)


def _in_si(stated: str | None, values: Floats) -> tuple[Floats, str | None]:
    unit = find_unit(stated or "")
    return (values * unit.factor + unit.offset, SI_UNITS[unit.kind]) if unit else (values, stated)
