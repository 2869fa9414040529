"""Inspections: who looked at a tower, when, and what they found."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, events, history, photographs, standings, tables, towers
from service.store.concern_alerts import SignOff
from service.store.rows import ConflictError, PageRequest, Row, Rows, one, page
from service.store.tables import inspections
from towerwatch import InputError
from towerwatch.verdict.checks import Check
from towerwatch.verdict.history import MAX_CLOCK_ERROR, InspectionFinding, Known
from towerwatch.verdict.lifting import VOUCHED_FOR, known_of
from towerwatch.verdict.standing import held_by_quakes

LOST_AFTER = timedelta(hours=1)


async def record(
    connection: AsyncConnection,
    tower_id: str,
    recorded_by: str,
    finding: InspectionFinding,
    note: str,
    *,
    inspector: str | None = None,
    time: datetime | None = None,
    event_ids: Sequence[int] = (),
    starts_baseline: bool = False,
    checks: Sequence[Check] = (),
    photograph_ids: Sequence[int] = (),
) -> Row:
    """An inspection of the whole tower, at `time` or now. It also names `event_ids`."""

    tower = await towers.description(connection, tower_id, await towers.lock(connection, tower_id))
    time, by = await _checked_time(connection, time), SignOff(inspector or recorded_by, note)
    named = await _known(connection, tower_id, event_ids, time)
    await photographs.require(connection, tower_id, photograph_ids)
    version = None
    if starts_baseline:
        if finding == "damaged":
            raise InputError("a damaged tower cannot be taken as the new baseline")
        version = (await baselines.start(connection, tower, note, time, by.by))["version"]
    if finding != "damaged":
        await _mark_cleared(connection, named, by, time)
        await _close_notices(connection, tower_id, by, time, has_new_baseline=starts_baseline)
    whole = {"is_of_whole_tower": True, "baseline_version": version, "finding": finding}
    seen = {
        "checks": [own.model_dump() for own in checks],
        "photograph_ids": [*dict.fromkeys(photograph_ids)],
    }
    return await _add(connection, tower_id, recorded_by, by, time, named, **whole, **seen)


async def clear(connection: AsyncConnection, event_id: int, by: SignOff) -> None:
    """An inspection that answers for this event alone."""
    tower_id = (await events.lock(connection, event_id))["tower_id"]
    time = await _checked_time(connection, None)
    named = await _known(connection, tower_id, [event_id], time)
    if not named[event_id]:
        raise ConflictError(f"event {event_id} holds nothing against its tower")
    await _mark_cleared(connection, named, by, time)
    await _add(connection, tower_id, by.by, by, time, named)
    own = tables.alerts.c.event_id == event_id, ~tables.alerts.c.tells_concern
    await alerts.resolve_as(connection, *by, *own)


async def vouch(
    connection: AsyncConnection, tower_id: str, event_ids: Sequence[int], by: SignOff
) -> None:
    """A person says that the tower was sound in these records, so that they may be learnt from.

    That answers for no damage that their analysis finds.
    """
    await towers.lock(connection, tower_id)
    event = tables.events.c
    change = sa.update(tables.events).where(event.id.in_(event_ids), ~event.is_vouched)
    vouched = sorted(await connection.scalars(change.values(is_vouched=True).returning(event.id)))
    for event_id in vouched:
        await events.queue_again(connection, event_id)
    if vouched:
        named, time = dict.fromkeys(vouched, VOUCHED_FOR), await _checked_time(connection, None)
        await _add(connection, tower_id, by.by, by, time, named)


async def listed(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    await towers.get(connection, tower_id)
    query = sa.select(inspections).filter_by(tower_id=tower_id)
    return await page(connection, query, [inspections.c.time, inspections.c.id], request)


async def places_of_damage(connection: AsyncConnection, ids: Sequence[int]) -> list[str]:
    """As the checklists of these inspections name them."""
    query = sa.select(inspections.c.checks).where(inspections.c.id.in_(ids))
    noted = (own for checks in await connection.scalars(query) for own in checks)
    return [*dict.fromkeys(own["place"] for own in noted if own["seen"] == "damage")]


async def _add(
    connection: AsyncConnection,
    tower_id: str,
    recorded_by: str,
    by: SignOff,
    time: datetime,
    named: Mapping[int, Known],
    **scope: object,
) -> Row:
    addition = sa.insert(inspections).values(
        **{"is_of_whole_tower": False, "finding": "sound"} | scope,
        tower_id=tower_id,
        time=time,
        inspector=by.by,
        recorded_by=recorded_by,
        note=by.note,
        named=named,
    )
    row = await one(connection, addition.returning(inspections), "inspection")
    await standings.refresh(connection, tower_id, by)
    return row


async def _checked_time(connection: AsyncConnection, time: datetime | None) -> datetime:
    """One dated ahead would answer for earthquakes that have yet to come."""
    now: datetime = (await connection.execute(sa.func.clock_timestamp().select())).scalar_one()
    if time and time > now + MAX_CLOCK_ERROR:
        raise InputError(f"the inspection is dated {time:%F %R %Z}, which is in the future")
    return min(time or now, now)


async def _known(
    connection: AsyncConnection, tower_id: str, event_ids: Sequence[int], time: datetime
) -> dict[int, Known]:
    for event_id in event_ids:
        event = await events.get(connection, event_id)
        if event["tower_id"] != tower_id:
            raise InputError(f"event {event_id} is not of tower {tower_id!r}")
        if event["is_dated"] and min(event["start_time"], event["created_at"]) > time:
            raise InputError(f"event {event_id} happened after this inspection")
    held = held_by_quakes((await history.load(connection, tower_id)).history) if event_ids else {}
    return {event_id: known_of(held.get(event_id, ())) for event_id in event_ids}


async def _mark_cleared(
    connection: AsyncConnection, named: Mapping[int, Known], by: SignOff, time: datetime
) -> None:
    event = tables.events.c
    change = sa.update(tables.events).where(event.id.in_([n for n in named if named[n]]))
    cleared = {"cleared_at": time, "cleared_by": by.by, "clearance_note": by.note}
    await connection.execute(change.values(cleared_concern=event.concern, **cleared))


async def _close_notices(
    connection: AsyncConnection,
    tower_id: str,
    by: SignOff,
    time: datetime,
    *,
    has_new_baseline: bool,
) -> None:
    alert = tables.alerts.c
    # Shaking whose record may still be on its way stays open: nobody can answer for that yet.
    is_lost = alert.event_id.is_(None) & (alert.updated_at < time - LOST_AFTER)
    answered = (alert.kind == "shaking") & is_lost
    answered |= alerts.is_unconfirmed(tower_id) & (alert.created_at < time)
    if has_new_baseline:
        answered |= alert.kind.in_(("module", "baseline", "drift")) & ~alert.tells_concern
    await alerts.resolve_as(connection, *by, alert.tower_id == tower_id, answered)
