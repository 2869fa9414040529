"""The one place where evidence is weighed, and the verdict on one earthquake is given.

To add a kind of evidence, write a function here that turns it into a `Finding`. The verdict, the
standing and the alerts read findings alone.
"""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from pydantic import Field

from towerwatch.collapse.result import Assessment, State
from towerwatch.core.document import Document
from towerwatch.core.status import DAMAGED, Severity, Status
from towerwatch.tower import Tower
from towerwatch.trends.follow_up import FollowUp
from towerwatch.verdict import wording
from towerwatch.verdict.findings import BY_A_PERSON, Finding, Lift, Place
from towerwatch.verdict.hints import hints_at_loss
from towerwatch.verdict.learning import agrees_with_baseline, could_have_harmed, is_harmful
from towerwatch.verdict.result import Result
from towerwatch.verdict.summary import flagged_spans, softening

FROM_THE_WAVES = ("waves", "demand", "foundation", "description")

_OF_DAMAGE: dict[Status, Severity] = {"warning": "warning", "alarm": "alarm"}
_OF_PREDICTIONS: dict[State, Severity] = {
    "fallen": "alarm",
    "may have fallen": "alarm",
    "rocked": "warning",
    "lifted": "info",
}
_LIFTS_A_DOUBT: tuple[Lift, ...] = (*BY_A_PERSON, "agreement", "analysis")


class Weighed(Finding):
    agrees: bool | None = Field(description="With the verdict. Null if it cannot tell.")


class Verdict(Document):
    """All the evidence on one earthquake, weighed together."""

    status: Status
    summary: str
    evidence: list[Weighed] = Field(description="The gravest first.")

    @property
    def raised_concern(self) -> bool:
        return concern_of(self.evidence) is not None

    @property
    def is_qualified(self) -> bool:
        """It finds no damage, but raises a concern all the same."""
        return self.status == "ok" and any(each.concern for each in self.evidence)


def verdict_on(findings: Sequence[Finding]) -> Verdict | None:
    """None while there is no evidence."""
    if not findings:
        return None
    ordered = sorted(
        findings,
        key=lambda f: (f.gravity[0], f.concern is not None, f.evidence == "waves"),
        reverse=True,
    )
    lead = ordered[0]

    def agrees(finding: Finding) -> bool | None:
        if finding.status == "inconclusive" and finding is not lead:
            return None
        return finding.status == lead.status or {finding.status, lead.status} == set(DAMAGED)

    def said(finding: Finding) -> dict[str, Any]:
        return {} if finding is lead else {"summary": wording.without_all_clear(finding.summary)}

    evidence = [Weighed(**dict(each) | said(each), agrees=agrees(each)) for each in ordered]
    return Verdict(status=lead.status, summary=lead.summary, evidence=evidence)


def verdict_of(result: Result, assessment: Assessment | None, tower: Tower) -> Verdict | None:
    """On one record, from its analysis and its predictions. None for bells, wind or a knock."""
    return verdict_on(findings_of(result, assessment, tower))


def findings_of(result: Result, assessment: Assessment | None, tower: Tower) -> list[Finding]:
    findings = weigh_waves(result, tower)
    if assessment:
        pga_m_s2 = result.ground.pga_m_s2 if result.ground else None
        findings.append(weigh_prediction(assessment, pga_m_s2, tower))
    return findings


def concern_of(findings: Sequence[Finding]) -> Finding | None:
    """The gravest of those that keep a tower from being ok."""
    against = (finding for finding in findings if finding.concern and finding.status != "ok")
    return max(against, key=lambda finding: finding.gravity, default=None)


def is_strong(findings: Sequence[Finding], pga_m_s2: float | None, tower: Tower) -> bool:
    """Whether an earthquake may have changed the tower."""
    did_harm = any(
        each.evidence in FROM_THE_WAVES and each.concern == "damage" for each in findings
    )
    return did_harm or is_harmful(pga_m_s2, tower)


