"""What an inspector saw at each place, and whether the finding can follow from that."""

from collections.abc import Iterable, Sequence
from typing import Literal

from pydantic import Field

from towerwatch.tower.section import Section
from towerwatch.verdict.history import InspectionFinding


class Check(Section):
    place: str = Field(min_length=1, max_length=2000, pattern=r"^[^\x00-\x1f]*$")
    is_suspect: bool = False
    seen: Literal["clear", "damage", "not_seen"]


def contradiction(
    finding: InspectionFinding, checks: Sequence[Check], suspects: Iterable[Sequence[str]] = ()
) -> str | None:
    """A finding that lifts an alarm must not rest on a slip of the thumb, or on an old form.

    Each of the `suspects` is the names that one place goes by, the reader's first.
    """
    if finding == "damaged" or not checks:
        return None
    if damaged := next((own for own in checks if own.seen == "damage"), None):
        return f"damage is noted at “{damaged.place}”, so the finding must be damage"
    seen = {own.place: own.seen == "clear" for own in checks}
    for names in (*([own.place] for own in checks if own.is_suspect), *suspects):
        if not seen.keys() & names:
            name = names[0]
            return f"the place “{name}” became suspect after this form was opened; open it again"
        if not any(seen.get(name) for name in names):
            return f"the place “{names[0]}” is suspect, and it was not seen"
    return None if any(seen.values()) else "no place on the checklist was seen"
