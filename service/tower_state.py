"""What a tower's stored state comes to: one status, and the health of its sensors."""

from typing import Literal

from service.store.rows import Row
from towerwatch.core.status import DAMAGED, Status

Sensing = Literal["sound", "faulty", "silent", "absent"]

IDLE_S = 60.0
MAX_NAMED = 3

_UNSETTLED = {"queued": "is still queued", "failed": "failed"}
_BLINDED = {
    "shaking": "it has been shaken, and the record has not arrived yet",
    "silent": "its daemon has fallen silent",
    "device": "its device gives no samples",
    "blind": "too many of its sensors are dead",
    "spool": "an event may not have reached the database",
}


def status_of(tower: Row) -> tuple[Status, str, int | None]:
    """The status, its summary, and the event behind it."""
    latest, doubt = tower["last_event_id"], doubt_of(tower) or _prediction(tower)
    if tower["trend_is_dropping"] and tower["concern_status"] not in DAMAGED:
        more = f" It may be worse, because {doubt}." if doubt else ""
        return "warning", tower["trend_summary"] + more, None
    if tower["concern_id"]:
        summary, is_told = tower["concern_summary"], tower["concern_id"] == tower["doubt_id"]
        summary += f" It may be worse, because {doubt}." if doubt and not is_told else ""
        return tower["concern_status"], summary, tower["concern_id"]
    if latest is None:
        doubt = doubt or "no earthquake has been recorded yet"
    elif tower["last_event_status"] in DAMAGED:
        answered = "an operator cleared the last one or started a new baseline"
        doubt = doubt or f"there has been no earthquake since {answered}"
    if doubt:
        return "inconclusive", f"Cannot tell, because {doubt}.", latest
    return tower["last_event_status"], tower["last_event_summary"], latest


def _prediction(tower: Row) -> str | None:
    event_id = tower["rocked_by"]
    return f"a model predicts that event {event_id} may have loosened a part" if event_id else None


def doubt_of(tower: Row) -> str | None:
    """Why something may have happened to the tower that no verdict covers."""
    if tower["doubt_id"]:
        return f"event {tower['doubt_id']} may have done harm, and could not be judged"
    # Silence counts at once: its alert waits for a scheduler, which may only just have started.
    is_silent = tower["is_silent"] and tower["report"].get("state") != "finished"
    if tower["blinded_by"] or is_silent:
        return _BLINDED[tower["blinded_by"] or "silent"]
    if tower["trend_is_in_doubt"] and not tower["trend_is_dropping"]:
        return "its frequencies have fallen by much more than the weather explains"
    unsettled = _UNSETTLED.get(tower["last_event_state"])
    return unsettled and f"the analysis of the latest event {unsettled}"


def sensing_of(tower: Row) -> tuple[Sensing, str]:
    report = tower["report"]
    if report is None:
        return "absent", "No daemon records this tower"
    state = report.get("state")
    if state == "finished":
        return "absent", "Its simulated device has ended"
    if state == "failed" or (not tower["is_silent"] and report.get("idle_s", 0) > IDLE_S):
        return "silent", "The device gives no samples"
    if state == "stopped":
        return "silent", "The daemon was stopped"
    if state == "starting":
        return "silent", "The daemon has not reported yet"
    if tower["is_silent"]:
        return "silent", "The daemon has fallen silent"
    faults = [f"{level['channel']} is {level['fault']}" for level in tower["faulty"]]
    faults[MAX_NAMED:] = [f"{len(faults) - MAX_NAMED} more"] if faults[MAX_NAMED:] else []
    faults += [report[key] for key in ("error", "blindness", "spool_error") if report.get(key)]
    return ("faulty", "; ".join(faults)) if faults else ("sound", "Recording")
