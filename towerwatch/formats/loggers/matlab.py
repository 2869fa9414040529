"""MATLAB files up to version 7: each vector is a channel, and so is each column of a matrix."""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import Any

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats import apart, limits
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.dates import moment_in
from towerwatch.formats.tables.delimited import TableError
from towerwatch.formats.tables.header import column
from towerwatch.formats.tables.times import DAY_NUMBERS, UNIX_TIMES_S
from towerwatch.formats.timing import timebase

NAME = "MATLAB"
FEWEST_SAMPLES = 10
DAY_NUMBER_OF_1970 = 719_529

_RATE = re.compile(r"(?i)f_?s(amp\w*)?|sr|sps|rate|(sampl\w*?|samp)_?(rate|freq\w*)(_?hz)?")
_STEP = re.compile(r"(?i)dt|ts|delta_?t|(time|sampl\w*?)_?(step|interval|period)")
_START = re.compile(r"(?i)t0|start(_?(time|date))?(_?utc)?")
_NAMES = re.compile(r"(?i)((ch(an(nel)?)?|signal|sensor|col(umn)?)_?)?(names?|labels?)|channels")
_UNITS = re.compile(r"(?i)(\w*_)?units?")
_TIME = re.compile(r"(?i)t(_m?s)?|(\w*_)?time(_?(s|sec|vec\w*|stamps?)|_\w+)?")

Variables = Mapping[str, Any]


def recognises(source: Source) -> bool:
    is_version_4 = source.name.lower().endswith(".mat") and not source.head
    return is_version_4 or bool(re.match(rb"MATLAB \d\.\d MAT-file", source.content))


def read(source: Source) -> list[Trace]:
    try:
        return _traces(source, _variables(source))
    except NotARecordError:
        raise
    except InputError as error:  # beside a record's files, it may hold anything
        raise TableError(str(error)) from None


def _variables(source: Source) -> Variables:
    if source.content.startswith(b"MATLAB 7.3"):
        raise InputError("it is of MATLAB's version 7.3; save it again with the option -v7")
    try:
        packed = apart.converted("matlab", source.content, 2 * limits.MAX_BYTES)
    except apart.UnreadableError as error:
        raise InputError(f"its MATLAB data cannot be read: {error}") from None
    with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
        names, *values = arrays.values()
    return dict(zip(map(str, names), values, strict=True))


def _named(variables: Variables, form: re.Pattern[str], near: str = "") -> list[Any]:
    """Those of one struct with `near` come first. Those of another struct's are not for it."""
    owner = near.rpartition(".")[0]
    parts = [(*name.rpartition("."), value) for name, value in variables.items()]
    found = [(own, v) for own, _, last, v in parts if form.fullmatch(last)]
    is_alone = len({own for own, _ in found}) == 1
    ranked = sorted(found, key=lambda pair: pair[0] != owner)
    return [value for own, value in ranked if own in (owner, "") or is_alone]


def _traces(source: Source, variables: Variables) -> list[Trace]:
    arrays = {
        name: np.atleast_2d(own.T if own.shape[0] > own.shape[-1] else own).astype(float)
        for name, own in variables.items()
        if own.dtype.kind != "U" and own.ndim in (1, 2) and max(own.shape) >= FEWEST_SAMPLES
    }
    clocks = {
        name: own[0]
        for name, own in arrays.items()
        if len(own) == 1 and _TIME.fullmatch(name.rpartition(".")[2]) and timebase.counts_up(own[0])
    }
    signals = {name: own for name, own in arrays.items() if name not in clocks and own.size}
    if not signals:
        raise NotARecordError("it holds no vector or matrix of samples")
    longest = max(own.shape[1] for own in signals.values())
    short = [n for n, own in signals.items() if 2 * own.shape[1] < longest and not source.wanted]
    if short:
        source.notes.append(f"left out, being much shorter: {', '.join(short):.200}")
    signals = {name: own for name, own in signals.items() if name not in short}
    limits.check_size(sum(map(len, signals.values())), sum(own.size for own in signals.values()))
    return [
        trace
        for name, rows in signals.items()
        for trace in _of_array(source, variables, name, rows, clocks, is_alone=len(signals) == 1)
    ]


