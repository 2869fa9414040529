"""Alerts. An event raises each kind and severity at most once."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import alerts


async def add(
    connection: AsyncConnection, event: Row, kind: str, severity: str, message: str
) -> None:
    alert = insert(alerts).values(
        tower_id=event["tower_id"],
        event_id=event["id"],
        kind=kind,
        severity=severity,
        message=message,
    )
    await connection.execute(alert.on_conflict_do_nothing())


async def get(connection: AsyncConnection, alert_id: int) -> Row:
    return await one(
        connection, sa.select(alerts).where(alerts.c.id == alert_id), f"alert {alert_id}"
    )


async def acknowledge(connection: AsyncConnection, alert_id: int, by: str, note: str | None) -> Row:
    """The first acknowledgement stands."""
    await connection.execute(
        sa.update(alerts)
        .where(alerts.c.id == alert_id, alerts.c.acknowledged_at.is_(None))
        .values(acknowledged_at=sa.func.now(), acknowledged_by=by, note=note)
    )
    return await get(connection, alert_id)


async def listed(
    connection: AsyncConnection,
    request: PageRequest,
    tower_id: str | None = None,
    acknowledged: bool | None = None,
) -> Rows:
    query = sa.select(alerts)
    if tower_id is not None:
        query = query.where(alerts.c.tower_id == tower_id)
    if acknowledged is not None:
        query = query.where(alerts.c.acknowledged_at.is_not(None) == acknowledged)
    return await page(connection, query, [alerts.c.id], request)
