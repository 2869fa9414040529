"""A changed description starts a baseline version, which is derived from the same records."""

import uuid

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, jobs
from service.store.rows import Row
from service.store.tables import ambient_records, events, trends
from towerwatch import Tower
from towerwatch.verdict.description import can_serve, measures_alike
from towerwatch.verdict.wording import events_in_words

CHANGED = "Its sensors, geometry, band or method changed."


async def follow(connection: AsyncConnection, known: Tower, tower: Tower) -> str:
    """Returns what was done, in words. Hold the tower's lock."""
    last = await baselines.current(connection, tower.id)
    member_ids = last["event_ids"] or []
    if not can_serve(known, tower):
        reason = f"{CHANGED} The earlier records lack its sensors, so it is learnt anew."
        now = await connection.scalar(sa.select(sa.func.clock_timestamp()))
        await baselines.start(connection, tower, reason, now)
        if member_ids:
            await tell_of_loss(connection, tower, member_ids, "they lack its sensors")
        return reason
    reason = CHANGED
    if member_ids:
        reason += (
            f" The baseline is re-derived from the same records: {events_in_words(member_ids)}."
        )
    if not (keeps_trend := measures_alike(known, tower)):
        reason += (
            " The ambient trend starts anew. If a sensor was really moved or replaced, "
            "inspect the tower and start a new baseline."
        )
    new = await baselines.start(connection, tower, reason, last["since"])
    for table in (events, ambient_records, trends) if keeps_trend else (events,):
        moved = sa.update(table).filter_by(baseline_id=last["id"])
        await connection.execute(moved.values(baseline_id=new["id"]))
    await _inherit(connection, new, member_ids)
    return reason


async def _inherit(connection: AsyncConnection, baseline: Row, member_ids: list[int]) -> None:
    for event_id in member_ids:
        await baselines.add_member(connection, baseline["id"], event_id, None)
    if member_ids:
        await jobs.queue_derivation(connection, baseline)


async def tell_of_loss(
    connection: AsyncConnection, tower: Tower, event_ids: list[int], why: str
) -> None:
    message = (
        f"{tower.name}: its tower file changed, and its baseline can no longer use "
        f"{events_in_words(event_ids)}, because {why}. Later earthquakes will be learnt in their "
        "place. Restore the earlier tower file, or make sure that the tower is sound."
    )
    about = {"tower_id": tower.id, "severity": "warning", "message": message}
    await alerts.put(connection, "baseline", uuid.uuid4().hex, **about)