def weigh_waves(
    result: Result,
    tower: Tower,
    *,
    baseline_since: datetime | None = None,
    flaws: Collection[str] = (),
) -> list[Finding]:
    """The findings of one result: of the shaft's stiffness, the demand and the foundation.

    `baseline_since` is the time of the baseline's first record. `flaws` are the recorder's.
    """
    if (shaft := _of_stiffness(result, tower, baseline_since, flaws)) is None:
        return []
    more: dict[str, Any] = {"detail": result.demand and result.demand.summary}
    if result.stage and _shows_after(result):
        more["records_after"] = result.stage.records_after
    others = *_of_demand(result), *_foundation(result), *_of_description(result)
    return [shaft.model_copy(update=more), *others]


def _of_stiffness(
    result: Result, tower: Tower, baseline_since: datetime | None, flaws: Collection[str]
) -> Finding | None:
    said = result if result.is_only_harmless else result.stiffness or result
    # What went unrecorded may have been far stronger than what was.
    is_incomplete = result.cause == "earthquake" and bool({"cut_off", "gap"} & set(flaws))
    # No earthquake is known to have done it, and so nothing else would tell of it.
    earlier_pct = result.modes.earlier_loss_pct if result.modes else 0
    is_open = is_incomplete or earlier_pct >= 2 * tower.analysis.warning_loss_pct
    may_have_harmed = could_have_harmed(result, tower)
    if said.status == "inconclusive" and (is_open or may_have_harmed):
        return _unjudged(said.summary)
    if result.cause != "earthquake":
        return None
    severity = _OF_DAMAGE.get(said.status)
    places = _places_of_loss(result) if severity else ()
    return Finding(
        evidence="waves",
        status=said.status,
        summary=said.summary,
        place=places[0] if places else None,
        other_places=places[1:],
        concern="damage" if severity else None,
        severity=severity,
        lifted_by=_lifts_of_damage(result, said.status) if severity else (),
        held_until=result.stage.measured_from if result.stage and severity else None,
        hints_at_loss=said.status == "inconclusive"
        and hints_at_loss(result.lines, result.modes, tower.analysis),
        is_only_harmless=result.is_only_harmless,
        wants_prediction=bool(tower.mechanisms or tower.belfry) and may_have_harmed,
        agrees_since=baseline_since if agrees_with_baseline(result) else None,
    )


def _of_demand(result: Result) -> list[Finding]:
    """Cracks close again, so no later measurement of the stiffness lifts this."""
    if (
        not ((demand := result.demand) and demand.finding and demand.status)
        or demand.status == "ok"
    ):
        return []
    severity = _OF_DAMAGE.get(demand.status)
    if not severity and result.status in DAMAGED:  # a doubt adds nothing to that
        return []
    return [
        Finding(
            evidence="demand",
            status=demand.status,
            summary=demand.finding,
            detail=demand.summary,
            place=_place_of_strain(result),
            concern="damage" if severity else "analysis",
            severity=severity or "warning",
            lifted_by=BY_A_PERSON if severity else (*BY_A_PERSON, "analysis"),
        )
    ]


def _places_of_loss(result: Result) -> tuple[Place, ...]:
    """The worst first."""
    measured = [line for line in result.lines if line.kind == "acceleration"] or result.lines
    found: dict[tuple[float, float], Place] = {}
    for line, span in flagged_spans(measured) or flagged_spans(result.lines):
        if span.rests_on != "demand":
            direction = None if span.rests_on == "modes" else line.direction
            place = Place(bottom_m=span.bottom_m, top_m=span.top_m, direction=direction)
            found.setdefault((span.bottom_m, span.top_m), place)
    return tuple(found.values())


def _place_of_strain(result: Result) -> Place | None:
    """Where cracking began, or else the layer that drifted most."""
    for line in result.lines:
        if line.demand and (heights_m := line.demand.linearity.place_m):
            return Place(bottom_m=heights_m[0], top_m=heights_m[1], direction=line.direction)
    drifted = [(line, own) for line in result.lines for own in line.layers if own.peak_drift_pct]
    if not drifted:
        return None
    line, layer = max(drifted, key=lambda pair: pair[1].peak_drift_pct or 0)
    return Place(bottom_m=layer.bottom_m, top_m=layer.top_m, direction=line.direction)


