"""The stages of a verdict: what each can exclude, and when the next is due."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.record import Record
from towerwatch.core.sighting import Sighting
from towerwatch.tower import Tower

StageName = Literal["at_once", "ten_minutes", "next_day"]

FIRST_RECORD_S = 600.0
NEXT_DAY = timedelta(hours=24)
COUNTS_AS_A_DAY = timedelta(hours=20)
HEADINGS: dict[StageName, str] = {
    "at_once": "First answer, from the earthquake's own record",
    "ten_minutes": "Second answer, with the ambient motion since the earthquake",
    "next_day": "Final answer, with the next day's ambient motion",
}


class Stage(Document):
    name: StageName
    records_after: int = Field(description="The ambient records that it was given.")
    excludes_loss_pct: float | None = Field(
        description="No layer has lost more. Null if there is damage, or no bound."
    )
    next_name: StageName | None = Field(description="Null if no further stage can add anything.")
    next_due: datetime | None
    summary: str


def stage_of(
    record: Record,
    tower: Tower,
    after: Sequence[Sighting],
    excludes_loss_pct: float | None,
    *,
    knows_modes: bool,
) -> Stage:
    """Later records add nothing unless the program `knows_modes` from before the earthquake."""
    start = record.start_time
    name: StageName = "ten_minutes" if after else "at_once"
    if start and any(
        each.start_time and each.start_time - start >= COUNTS_AS_A_DAY for each in after
    ):
        name = "next_day"
    next_name: StageName | None = None
    next_due, outlook = None, ""
    if name != "next_day":
        if obstacle := _obstacle(record, tower, knows_modes):
            outlook = f"No later answer will follow, because {obstacle}."
        elif start:
            first_s = record.duration_s + min(FIRST_RECORD_S, tower.ambient.duration_s)
            next_name = "next_day" if after else "ten_minutes"
            next_due = start + (NEXT_DAY if after else timedelta(seconds=first_s))
            outlook = f"The next answer is due at {next_due:%H:%M} UTC on {next_due:%F}."
    bound = ""
    if excludes_loss_pct is not None:
        bound = f"It excludes a loss of more than {excludes_loss_pct:.0f} % in any layer."
    return Stage(
        name=name,
        records_after=len(after),
        excludes_loss_pct=excludes_loss_pct,
        next_name=next_name,
        next_due=next_due,
        summary=" ".join(filter(None, [f"{HEADINGS[name]}.", bound, outlook])),
    )


def _obstacle(record: Record, tower: Tower, knows_modes: bool) -> str | None:
    if record.start_time is None:
        return "the record has no date"
    if not knows_modes:
        return "no ambient record from before the earthquake shows the tower's modes"
    return None if tower.ambient.enabled else "ambient recording is turned off"
