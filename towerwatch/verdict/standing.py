"""A tower's standing: one pure function of its history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import get_args

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.status import DAMAGED, SEVERITY, Severity, Status
from towerwatch.verdict import wording
from towerwatch.verdict.findings import BY_A_PERSON, ConcernKind, Finding, Lift, Place
from towerwatch.verdict.history import BEFORE_ALL, History, Outage, Quake
from towerwatch.verdict.lifting import Lifts, standing_falls
from towerwatch.verdict.stages import COUNTS_AS_A_DAY

_ORDER: tuple[ConcernKind, ...] = get_args(ConcernKind)
_UNKNOWNS: tuple[ConcernKind, ...] = (
    "description",
    "analysis",
    "frequencies",
    "recording",
    "pending",
)
_PENDING = Finding(
    evidence="waves", status="inconclusive", summary="", concern="pending", lifted_by=("analysis",)
)


class Concern(Document):
    """One thing that stands against a tower, whatever the number of findings behind it."""

    kind: ConcernKind
    status: Status = Field(description="The best that the tower can be while this stands.")
    severity: Severity | None = Field(description="Of its alert. Null if it has none of its own.")
    summary: str = Field(description="The gravest finding behind it, and of those the latest.")
    detail: str | None = Field(default=None, description="How hard that earthquake strained it.")
    place: Place | None = Field(default=None, description="Where to look first, if that is known.")
    places: list[Place] = Field(default=[], description="All that its findings suspect.")
    reason: str = Field(description="The same as a short clause.")
    since: datetime | None = Field(description="Null if it rests on undated records alone.")
    evidence: list[str]
    event_id: int | None = Field(description="The event that gave the summary.")
    event_ids: list[int] = Field(description="All the events behind it, oldest first.")
    undated_event_ids: list[int] = Field(description="An inspection must name each of these.")
    inspection_ids: list[int] = Field(default=[], description="Those that found damage.")
    lifted_by: list[Lift] = Field(description="Any one of these lifts it.")
    remedy: str = Field(description="What would lift it, in words.")


class Latest(Document):
    """What the latest earthquake, or the calm since, says: the status while no concern stands."""

    status: Status
    summary: str
    event_id: int | None = None
    still_holds: bool = Field(default=False, description="No inspection has overtaken it.")


class Standing(Document):
    """A tower's present status, with the concerns that hold it."""

    status: Status
    summary: str
    event_id: int | None = Field(description="The event that gave the status.")
    stands: bool = Field(description="A finding holds the status, whatever the next event shows.")
    doubt: str | None = Field(description="Why it may be worse than any verdict says.")
    concerns: list[Concern] = Field(description="The gravest first.")
    latest: Latest

    @property
    def urgency(self) -> int:
        """0 for ok, up to 3 for an alarm."""
        return SEVERITY.index(self.status)

    def concern(self, kind: ConcernKind) -> Concern | None:
        return next((concern for concern in self.concerns if concern.kind == kind), None)

    def during(self, outages: Sequence[Outage]) -> "Standing":
        """With these outages. They come and go by the clock, so a kept standing leaves them out."""
        if not outages:
            return self
        others = [concern for concern in self.concerns if concern.kind != "recording"]
        return _concluded([*others, _of_outages(outages)], self.latest)


def standing(history: History) -> Standing:
    """The tower's status, the concerns behind it, since when each stands, and what would lift it.

    >>> standing(History()).summary
    'Cannot tell, because no earthquake has been recorded yet.'
    """
    by_kind: dict[ConcernKind, list[_Cause]] = defaultdict(list)
    for cause in _causes(history):
        assert cause.finding.concern is not None
        by_kind[cause.finding.concern].append(cause)
    concerns = [_concern(kind, causes) for kind, causes in by_kind.items()]
    return _concluded(concerns, _latest(history)).during(history.outages)


def held_by_quakes(history: History) -> dict[int, list[Finding]]:
    """For each earthquake that still holds something against its tower: what, gravest first."""
    held: dict[int, list[Finding]] = defaultdict(list)
    for cause in _of_quakes(history, Lifts(history)):
        if cause.quake and cause.finding is not _PENDING:
            held[cause.quake.id].append(cause.finding)
    return {n: sorted(own, key=lambda f: f.gravity, reverse=True) for n, own in held.items()}


