"""A changed description starts a baseline version, which is derived from the same records."""

import uuid

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, jobs
from service.store.rows import Row
from service.store.tables import ambient_records, events, trends
from towerwatch import Tower
from towerwatch.verdict.description import Readings, can_serve, measures_alike, readings_as
from towerwatch.verdict.wording import events_in_words

CHANGED = "Its sensors, geometry, band or method changed."


async def follow(connection: AsyncConnection, known: Tower, version: int, tower: Tower) -> str:
    """`version` is that of the `known` description. Returns what was done, in words.

    Hold the tower's lock."""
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
    readings = readings_as(known, tower)
    if await connection.scalar(sa.select(_ambient_of(last["id"]).exists())):
        reason += " The modes are re-derived from the same ambient records."
        served = {name for name, _ in readings.values()}
        if lacking := [c.name for c in tower.accelerometers if c.name not in served]:
            reason += f" Those hold no reading of {', '.join(lacking)} as it is now described."
    if not (is_alike := measures_alike(known, tower)):
        reason += (
            " If a sensor was really moved or replaced, inspect the tower and start a new baseline."
        )
    new = await baselines.start(connection, tower, reason, last["since"])
    if not is_alike:
        await _convert_ambient(connection, last["id"], version, readings)
    for table in (events, ambient_records, trends):
        moved = sa.update(table).filter_by(baseline_id=last["id"])
        await connection.execute(moved.values(baseline_id=new["id"]))
    await _inherit(connection, new, member_ids)
    return reason


def _ambient_of(baseline_id: int) -> sa.Select[int]:
    return sa.select(ambient_records.c.id).filter_by(baseline_id=baseline_id, state="analysed")


async def _convert_ambient(
    connection: AsyncConnection, baseline_id: int, version: int, readings: Readings
) -> None:
    """Modes carry over. Ambient wave velocities need the samples, and so are learnt anew."""
    record = ambient_records.c
    kept = {"signature": None, "tower_version": sa.func.coalesce(record.tower_version, version)}
    await connection.execute(
        sa.update(ambient_records).where(record.id.in_(_ambient_of(baseline_id))).values(kept)
    )
    trend = sa.select(trends.c.tracks).filter_by(baseline_id=baseline_id)
    if tracks := await connection.scalar(trend):
        for track in tracks:
            known = ((readings[n], sway) for n, sway in track["shape"].items() if n in readings)
            track["shape"] = {name: sign * sway for (name, sign), sway in known}
        change = sa.update(trends).filter_by(baseline_id=baseline_id)
        await connection.execute(
            change.values(tracks=[t for t in tracks if any(t["shape"].values())])
        )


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
