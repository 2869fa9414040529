"""A tower's row as it is read: its standing at this moment, and the health of its sensors."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Literal

from acquisition.status import fault_in_words
from service.language.advice import Setting
from service.store.rows import Row
from towerwatch.tower.site import Plan, Site
from towerwatch.verdict.action import Advice, advice_on, priority
from towerwatch.verdict.history import Outage
from towerwatch.verdict.standing import Standing

Sensing = Literal["sound", "faulty", "silent", "absent"]

IDLE_S = 60.0
MAX_NAMED = 3
OVERDUE = timedelta(minutes=30)

_WORST_FIRST: tuple[Sensing, ...] = ("silent", "faulty", "absent", "sound")
_NO_SITE, _NO_PLAN = Site(), Plan()


def standing_of(tower: Row) -> Standing:
    alerted = tower["outages"] or ()
    outages = [Outage(each["kind"], datetime.fromisoformat(each["since"])) for each in alerted]
    # Silence counts at once: its alert waits for a scheduler, which may only just have started.
    if not outages and tower["is_silent"] and tower["report"].get("state") != "finished":
        outages.append(Outage("silent", tower["reported_at"]))
    return Standing.model_validate(tower["standing"]).during(outages)


def in_order_of_inspection(towers: Iterable[Row]) -> list[tuple[Row, Standing]]:
    def place(pair: tuple[Row, Standing]) -> tuple[object, ...]:
        tower, standing = pair
        sensing = _WORST_FIRST.index(sensing_of(tower)[0])
        first = priority(
            standing, tower["last_event_pga_m_s2"], is_unconfirmed=tower["is_unconfirmed"]
        )
        return *first, sensing, tower["name"].casefold()

    return sorted(((tower, standing_of(tower)) for tower in towers), key=place)


def advice_of(tower: Row, standing: Standing) -> Advice:
    return advice_on(standing, is_unconfirmed=tower["is_unconfirmed"])


def setting_of(tower: Row) -> Setting:
    site = Site.model_validate(tower["site"]) if tower["site"] else _NO_SITE
    plan = Plan.model_validate(tower["plan"]) if tower["plan"] else _NO_PLAN
    belfry = tower["belfry"]
    return Setting(site, plan, (belfry["bottom_m"], belfry["top_m"]) if belfry else None)


def next_due_of(tower: Row) -> datetime | None:
    """Of the next stage of the latest earthquake's verdict, unless that is long overdue."""
    stated = (tower["last_event_stage"] or {}).get("next_due")
    due = datetime.fromisoformat(stated) if stated else None
    return due if due and due > datetime.now(UTC) - OVERDUE else None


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
    faults = [fault_in_words(level["channel"], level["fault"]) for level in tower["faulty"]]
    faults[:0] = report.get("faults", {}).values()
    faults[MAX_NAMED:] = [f"{len(faults) - MAX_NAMED} more"] if faults[MAX_NAMED:] else []
    faults += [report[key] for key in ("error", "blindness", "spool_error") if report.get(key)]
    return ("faulty", "; ".join(faults)) if faults else ("sound", "Recording")
