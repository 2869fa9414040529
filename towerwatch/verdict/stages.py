"""The stages of a verdict: what each can exclude, and when the next is due."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.record import Record
from towerwatch.core.sighting import Sighting
from towerwatch.core.status import Status
from towerwatch.tower import Tower

StageName = Literal["at_once", "ten_minutes", "next_day"]

FIRST_RECORD_S = 600.0
NEXT_DAY = timedelta(hours=24)
COUNTS_AS_A_DAY = timedelta(hours=20)
FOLLOWED = timedelta(days=7)
HEADINGS: dict[StageName, str] = {
    "at_once": "First answer, from the earthquake's own record",
    "ten_minutes": "Second answer, with the ambient motion since the earthquake",
    "next_day": "Third answer, with the next day's ambient motion",
}


class Stage(Document):
    name: StageName
    records_after: int = Field(description="Its ambient records that showed a mode.")
    measured_from: datetime | None = Field(
        description="When the stage began. An inspection before then does not answer for it."
    )
    excludes_loss_pct: float | None = Field(
        description="No layer has lost more. Null if there is damage, or no bound."
    )
    next_name: StageName | None = Field(description="Null if no further stage can add anything.")
    next_due: datetime | None
    summary: str

    def without_bound(self) -> "Stage":
        """Where other evidence shows damage, a bound on the loss would read as an all-clear."""
        summary = self.summary.replace(f" {_bound(self.excludes_loss_pct)}", "", 1)
        changes = {"summary": summary, "excludes_loss_pct": None}
        return self if self.excludes_loss_pct is None else self.model_copy(update=changes)


def stage_of(
    record: Record,
    tower: Tower,
    after: Sequence[Sighting],
    excludes_loss_pct: float | None,
    *,
    knows_modes: bool,
) -> Stage:
    """Later records add nothing unless the program `knows_modes` from before the earthquake."""
    start, after = record.start_time, [each for each in after if each.modes]
    name: StageName = "ten_minutes" if after else "at_once"
    measured_from = after[0].start_time if after else None
    if start and any(
        each.start_time and each.start_time - start >= COUNTS_AS_A_DAY for each in after
    ):
        name, measured_from = "next_day", start + COUNTS_AS_A_DAY
    next_name: StageName | None = None
    next_due, outlook = None, ""
    if name != "next_day":
        if obstacle := _obstacle(record, tower, knows_modes):
            outlook = f"No later answer will follow, because {obstacle}."
        elif start:
            first_s = record.duration_s + min(FIRST_RECORD_S, tower.ambient.duration_s)
            next_name = "next_day" if after else "ten_minutes"
            next_due = start + (NEXT_DAY if after else timedelta(seconds=first_s))
            outlook = f"The next answer is due on {next_due:%F %R} UTC."
    return Stage(
        name=name,
        records_after=len(after),
        measured_from=measured_from,
        excludes_loss_pct=excludes_loss_pct,
        next_name=next_name,
        next_due=next_due,
        summary=" ".join(filter(None, [f"{HEADINGS[name]}.", _bound(excludes_loss_pct), outlook])),
    )


@dataclass(frozen=True, slots=True)
class Coverage:
    """The ambient records around an earthquake: how many, and how long after it the last began."""

    before: int = 0
    after: int = 0
    last_after_h: float = 0.0


def is_stage_due(then: Coverage, now: Coverage, status: Status) -> bool:
    """Whether the records that have come since a verdict was given call for another.

    Each doubling of them does, and the first of the next day. A doubt or a warning is then looked
    at once a day, for as long as records are given.
    """
    if not now.before:
        return False
    if now.before >= 2 * then.before:
        return True
    day_h = COUNTS_AS_A_DAY / timedelta(hours=1)
    if then.last_after_h < day_h:
        return now.after >= max(2 * then.after, 1) or now.last_after_h >= day_h
    is_open = status in ("inconclusive", "warning")
    return is_open and (
        now.last_after_h - then.last_after_h >= day_h or now.after >= 2 * then.after
    )


def _bound(loss_pct: float | None) -> str:
    return (
        ""
        if loss_pct is None
        else f"It excludes a loss of more than {loss_pct:.0f} % in any layer."
    )


def _obstacle(record: Record, tower: Tower, knows_modes: bool) -> str | None:
    if record.start_time is None:
        return "the record has no date"
    if not knows_modes:
        return "no ambient record from before the earthquake shows the tower's modes"
    return None if tower.ambient.enabled else "ambient recording is turned off"
