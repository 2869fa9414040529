"""What an inspector saw at each place, and whether the finding can follow from that."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from towerwatch.tower.section import Section
from towerwatch.verdict.history import InspectionFinding


class Check(Section):
    place: str = Field(min_length=1, max_length=2000, pattern=r"^[^\x00-\x1f]*$")
    is_suspect: bool = False
    seen: Literal["clear", "damage", "not_seen"]


def contradiction(finding: InspectionFinding, checks: Sequence[Check]) -> str | None:
    """A finding that lifts an alarm must not rest on a slip of the thumb."""
    for check in checks if finding != "damaged" else ():
        if check.seen == "damage":
            return f"damage is noted at “{check.place}”, so the finding must be damage"
        if check.is_suspect and check.seen == "not_seen":
            return f"the sensors suspect “{check.place}”, and it was not seen"
    return None
