"""What happened to each tower in a calendar month of UTC, and when its report is due."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import Row
from service.store.tables import daemons, deliveries, destinations, events, gaps, towers
from service.store.towers import SILENT_AFTER

Span = tuple[datetime, datetime]


@dataclass(frozen=True)
class Uptime:
    share: float
    interruptions: int


def month_before(moment: datetime) -> date:
    """
    >>> month_before(datetime(2026, 1, 1, tzinfo=UTC))
    datetime.date(2025, 12, 1)
    """
    return (moment.astimezone(UTC).date().replace(day=1) - timedelta(days=1)).replace(day=1)


def span_of(month: date) -> Span:
    start = datetime(month.year, month.month, 1, tzinfo=UTC)
    return start, (start + timedelta(days=31)).replace(day=1)


async def queue_reports(connection: AsyncConnection, now: datetime) -> None:
    """Last month's, once, for each destination that existed in it. A late start still sends it."""
    month, to, sent = month_before(now), destinations.c, deliveries.c
    is_owed = to.reported_month.is_(None) | (to.reported_month < month)
    is_wanted = to.wants_monthly_report, to.removed_at.is_(None), to.created_at < span_of(month)[1]
    noted = sa.update(destinations).where(is_owed, *is_wanted).values(reported_month=month)
    if ids := list(await connection.scalars(noted.returning(to.id))):
        recipient = sa.func.generate_series(1, to.recipients)
        rows = sa.select(to.id, sa.literal("monthly"), sa.literal(month), recipient)
        columns = [sent.destination_id, sent.occasion, sent.month, sent.recipient]
        await connection.execute(
            sa.insert(deliveries).from_select(columns, rows.where(to.id.in_(ids)))
        )


async def earthquakes(connection: AsyncConnection, month: date) -> dict[str, list[Row]]:
    """By tower, the strongest first."""
    event, (start, end) = events.c, span_of(month)
    is_earthquake = event.cause.is_(None) | (event.cause == "earthquake")
    query = sa.select(events).where(is_earthquake, event.is_dated)
    query = query.where(event.start_time >= start, event.start_time < end)
    found = defaultdict(list)
    for row in (
        await connection.execute(query.order_by(event.pga_m_s2.desc(), event.id))
    ).mappings():
        found[row["tower_id"]].append(row)
    return found


async def uptimes(connection: AsyncConnection, month: date, now: datetime) -> dict[str, Uptime]:
    """Of the towers that have a daemon, since each was registered."""
    start, end = span_of(month)
    end = min(end, now)
    missing: dict[str, list[Span]] = defaultdict(list)
    overlaps = gaps.c.start_time < end, sa.func.coalesce(gaps.c.end_time, end) > start
    for gap in await connection.execute(sa.select(gaps).where(*overlaps)):
        missing[gap.tower_id].append((gap.start_time, gap.end_time or end))
    query = sa.select(towers.c.created_at, *daemons.c["tower_id", "reported_at", "first_sample_at"])
    found = {}
    for row in await connection.execute(query.join_from(towers, daemons)):
        own, since = missing[row.tower_id], max(start, row.created_at)
        if row.first_sample_at is None or row.first_sample_at - row.created_at > SILENT_AFTER:
            own.append((row.created_at, row.first_sample_at or end))
        if now - row.reported_at > SILENT_AFTER:
            own.append((row.reported_at, end))
        if since < end:
            lost = _merged(own, since, end)
            lost_s = sum((stop - begin).total_seconds() for begin, stop in lost)
            found[row.tower_id] = Uptime(1 - lost_s / (end - since).total_seconds(), len(lost))
    return found


def _merged(spans: Iterable[Span], start: datetime, end: datetime) -> Sequence[Span]:
    merged: list[Span] = []
    for begin, stop in sorted((max(begin, start), min(stop, end)) for begin, stop in spans):
        if merged and begin <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], stop)
        elif begin < stop:
            merged.append((begin, stop))
    return merged
