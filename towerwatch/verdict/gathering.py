"""Which ambient records and earthquakes a baseline learns from, and which a verdict is given."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from towerwatch.loss.baseline import (
    AROUND,
    ENOUGH_FOR_A_SOLID,
    MOST_AMBIENT,
    MOST_EARTHQUAKES,
    evenly,
)
from towerwatch.verdict.by_modes import OVERLAP
from towerwatch.verdict.choice import Choice
from towerwatch.verdict.history import Quake
from towerwatch.verdict.stages import FOLLOWED, Coverage

MOST_OTHERS = 12


class Recorded(NamedTuple):
    """An ambient record that showed a mode."""

    id: int
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Lessons:
    """What a baseline of the modes learns from: ids, oldest first."""

    ambient: list[int]
    earthquakes: list[int]


@dataclass(frozen=True)
class Gathered:
    """What one earthquake is judged with: ids, oldest first."""

    lessons: Lessons
    before: list[int]
    after: list[int]
    others: list[int]
    coverage: Coverage
    since: datetime | None
    """When the first ambient record of its baseline began."""


@dataclass(frozen=True)
class Gathering:
    """Of one baseline version. `records` are oldest first."""

    choice: Choice
    version: int
    records: Sequence[Recorded]
    drifts: Sequence[tuple[datetime, datetime]] = ()
    """Times in which the frequencies were not as the weather explains."""
    training_days: float = 365.0

    def lessons(self, until: datetime) -> Lessons:
        """From the sound tower's first `training_days`. A slow decay must not become the norm."""
        harmless = [
            quake for quake in self._quakes if _time(quake) < until and self._is_harmless(quake)
        ]
        learnt = harmless[-MOST_EARTHQUAKES:]
        unknown = [_time(quake) for quake in self._quakes if quake not in learnt]
        spans = [*self.drifts, *self.choice.suspect_spans(), *((t, t + AROUND) for t in unknown)]
        sound = [
            record
            for record in self.records
            if record.end <= until
            and not any(a < record.end and record.start < b for a, b in spans)
        ]
        last = sound[0].start + timedelta(days=self.training_days) if sound else until
        chosen = set(evenly([record for record in sound if record.start < last], 2 * MOST_AMBIENT))
        starts = [record.start for record in sound]
        for quake in learnt:
            first, stop = (bisect_left(starts, _time(quake) + way) for way in (-AROUND / 8, AROUND))
            chosen.update(sound[first:stop][: MOST_AMBIENT // 4])
        ambient = [record.id for record in sound if record in chosen]
        return Lessons(ambient, [quake.id for quake in learnt])

    def lessons_for(self, time: datetime) -> Lessons:
        """For an earthquake then. The records just before it are kept apart, if enough are left."""
        earlier, all_so_far = self.lessons(time - AROUND), self.lessons(time)
        is_enough = len(earlier.ambient) >= ENOUGH_FOR_A_SOLID
        return Lessons(earlier.ambient, all_so_far.earthquakes) if is_enough else all_so_far

    def gathered(self, quake: Quake) -> Gathered:
        """Nothing that was recorded after it is in its baseline."""
        time = _time(quake)
        before, after = self._around(quake)
        lessons = self.lessons_for(time)
        until = after[-1].end if after else time
        others = [q for q in self._quakes if q.id != quake.id and time - AROUND < _time(q) < until]
        others.sort(key=lambda other: abs(_time(other) - time))
        return Gathered(
            lessons,
            [record.id for record in before],
            [record.id for record in after],
            [other.id for other in others[:MOST_OTHERS]],
            self.coverage(quake),
            next((r.start for r in self.records if r.id in lessons.ambient[:1]), None),
        )

    def coverage(self, quake: Quake) -> Coverage:
        time, after = _time(quake), self._around(quake)[1]
        last_h = (after[-1].start - time) / timedelta(hours=1) if after else 0.0
        return Coverage(sum(record.end <= time for record in self.records), len(after), last_h)

    def _around(self, quake: Quake) -> tuple[list[Recorded], list[Recorded]]:
        """Neither reaches past another earthquake that may have changed the tower."""
        time = _time(quake)
        harms = [
            _time(other)
            for other in self._quakes
            if other.id != quake.id and _may_have_harmed(other)
        ]
        since = max([time - AROUND, *(other for other in harms if other < time)])
        until = min([time + FOLLOWED, *(other for other in harms if other > time)])
        return (
            [
                record
                for record in self.records
                if since < record.start and record.end <= time + OVERLAP and record.start < time
            ],
            [
                record
                for record in self.records
                if time < record.start and record.end <= until + OVERLAP
            ],
        )

    @cached_property
    def _quakes(self) -> list[Quake]:
        return self.choice.dated_in(self.version)

    def _is_harmless(self, quake: Quake) -> bool:
        shaft = (each for each in quake.findings if each.evidence == "waves")
        is_ok = any(each.status == "ok" and not each.is_only_harmless for each in shaft)
        is_sound = is_ok or quake.id in self.choice.period_of(quake).member_ids
        return is_sound and not _may_have_harmed(quake) and not self.choice.is_after_damage(quake)


def _may_have_harmed(quake: Quake) -> bool:
    return not quake.findings or any(
        finding.concern == "damage" or finding.evidence == "demand" for finding in quake.findings
    )


def _time(quake: Quake) -> datetime:
    assert quake.stamped is not None
    return quake.stamped
