"""Alerts. An event raises each kind and severity at most once."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import alerts


async def add(
    connection: AsyncConnection, event: Row, kind: str, severity: str, message: str
) -> None:
    """An event from an archive raises none. What it shows still stands against its tower."""
    if event["is_historic"]:
        return
    alert = insert(alerts).values(
        tower_id=event["tower_id"],
        event_id=event["id"],
        kind=kind,
        severity=severity,
        message=message,
    )
    await connection.execute(alert.on_conflict_do_nothing())


async def put(connection: AsyncConnection, kind: str, subject: str, **values: Any) -> None:
    """Raise the one alert on this subject, or bring it up to date. Hold the tower's lock."""
    same = alerts.c.kind == kind, alerts.c.subject == subject
    if not (await connection.execute(sa.update(alerts).where(*same).values(values))).rowcount:
        await connection.execute(insert(alerts).values(kind=kind, subject=subject, **values))


async def resolve(connection: AsyncConnection, *which: sa.ColumnElement[bool], **also: Any) -> None:
    still_open = sa.update(alerts).where(alerts.c.resolved_at.is_(None), *which)
    await connection.execute(still_open.values(resolved_at=sa.func.now(), **also))


async def close_shaking(connection: AsyncConnection, event_ids: Sequence[int]) -> None:
    """Once it is known what those earthquakes did."""
    await resolve(connection, alerts.c.kind == "shaking", alerts.c.event_id.in_(event_ids))


async def unresolved(connection: AsyncConnection, kinds: Sequence[str]) -> Sequence[Row]:
    query = sa.select(alerts).where(alerts.c.resolved_at.is_(None), alerts.c.kind.in_(kinds))
    return (await connection.execute(query)).mappings().all()


def blinding(tower_id: sa.ColumnElement[str]) -> sa.Select[*tuple[Any, ...]]:
    """The open alert, if any, that says that an earthquake may have gone unrecorded."""
    return (
        sa.select(alerts.c.kind)
        .where(
            alerts.c.tower_id == tower_id,
            alerts.c.resolved_at.is_(None),
            alerts.c.event_id.is_(None),
            alerts.c.kind.in_(("shaking", "silent", "device", "blind", "spool")),
        )
        .order_by(alerts.c.id.desc())
        .limit(1)
    )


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
    kind: str | None = None,
    resolved: bool | None = None,
) -> Rows:
    query = sa.select(alerts)
    if tower_id is not None:
        query = query.where(alerts.c.tower_id == tower_id)
    if acknowledged is not None:
        query = query.where(alerts.c.acknowledged_at.is_not(None) == acknowledged)
    if kind is not None:
        query = query.where(alerts.c.kind == kind)
    if resolved is not None:
        query = query.where(alerts.c.resolved_at.is_not(None) == resolved)
    return await page(connection, query, [alerts.c.id], request)