def _of_array(
    source: Source,
    variables: Variables,
    name: str,
    rows: Floats,
    clocks: Mapping[str, Floats],
    *,
    is_alone: bool,
) -> Iterator[Trace]:
    fitting = {key: own for key, own in clocks.items() if len(own) == rows.shape[1]}
    times = next(iter(_named(fitting, _TIME, name) or fitting.values()), None)
    if times is not None:
        clock = next(key for key, own in fitting.items() if own is times)
        times = times * _seconds_per(variables, clock)
    width = len(rows)
    if times is None and width > 1 and timebase.counts_up(rows[0]):
        times, rows = rows[0], rows[1:]
    whole, rows = _timed(source, variables, name, rows, times)

    def texts(form: re.Pattern[str], *sizes: int, among: Variables = variables) -> list[str]:
        lists = (np.atleast_1d(v).ravel() for v in _named(among, form, name))
        found: Any = next((own for own in lists if own.dtype.kind == "U" and len(own) in sizes), [])
        return [str(text).strip() for text in found][-len(rows) :]

    given = list(source.options.columns or ())[-len(rows) :] if is_alone else []
    is_own = is_alone or "." in name or width > 1
    labels = given or (texts(_NAMES, len(rows), width) if is_own else [])
    units = texts(_UNITS, 1, len(rows), width, among=_units_for(name, variables))
    owner = name.rpartition(".")[0].rpartition(".")[2] or name
    for place, samples in enumerate(rows):
        plain = name if width == 1 else f"{name} {place + 1}"
        own = column(labels[place] if place < len(labels) else plain)
        is_bare = is_alone and not labels and width > 1
        yield replace(
            whole,
            name=own.name,
            samples=samples,
            unit=own.unit or (units[min(place, len(units) - 1)] if units else None) or None,
            aliases=(plain, plain.rpartition(".")[2], re.sub(r"^Data\d+_", "", plain), owner),
            column=place if is_bare else None,
        )


def _units_for(name: str, variables: Variables) -> Variables:
    """Its own, such as `A1_unit`, or else those that are of no other variable nor of the time."""
    subjects = {
        key: re.sub(r"(?i)_?units?$", "", key)
        for key in variables
        if _UNITS.fullmatch(key.rpartition(".")[2])
    }
    if own := [key for key, subject in subjects.items() if subject == name]:
        return {own[0]: variables[own[0]]}
    return {
        key: variables[key]
        for key, subject in subjects.items()
        if subject not in variables and not _TIME.fullmatch(subject.rpartition(".")[2])
    }


def _seconds_per(variables: Variables, clock: str) -> float:
    """By a variable such as `time_unit`, or a name such as `time_ms`."""
    stated = (variables.get(f"{clock}_{word}") for word in ("unit", "units"))
    unit = next((str(v.item()) for v in stated if v is not None and v.size == 1), None)
    if unit:
        return timebase.seconds_per(unit)
    return timebase.SECONDS_PER.get(clock.rpartition("_")[2].lower(), 1.0)


def _timed(
    source: Source, variables: Variables, name: str, rows: Floats, times: Floats | None
) -> tuple[Trace, Floats]:
    """A trace with all but its name and samples, and the rows on its grid."""

    def scalar(form: re.Pattern[str]) -> float | None:
        found = (v for v in _named(variables, form, name) if v.size == 1 and v.dtype.kind != "U")
        return next((float(v.item()) for v in found if v.item() > 0), None)

    stated = (str(v.item()) for v in _named(variables, _START, name) if v.size == 1)
    vectors = (
        v.ravel() for v in _named(variables, _START, name) if v.size == 6 and v.dtype.kind != "U"
    )
    form = "{:.0f}-{:02.0f}-{:02.0f} {:02.0f}:{:02.0f}:{:09.6f}"
    texts = chain(stated, (form.format(*vector) for vector in vectors))
    start, doubt = moment_in(next(texts, ""), source.options.date_order)
    start, offset_s = start or _moment(scalar(_START) or 0), 0.0
    rate_hz, step_s = scalar(_RATE), scalar(_STEP)
    rate_hz = rate_hz or (step_s and timebase.rate_of_step(step_s, 1e-7)) or source.options.rate_hz
    if times is not None:
        is_days = DAY_NUMBERS[0] < times[0] < DAY_NUMBERS[1]
        even = timebase.spread(source, (times - times[0]) * (86_400 if is_days else 1), rows)
        own = _moment(times[0])
        start, offset_s = own or start, 0.0 if own else float(times[0])
        if rate_hz and abs(even.rate_hz / rate_hz - 1) > timebase.LIKE_RATE:
            raise InputError(f"its times step at {even.rate_hz:g} Hz, but it states {rate_hz:g} Hz")
    elif rate_hz:
        even = timebase.Even(rate_hz, rows)
    else:
        raise InputError("it has no variable such as fs, dt or time; give the rate (--rate)")
    whole = Trace(name, rows[0], even.rate_hz, None, start, offset_s, date_doubt=doubt)
    return replace(whole, course=even.course, rank=1, is_dated_by_title=True), even.values


def _moment(number: float) -> datetime | None:
    """From MATLAB's count of days, which is local time, or from a Unix time."""
    if DAY_NUMBERS[0] < number < DAY_NUMBERS[1]:
        milliseconds = round((number - DAY_NUMBER_OF_1970) * 86_400_000)
        return datetime(1970, 1, 1) + timedelta(milliseconds=milliseconds)  # noqa: DTZ001
    return (
        datetime.fromtimestamp(number, UTC) if UNIX_TIMES_S[0] < number < UNIX_TIMES_S[1] else None
    )
