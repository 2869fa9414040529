"""Finds the stored event of which a record is another copy."""

import asyncio
from contextlib import suppress
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import events, tables
from service.store.rows import NotFoundError, Row
from service.store.waveforms import PackedRecord
from towerwatch.signals.likeness import Copy, copy_of, range_misfit

MOST_COMPARED = 12


async def find(
    connection: AsyncConnection, tower_id: str, packed: PackedRecord
) -> tuple[Row, Copy] | None:
    """Hold the tower's lock."""
    if same := await events.with_digest(connection, tower_id, packed.digest):
        return same, Copy()
    for event_id in await _likeliest(connection, tower_id, packed):
        with suppress(NotFoundError):  # the samples of bells, wind and knocks expire
            stored = await events.as_brought(connection, event_id)
            if copy := await asyncio.to_thread(copy_of, stored, packed.record):
                return await events.get(connection, event_id), copy
    return None


async def _likeliest(connection: AsyncConnection, tower_id: str, packed: PackedRecord) -> list[int]:
    """Those of the same time first, and then those whose channels have much the same ranges."""
    event, record = tables.events.c, packed.record
    overlaps: sa.ColumnElement[bool] = sa.false()
    if record.start_time:
        end = event.start_time + event.duration_s * sa.literal(timedelta(seconds=1))
        begins_in_time = event.start_time < record.start_time + timedelta(seconds=record.duration_s)
        overlaps = event.is_dated & begins_in_time & (end > record.start_time)
    query = sa.select(event.id, event.ranges, event.duration_s, overlaps.label("overlaps"))
    query = query.where(event.tower_id == tower_id, tables.may_be_an_earthquake | overlaps)
    ranked = []
    for row in await connection.execute(query):
        if row.ranges is None:  # stored by an earlier release
            misfit = 0.0 if abs(row.duration_s - record.duration_s) < 0.1 else None
        else:
            misfit = range_misfit(row.ranges, packed.ranges)
        if row.overlaps or misfit is not None:
            ranked.append((not row.overlaps, 1.0 if misfit is None else misfit, -row.id))
    return [-negated for *_, negated in sorted(ranked)[:MOST_COMPARED]]
