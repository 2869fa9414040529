"""A finding: what one piece of evidence says of a tower, once it has been weighed."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.status import LOUDNESS, SEVERITY, Severity, Status

ConcernKind = Literal[
    "damage",
    "description",
    "analysis",
    "rocking",
    "frequencies",
    "recording",
    "pending",
    "foundation",
]
"""Among concerns of one status, people are told of them in this order."""

Lift = Literal[
    "inspection", "new_baseline", "recovery", "agreement", "analysis", "recording", "description"
]
BY_A_PERSON: tuple[Lift, ...] = ("inspection", "new_baseline")


class Place(Document):
    """Where to look first."""

    bottom_m: float
    top_m: float
    direction: Literal["x", "y"] | None = Field(description="Of the sway that showed it, if known.")


class Finding(Document):
    """What one piece of evidence says of a tower, and what would lift its concern."""

    evidence: str = Field(description="Such as waves, demand, foundation, rocking or frequencies.")
    status: Status
    summary: str
    detail: str | None = Field(default=None, description="How hard the tower was strained.")
    place: Place | None = None
    other_places: tuple[Place, ...] = ()
    concern: ConcernKind | None = Field(default=None, description="What it raises, if anything.")
    severity: Severity | None = Field(default=None, description="Of the alert that it calls for.")
    lifted_by: tuple[Lift, ...] = ()
    agrees_since: datetime | None = Field(
        default=None, description="The tower is as it was in a baseline that began then."
    )
    wants_prediction: bool = Field(
        default=False, description="The shaking could have toppled a part that no sensor sees."
    )
    hints_at_loss: bool = Field(
        default=False, description="It cannot tell, but has measured what may be a loss."
    )
    is_only_harmless: bool = Field(
        default=False, description="It is ok because the shaking was weak, and for no other reason."
    )
    weight: int = Field(default=0, description="Orders findings of one status and severity.")
    records_after: int = Field(default=0, description="The ambient records that it has weighed.")
    is_earlier: bool = Field(default=False, description="From an earlier run, and still standing.")
    held_until: datetime | None = Field(
        default=None, description="Nothing that happened before this lifts it."
    )

    @property
    def gravity(self) -> tuple[int, int, int]:
        return SEVERITY.index(self.status), LOUDNESS[self.severity], self.weight


def revised(
    known: Sequence[Finding],
    new: Sequence[Finding],
    *,
    also_weighed: Collection[str] = (),
    is_better_informed: bool = False,
) -> tuple[Finding, ...]:
    """An earthquake's findings after some of its evidence has been weighed again.

    `also_weighed` names evidence that was looked at again, even if it gave no finding this time.

    A second opinion replaces a doubt, but does not take back what only a person may lift. There is
    one exception. A run `is_better_informed` if a late record has changed its baseline. It is the
    run that would have been made in the first place. If it agrees with that baseline, it withdraws
    the warning of the run before it.
    """
    latest = {finding.evidence: finding for finding in new}
    is_better_informed = is_better_informed and any(finding.agrees_since for finding in new)
    # The modes tell passing softening from loss, which a bare fall of the frequencies cannot.
    if any(finding.records_after for finding in new):
        known = [old for old in known if old.concern != "frequencies"]
    kept = []
    for old in known:
        successor = latest.get(old.evidence)
        if successor is None and old.evidence not in also_weighed:
            kept.append(old)
        elif _outlives(old, successor, is_better_informed):
            kept.append(old.model_copy(update={"is_earlier": True}))
        elif old.held_until and successor and successor.concern:
            held_until = max(old.held_until, successor.held_until or old.held_until)
            latest[old.evidence] = successor.model_copy(update={"held_until": held_until})
    return (*kept, *latest.values())


def _outlives(old: Finding, new: Finding | None, is_better_informed: bool) -> bool:
    if not old.concern or "analysis" in old.lifted_by or (new and old.gravity <= new.gravity):
        return False
    if "recovery" in old.lifted_by:
        is_ok = new is not None and new.status == "ok" and not new.is_only_harmless
        if old.evidence != "waves":
            return not is_ok
        # A second look at the same records measures no recovery.
        if new and is_ok and new.records_after > old.records_after:
            return False
    is_held = old.is_earlier or old.held_until or old.evidence == "demand"
    is_provisional = old.severity == "warning" and not is_held
    return not (is_better_informed and is_provisional)
