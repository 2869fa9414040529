"""What to do about a standing, and why, as codes. The sentences are made in each language."""

from dataclasses import dataclass
from typing import Literal, get_args

from towerwatch.verdict.findings import Place
from towerwatch.verdict.standing import Concern, Standing

Step = Literal[
    "close_area",
    "confirm_inspection",
    "close_tower",
    "keep_clear",
    "wait_outside",
    "restore_recording",
    "correct_description",
    "inspect_foundation",
    "stay_alert",
    "carry_on",
]
"""The most cautious first."""

Why = Literal[
    "found_damaged",
    "found_late",
    "cracked",
    "weaker",
    "lasting_change",
    "may_have_fallen",
    "may_have_rocked",
    "unjudged",
    "frequencies",
    "pending",
    "shaking",
    "silent",
    "device",
    "blind",
    "spool",
    "description",
    "foundation",
    "too_little",
    "unchanged",
]
CALM: tuple[Step, ...] = ("stay_alert", "carry_on")
PlanKey = Literal["alarm", "warning", "cannot_tell", "ok"]

_STEPS: tuple[Step, ...] = get_args(Step)
_OF_DAMAGE: dict[str, Why] = {"inspection": "found_damaged", "demand": "cracked", "waves": "weaker"}
_OF_OUTAGES: tuple[Why, ...] = ("shaking", "silent", "device", "blind", "spool")
_OF_DOUBTS: dict[str, tuple[Step, Why]] = {
    "analysis": ("keep_clear", "unjudged"),
    "frequencies": ("keep_clear", "frequencies"),
    "pending": ("wait_outside", "pending"),
}


@dataclass(frozen=True)
class Advice:
    """The owner's instruction under `plan_key`, if there is one, takes the place of `step`."""

    step: Step
    why: Why
    plan_key: PlanKey | None
    place: Place | None = None


def advice_on(standing: Standing, *, is_unconfirmed: bool = False) -> Advice:
    """The most cautious that any concern calls for. A predicted fall outweighs a damage warning.

    An inspection `is_unconfirmed` if damage was found afterwards in a record that it answers for.
    """
    called_for = [*map(_of_concern, standing.concerns)]
    called_for += [Advice("confirm_inspection", "found_late", None)] * is_unconfirmed
    if called_for:
        return min(called_for, key=_caution)
    if standing.status == "ok":
        return Advice("carry_on", "unchanged", "ok")
    return Advice("stay_alert", "too_little", None)


def priority(
    standing: Standing, pga_m_s2: float | None, *, is_unconfirmed: bool = False
) -> tuple[int, int, float]:
    """Sorts towers into the order in which to inspect them.

    The most cautious action comes first, then the gravest status. Among towers with a concern,
    the one that the latest earthquake shook hardest comes next.
    """
    advice = advice_on(standing, is_unconfirmed=is_unconfirmed)
    shaken_m_s2 = (pga_m_s2 or 0) if advice.step not in CALM else 0
    return _caution(advice), -standing.urgency, -shaken_m_s2


def _caution(advice: Advice) -> int:
    return _STEPS.index(advice.step)


def _of_concern(concern: Concern) -> Advice:
    is_alarm = concern.severity == "alarm"
    match concern.kind:
        case "damage":
            known = (why for evidence, why in _OF_DAMAGE.items() if evidence in concern.evidence)
            why: Why = next(known, "lasting_change")
            if is_alarm:
                return Advice("close_area", why, "alarm", concern.place)
            return Advice("close_tower", why, "warning", concern.place)
        case "rocking" if is_alarm:
            return Advice("close_area", "may_have_fallen", "alarm")
        case "rocking":
            return Advice("keep_clear", "may_have_rocked", "cannot_tell")
        case "recording":
            why = next(own for own in _OF_OUTAGES if own in concern.evidence)
            if why == "shaking":
                return Advice("wait_outside", why, "cannot_tell")
            return Advice("restore_recording", why, None)
        case "description":
            return Advice("correct_description", "description", None)
        case "foundation":
            return Advice("inspect_foundation", "foundation", None)
    return Advice(*_OF_DOUBTS[concern.kind], "cannot_tell", concern.place)
