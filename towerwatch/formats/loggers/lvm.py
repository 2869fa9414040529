"""LabVIEW measurement files: a file header, then segments that may each have a header."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Source, Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.loggers.labview import with_null_dates_filled
from towerwatch.formats.tables import cells
from towerwatch.formats.timing import timebase
from towerwatch.formats.timing.blocks import HOST_JITTER_S

NAME = "LabVIEW LVM"
NI_TOP_RATE_HZ = 51_200  # NI's vibration modules divide this by a whole number
TAGS = ("Samples", "Date", "Time", "Y_Unit_Label", "X_Dimension", "X0", "Delta_X")
LABVIEW_EPOCH = datetime(1904, 1, 1, tzinfo=UTC)
LABVIEW_TIMES_S = (2.7e9, 6e9)  # absolute X values, from 1989 on

_NAMES_ROW = re.compile(r"(?m)^X_Value.*\n?")
_NEXT_HEADER = re.compile(r"(?m)^(?!NaN|Inf)[A-Za-z*]")
_SPECIAL = re.compile(r"(?m)^\*\*\*(Start|End)_Special\*\*\*.*")
_ESCAPE = re.compile(r"\\(0[9AD]|2C|5C)")

Header = dict[str, list[str]]


def recognises(source: Source) -> bool:
    return source.head.startswith("LabVIEW Measurement")


def read(source: Source) -> list[Trace]:
    text = "".join(_SPECIAL.split(source.text())[::4])
    separator = "," if re.search(r"(?m)^Separator,", source.head) else "\t"
    pieces: dict[str, list[Trace]] = {}
    for header, names, body in _segments(text, separator):
        for trace in _traces(source, header, names, body):
            earlier = pieces.setdefault(trace.name, [])
            earlier.append(_following(earlier[-1], trace) if earlier else trace)
    if not pieces:
        raise InputError("it has no values under a row that starts with X_Value")
    return with_null_dates_filled(source, [trace for own in pieces.values() for trace in own])


def _segments(text: str, separator: str) -> Iterator[tuple[Header, list[str], cells.Body]]:
    """A segment keeps what the headers before it said, unless it says otherwise."""
    header: Header = {}
    position, line = 0, 1
    while names := _NAMES_ROW.search(text, position):
        rows = (row.split(separator) for row in text[position : names.start()].split("\n"))
        header = header | {tag: values for tag, *values in rows if tag in TAGS}
        line += text.count("\n", position, names.end())
        after = _NEXT_HEADER.search(text, names.end())
        position = after.start() if after else len(text)
        labels = [_plain(name) for name in names[0].rstrip().split(separator)]
        body = text[names.end() : position]
        yield header, labels, cells.Body(body, 0, line, separator)
        line += body.count("\n")


def _traces(source: Source, header: Header, names: list[str], body: cells.Body) -> Iterator[Trace]:
    while names[-1] in ("Comment", ""):
        names = names[:-1]
    check_size(len(names))
    table = cells.read_table(
        source, body, [cells.Column(name) for name in names], has_comments=True
    )
    for index, name in enumerate(names):

        def tag(key: str, place: int = index - 1) -> str:
            return _plain(([*header.get(key, [])[place:], ""])[0].strip())

        if not index or name == "X_Value" or np.isnan(table.values[index]).all():
            continue
        if tag("X_Dimension") not in ("", "Time"):
            raise InputError(f"{name} runs along {tag('X_Dimension')}, not along time")
        length = np.flatnonzero(~np.isnan(table.values[index]))[-1] + 1
        own_clock = max(n for n in range(index) if n == 0 or names[n] == "X_Value")
        samples, times_s = table.values[index, :length], table.values[own_clock, :length]
        rate_hz, samples = _time_base(source, samples, times_s, tag("Delta_X"))
        offset_s = float(times_s[0]) if np.isfinite(times_s[0]) else _number(tag("X0")) or 0.0
        start = _start(source, tag("Date"), tag("Time"))
        if LABVIEW_TIMES_S[0] < offset_s < LABVIEW_TIMES_S[1]:
            start, offset_s = LABVIEW_EPOCH + timedelta(seconds=offset_s), 0.0
        if (promised := _number(tag("Samples"))) and length % promised:
            source.notes.append(f"a segment of {name} has {length} samples, not its {promised:g}")
        yield Trace(name, samples, rate_hz, tag("Y_Unit_Label") or None, start, offset_s)


def _time_base(source: Source, samples: Floats, times_s: Floats, step: str) -> tuple[float, Floats]:
    if len(times_s) < 2 or np.isnan(times_s).any():
        given_hz, step_s = source.options.rate_hz, _number(step) or 1
        # LabVIEW writes a step of 1 where it was given none.
        is_open = given_hz and (step_s == 1 or abs(1 / given_hz - step_s) <= 0.5e-6)
        return given_hz if given_hz and is_open else _stated_rate(source, step), samples
    try:
        even = timebase.spread(source, times_s, samples[None])
        rate_hz, samples = even.rate_hz, even.values[0]
    except timebase.UnevenError as error:
        if source.options.rate_hz or not times_s[-1] > times_s[0]:
            raise
        # A loop timed by software: its rows are kept, since there is no truer grid to put them on.
        rate_hz = (len(times_s) - 1) / float(times_s[-1] - times_s[0])
        source.notes.append(
            f"{error.cause}; the rows are taken at their mean rate, {rate_hz:.4g} Hz"
        )
    return rate_hz, samples


def _stated_rate(source: Source, text: str) -> float:
    """LabVIEW prints the step to six decimals, which for 1024 Hz leaves three digits."""
    step_s = _number(text)
    if not step_s or not 1e-12 < step_s < 1e9:
        raise InputError("it has neither times nor a Delta_X; give the rate (--rate)")
    rate_hz = float(f"{1 / step_s:.12g}")
    if re.fullmatch(r"0[.,]\d{6}", text) and rate_hz != round(rate_hz):
        nearest = NI_TOP_RATE_HZ / max(round(NI_TOP_RATE_HZ * step_s), 1)
        rate_hz = nearest if abs(1 / nearest - step_s) <= 0.5e-6 else rate_hz
        source.notes.append(f"Delta_X is rounded to {text}, and read as {rate_hz:.6g} Hz (--rate)")
    return rate_hz


def _following(last: Trace, trace: Trace) -> Trace:
    """A later segment tells its place by its X values or else by its clock, which jitters."""
    end_s = last.offset_s + len(last.samples) / last.rate_hz
    offset_s = trace.offset_s
    slack_s = 0.5 / last.rate_hz + 1e-6
    if offset_s <= last.offset_s and trace.start and last.start:
        offset_s += (
            trace.start.replace(tzinfo=None) - last.start.replace(tzinfo=None)
        ).total_seconds()
        slack_s = max(slack_s, min(HOST_JITTER_S, 0.5 * len(last.samples) / last.rate_hz))
    is_gap = offset_s - end_s > slack_s
    return replace(trace, start=last.start, offset_s=offset_s if is_gap else end_s)


def _start(source: Source, date: str, time: str) -> datetime | None:
    if found := re.fullmatch(r"(\d+)/(\d+)/(\d+) (\d+):(\d+):(\d+[.,]?\d*)", f"{date} {time}"):
        year, month, day, hour, minute = map(int, found.groups()[:5])
        with suppress(ValueError, OverflowError):
            local = datetime(year, month, day, hour, minute)  # noqa: DTZ001
            return local + timedelta(seconds=_number(found[6]) or 0) if year > 1904 else None
    if date:
        source.notes.append(f"its start, {f'{date} {time}'!r:.60}, cannot be read")
    return None


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return float(text.replace(",", "."))
    return None


def _plain(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