def _of_description(result: Result) -> list[Finding]:
    """What is wrong with it whatever the record, the standing sees for itself."""
    return [
        Finding(
            evidence="description",
            status="inconclusive",
            summary=wording.cannot_tell(mismatch.message),
            concern="description",
            severity="warning",
            lifted_by=(*_LIFTS_A_DOUBT, "description"),
        )
        for mismatch in result.mismatches
        if mismatch.kind != "description"
    ][:1]


def _lifts_of_damage(result: Result, status: Status) -> tuple[Lift, ...]:
    """A warning is provisional wherever the tower's recovery is being measured."""
    is_followed = bool(result.stage and result.stage.next_name) or _shows_after(result)
    return (*BY_A_PERSON, "recovery") if status == "warning" and is_followed else BY_A_PERSON


def _shows_after(result: Result) -> bool:
    return bool(result.modes and result.modes.records_after)


def weigh_failure(event_id: int, reason: str) -> Finding:
    """An analysis that failed. Nobody knows how strong the shaking was."""
    return _unjudged(wording.failed_analysis(event_id, reason))


def _unjudged(summary: str) -> Finding:
    return Finding(
        evidence="waves",
        status="inconclusive",
        summary=summary,
        concern="analysis",
        severity="warning",
        lifted_by=_LIFTS_A_DOUBT,
    )


def _foundation(result: Result) -> list[Finding]:
    """Softer ground calls for an engineer, but says nothing against the masonry."""
    if not (softened := result.softened_foundations):
        return []
    return [
        Finding(
            evidence="foundation",
            status="ok",
            summary=wording.sentence("; ".join(map(softening, softened))),
            concern="foundation",
            severity="warning",
            lifted_by=BY_A_PERSON,
        )
    ]


def weigh_prediction(assessment: Assessment, pga_m_s2: float | None, tower: Tower) -> Finding:
    """A prediction measures no damage. But a tower that may have lost a part is not ok."""
    if assessment.state == "unknown":
        return weigh_failed_prediction(assessment.summary, pga_m_s2, tower)
    severity = _OF_PREDICTIONS.get(assessment.state)
    return Finding(
        evidence="rocking",
        status="ok" if severity in (None, "info") else "inconclusive",
        summary=assessment.summary,
        concern="rocking" if severity else None,
        severity=severity,
        weight=int(assessment.state == "fallen"),
        lifted_by=BY_A_PERSON if severity else (),
    )


def weigh_failed_prediction(summary: str, pga_m_s2: float | None, tower: Tower) -> Finding:
    """Shaking too weak to do harm has toppled nothing."""
    if not is_harmful(pga_m_s2, tower):
        return Finding(evidence="rocking", status="ok", summary=summary)
    return Finding(
        evidence="rocking",
        status="inconclusive",
        summary=summary,
        concern="rocking",
        severity="warning",
        lifted_by=(*BY_A_PERSON, "analysis"),
    )


def weigh_follow_up(
    follow_up: FollowUp, event_id: int, tower: Tower, *, is_staged: bool = False
) -> list[Finding]:
    """A marked drop that may heal is a doubt. One that lasts is damage, until it recovers.

    Once the verdict `is_staged` with later records, that tells passing softening from loss instead.
    """
    sound = Finding(evidence="frequencies", status="ok", summary=follow_up.summary)
    if follow_up.outcome in ("recovered", "unchanged"):
        return [sound]
    lifts = (*BY_A_PERSON, "recovery")
    if follow_up.outcome == "lasting":
        lasting = {"status": "warning", "concern": "damage", "severity": "warning"}
        return [sound.model_copy(update=lasting | {"lifted_by": lifts})]
    if is_staged:
        return []
    deepest = follow_up.deepest
    if not deepest or deepest.drop_pct < tower.analysis.warning_drop_pct:
        return []
    return [
        Finding(
            evidence="frequencies",
            status="inconclusive",
            summary=wording.cannot_tell(wording.why("frequencies", event_id)),
            concern="frequencies",
            lifted_by=(*lifts, "agreement"),
        )
    ]
