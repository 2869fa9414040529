"""Events and their waveforms. An event is stored together with the job that will analyse it."""

import asyncio
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import baselines, history, jobs, standings, towers
from service.store.rows import NotFoundError, PageRequest, Row, Rows, given, one, page
from service.store.tables import events, is_in_history, may_be_an_earthquake, waveforms
from service.store.waveforms import ENCODING, PackedRecord, unpack
from towerwatch import Record, Tower
from towerwatch.signals.urgency import ground_peak_m_s2
from towerwatch.verdict.description import can_serve, fitted_to
from towerwatch.verdict.findings import Finding, revised

_EVENT = sa.select(events).filter_by(id=given("event_id"))


async def add(
    connection: AsyncConnection,
    tower_id: str,
    packed: PackedRecord,
    source: str,
    *,
    is_one_of_many: bool = False,
    **recorded: object,
) -> tuple[Row, bool]:
    """The event, and whether it is new. The same samples are never stored twice.

    `recorded` holds any further columns. After the last of many, refresh the tower's standing.
    """
    version, record = await towers.lock(connection, tower_id), packed.record
    if known := await with_digest(connection, tower_id, packed.digest, recorded.get("spool_id")):
        return known, False
    addition = insert(events).values(
        **{"tower_version": version} | await _placed(connection, tower_id, record) | recorded,
        tower_id=tower_id,
        source=source,
        digest=packed.digest,
        ranges=packed.ranges,
        start_time=record.start_time or datetime.now(UTC),
        is_dated=record.start_time is not None,
        duration_s=record.duration_s,
        rate_hz=record.rate_hz,
        state="queued",
        run=1,
        failed_attempts=0,
        created_at=sa.func.clock_timestamp(),  # after any inspection that held the lock first
    )
    event = await one(connection, addition.returning(events), "event")
    await connection.execute(insert(waveforms).values(event_id=event["id"], **_samples(packed)))
    tower = await towers.description(connection, tower_id)
    await jobs.queue_first_analysis(
        connection, event, ground_peak_m_s2(record, tower, packed.ranges)
    )
    if not is_one_of_many:
        await standings.refresh(connection, tower_id)
    return event, True


async def _placed(connection: AsyncConnection, tower_id: str, record: Record) -> dict[str, object]:
    """With the baseline of its time, unless the tower had other sensors then."""
    then = await baselines.at(connection, tower_id, record.start_time)
    current = await baselines.current(connection, tower_id)
    if then["setup"] != current["setup"]:
        _, tower = await towers.newest_like(connection, then)
        if not can_serve(await towers.description(connection, tower_id), tower):
            return {"baseline_id": current["id"], "is_pinned": True}
    return {"baseline_id": then["id"]}


def _samples(packed: PackedRecord) -> dict[str, object]:
    names = {"channels": packed.record.channels, "units": packed.record.units}
    errors_s = packed.record.timing_errors_s
    timing = {"timing_errors_s": errors_s if any(errors_s) else None}
    return {**names, **timing, "encoding": ENCODING, "samples": packed.samples}


async def with_digest(
    connection: AsyncConnection, tower_id: str, digest: str, spool_id: object = None
) -> Row | None:
    is_same = (events.c.tower_id == tower_id) & (events.c.digest == digest)
    if spool_id:
        is_same |= events.c.spool_id == spool_id
    return (await connection.execute(sa.select(events).where(is_same))).mappings().first()


async def queue_again(connection: AsyncConnection, event_id: int) -> Row:
    """Ask for a new analysis beside any earlier one, unless one is already waiting."""
    event = await lock(connection, event_id)
    if event["state"] == "queued":
        return event
    await _waveforms(connection, event_id, waveforms.c.event_id)
    return await analyse_anew(connection, event)


async def lengthen(
    connection: AsyncConnection, event: Row, packed: PackedRecord, **recorded: object
) -> Row:
    """Give it these samples, which hold all those that it has, and analyse it anew."""
    longer = sa.update(waveforms).where(waveforms.c.event_id == event["id"])
    await connection.execute(longer.values(_samples(packed)))
    length = {"duration_s": packed.record.duration_s, "rate_hz": packed.record.rate_hz}
    marks = {"digest": packed.digest, "ranges": packed.ranges}
    return await analyse_anew(connection, event, **length, **marks, **recorded)


