"""Ambient records. Each is stored together with the job that will analyse it."""

import asyncio
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.event import Opening
from service.packing import in_single_precision
from service.store import baselines, hardware, jobs, towers
from service.store.rows import ConflictError, NotFoundError, PageRequest, Row, Rows, one, page
from service.store.tables import ambient_records as records
from service.store.tables import ambient_waveforms as raw
from service.store.tables import events, may_be_an_earthquake
from service.store.waveforms import ENCODING, PackedRecord, pack, unpack
from towerwatch import Baseline, Record
from towerwatch.modal.result import Modes
from towerwatch.trends.ambient import AmbientResult, usual_modes
from towerwatch.trends.series import Series
from towerwatch.waves.signatures import Signature

LATEST = 24
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

_HEADS = [column for column in records.c if column.name not in ("result", "signature")]


def packed(record: Record) -> PackedRecord:
    return pack(in_single_precision(record))


async def add(
    connection: AsyncConnection,
    tower_id: str,
    samples: PackedRecord,
    source: str,
    baseline_id: int | None = None,
) -> tuple[Row, bool]:
    """The record, and whether it is new. It must be dated."""
    record = samples.record
    await towers.lock(connection, tower_id)
    addition = insert(records).values(
        tower_id=tower_id,
        baseline_id=baseline_id
        or (await baselines.at(connection, tower_id, record.start_time))["id"],
        source=source,
        digest=samples.digest,
        start_time=record.start_time,
        duration_s=record.duration_s,
        rate_hz=record.rate_hz,
        state="queued",
    )
    new_id = await connection.scalar(addition.on_conflict_do_nothing().returning(records.c.id))
    if new_id:
        content = {"channels": record.channels, "units": record.units, "samples": samples.samples}
        await connection.execute(insert(raw).values(record_id=new_id, encoding=ENCODING, **content))
        await jobs.queue_aside(connection, jobs.AMBIENT_TASK, tower_id, record_id=new_id)
    same = sa.select(*_HEADS).filter_by(tower_id=tower_id, digest=samples.digest)
    return await one(connection, same, "ambient record"), new_id is not None


async def add_recorded(
    connection: AsyncConnection, opening: Opening, samples: PackedRecord
) -> None:
    tower = opening.tower
    await towers.lock(connection, tower.id)
    time = samples.record.start_time
    baseline = await hardware.baseline_for(connection, tower.id, time, opening.modules)
    await add(connection, tower.id, samples, opening.source, baseline["id"])


async def are_queued(connection: AsyncConnection, baseline_id: int) -> bool:
    waiting = sa.select(records.c.id).filter_by(baseline_id=baseline_id, state="queued")
    return bool(await connection.scalar(sa.select(waiting.exists())))


async def get(connection: AsyncConnection, record_id: int) -> Row:
    query = sa.select(*_HEADS, records.c.result).where(records.c.id == record_id)
    return await one(connection, query, f"ambient record {record_id}")


async def listed(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    query = sa.select(*_HEADS).where(records.c.tower_id == tower_id)
    return await page(connection, query, [records.c.start_time, records.c.id], request)


async def settle(
    connection: AsyncConnection, record_id: int, diagram: object = None, **outcome: object
) -> bool:
    """False if another attempt was first."""
    waiting = sa.update(records).filter_by(id=record_id, state="queued")
    if not await connection.scalar(waiting.values(outcome).returning(records.c.id)):
        return False
    if diagram:
        await connection.execute(
            sa.update(raw).filter_by(record_id=record_id).values(diagram=diagram)
        )
    return True


async def record_of(connection: AsyncConnection, record_id: int) -> Record:
    head, row = await _with_raw(
        connection, record_id, *raw.c["channels", "units", "encoding", "samples"]
    )
    data = await asyncio.to_thread(unpack, row["samples"], row["encoding"], len(row["channels"]))
    return Record(data, head["rate_hz"], row["channels"], row["units"], head["start_time"])


async def diagram_of(connection: AsyncConnection, record_id: int) -> Any:
    head, row = await _with_raw(connection, record_id, raw.c.diagram)
    if row["diagram"] is None:
        why = f"failed: {head['failure']}" if head["failure"] else "is still queued"
        raise NotFoundError(f"the analysis of ambient record {record_id} {why}")
    return row["diagram"]


async def _with_raw(connection: AsyncConnection, record_id: int, *columns: Any) -> tuple[Row, Row]:
    head = await get(connection, record_id)
    found = await connection.execute(sa.select(*columns).where(raw.c.record_id == record_id))
    if row := found.mappings().first():
        return head, row
    raise NotFoundError(f"the samples and poles of ambient record {record_id} have expired")


async def present_modes(connection: AsyncConnection, tower_id: str) -> Modes:
    """The modes of the latest records, and only of those since the last earthquake if any are."""
    baseline = await baselines.current(connection, tower_id)
    query = sa.select(records.c.start_time, records.c.result).filter_by(
        baseline_id=baseline["id"], state="analysed"
    )
    rows = (
        await connection.execute(query.order_by(records.c.start_time.desc()).limit(LATEST))
    ).all()
    shaken = sa.select(sa.func.max(events.c.start_time)).where(
        events.c.tower_id == tower_id, events.c.is_dated, may_be_an_earthquake
    )
    shaken_at = await connection.scalar(shaken) or EPOCH
    rows = [row for row in rows if row.start_time > shaken_at] or rows
    found = usual_modes([AmbientResult.model_validate(row.result) for row in rows])
    if not found.modes:
        raise ConflictError(f"the ambient records of tower {tower_id!r} have shown no mode yet")
    return found


async def wave_baseline(connection: AsyncConnection, baseline_id: int) -> Baseline:
    query = sa.select(records.c.signature).where(
        records.c.baseline_id == baseline_id, records.c.signature.is_not(None)
    )
    stored = await connection.scalars(query.order_by(records.c.id))
    return Baseline(tuple(map(Signature.from_bytes, stored)))


async def series(
    connection: AsyncConnection, baseline_id: int, since_h: float = -np.inf, until_h: float = np.inf
) -> tuple[list[int], Series]:
    """The settled records' ids, and their results. One that failed has a place, and no values."""
    query = sa.select(*records.c["id", "start_time", "sample"]).where(
        records.c.baseline_id == baseline_id,
        records.c.state != "queued",
        records.c.start_time.between(time_of(since_h), time_of(until_h)),
    )
    rows = (await connection.execute(query.order_by(records.c.start_time, records.c.id))).all()
    hours, samples = [hour_of(row.start_time) for row in rows], [row.sample or {} for row in rows]
    return [row.id for row in rows], await asyncio.to_thread(Series.of, hours, samples)


def hour_of(time: datetime) -> float:
    """The clock of a series."""
    return time.timestamp() / 3600


def time_of(hour: float) -> datetime:
    """Held to the years that a record can have."""
    return EPOCH + timedelta(hours=min(max(hour, -700_000), 10_000_000))
