"""What the lines above a table say of its unit, its rate and its start."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime

from towerwatch.core.units import find_unit
from towerwatch.formats.contents import RATES_HZ
from towerwatch.formats.dates import DATE, moment_in
from towerwatch.formats.tables.cells import number
from towerwatch.formats.timing.timebase import SECONDS_PER

OTHER_UNITS = ("g", "v", "mv", "volts", "counts", "ts")
LONGEST_TITLE = 300

_ENTRY = re.compile(r"\W*([^\W\d][^:=,;\t]{0,60})[:=,;\t][\s:=,;\"]*(.*?)[\s,;\"]*")
_CLAUSES = re.compile(r"[,;|] +| and |\t| {2,}")
_NEXT_ENTRY = re.compile(r"(?:[,;|\t] *| {2,})(?=[^\W\d][^:=,;|\t]{0,40}[:=])")
_WITHOUT_COLON = re.compile(r"(?i)^(\W*(?:recorded|started|start)(?: on| at)?) (?=\d)")
_UNIT_KEY = re.compile(r"(?i)(?<!time[ _])(unit[sàé]?|einheit|unidad(es)?)(?![a-z])")
_OTHER_THING = re.compile(
    r"(?i)time(?![ _-]?(hist|series))|^x|sensitiv|range|thresh|trigger|full|scale"
)
_UNIT_PHRASE = re.compile(
    r"(?i)\b(?:(?:data|values?|accel\w*|samples|amplitudes?|channels?)(?: \w+){0,3} in"
    r"(?: units of)?|units? (?:of|are|is)|accel\w* ?(?=[\[(]))"
    r"\s*[\[(]?([^\s,;\])]+?)\.?(?:[\s,;\])]|$)"
)
_RATE_KEY = re.compile(
    r"(?i)(sampl\w*|samp|scan|data|acquisition)[ _.]*(rate|freq\w*)|rate|fs|f_s|sps"
    r"|frequenza di campionamento|abtastrate"
)
_STEP_KEY = re.compile(r"(?i)(sampl\w*|time)[ _]*(interval|period|step|increment)|dt|delta[ _]?t")
_AMOUNT = re.compile(r"(\d[\d.,]*(?:[eE][-+]?\d+)?)\s*([^\s,;]*)")
_START_KEY = re.compile(
    r"(?i)((record\w*|measure\w*|acquisition|log\w*|data)[ _]?)?"
    r"(start(ed|ing)?|begin(ning)?|t0|((date|time) of (the )?)?first sample|recorded"
    r"|inizio|startzeit)"
    r"([ _]?(at|on|date|time|date[ _/&]*time|utc))*"
)
_DATE_KEY = re.compile(
    r"(?i)(record\w*[ _]?)?(date|time|date[ _/&]*time|timestamp|data|ora|datum|zeit)"
)
_HZ_PER = {"": 1.0, "hz": 1.0, "sps": 1.0, "s/s": 1.0, "samples/s": 1.0, "khz": 1e3, "ks/s": 1e3}


def is_unit(text: str) -> bool:
    # A lone letter could as well be a channel called C or K.
    is_known = len(text) > 1 and find_unit(text) is not None
    return is_known or text in SECONDS_PER or text.lower() in OTHER_UNITS


def units_in(lines: Sequence[str]) -> tuple[str, ...]:
    """
    >>> units_in(["Data unit: g", "Time unit: ms", "# All values are in cm/s2."])
    ('g', 'cm/s2')
    """
    found = [
        re.split(r"[\s,;]", value)[0].strip("[]().")
        for key, _, value in _entries(lines)
        if _UNIT_KEY.search(key) and not _OTHER_THING.search(key)
    ]
    found += [
        phrase[1]
        for line in lines
        for clause in _CLAUSES.split(line[:LONGEST_TITLE])
        if (phrase := _UNIT_PHRASE.search(clause))
        and not _OTHER_THING.search(clause[: phrase.end()])
    ]
    return tuple(dict.fromkeys(u for u in found if is_unit(u) and u not in (*SECONDS_PER, "ts")))


def rate_in(lines: Sequence[str]) -> float | None:
    """
    >>> rate_in(["SampleRate(Hz): 50"]), rate_in(["dt = 2,5 ms"]), rate_in(["Rate: fast"])
    (50.0, 400.0, None)
    """
    for key, unit, value in _entries(lines):
        if not (amount := _AMOUNT.match(value)) or re.fullmatch(r"[1-9]\d*,\d{3}", amount[1]):
            continue
        unit = (amount[2] or unit).lower()
        with suppress(ValueError, KeyError, ZeroDivisionError):
            rate_hz = 0.0
            if _RATE_KEY.fullmatch(key):
                rate_hz = number(amount[1]) * _HZ_PER[unit]
            elif _STEP_KEY.fullmatch(key) and (unit or number(amount[1]) < 1):
                rate_hz = float(f"{1 / number(amount[1]) / SECONDS_PER[unit or 's']:.12g}")
            if RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
                return rate_hz
    return None


def start_in(
    lines: Sequence[str], date_order: str | None, notes: list[str]
) -> tuple[datetime | None, str | None]:
    """And why it may be wrong. Date and time may stand on two lines."""
    entries = list(_entries(lines))
    starts, dates = (
        [
            f"{value} {'UTC' if 'utc' in key.lower() else zone}"
            for key, zone, value in entries
            if form.fullmatch(key)
        ]
        for form in (_START_KEY, _DATE_KEY)
    )
    for text in (*starts, " ".join(starts + dates)):
        if (found := moment_in(text, date_order))[0]:
            return found
    dated = (text for text in starts + dates if re.search(rf"{DATE}|\d:\d\d|\d{{8}}", text))
    if part := next(dated, None):
        notes.append(f"its title has {part.strip()!r:.60}, which is no full date, so it is undated")
    elif line := next((n for n in lines if moment_in(n[:LONGEST_TITLE], date_order)[0]), None):
        notes.append(f"it is undated, since {line.strip()!r:.80} is not known to give its start")
    return None, None


def _entries(lines: Sequence[str]) -> Iterator[tuple[str, str, str]]:
    """The key of each entry such as "Rate (Hz): 100", what it has in brackets, and its value."""
    for line in lines:
        if len(line) > LONGEST_TITLE:
            continue
        line = _WITHOUT_COLON.sub(r"\1: ", line)
        parts = _NEXT_ENTRY.split(line)
        # A spreadsheet's "Start time,May 17 03:20" is one entry, though it looks like two.
        parts = parts if re.search("[:=]", parts[0]) else [line, *parts[1:]]
        for found in filter(None, map(_ENTRY.fullmatch, parts)):
            key, *unit = re.split(r"[\[(\])]", found[1])
            yield key.strip(' "'), unit[0].strip() if unit else "", found[2]