async def analyse_anew(connection: AsyncConnection, event: Row, **changes: Any) -> Row:
    """With these changes to its columns. Hold the tower's lock."""
    event = await jobs.queue_next_run(connection, event["id"], basis=sa.null(), **changes)
    await standings.refresh(connection, event["tower_id"])
    return event


async def revise(
    connection: AsyncConnection, event: Row, new: Sequence[Finding], **how: Any
) -> tuple[Finding, ...]:
    """Its findings, with these new ones. Hold the tower's lock, and then refresh its standing."""
    findings = revised(history.findings_in(event["findings"]), new, **how)
    await update(connection, event["id"], findings=history.as_document(findings))
    return findings


async def get(connection: AsyncConnection, event_id: int) -> Row:
    return await one(connection, _EVENT, f"event {event_id}", event_id=event_id)


async def lock(connection: AsyncConnection, event_id: int) -> Row:
    """The event as it stands once its tower is locked."""
    await towers.lock(connection, (await get(connection, event_id))["tower_id"])
    return await get(connection, event_id)


async def update(connection: AsyncConnection, event_id: int, **changes: object) -> Row:
    change = sa.update(events).where(events.c.id == event_id).values(changes)
    return await one(connection, change.returning(events), f"event {event_id}")


async def listed(
    connection: AsyncConnection, tower_id: str, request: PageRequest, *, earthquakes: bool = False
) -> Rows:
    query = sa.select(events).where(events.c.tower_id == tower_id)
    query = query.where(may_be_an_earthquake) if earthquakes else query
    return await page(connection, query, [events.c.start_time, events.c.id], request)


async def oldest_queued(connection: AsyncConnection, tower_id: str) -> int | None:
    query = sa.select(events.c.id).filter_by(tower_id=tower_id, state="queued").where(is_in_history)
    oldest: int | None = await connection.scalar(
        query.order_by(*events.c["start_time", "id"]).limit(1)
    )
    return oldest


async def strongest(connection: AsyncConnection, tower_id: str, count: int) -> list[int]:
    """The ids of whole earthquakes that were measured against the current baseline."""
    baseline = await baselines.current(connection, tower_id)
    query = sa.select(events.c.id).filter_by(
        baseline_id=baseline["id"], cause="earthquake", flaws=[]
    )
    query = query.order_by(events.c.pga_m_s2.desc().nulls_last()).limit(count)
    return list(await connection.scalars(query))


async def record_of(connection: AsyncConnection, event_id: int) -> Record:
    row = await _waveforms(connection, event_id, waveforms, events.c.rate_hz, events.c.start_time)
    data = await asyncio.to_thread(unpack, row["samples"], row["encoding"], len(row["channels"]))
    return Record(
        data,
        row["rate_hz"],
        row["channels"],
        row["units"],
        row["start_time"],
        row["timing_errors_s"],
    )


async def record_for(connection: AsyncConnection, event_id: int, tower: Tower) -> Record:
    """With the channels of this description, which may not be the one that it was recorded with."""
    record, event = await as_brought(connection, event_id), await get(connection, event_id)
    recorded_as = await towers.description(connection, tower.id, event["tower_version"])
    is_the_same = recorded_as.channels == tower.channels
    return record if is_the_same else fitted_to(record, recorded_as, tower)


async def as_brought(connection: AsyncConnection, event_id: int) -> Record:
    """Without a date, if it came without one."""
    record, event = await record_of(connection, event_id), await get(connection, event_id)
    return record if event["is_dated"] else record.undated()


def file_name(event: Row, suffix: str) -> str:
    when = f"{event['start_time']:%Y%m%dT%H%M%SZ}" if event["is_dated"] else "undated"
    return f"{event['tower_id']}_{when}_{event['id']}.{suffix}"


async def _waveforms(connection: AsyncConnection, event_id: int, *columns: Any) -> Row:
    query = sa.select(*columns).join_from(waveforms, events).where(events.c.id == event_id)
    if row := (await connection.execute(query)).mappings().first():
        return row
    cause = (await get(connection, event_id))["cause"]
    raise NotFoundError(f"the samples of event {event_id} ({cause}) have expired")
