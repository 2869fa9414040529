"""Which baseline each record is judged against, by when the records happened.

A baseline version serves a period, which runs from its `since` to the next version's. Within its
period, an earthquake is compared only with the members that were recorded before it.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import NamedTuple

from towerwatch.verdict.history import BEFORE_ALL, History, Quake
from towerwatch.verdict.lifting import Lifts, raised_in, standing_falls

_AFTER_ALL = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Period:
    """A baseline version. `since` is None for one that reaches back to the first record."""

    version: int
    since: datetime | None = None
    member_ids: Sequence[int] = ()


@dataclass(frozen=True, slots=True)
class Basis:
    """All that an analysis took from the history. If that changes, it must be made again."""

    member_ids: tuple[int, ...]
    after_damage: bool | None = None
    """Whether the tower was suspect at the time. None if that made no difference."""


def period_at(periods: Sequence[Period], time: datetime | None) -> Period:
    """The newest version that had begun by then. With no time, the newest of all."""
    begun = (each for each in periods if not (time and each.since and each.since > time))
    return max(begun, key=lambda period: period.version)


class Choice:
    """`periods` must hold one that reaches back to the first record."""

    def __init__(self, history: History, periods: Sequence[Period]) -> None:
        self._history, self._periods = history, periods
        self._quakes = {quake.id: quake for quake in history.quakes}
        self._members: dict[int, list[Quake]] = {}

    def quake(self, quake_id: int) -> Quake:
        return self._quakes[quake_id]

    def period_of(self, quake: Quake) -> Period:
        """An undated record stays with the period in which it was stored."""
        if quake.baseline:
            return next(period for period in self._periods if period.version == quake.baseline)
        return period_at(self._periods, quake.happened_by or quake.stored_at)

    def members_before(self, quake: Quake) -> list[Quake]:
        """Oldest first. An undated record can only raise concerns, so it is compared with all."""
        members = self._members_of(self.period_of(quake))
        return members[: bisect_left(members, _place(quake), key=_place)]

    def baseline_since(self, quake: Quake) -> datetime | None:
        return next((_place(first)[0] for first in self.members_before(quake)), None)

    def is_after_damage(self, quake: Quake) -> bool:
        """Whether damage stood when it happened, or a doubt that the baseline can still settle.

        What is learnt after a doubt, with nothing from before it, cannot lift that doubt. So it
        may be learnt, and shows any further damage.
        """
        if (time := quake.happened_by) is None:
            return False
        since = None if quake.is_vouched else self.baseline_since(quake)
        return any(
            (each.is_damage or (since is not None and since < each.place[0]))
            and each.place < _place(quake)
            and time < each.until
            for each in self._suspicions
        )

    def dated_in(self, version: int) -> list[Quake]:
        """The dated earthquakes that a baseline version serves, oldest first."""
        dated = (quake for quake in self._history.quakes if quake.start_time)
        return sorted((q for q in dated if self.period_of(q).version == version), key=_place)

    def suspect_spans(self) -> list[tuple[datetime, datetime]]:
        """From when to when damage stood, or shaking that may have done harm was unjudged."""
        return [(each.place[0], each.until) for each in self._suspicions]

    def stale(self, bases: Mapping[int, Basis]) -> Iterator[Quake]:
        """Those whose last analysis rested on another history than this one, oldest first."""
        for quake in sorted(self._history.quakes, key=_place):
            if quake.is_pending or (basis := bases.get(quake.id)) is None:
                continue
            if basis.member_ids != tuple(member.id for member in self.members_before(quake)) or (
                basis.after_damage is not None and basis.after_damage != self.is_after_damage(quake)
            ):
                yield quake

    def _members_of(self, period: Period) -> list[Quake]:
        if period.version not in self._members:
            known = (self._quakes[n] for n in period.member_ids if n in self._quakes)
            own = (quake for quake in known if self.period_of(quake) is period)
            self._members[period.version] = sorted(own, key=_place)
        return self._members[period.version]

    @cached_property
    def _suspicions(self) -> list["_Suspicion"]:
        """Undated records have no place among the others, and so hold none of them back."""
        history, lifts = self._history, Lifts(self._history)
        found = [
            _Suspicion(_place(each.quake), each.lifted_at or _AFTER_ALL, kind == "damage")
            for each in raised_in(history)
            if each.quake.start_time and (kind := each.finding.concern) in ("damage", "analysis")
        ]
        for visit in (each for each in history.inspections if each.finding == "damaged"):
            lifted = lifts.inspection_after(visit.time)
            found.append(_Suspicion((visit.time, 0), lifted.time if lifted else _AFTER_ALL))
        falls = standing_falls(history)
        return found + [
            _Suspicion((fall.since, 0), _AFTER_ALL) for fall in falls if fall.is_lasting
        ]


class _Suspicion(NamedTuple):
    place: tuple[datetime, int]
    until: datetime
    is_damage: bool = True


def _place(quake: Quake) -> tuple[datetime, int]:
    """An undated record comes last, and so is compared with all.

    If it then shows no damage, and a person vouches for it, it stands for the tower as its period
    began.
    """
    if quake.start_time:
        return quake.start_time, quake.id
    concerns = [finding.concern for finding in quake.findings]
    is_trusted = quake.is_vouched and concerns and "damage" not in concerns
    return BEFORE_ALL if is_trusted else _AFTER_ALL, quake.id
