"""Removes bulky data that has served its purpose. Events, results and earthquakes' samples stay."""

from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import parcels, photographs
from service.store.tables import (
    ambient_records,
    ambient_waveforms,
    analyses,
    deliveries,
    disks,
    events,
    may_be_an_earthquake,
    waveforms,
)


async def expire(connection: AsyncConnection, keep_days: float, ambient_days: float = 7) -> None:
    await _expire_ambient(connection, ambient_days)
    await parcels.expire(connection)
    await photographs.expire(connection)
    long_ago = sa.func.now() - timedelta(days=keep_days)
    not_earthquakes = sa.select(events.c.id).where(
        ~may_be_an_earthquake, events.c.state == "analysed", events.c.created_at < long_ago
    )
    await connection.execute(sa.delete(waveforms).where(waveforms.c.event_id.in_(not_earthquakes)))
    later = analyses.alias()
    is_superseded = sa.exists().where(
        later.c.event_id == analyses.c.event_id,
        later.c.run > analyses.c.run,
        later.c.created_at < long_ago,
    )
    curves = sa.update(analyses).where(is_superseded)
    await connection.execute(
        curves.where(analyses.c.impulse_responses != []).values(impulse_responses=[])
    )
    routine = deliveries.c.occasion.in_(("reminder", "test")), deliveries.c.state != "pending"
    await connection.execute(
        sa.delete(deliveries).where(*routine, deliveries.c.created_at < long_ago)
    )
    await connection.execute(sa.delete(disks).where(disks.c.reported_at < long_ago))


async def _expire_ambient(connection: AsyncConnection, keep_days: float) -> None:
    """While a disk is low they go at once, to leave room for an earthquake."""
    is_lately = disks.c.reported_at > sa.func.now() - timedelta(hours=1)
    is_disk_low = sa.exists().where(is_lately, disks.c.free_bytes < disks.c.least_bytes)
    record = ambient_records.c
    await connection.execute(
        sa.delete(ambient_waveforms).where(
            ambient_waveforms.c.record_id == record.id,
            record.state != "queued",
            is_disk_low | (record.created_at < sa.func.now() - timedelta(days=keep_days)),
        )
    )
