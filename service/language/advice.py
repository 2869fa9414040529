"""What to do, why, whom to call and when more will be known, for someone who is no engineer."""

from dataclasses import dataclass
from datetime import datetime

from service.language.catalogue import Language, later
from towerwatch import Tower
from towerwatch.tower.site import ANY_LANGUAGE, Contact, Plan, Site
from towerwatch.verdict.action import CALM, Advice, Step, Why
from towerwatch.verdict.findings import Place

STEPS: dict[Step, str] = {
    "close_area": later(
        "Close the tower and the area around it now. Keep people away until it is inspected."
    ),
    "confirm_inspection": later(
        "Keep people away from the tower until you know that it was inspected after this shaking."
    ),
    "close_tower": later("Close the tower to visitors. Have an engineer inspect it within a day."),
    "keep_clear": later(
        "Keep people out of the tower and away from its foot until an engineer has checked it."
    ),
    "wait_outside": later(
        "Keep people out of the tower and away from its foot until the result comes."
    ),
    "restore_recording": later(
        "Have the monitoring repaired today. If an earthquake is felt, close the tower."
    ),
    "correct_description": later(
        "Have the tower's description corrected. If an earthquake is felt, close the tower."
    ),
    "inspect_foundation": later("Have an engineer inspect the foundation this week."),
    "stay_alert": later(
        "Nothing to do now. If an earthquake is felt, close the tower until it is checked."
    ),
    "carry_on": later(
        "Nothing to do now. If you see new cracks or fallen stones, close the tower."
    ),
}
REASONS: dict[Why, str] = {
    "found_damaged": later("An inspection found damage."),
    "found_late": later("The sensors show damage, and that result came after the last inspection."),
    "cracked": later("An earthquake bent the tower so far that its walls may have cracked."),
    "weaker": later("The sensors show that the tower is less stiff than before the earthquake."),
    "lasting_change": later("The tower sways more slowly than it used to, which can mean damage."),
    "may_have_fallen": later(
        "The shaking was strong enough to bring down parts high on the tower."
    ),
    "may_have_rocked": later("The shaking may have loosened parts high on the tower."),
    "unjudged": later("The tower was shaken, and the record cannot show whether that harmed it."),
    "frequencies": later("The tower sways more slowly than usual, and it is too early to say why."),
    "pending": later("The tower was shaken, and the record is being analysed."),
    "shaking": later("The tower is being shaken, or its record is still on the way."),
    "silent": later("The computer at the tower does not answer, so an earthquake would go unseen."),
    "device": later("The sensors give no readings, so an earthquake would go unseen."),
    "blind": later("Too many sensors have failed, so an earthquake could go unseen."),
    "spool": later("The record of an earthquake may not have arrived."),
    "description": later(
        "The tower's description cannot be right, so its records cannot be judged."
    ),
    "foundation": later("The ground under the tower gives more than it did."),
    "too_little": later("Too little has been measured to say whether the tower has changed."),
    "unchanged": later("The latest measurements show no sign of new damage between the sensors."),
}
NEXT: dict[Step, str] = {
    "wait_outside": later("The result is due within minutes."),
    "restore_recording": later("More will be known when the recording is back."),
    "correct_description": later("More will be known when the description is corrected."),
    "stay_alert": later("More will be known as the sensors record more."),
    "carry_on": later("You will be told if anything changes."),
}
SWAYS = (
    later("swaying north to south"),
    later("swaying north-east to south-west"),
    later("swaying east to west"),
    later("swaying north-west to south-east"),
)
TECHNICAL: tuple[Step, ...] = ("restore_recording", "correct_description")


@dataclass(frozen=True)
class Setting:
    """What the tower file says of a tower's place and people."""

    site: Site
    plan: Plan
    belfry_m: tuple[float, float] | None = None

    @classmethod
    def of(cls, tower: Tower) -> "Setting":
        belfry_m = (tower.belfry.bottom_m, tower.belfry.top_m) if tower.belfry else None
        return cls(tower.site or Site(), tower.plan or Plan(), belfry_m)


@dataclass(frozen=True)
class Told:
    action: str
    reason: str
    place: str | None
    contact: str
    next_update: str


def in_words(
    advice: Advice,
    setting: Setting,
    next_due: datetime | None,
    say: Language,
    *,
    is_recorded: bool = True,
) -> Told:
    """An owner's instruction that this reader may not understand follows ours, as it stands."""
    owners = getattr(setting.plan, advice.plan_key) if advice.plan_key else None
    action, reason = say(STEPS[advice.step]), say(REASONS[advice.why])
    if owners and owners.keys() & {say.code, ANY_LANGUAGE}:
        action = say.pick(owners) or action
    elif owners:
        reason += " " + say("The owner's plan says: “{text}”", text=say.pick(owners))
    next_update = say(NEXT.get(advice.step) or later("More will be known after an inspection."))
    if advice.step in CALM and not is_recorded:
        next_update = say("Nothing records this tower, so no message will follow an earthquake.")
    elif next_due and advice.step != "wait_outside":
        time = say.time(next_due, setting.site.timezone)
        next_update = say("The next measurement is due on {time}.", time=time)
    return Told(
        action,
        reason,
        place_in_words(advice.place, setting, say) if advice.place else None,
        _whom_to_call(advice.step, setting.plan.contacts, say),
        next_update,
    )


def place_in_words(place: Place, setting: Setting, say: Language) -> str:
    """Such as "between 12 and 19 m, the belfry, swaying north to south"."""
    low, high = say.number(place.bottom_m), say.number(place.top_m)
    levels = [(say.pick(own.name), own.bottom_m, own.top_m) for own in setting.site.levels]
    if not levels and setting.belfry_m:
        levels = [(say("the belfry"), *setting.belfry_m)]
    names = [name for name, *heights_m in levels if _overlaps(place, *heights_m)]
    sway = None
    if place.direction and setting.site.x_azimuth_deg is not None:
        azimuth_deg = setting.site.x_azimuth_deg + 90 * (place.direction == "y")
        sway = say(SWAYS[round(azimuth_deg / 45) % len(SWAYS)])
    heights = say("between {low} and {high} m", low=low, high=high)
    return ", ".join(filter(None, [heights, *names, sway]))


def _overlaps(place: Place, bottom_m: float, top_m: float) -> bool:
    """By half of the shorter of the two."""
    shared_m = min(place.top_m, top_m) - max(place.bottom_m, bottom_m)
    return 2 * shared_m >= min(place.top_m - place.bottom_m, top_m - bottom_m)


def _whom_to_call(step: Step, contacts: tuple[Contact, ...], say: Language) -> str:
    names = [" ".join(filter(None, [own.name, own.phone])) for own in contacts[:2]]
    if names and step in CALM:
        return say("With questions, call {first}.", first=names[0])
    if len(names) > 1:
        return say(
            "Call {first}. If nobody answers, call {second}.", first=names[0], second=names[1]
        )
    if names:
        return say("Call {first}.", first=names[0])
    if step in CALM:
        return say("With questions, call the engineer in charge of the tower.")
    if step in TECHNICAL:
        return say("Call whoever maintains the monitoring.")
    return say(
        "Call the engineer in charge of the tower. If people are in danger, call the emergency "
        "services."
    )
