"""All that has happened to a tower. Nothing here knows in which order it was reported."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Literal

from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.status import Severity
from towerwatch.signals.checks import check_record
from towerwatch.tower import Tower
from towerwatch.verdict.findings import ConcernKind, Finding

InspectionFinding = Literal["sound", "repaired", "damaged"]
OutageKind = Literal["shaking", "silent", "device", "blind", "spool"]
BEFORE_ALL = datetime.min.replace(tzinfo=UTC)
MAX_CLOCK_ERROR = timedelta(minutes=10)
Known = Mapping[ConcernKind, Severity | None]


@dataclass(frozen=True, slots=True)
class Quake:
    """One record of shaking, and what has been found of it."""

    id: int
    start_time: datetime | None
    """None if it has no date."""
    findings: Sequence[Finding] = ()
    is_pending: bool = False
    """An analysis of it is yet to be made."""
    is_vouched: bool = False
    """A person says that the tower was sound in it."""
    stored_at: datetime | None = None
    baseline: int | None = None
    """The version that it belongs to whatever its time, as when only that has its sensors."""

    awaits_prediction: bool = False
    stamped: datetime | None = field(default=None, init=False, compare=False)
    """Its start by the recorder's own clock, which also stamps the ambient records."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "stamped", self.start_time)
        # One that is dated far ahead would stay the latest until then.
        if self.start_time and self.stored_at and self.start_time > self.stored_at:
            time = min(self.start_time, self.stored_at + MAX_CLOCK_ERROR)
            object.__setattr__(self, "start_time", time)

    @property
    def happened_by(self) -> datetime | None:
        """A recorder's clock may run ahead, but nothing happens after it was stored."""
        if self.start_time and self.stored_at:
            return min(self.start_time, self.stored_at)
        return self.start_time


@dataclass(frozen=True, slots=True)
class Inspection:
    """A person's look at the tower. It answers for every dated record before it."""

    id: int
    time: datetime
    by: str
    finding: InspectionFinding = "sound"
    note: str = ""
    named: Mapping[int, Known | None] = field(default_factory=dict)
    """The records that it names, with the concerns that each had raised by then. None is any."""
    is_of_whole_tower: bool = True
    """If not, it answers only for the records that it names."""
    baseline: int | None = None
    """The version of the baseline that it started, if it did."""


@dataclass(frozen=True, slots=True)
class Fall:
    """Frequencies that are lower, between earthquakes, than the weather explains."""

    since: datetime
    summary: str
    is_lasting: bool
    baseline: int = 1
    """The version against which they are lower."""


@dataclass(frozen=True, slots=True)
class Outage:
    """A fault that still lasts, in which an earthquake could go unseen."""

    kind: OutageKind
    since: datetime


@dataclass(frozen=True, slots=True)
class Calm:
    """Ambient records whose frequencies have held steady, up to `as_of`."""

    as_of: datetime
    days: float
    summary: str


@dataclass(frozen=True)
class History:
    """All that has happened to a tower: what `standing` works from.

    Each part may be in any order.
    """

    quakes: Sequence[Quake] = ()
    inspections: Sequence[Inspection] = ()
    falls: Sequence[Fall] = ()
    outages: Sequence[Outage] = ()
    calm: Calm | None = None
    flaws: Sequence[str] = ()
    """What cannot be right in its present description."""


def check_outside_record(record: Record, tower: Tower) -> None:
    """For uploads and replays. One dated ahead would stay the tower's latest event."""
    check_record(record, tower)
    if record.start_time and record.start_time > datetime.now(UTC) + MAX_CLOCK_ERROR:
        raise InputError(
            f"the record is dated {record.start_time:%F %R} UTC, which is in the future"
        )
