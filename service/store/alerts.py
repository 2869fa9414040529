"""Alerts. Every change goes through here, so that its messages join the same transaction."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import outbox
from service.store.rows import ConflictError, PageRequest, Row, Rows, one, page
from service.store.tables import alerts

OF_HEALTH = (
    "silent", "device", "blind", "gaps", "sensor", "clock", "spool", "disk", "queue", "delivery",
)  # fmt: skip
KINDS = ("damage", "foundation", "rocking", "drift", "analysis", "shaking", "module", *OF_HEALTH)

_IS_OPEN = alerts.c.resolved_at.is_(None)
_IS_UNSEEN = alerts.c.acknowledged_at.is_(None)


async def raise_new(connection: AsyncConnection, **values: Any) -> None:
    """An event raises each kind and severity at most once."""
    alert = insert(alerts).values(values).on_conflict_do_nothing().returning(alerts.c.id)
    await outbox.add(connection, list(await connection.scalars(alert)), "raised")


async def add(
    connection: AsyncConnection, event: Row, kind: str, severity: str, message: str
) -> None:
    """An event from an archive raises none. What it shows still stands against its tower."""
    if not event["is_historic"]:
        about = {"tower_id": event["tower_id"], "event_id": event["id"]}
        await raise_new(connection, **about, kind=kind, severity=severity, message=message)


async def put(connection: AsyncConnection, kind: str, subject: str, **values: Any) -> None:
    """Raise the one alert on this subject, or bring it up to date. Hold the tower's lock."""
    same = alerts.c.kind == kind, alerts.c.subject == subject
    was = (await connection.execute(sa.select(alerts).where(*same))).first()
    if was is None:
        await raise_new(connection, kind=kind, subject=subject, **values)
        return
    reopened = dict.fromkeys(("resolved_at", "resolved_by", "resolution_note"))
    await change(connection, *same, **reopened, **values)
    rank = outbox.SEVERITIES.index
    if was.resolved_at or rank(values["severity"]) > rank(was.severity):
        await outbox.add(connection, [was.id], "raised")


async def change(
    connection: AsyncConnection, *which: sa.ColumnElement[bool], **values: Any
) -> list[int]:
    changed = sa.update(alerts).where(*which).values(updated_at=sa.func.clock_timestamp(), **values)
    return list(await connection.scalars(changed.returning(alerts.c.id)))


async def resolve(
    connection: AsyncConnection, *which: sa.ColumnElement[bool], is_news: bool = True, **also: Any
) -> None:
    closed = await change(connection, _IS_OPEN, *which, resolved_at=sa.func.now(), **also)
    await outbox.add(connection, closed, "resolved", is_news=is_news)


async def resolve_as(
    connection: AsyncConnection, by: str, note: str | None, *which: sa.ColumnElement[bool]
) -> None:
    """Whoever resolves an alert has seen it too."""
    await change(
        connection, _IS_OPEN, _IS_UNSEEN, *which, acknowledged_at=sa.func.now(), acknowledged_by=by
    )
    await resolve(connection, *which, resolved_by=by, resolution_note=note)


async def close_shaking(
    connection: AsyncConnection, event_ids: Sequence[int], *, is_news: bool = True
) -> None:
    """Once it is known what those earthquakes did."""
    shaking = alerts.c.kind == "shaking", alerts.c.event_id.in_(event_ids)
    await resolve(connection, *shaking, is_news=is_news)


async def leave_in_doubt(connection: AsyncConnection, event_id: int) -> None:
    """Those who were told of the shaking are waiting for its verdict."""
    shaking = alerts.c.kind == "shaking", alerts.c.event_id == event_id
    await outbox.add(connection, await change(connection, _IS_OPEN, *shaking), "undecided")


async def acknowledge(connection: AsyncConnection, alert_id: int, by: str, note: str | None) -> Row:
    """The first acknowledgement stands."""
    seen = {"acknowledged_at": sa.func.now(), "acknowledged_by": by, "note": note}
    changed = await change(connection, alerts.c.id == alert_id, _IS_UNSEEN, **seen)
    await outbox.add(connection, changed, "acknowledged")
    return await get(connection, alert_id)