@dataclass(frozen=True, slots=True)
class _Cause:
    finding: Finding
    time: datetime | None
    quake: Quake | None = None
    inspection_id: int | None = None

    @property
    def place(self) -> tuple[datetime, int]:
        return self.time or BEFORE_ALL, self.quake.id if self.quake else 0


def _causes(history: History) -> Iterator[_Cause]:
    lifts = Lifts(history)
    yield from _of_quakes(history, lifts)
    yield from _of_falls(history)
    for flaw in history.flaws[:1]:
        finding = Finding(
            evidence="description",
            status="inconclusive",
            summary=wording.cannot_tell(wording.flawed(flaw)),
            concern="description",
            severity="warning",
            lifted_by=("description",),
        )
        yield _Cause(finding, None)
    for inspection in history.inspections:
        if inspection.finding == "damaged" and not lifts.inspection_after(inspection.time):
            finding = Finding(
                evidence="inspection",
                status="alarm",
                summary=wording.found_damaged(inspection.by, inspection.note),
                concern="damage",
                severity="alarm",
                lifted_by=BY_A_PERSON,
            )
            yield _Cause(finding, inspection.time, inspection_id=inspection.id)


def _of_quakes(history: History, lifts: Lifts) -> Iterator[_Cause]:
    for quake in history.quakes:
        for finding in quake.findings:
            if finding.concern and lifts.fate(quake, finding).lifted_at is None:
                yield _Cause(finding, quake.start_time, quake)
        may_have_toppled = quake.awaits_prediction and any(
            f.wants_prediction for f in quake.findings
        )
        if quake.is_pending or may_have_toppled:
            yield _Cause(_PENDING, quake.start_time, quake)


def _of_falls(history: History) -> Iterator[_Cause]:
    for fall in standing_falls(history):
        doubt = wording.cannot_tell(wording.why("frequencies", None))
        finding = Finding(
            evidence="trend",
            status="warning" if fall.is_lasting else "inconclusive",
            summary=fall.summary if fall.is_lasting else doubt,
            concern="damage" if fall.is_lasting else "frequencies",
            severity="warning" if fall.is_lasting else None,
            lifted_by=("new_baseline", "recovery"),
        )
        yield _Cause(finding, fall.since)


def _concern(kind: ConcernKind, causes: list[_Cause]) -> Concern:
    causes.sort(key=lambda cause: (cause.place, cause.finding.evidence, cause.finding.summary))
    lead = max(reversed(causes), key=lambda cause: (cause.finding.gravity, bool(cause.quake)))
    event_id = lead.quake.id if lead.quake else None
    event_ids = list(dict.fromkeys(cause.quake.id for cause in causes if cause.quake))
    undated = list(dict.fromkeys(c.quake.id for c in causes if c.quake and c.time is None))
    ways = {cause.finding.lifted_by for cause in causes}
    if undated and kind != "pending":
        ways.add((*BY_A_PERSON, "analysis", "description"))  # no later record is known to be later
    lifted_by = [lift for lift in get_args(Lift) if all(lift in way for way in ways)]
    reason = wording.why(kind, event_id)
    named = [(c.finding.place, *c.finding.other_places) for c in (lead, *reversed(causes))]
    places = [*dict.fromkeys(place for own in named for place in own if place)]
    return Concern(
        kind=kind,
        status=lead.finding.status,
        severity=lead.finding.severity,
        summary=lead.finding.summary or wording.cannot_tell(reason),
        detail=lead.finding.detail,
        place=places[0] if places else None,
        places=places,
        reason=reason,
        since=next((cause.time for cause in causes if cause.time), None),
        evidence=sorted({cause.finding.evidence for cause in causes}),
        event_id=event_id,
        event_ids=event_ids,
        undated_event_ids=undated if kind != "pending" else [],
        inspection_ids=sorted({c.inspection_id for c in causes if c.inspection_id is not None}),
        lifted_by=lifted_by,
        remedy=wording.remedy(lifted_by, undated),
    )


