"""A tower's row as it is read: its standing at this moment, and the health of its sensors."""

from datetime import datetime
from typing import Literal

from service.store.rows import Row
from towerwatch.verdict.history import Outage
from towerwatch.verdict.standing import Standing

Sensing = Literal["sound", "faulty", "silent", "absent"]

IDLE_S = 60.0
MAX_NAMED = 3


def standing_of(tower: Row) -> Standing:
    alerted = tower["outages"] or ()
    outages = [Outage(each["kind"], datetime.fromisoformat(each["since"])) for each in alerted]
    # Silence counts at once: its alert waits for a scheduler, which may only just have started.
    if not outages and tower["is_silent"] and tower["report"].get("state") != "finished":
        outages.append(Outage("silent", tower["reported_at"]))
    return Standing.model_validate(tower["standing"]).during(outages)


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
    faults[:0] = report.get("faults", {}).values()
    faults[MAX_NAMED:] = [f"{len(faults) - MAX_NAMED} more"] if faults[MAX_NAMED:] else []
    faults += [report[key] for key in ("error", "blindness", "spool_error") if report.get(key)]
    return ("faulty", "; ".join(faults)) if faults else ("sound", "Recording")
