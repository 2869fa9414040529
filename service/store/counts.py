"""How much is open or waiting. Each row holds its labels and then its count."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.destinations import IS_IN_USE
from service.store.tables import alerts, deliveries, destinations, inline

Counts = Sequence[Sequence[Any]]

_JOBS = sa.text("""
    SELECT wanted, count(id) FROM unnest(ARRAY['todo', 'doing']) AS wanted
    LEFT JOIN procrastinate_jobs ON status::text = wanted GROUP BY wanted
""")


async def open_alerts(connection: AsyncConnection) -> Counts:
    seen = sa.cast(alerts.c.acknowledged_at.is_not(None), sa.Text)
    labels = alerts.c.kind, alerts.c.severity, seen
    query = sa.select(*labels, sa.func.count()).where(alerts.c.resolved_at.is_(None))
    return (await connection.execute(query.group_by(*labels))).all()


async def jobs(connection: AsyncConnection) -> Counts:
    return (await connection.execute(_JOBS)).all()


async def pending_messages(connection: AsyncConnection) -> Counts:
    pending = sa.select(sa.func.count()).where(
        deliveries.c.destination_id == destinations.c.id, deliveries.c.state == inline("pending")
    )
    query = sa.select(destinations.c.id, pending.scalar_subquery()).where(IS_IN_USE)
    return (await connection.execute(query)).all()
