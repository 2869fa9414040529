"""Which findings have been lifted, by what, and when."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate

from towerwatch.core.status import is_louder
from towerwatch.verdict.findings import Finding
from towerwatch.verdict.history import Fall, History, Inspection, Known, Quake

VOUCHED_FOR: Known = {"analysis": "warning"}
"""Whoever vouches for a record answers for its doubt, and for no damage that it shows."""


@dataclass(frozen=True, slots=True)
class Raised:
    """A finding that raised a concern. It stands while `lifted_at` is None."""

    quake: Quake
    finding: Finding
    lifted_at: datetime | None
    inspection: Inspection | None = None
    """The one that lifted it, if one did."""


def raised_in(history: History) -> list[Raised]:
    lifts = Lifts(history)
    return [
        lifts.fate(quake, finding)
        for quake in history.quakes
        for finding in quake.findings
        if finding.concern
    ]


def standing_falls(history: History) -> list[Fall]:
    """The next record would show a fall again, so only a new baseline since it began lifts one."""
    return [
        fall
        for fall in history.falls
        if not any(
            (each.baseline or 0) > fall.baseline and each.time >= fall.since
            for each in history.inspections
        )
    ]


def known_of(findings: Iterable[Finding]) -> Known:
    """What an inspection that names their record answers for."""
    mildest_first = sorted(findings, key=lambda finding: finding.gravity[1])
    return {finding.concern: finding.severity for finding in mildest_first if finding.concern}


class Lifts:
    """All in a history that can lift a finding."""

    def __init__(self, history: History) -> None:
        passed = [each for each in history.inspections if each.finding != "damaged"]
        passed.sort(key=lambda each: (each.time, each.id))
        self._whole = [each for each in passed if each.is_of_whole_tower]
        self._whole_times = [each.time for each in self._whole]
        self._naming: dict[int, list[Inspection]] = defaultdict(list)
        for inspection in passed:
            for quake_id in inspection.named:
                self._naming[quake_id].append(inspection)
        self._agreements = sorted(
            (time, finding.agrees_since)
            for quake in history.quakes
            for finding in quake.findings
            if finding.agrees_since and (time := quake.happened_by)
        )
        backward = accumulate((since for _, since in reversed(self._agreements)), min)
        self._oldest_baseline_from = list(backward)[::-1]

    def fate(self, quake: Quake, finding: Finding) -> Raised:
        naming = self._naming.get(quake.id, ())
        found = [each for each in naming if _answers_for(each.named[quake.id], finding)][:1]
        agreed_at = None
        if quake.start_time and (happened_by := quake.happened_by):
            held = finding.held_until
            if not held or held < happened_by:
                whole = self._inspection_since(happened_by)
            else:
                whole = self.inspection_after(held)
            found += [whole] if whole else []
            if "agreement" in finding.lifted_by:
                agreed_at = self._agreement(quake.start_time, max(happened_by, held or happened_by))
        first = min(found, key=lambda each: each.time) if found else None
        if first and not (agreed_at and agreed_at < first.time):
            return Raised(quake, finding, first.time, first)
        return Raised(quake, finding, agreed_at)

    def _inspection_since(self, time: datetime) -> Inspection | None:
        return self._whole_at(bisect_left(self._whole_times, time))

    def inspection_after(self, time: datetime) -> Inspection | None:
        """The first of the whole tower that found it sound or repaired."""
        return self._whole_at(bisect_right(self._whole_times, time))

    def _whole_at(self, index: int) -> Inspection | None:
        return self._whole[index] if index < len(self._whole) else None

    def _agreement(self, doubted: datetime, not_before: datetime) -> datetime | None:
        """The first later earthquake that agrees with a baseline from before the doubted one."""
        first = bisect_right(self._agreements, not_before, key=lambda each: each[0])
        if first == len(self._agreements) or self._oldest_baseline_from[first] >= doubted:
            return None
        later = (self._agreements[n] for n in range(first, len(self._agreements)))
        return next(time for time, since in later if since < doubted)


def _answers_for(known: Known | None, finding: Finding) -> bool:
    """Not for what is found in that record later, if it is new or graver."""
    if known is None or ("agreement" in finding.lifted_by and "damage" in known):
        return True
    kind = finding.concern
    return kind is not None and kind in known and not is_louder(finding.severity, known[kind])