def _of_outages(outages: Iterable[Outage]) -> Concern:
    ordered = sorted(outages, key=lambda outage: (outage.since, outage.kind))
    reason = wording.OUTAGES[ordered[-1].kind]
    return Concern(
        kind="recording",
        status="inconclusive",
        severity=None,
        summary=wording.cannot_tell(reason),
        reason=reason,
        since=ordered[0].since,
        evidence=sorted({outage.kind for outage in ordered}),
        event_id=None,
        event_ids=[],
        undated_event_ids=[],
        lifted_by=["recording"],
        remedy=wording.remedy(["recording"], []),
    )


def _latest(history: History) -> Latest:
    """Where no earthquake says ok, a steady ambient history that runs on past all of them does."""
    latest, calm = _latest_quake(history), history.calm
    if latest.status == "ok" or calm is None or _hints_at_loss(history, latest.event_id):
        return latest
    times = [quake.happened_by for quake in history.quakes if quake.findings]
    times += [each.time for each in history.inspections]
    if any(time and calm.as_of < time + COUNTS_AS_A_DAY for time in times):
        return latest
    return Latest(status="ok", summary=wording.calm(calm), still_holds=True)


def _hints_at_loss(history: History, quake_id: int | None) -> bool:
    """And nobody has looked since. A steady trend may be younger than that loss."""
    for quake in (quake for quake in history.quakes if quake.id == quake_id):
        if any(finding.hints_at_loss for finding in quake.findings):
            return not Lifts(history).inspection_after(quake.happened_by or BEFORE_ALL)
    return False


def _latest_quake(history: History) -> Latest:
    """An undated record is not known to be the latest, so it counts only on a person's word."""
    judged = [
        (quake.start_time or finding.held_until or BEFORE_ALL, quake.id, finding)
        for quake in history.quakes
        for finding in quake.findings
        if finding.evidence == "waves" and not finding.is_earlier
        if quake.start_time or quake.is_vouched or finding.held_until
    ]
    judged.sort(key=lambda each: each[:2])
    # Weak shaking did no harm, but does not answer a loss that an earlier earthquake hinted at.
    measured = [each for each in judged if not each[2].is_only_harmless]
    if measured and _hints_at_loss(history, measured[-1][1]):
        judged = measured
    if not judged:
        nothing = wording.NONE_DATED if history.quakes else wording.NONE_YET
        return Latest(status="inconclusive", summary=wording.cannot_tell(nothing))
    time, event_id, finding = judged[-1]
    is_outdated = any(each.finding != "sound" and each.time > time for each in history.inspections)
    if finding.status in DAMAGED or is_outdated:
        since = wording.NONE_SINCE_WORK if is_outdated else wording.NONE_SINCE_CLEARED
        return Latest(status="inconclusive", summary=wording.cannot_tell(since), event_id=event_id)
    return Latest(
        status=finding.status, summary=finding.summary, event_id=event_id, still_holds=True
    )


def _concluded(concerns: list[Concern], latest: Latest) -> Standing:
    concerns.sort(key=lambda each: (-SEVERITY.index(each.status), _ORDER.index(each.kind)))
    doubt = next((each.reason for each in concerns if each.kind in _UNKNOWNS), None)
    against = [concern for concern in concerns if concern.status != "ok"]
    if not against:
        return Standing(
            **latest.model_dump(exclude={"still_holds"}),
            stands=False,
            doubt=None,
            concerns=concerns,
            latest=latest,
        )
    lead, *others = against
    stands = lead.kind == "damage" or (lead.event_id is not None and lead.kind != "pending")
    summary = wording.cannot_tell(lead.reason) if lead.kind == "rocking" else lead.summary
    if worse := [each for each in others if lead.kind == "damage" or each.kind == "rocking"]:
        summary = wording.may_be_worse(summary, worse[0].reason)
    return Standing(
        status=lead.status,
        summary=summary,
        event_id=lead.event_id or (None if stands else latest.event_id),
        stands=stands,
        doubt=doubt,
        concerns=concerns,
        latest=latest,
    )
