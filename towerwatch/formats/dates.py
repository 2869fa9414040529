"""A column of dates and times, in the ways that loggers and spreadsheets write them."""

import re
from datetime import date, datetime, timedelta, timezone

from towerwatch.core.errors import InputError

DAY_S = 86_400
# In English, Italian, German, French and Spanish, by their first letters.
MONTHS = [
    "jan gen ene",
    "feb fév fev",
    "mar mär mrz",
    "apr avr abr",
    "may mag mai",
    "jun giu juin",
    "jul lug juil",
    "aug ago aoû aou",
    "sep set",
    "oct ott okt",
    "nov",
    "dec dic dez déc",
]
_MONTH = rf"(?i:{'|'.join(' '.join(MONTHS).split())})[a-zA-Zéû]{{0,7}}\.?"
DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)"
    rf"|\d\d?(?:[-/.]|\.? ){_MONTH}[-/. ](?:\d{{4}}|\d\d(?!:))"
    rf"|\d{{4}}[-/ ]{_MONTH}[-/ ]\d\d?|{_MONTH} \d\d?,? \d{{4}}"
)
ZONE = r"(?:UTC|GMT)?[-+]\d\d:?\d\d|(?:UTC|GMT)?[-+]\d\d|(?:UTC|GMT)[-+]\d|Z|UTC|GMT"
TIME = rf"(\d\d?):(\d\d)(?::(\d\d(?:[.,:]\d{{1,30}})?))? ?([AaPp][Mm])? ?({ZONE})?"
MOMENT = re.compile(rf"(?:({DATE})(?:T|,? +|_|-))?{TIME}")

_COMPACT = re.compile(r"(?<!\d)(\d{4})(\d\d)(\d\d)[T_ -]?(\d\d):?(\d\d):?(\d\d)")
_SPACED = re.compile(r"(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?)")
_YEAR_LAST = re.compile(rf"({_MONTH}) +(\d\d?) +(\S+) +((?:[A-Z]{{3}} )?)(\d{{4}})")


def moment_in(text: str, date_order: str | None = None) -> tuple[datetime | None, str | None]:
    """The date and time in a line of a header, and why they may be wrong.

    >>> moment_in("StartTime(GMT+08): 2018/02/06-23:50:29.000")[0].isoformat()
    '2018-02-06T23:50:29+08:00'
    >>> moment_in("Fri May 17 03:20:00 2024")[0] == moment_in("20240517_032000")[0]
    True
    """
    text = _YEAR_LAST.sub(r"\1 \2 \5 \3 \4", text[:300])
    for form in (_COMPACT, _SPACED):
        text = form.sub(lambda m: "{}-{}-{} {}:{:0>2}:{:0>2}".format(*m.groups()), text)
    if (day := re.search(rf"(?<![\w.])(?:{DATE})", text)) is None:
        return None, None
    rest = f"{text[day.end() :]} {text[: day.start()]}"
    if (time := re.search(rf"(?<![\d:+]){TIME}", rest)) is None:
        return None, None
    zone = None if time[5] else re.search(rf"\b(?=UT|GMT)(?:{ZONE})", rest)
    clock = Clock(date_order)
    try:
        clock.seconds(f"{day[0]} {time[0].strip()}{f' {zone[0]}' if zone else ''}")
        return clock.start, clock.doubt
    except InputError:
        return None, None


class Clock:
    """Turns each cell into seconds since the first. A time with no date may pass midnight."""

    def __init__(self, date_order: str | None = None, *, may_repeat: bool = False) -> None:
        self._order, self._may_repeat = date_order, may_repeat
        self._first: tuple[str | None, float, str | None] | None = None
        self._last_s, self._midnights = 0.0, 0
        self._days: dict[str, int] = {}
        self._last_text = ""

    def seconds(self, text: str) -> float:
        found = MOMENT.fullmatch(text)
        if found is None:
            raise InputError(
                f"{text!r:.40} is not a time like 2024-05-17T03:20:00Z; --rate does without"
            )
        day, hour, minute, second, half, zone = found.groups()
        if second is None and text == self._last_text and not self._may_repeat:
            raise InputError(f"{text!r} has no seconds; save the times in full, or give --rate")
        self._last_text, second = text, second or "0"
        hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
        of_day_s = 3600 * hours + 60 * int(minute) + float(re.sub("[,:]", ".", second))
        self._first = self._first or (day, of_day_s, zone)
        first_day, first_s, first_zone = self._first
        if day and first_day:
            self._midnights = 0 if day == first_day else self._days_after(first_day, day)
        elif of_day_s < self._last_s - DAY_S / 2:
            self._midnights += 1
        self._last_s = of_day_s
        shift_s = 0 if zone == first_zone else _offset_s(first_zone) - _offset_s(zone)
        return round(DAY_S * self._midnights + of_day_s - first_s + shift_s, 9)

    @property
    def is_used(self) -> bool:
        return self._first is not None

    @property
    def first_of_day_s(self) -> float:
        return self._first[1] if self._first else 0.0

    @property
    def start(self) -> datetime | None:
        """Naive if the column names no zone."""
        day, of_day_s, zone = self._first or (None, 0, None)
        if day is None:
            return None
        tzinfo = timezone(timedelta(seconds=_offset_s(zone))) if zone else None
        midnight = datetime.combine(self._readings(day)[0], datetime.min.time(), tzinfo)
        return midnight + timedelta(seconds=of_day_s)

    @property
    def doubt(self) -> str | None:
        if self._first and self._first[0] and len(set(self._readings(self._first[0]))) > 1:
            return f"{self._first[0]} may have the day or the month first; give --date-order"
        return None

    def _days_after(self, first: str, day: str) -> int:
        """Where the order of day and month is open, the rows follow each other closely."""
        if day not in self._days:
            spans = [(b - a).days for a in self._readings(first) for b in self._readings(day)]
            self._days[day] = min(spans, key=abs)
        return self._days[day]

    def _readings(self, text: str) -> list[date]:
        parts = re.findall(r"\d+|[^\W\d]+", text)
        parts = [parts[1], parts[0], parts[2]] if parts[0].isalpha() else parts
        is_named = parts[1].isalpha()
        one, two, three = (_month(part) if part.isalpha() else int(part) for part in parts)
        year = three if three > 99 else 1970 + (three - 70) % 100
        orders = {"dmy": (year, two, one), "mdy": (year, one, two)}
        order = "dmy" if is_named else self._order or ("dmy" if "." in text else None)
        possible = [orders[order]] if order else list(orders.values())
        readings = []
        for numbers in [(one, two, three)] if len(parts[0]) == 4 else possible:
            if 1900 <= numbers[0] < 3000 and 1 <= numbers[1] <= 12:
                first = date(numbers[0], numbers[1], 1)
                reading = first + timedelta(numbers[2] - 1)
                readings += [reading] if reading.month == first.month else []
        if not readings:
            raise InputError(f"{text!r} is not a date")
        return readings


def _month(name: str) -> int:
    starts = (tuple(own.split()) for own in MONTHS)
    return next((n for n, own in enumerate(starts, 1) if name.lower().startswith(own)), 0)


def _offset_s(zone: str | None) -> int:
    if not (found := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone or "")):
        return 0
    if (seconds := 3600 * int(found[2]) + 60 * int(found[3] or 0)) >= DAY_S:
        raise InputError(f"{zone!r} is not a time zone")
    return seconds if found[1] == "+" else -seconds
