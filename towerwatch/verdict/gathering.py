"""Which ambient records and earthquakes a baseline learns from, and which a verdict is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from towerwatch.core.arrays import Flags, Floats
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
LATELY = AROUND / 8
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Recorded(NamedTuple):
    """The ambient records that showed a mode, oldest first. A year brings thousands.

    Times are in whole microseconds since 1970.
    """

    ids: NDArray[np.int64]
    starts: Floats
    ends: Floats

    @classmethod
    def of(cls, ids: ArrayLike, starts_s: ArrayLike, durations_s: ArrayLike) -> Self:
        starts, lengths = (np.rint(1e6 * np.asarray(s, float)) for s in (starts_s, durations_s))
        return cls(np.asarray(ids, np.int64), starts, starts + lengths)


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
    """Of one baseline version."""

    choice: Choice
    version: int
    records: Recorded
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
        ids, starts, ends = self.records
        is_sound = ends <= _us(until)
        for begins, ceases in spans:
            is_sound &= (ends <= _us(begins)) | (_us(ceases) <= starts)
        ids, starts = ids[is_sound], starts[is_sound]
        training = np.flatnonzero(starts < starts[:1] + 86_400e6 * self.training_days)
        chosen = set(evenly(training.tolist(), 2 * MOST_AMBIENT))
        for quake in learnt:
            first, stop = starts.searchsorted([_us(_time(quake) + w) for w in (-LATELY, AROUND)])
            chosen.update(range(first, stop)[: MOST_AMBIENT // 4])
        return Lessons(ids[sorted(chosen)].tolist(), [quake.id for quake in learnt])

    def lessons_for(self, time: datetime) -> Lessons:
        """For an earthquake then. The records just before it are kept apart, if enough are left.

        They are counted back from the latest record, if there was one lately. So the lessons change
        only as a record comes, and can be learnt before the earthquake does.
        """
        ends = self.records.ends
        lately = ends[(_us(time - LATELY) < ends) & (ends <= _us(time))]
        earlier = self.lessons((_moment(lately.max()) if len(lately) else time) - AROUND)
        all_so_far = self.lessons(time)
        is_enough = len(earlier.ambient) >= ENOUGH_FOR_A_SOLID
        return Lessons(earlier.ambient, all_so_far.earthquakes) if is_enough else all_so_far

    def gathered(self, quake: Quake) -> Gathered:
        """Nothing that was recorded after it is in its baseline."""
        time, (ids, starts, ends) = _time(quake), self.records
        before, after = self._around(quake)
        lessons = self.lessons_for(time)
        until = _moment(ends[after][-1]) if after.any() else time
        others = [q for q in self._quakes if q.id != quake.id and time - AROUND < _time(q) < until]
        others.sort(key=lambda other: abs(_time(other) - time))
        return Gathered(
            lessons,
            ids[before].tolist(),
            ids[after].tolist(),
            [other.id for other in others[:MOST_OTHERS]],
            self.coverage(quake),
            _moment(starts[ids == lessons.ambient[0]][0]) if lessons.ambient else None,
        )

    def coverage(self, quake: Quake) -> Coverage:
        time, later = _us(_time(quake)), self.records.starts[self._around(quake)[1]]
        last_h = float(later[-1] - time) / 3600e6 if len(later) else 0.0
        return Coverage(int((self.records.ends <= time).sum()), len(later), last_h)

    def _around(self, quake: Quake) -> tuple[Flags, Flags]:
        """Neither reaches past another earthquake that may have changed the tower."""
        time = _time(quake)
        harms = [
            _time(other)
            for other in self._quakes
            if other.id != quake.id and _may_have_harmed(other)
        ]
        since = max([time - AROUND, *(other for other in harms if other < time)])
        until = min([time + FOLLOWED, *(other for other in harms if other > time)])
        _, starts, ends = self.records
        return (
            (_us(since) < starts) & (starts < _us(time)) & (ends <= _us(time + OVERLAP)),
            (_us(time) < starts) & (ends <= _us(until + OVERLAP)),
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


def _us(time: datetime) -> float:
    return (time - _EPOCH) / timedelta(microseconds=1)


def _moment(us: float) -> datetime:
    return _EPOCH + timedelta(microseconds=int(us))
