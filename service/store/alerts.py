"""Alerts. Every change goes through here, so that its messages join the same transaction."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, get_args

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import outbox
from service.store.rows import ConflictError, PageRequest, Query, Row, Rows, one, page
from service.store.tables import alerts, inline
from towerwatch.core.status import INSISTENT, is_louder
from towerwatch.verdict.history import OutageKind

OF_HEALTH = (
    "silent", "device", "blind", "gaps", "sensor", "hardware", "clock", "spool", "disk", "queue",
    "delivery",
)  # fmt: skip
KINDS = (
    "damage",
    "foundation",
    "rocking",
    "analysis",
    "description",
    "drift",
    "shaking",
    "module",
    "baseline",
    *OF_HEALTH,
)
REMINDER_LOCK = 0x72656D696E64

_IS_OPEN = alerts.c.resolved_at.is_(None)
_IS_UNSEEN = alerts.c.acknowledged_at.is_(None)


async def raise_new(connection: AsyncConnection, **values: Any) -> None:
    alert = sa.insert(alerts).values(values).returning(alerts.c.id)
    await outbox.add(connection, list(await connection.scalars(alert)), "raised")


async def put(connection: AsyncConnection, kind: str, subject: str, **values: Any) -> None:
    """Raise the one alert on this subject, or bring it up to date. Hold the tower's lock."""
    same = alerts.c.kind == kind, alerts.c.subject == subject
    was = (await connection.execute(sa.select(alerts).where(*same))).first()
    if was is None:
        await raise_new(connection, kind=kind, subject=subject, **values)
        return
    reopened = dict.fromkeys(("resolved_at", "resolved_by", "resolution_note"))
    values["is_quiet"] = was.is_quiet and values.get("is_quiet", False)
    await change(connection, *same, **reopened, **values)
    if was.resolved_at or is_louder(values["severity"], was.severity):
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
    connection: AsyncConnection,
    by: str,
    note: str | None,
    *which: sa.ColumnElement[bool],
    is_news: bool = True,
) -> None:
    """Whoever resolves an alert has seen it too."""
    await change(
        connection, _IS_OPEN, _IS_UNSEEN, *which, acknowledged_at=sa.func.now(), acknowledged_by=by
    )
    await resolve(connection, *which, is_news=is_news, resolved_by=by, resolution_note=note)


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


def is_insistent() -> sa.ColumnElement[bool]:
    return _IS_OPEN & _IS_UNSEEN & alerts.c.severity.in_(INSISTENT)


async def remind(connection: AsyncConnection, every_s: float) -> None:
    """Of the alarms that nobody has acknowledged. When one is due, so are its tower's others."""
    if not await connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(REMINDER_LOCK))):
        return
    last_told = sa.func.coalesce(alerts.c.reminded_at, alerts.c.created_at)
    is_due = last_told < outbox.from_now(-every_s)
    due_towers = sa.select(alerts.c.tower_id).where(is_insistent(), is_due).correlate(None)
    due = sa.select(alerts.c.id).where(is_insistent(), is_due | alerts.c.tower_id.in_(due_towers))
    marked = sa.update(alerts).where(alerts.c.id.in_(due.with_for_update(skip_locked=True)))
    marked = marked.values(reminded_at=sa.func.now()).returning(alerts.c.id)
    await outbox.add(connection, list(await connection.scalars(marked)), "reminder")


async def unanswered(connection: AsyncConnection, tower_id: str, to: Row) -> Sequence[Row]:
    """A tower's alarms that nobody has acknowledged, of the kinds that a destination wants."""
    query = sa.select(alerts).where(is_insistent(), alerts.c.tower_id == tower_id)
    if kinds := to["alert_kinds"]:
        query = query.where(alerts.c.kind.in_(kinds) | alerts.c.also_kind.in_(kinds))
    return (await connection.execute(query.order_by(alerts.c.id))).mappings().all()


async def unresolved(connection: AsyncConnection, kinds: Sequence[str]) -> Sequence[Row]:
    query = sa.select(alerts).where(_IS_OPEN, alerts.c.kind.in_(kinds))
    return (await connection.execute(query)).mappings().all()


async def changed_since(connection: AsyncConnection, moment: datetime) -> Sequence[Row]:
    query = sa.select(alerts).where(alerts.c.updated_at > moment).order_by(alerts.c.updated_at)
    return (await connection.execute(query)).mappings().all()


def outages(tower_id: sa.ColumnElement[str]) -> Query:
    """The faults that could hide an earthquake, as JSON. No person can close their alerts."""
    each = sa.func.jsonb_build_object("kind", alerts.c.kind, "since", alerts.c.created_at)
    return sa.select(sa.func.jsonb_agg(each, type_=JSONB)).where(
        alerts.c.tower_id == tower_id,
        _IS_OPEN,
        alerts.c.event_id.is_(None),
        alerts.c.kind.in_(get_args(OutageKind)),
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
    kind: str | None = None,
    event_id: int | None = None,
    among: Sequence[str] | None = None,
    **equal: object,
) -> Rows:
    """A filter that is None lets all through."""
    query = sa.select(alerts).filter_by(**{k: v for k, v in equal.items() if v is not None})
    if among is not None:
        query = query.where(alerts.c.tower_id.in_(among))
    if kind is not None:
        query = query.where((alerts.c.kind == kind) | (alerts.c.also_kind == kind))
    if event_id is not None:
        query = query.where(
            (alerts.c.event_id == event_id) | alerts.c.event_ids.contains([event_id])
        )
    for is_over, lasts in ((acknowledged, _IS_UNSEEN), (resolved, _IS_OPEN)):
        if is_over is not None:
            query = query.where(~lasts if is_over else lasts)
    return await page(connection, query, [alerts.c.id], request)


async def unseen_by_tower(connection: AsyncConnection) -> dict[str, int]:
    """The number of open warnings and alarms that nobody has acknowledged."""
    counts = sa.select(alerts.c.tower_id, sa.func.count()).group_by(alerts.c.tower_id)
    rows = await connection.execute(counts.where(_IS_OPEN, _IS_UNSEEN, alerts.c.severity != "info"))
    return dict(rows.all())


async def of_the_service(connection: AsyncConnection) -> Sequence[Row]:
    query = sa.select(alerts).where(_IS_OPEN, alerts.c.tower_id.is_(None)).order_by(alerts.c.id)
    return (await connection.execute(query)).mappings().all()


def is_unconfirmed(tower_id: sa.ColumnElement[str] | str) -> sa.ColumnElement[bool]:
    """Of the open alerts about damage that was found after the inspection that answers for it."""
    is_about_one = (alerts.c.kind == inline("baseline")) & alerts.c.event_id.is_not(None)
    return (alerts.c.tower_id == tower_id) & _IS_OPEN & is_about_one
