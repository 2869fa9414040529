"""Events and their waveforms. An event is stored together with the job that will analyse it."""

import asyncio
from datetime import UTC, datetime, timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import baselines, jobs, towers
from service.store.rows import NotFoundError, PageRequest, Row, Rows, one, page
from service.store.tables import events, may_be_an_earthquake, waveforms
from service.store.waveforms import ENCODING, PackedRecord, unpack
from towerwatch import InputError, Record, Tower
from towerwatch.signals.checks import check_record

MAX_CLOCK_ERROR = timedelta(minutes=10)


def check_outside_record(record: Record, tower: Tower) -> None:
    """For uploads and replays. One dated ahead would stay the tower's latest event."""
    check_record(record, tower)
    if record.start_time and record.start_time > datetime.now(UTC) + MAX_CLOCK_ERROR:
        raise InputError(
            f"the record is dated {record.start_time:%F %R} UTC, which is in the future"
        )


async def add(
    connection: AsyncConnection,
    tower_id: str,
    packed: PackedRecord,
    source: str,
    **recorded: object,
) -> tuple[Row, bool]:
    """The event, and whether it is new. The same samples are never stored twice.

    `recorded` holds any further columns.
    """
    version, record = await towers.lock(connection, tower_id), packed.record
    if known := await with_digest(connection, tower_id, packed.digest, recorded.get("spool_id")):
        return known, False
    baseline = await baselines.current(connection, tower_id)
    addition = insert(events).values(
        **{"tower_version": version, "baseline_id": baseline["id"]} | recorded,
        tower_id=tower_id,
        source=source,
        digest=packed.digest,
        start_time=record.start_time or datetime.now(UTC),
        is_dated=record.start_time is not None,
        duration_s=record.duration_s,
        rate_hz=record.rate_hz,
        state="queued",
        run=1,
        failed_attempts=0,
    )
    event = await one(connection, addition.returning(events), "event")
    await connection.execute(
        insert(waveforms).values(
            event_id=event["id"],
            channels=record.channels,
            units=record.units,
            encoding=ENCODING,
            samples=packed.samples,
        )
    )
    await jobs.queue_analysis(connection, event)
    return event, True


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
    return await _queue_next_run(connection, event)


async def lengthen(
    connection: AsyncConnection, event: Row, packed: PackedRecord, **recorded: object
) -> Row:
    """Give it these samples, which begin with those that it has, and analyse it anew."""
    longer = sa.update(waveforms).where(waveforms.c.event_id == event["id"])
    await connection.execute(longer.values(encoding=ENCODING, samples=packed.samples))
    length = {"digest": packed.digest, "duration_s": packed.record.duration_s}
    return await _queue_next_run(connection, event, **length, **recorded)


async def _queue_next_run(connection: AsyncConnection, event: Row, **changes: object) -> Row:
    again = {"state": "queued", "run": event["run"] + 1, "failed_attempts": 0, "failure": None}
    event = await update(connection, event["id"], **again, **changes)
    await jobs.queue_analysis(connection, event)
    return event


async def get(connection: AsyncConnection, event_id: int) -> Row:
    return await one(
        connection, sa.select(events).where(events.c.id == event_id), f"event {event_id}"
    )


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
    return Record(data, row["rate_hz"], row["channels"], row["units"], row["start_time"])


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
