"""What every reader is given, and what it gives back."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.files import decode_record
from towerwatch.core.units import find_unit

HEAD_BYTES = 16_384
CHUNK_CHARACTERS = 1_000_000
RATES_HZ = (1e-6, 1e9)


class NotARecordError(InputError):
    """The file holds something else, such as a spectrum. In a folder it is passed over."""


@dataclass(frozen=True)
class Options:
    """What a file may leave open. Each is named for the command-line option that gives it."""

    rate_hz: float | None = None
    unit: str | None = None
    timezone: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    stations: bytes | None = None

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not RATES_HZ[0] <= self.rate_hz <= RATES_HZ[1]:
            raise InputError(f"the sampling rate must be positive, not {self.rate_hz:g} Hz")
        if self.unit and not find_unit(self.unit):
            raise InputError(f"{self.unit!r} is not a unit, such as g, cm/s2 or microstrain")
        if self.timezone and not self.zone:
            raise InputError(f"{self.timezone!r} is not a time zone, such as Europe/Rome")

    @property
    def zone(self) -> tzinfo | None:
        name = re.sub(r"^ (?=\d)", "+", self.timezone or "")  # as a query string spells it
        with suppress(ValueError, OSError, ZoneInfoNotFoundError):
            if name.startswith(("+", "-")):
                return datetime.fromisoformat(f"2000-01-01T00:00{name}").tzinfo
            return ZoneInfo("UTC" if name.upper() == "UTC" else name)
        return None


def split_names(text: str | None) -> tuple[str, ...] | None:
    return tuple(name.strip() for name in text.split(",")) if text else None


def chunks(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, a megabyte at a time, so that no list holds every cell of a file."""
    while start < len(text):
        stop = text.find("\n", start + CHUNK_CHARACTERS) + 1 or len(text)
        yield text[start:stop]
        start = stop


@dataclass
class Source:
    """One file. `wanted` names the channels that will be looked for in it, if that is known."""

    name: str
    content: bytes
    options: Options = field(default_factory=Options)
    wanted: Collection[str] | None = None
    notes: list[str] = field(default_factory=list)
    form: str | None = None
    """A reader of several formats says here which it was."""

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem or "record"

    @cached_property
    def head(self) -> str:
        """Enough of the start to tell a text format by; empty if it is not text."""
        try:
            return decode_record(self.content[:HEAD_BYTES], is_part=True)[0]
        except InputError:
            return ""

    def text(self) -> str:
        text, doubt = decode_record(self.content, self.options.encoding, self.wanted or ())
        self.notes += [doubt] if doubt else []
        return text


@dataclass(frozen=True, eq=False)
class Course:
    """How a clock strays: sample `numbers[k]` was taken `lags_s[k]` later than its rate says.

    Between those samples the lag follows a straight line. `error_s` is its sigma.
    """

    numbers: Floats
    lags_s: Floats
    error_s: float = 0.0
    told: str = ""
    """What the clock does, such as "runs 50 ppm fast"."""


class Calibration(NamedTuple):
    """What one count is worth, by the file's own header."""

    factor: float
    unit: str


@dataclass(frozen=True)
class Trace:
    """Evenly spaced samples of one channel, in the file's own unit.

    They begin `offset_s` after `start`, which is naive if the file gives local time. Several traces
    of one name are the pieces of that channel.
    """

    name: str
    samples: Floats
    rate_hz: float
    unit: str | None = None
    start: datetime | None = None
    offset_s: float = 0.0
    aliases: tuple[str, ...] = ()
    stated_peak: float | None = None
    column: int | None = None
    """Its place in a table that has no header."""
    date_doubt: str | None = None
    """Why `start` may be wrong, and the option that settles it."""
    is_derived: bool = False
    """An archive's velocity or displacement, which it ships beside the acceleration."""
    rank: int = 0
    """Of files that hold the same channel, the lowest is read. Uncorrected data rank higher."""
    course: Course | None = None
    calibration: Calibration | None = None
    title_units: tuple[str, ...] = ()
    """Stated for the whole file. The one of the channel's kind stands in for `unit`."""
    is_dated_by_title: bool = False
    """If that date is in doubt, the record can still be stored, without it."""
