"""The sentences of a standing, made from its codes and numbers."""

from collections.abc import Sequence

from towerwatch.verdict.findings import ConcernKind, Lift
from towerwatch.verdict.history import Calm, OutageKind

MAX_NAMED = 5
ALL_CLEAR = "No damage found"

NONE_YET = "no earthquake has been recorded yet"
NONE_DATED = "no earthquake with a known date has been judged yet"
NONE_SINCE_CLEARED = (
    "there has been no earthquake since an operator cleared the last one or started a new baseline"
)
NONE_SINCE_WORK = "there has been no earthquake since an inspection found damage or a repair"
OUTAGES: dict[OutageKind, str] = {
    "shaking": "it has been shaken, and the record has not arrived yet",
    "silent": "its daemon has fallen silent",
    "device": "its device gives no samples",
    "blind": "too many of its sensors are dead",
    "spool": "an event may not have reached the database",
}
_OF_EVENTS: dict[ConcernKind, str] = {
    "damage": "event {} shows damage",
    "description": "event {} does not fit the tower file",
    "analysis": "event {} may have done harm, and could not be judged",
    "rocking": "a model predicts that event {} may have loosened a part",
    "frequencies": "its frequencies fell with event {}, and are not known to be back",
    "pending": "the analysis of event {} is still queued",
    "foundation": "event {} shows a softer foundation",
}
_WITHOUT_EVENT: dict[ConcernKind, str] = {
    "damage": "it shows damage",
    "description": "its tower file cannot be right",
    "frequencies": "its frequencies have fallen by much more than the weather explains",
}
_LIFTS: dict[Lift, str] = {
    "inspection": "an inspection",
    "new_baseline": "an inspection that starts a new baseline",
    "recovery": "a measured recovery",
    "agreement": "a later earthquake that agrees with a baseline from before",
    "analysis": "an analysis that can judge the record",
    "recording": "the return of the recording",
    "description": "a corrected tower file",
}


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:].rstrip('.')}."


def without_all_clear(summary: str) -> str:
    """For one piece of evidence among others, which must not read as the verdict."""
    return sentence(summary.removeprefix(f"{ALL_CLEAR}: "))


def cannot_tell(reason: str) -> str:
    return f"Cannot tell, because {reason.rstrip('.')}."


def flawed(flaw: str) -> str:
    return f"the tower file cannot be right at {flaw}"


def calm(found: Calm) -> str:
    basis = f"{found.days:.0f} days of ambient vibration, up to {found.as_of:%F}"
    return f"{ALL_CLEAR}. This rests on {basis}, and on no earthquake. {found.summary}"


def may_be_worse(summary: str, reason: str) -> str:
    return f"{summary} It may be worse, because {reason}."


def why(kind: ConcernKind, event_id: int | None) -> str:
    return _WITHOUT_EVENT[kind] if event_id is None else _OF_EVENTS[kind].format(event_id)


def failed_analysis(event_id: int, reason: str) -> str:
    return cannot_tell(f"event {event_id} could not be analysed: {reason}")


def failed_prediction(event_id: int, reason: str) -> str:
    return sentence(f"cannot tell what event {event_id} may have toppled: {reason}")


def found_damaged(by: str, note: str) -> str:
    quoted = f": “{note}”" if note else "."
    return f"Damage alarm: an inspection by {by} found damage{quoted}"


def remedy(lifts: Sequence[Lift], undated_ids: Sequence[int]) -> str:
    is_any_inspection = "inspection" in lifts
    ways = [_LIFTS[lift] for lift in lifts if lift != "new_baseline" or not is_any_inspection]
    text = f"It is lifted {'only ' * (len(ways) == 1)}by {', or by '.join(ways)}."
    if undated_ids and "new_baseline" in lifts:
        text += f" The inspection must name undated {events_in_words(undated_ids)}."
    return text


def events_in_words(ids: Sequence[int]) -> str:
    """
    >>> events_in_words([4]), events_in_words([4, 7]), events_in_words(range(1, 9))
    ('event 4', 'events 4 and 7', 'events 1, 2, 3, 4, 5 and 3 more')
    """
    *first, last = [*map(str, ids[:MAX_NAMED]), f"{len(ids) - MAX_NAMED} more"][: len(ids)]
    return f"events {', '.join(first)} and {last}" if first else f"event {last}"


def alert_text(
    tower_name: str,
    kind: ConcernKind,
    summary: str,
    event_ids: Sequence[int],
    detail: str | None = None,
) -> str:
    summary = f"{summary} {detail}" if detail and detail not in summary else summary
    lead = "Shaking that may have done harm could not be judged. " * (kind == "analysis")
    several = f" This rests on {events_in_words(event_ids)}." if len(event_ids) > 1 else ""
    return f"{tower_name}: {lead}{summary}{several}"
