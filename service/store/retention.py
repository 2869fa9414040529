"""Removes bulky data that has served its purpose. Events, results and earthquakes' samples stay."""

from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.tables import (
    analyses,
    deliveries,
    disks,
    events,
    may_be_an_earthquake,
    waveforms,
)


async def expire(connection: AsyncConnection, keep_days: float) -> None:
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