def closes_itself(kind: str, event_id: int | None) -> bool:
    """Closing one of these by hand would make a tower that nobody watches look well."""
    return kind in OF_HEALTH or (kind == "shaking" and event_id is None)


async def resolve_by_hand(
    connection: AsyncConnection, alert_id: int, by: str, note: str | None
) -> Row:
    """The first resolution stands."""
    alert = await get(connection, alert_id)
    if not alert["resolved_at"] and closes_itself(alert["kind"], alert["event_id"]):
        raise ConflictError(
            f"alert {alert_id} closes by itself when its cause has gone; acknowledge it instead"
        )
    await resolve_as(connection, by, note, alerts.c.id == alert_id)
    return await get(connection, alert_id)


async def remind(connection: AsyncConnection, every_s: float) -> None:
    """Of each alarm that nobody has acknowledged."""
    last_told = sa.func.coalesce(alerts.c.reminded_at, alerts.c.created_at)
    due = sa.select(alerts.c.id).where(
        _IS_OPEN, _IS_UNSEEN, alerts.c.severity == "alarm", last_told < outbox.from_now(-every_s)
    )
    marked = sa.update(alerts).where(alerts.c.id.in_(due.with_for_update(skip_locked=True)))
    marked = marked.values(reminded_at=sa.func.now()).returning(alerts.c.id)
    await outbox.add(connection, list(await connection.scalars(marked)), "reminder")


async def unresolved(connection: AsyncConnection, kinds: Sequence[str]) -> Sequence[Row]:
    query = sa.select(alerts).where(_IS_OPEN, alerts.c.kind.in_(kinds))
    return (await connection.execute(query)).mappings().all()


async def changed_since(connection: AsyncConnection, moment: datetime) -> Sequence[Row]:
    query = sa.select(alerts).where(alerts.c.updated_at > moment).order_by(alerts.c.updated_at)
    return (await connection.execute(query)).mappings().all()


def blinding(tower_id: sa.ColumnElement[str]) -> sa.Select[*tuple[Any, ...]]:
    """The open alert, if any, that says that an earthquake may have gone unrecorded."""
    return (
        sa.select(alerts.c.kind)
        .where(
            alerts.c.tower_id == tower_id,
            _IS_OPEN,
            alerts.c.event_id.is_(None),
            alerts.c.kind.in_(("shaking", "silent", "device", "blind", "spool")),
        )
        .order_by(alerts.c.created_at.desc(), alerts.c.id.desc())
        .limit(1)
    )


def predicting(tower_id: sa.ColumnElement[str]) -> sa.Select[*tuple[Any, ...]]:
    """The event of the gravest open alert, if any, that a part may have come loose."""
    return (
        sa.select(alerts.c.event_id)
        .where(alerts.c.tower_id == tower_id, _IS_OPEN, alerts.c.kind == "rocking")
        .where(alerts.c.severity != "info")
        .order_by(alerts.c.severity != "alarm", alerts.c.id.desc())
        .limit(1)
    )


async def get(connection: AsyncConnection, alert_id: int) -> Row:
    return await one(
        connection, sa.select(alerts).where(alerts.c.id == alert_id), f"alert {alert_id}"
    )


async def listed(
    connection: AsyncConnection,
    request: PageRequest,
    acknowledged: bool | None = None,
    resolved: bool | None = None,
    **equal: object,
) -> Rows:
    """A filter that is None lets all through."""
    query = sa.select(alerts).filter_by(**{k: v for k, v in equal.items() if v is not None})
    for is_over, lasts in ((acknowledged, _IS_UNSEEN), (resolved, _IS_OPEN)):
        if is_over is not None:
            query = query.where(~lasts if is_over else lasts)
    return await page(connection, query, [alerts.c.id], request)
