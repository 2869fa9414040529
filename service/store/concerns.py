"""What stands against a tower until it is cleared, however well later events go.

Damage is cleared only by an operator, for one event or by starting a new baseline. A strong
earthquake that could not be judged is also cleared by a later one that agrees with a baseline from
before it.
"""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.alerts import close_shaking, resolve_as
from service.store.rows import ConflictError, Row
from service.store.tables import alerts, baseline_members, baselines, events, trends
from towerwatch.core.status import DAMAGED, SEVERITY, Status, worst


def last_vouched(tower_id: sa.ColumnElement[str] | str) -> sa.Select[*tuple[Any, ...]]:
    """The id of the last baseline that an operator started, or 0."""
    return sa.select(sa.func.coalesce(sa.func.max(baselines.c.id), 0)).where(
        baselines.c.tower_id == tower_id, baselines.c.started_by.is_not(None)
    )


def gravest(tower_id: sa.ColumnElement[str] | str) -> sa.Select[*tuple[Any, ...]]:
    """A baseline that a changed tower file started clears nothing: a new sensor mends no crack."""
    vouched = last_vouched(tower_id).correlate_except(baselines).scalar_subquery()
    rank = sa.case({status: n for n, status in enumerate(SEVERITY)}, value=events.c.concern)
    return (
        sa.select(
            events.c.id, events.c.concern.label("status"), events.c.concern_summary.label("summary")
        )
        .where(
            events.c.tower_id == tower_id,
            events.c.concern.is_not(None),
            events.c.baseline_id >= vouched,
        )
        .order_by(rank.desc(), events.c.id.desc())
        .limit(1)
    )


def trend(tower_id: sa.ColumnElement[str]) -> sa.Select[*tuple[Any, ...]]:
    """A drop that still stands, or else the trend of the current baseline."""
    vouched = last_vouched(tower_id).correlate_except(baselines).scalar_subquery()
    newest = sa.select(sa.func.max(baselines.c.id)).where(baselines.c.tower_id == tower_id)
    is_current = trends.c.baseline_id == newest.correlate_except(baselines).scalar_subquery()
    return (
        sa.select(*trends.c["state", "summary", "is_dropping", "is_in_doubt", "as_of"])
        .where(trends.c.tower_id == tower_id)
        .where(is_current | (trends.c.is_dropping & (trends.c.baseline_id >= vouched)))
        .order_by(trends.c.is_dropping.desc(), trends.c.baseline_id.desc())
        .limit(1)
    )


async def is_damaged(connection: AsyncConnection, tower_id: str) -> bool:
    concern = (await connection.execute(gravest(tower_id))).first()
    return concern is not None and concern.status in DAMAGED


async def update(
    connection: AsyncConnection, event: Row, status: Status | None, summary: str
) -> None:
    """A new run replaces the event's doubt, but never takes back its damage.

    Nor does it undo a clearance, unless it finds worse than what was cleared.
    """
    if (cleared := event["cleared_concern"]) and worst([status, cleared]) == cleared:
        status = None
    if event["concern"] in DAMAGED and worst([status, event["concern"]]) != status:
        return
    change = sa.update(events).where(events.c.id == event["id"])
    await connection.execute(change.values(concern=status, concern_summary=status and summary))


async def clear(connection: AsyncConnection, event: Row, by: str, note: str) -> None:
    """An operator answers for what this event showed or left in doubt. Hold the tower's lock."""
    if not event["concern"]:
        raise ConflictError(f"event {event['id']} holds nothing against its tower")
    cleared = {"cleared_at": sa.func.now(), "cleared_by": by, "clearance_note": note}
    change = sa.update(events).where(events.c.id == event["id"])
    change = change.values(cleared_concern=event["concern"])
    await connection.execute(change.values(concern=None, concern_summary=None, **cleared))
    await resolve_as(connection, by, note, alerts.c.event_id == event["id"])


async def dispel_doubts(connection: AsyncConnection, sound: Row) -> None:
    """After an event that agreed with its baseline."""
    first_learnt = (
        sa.select(sa.func.min(events.c.start_time))
        .join(baseline_members, baseline_members.c.event_id == events.c.id)
        .where(baseline_members.c.baseline_id == sound["baseline_id"])
    )
    since = await connection.scalar(first_learnt)
    doubted = sa.update(events).where(
        events.c.tower_id == sound["tower_id"],
        events.c.concern == "inconclusive",
        events.c.start_time.between(since, sound["start_time"]),
    )
    cleared = doubted.values(concern=None, concern_summary=None).returning(events.c.id)
    await close_shaking(connection, list(await connection.scalars(cleared)))
