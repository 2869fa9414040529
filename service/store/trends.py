"""What has been learnt of each baseline's ambient records, and the alerts on its drifts."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, concerns, tables
from service.store.ambient import hour_of, time_of
from service.store.rows import Row
from service.store.tables import events, trends
from towerwatch import Tower
from towerwatch.core.status import DAMAGED
from towerwatch.modal.tracking import Track
from towerwatch.trends.drift import Drift
from towerwatch.trends.watch import Trend

NEWS_FOR = timedelta(days=7)


async def load(connection: AsyncConnection, baseline_id: int) -> tuple[Trend, list[Track]]:
    row = (await connection.execute(sa.select(trends).filter_by(baseline_id=baseline_id))).first()
    if row is None:
        return Trend(), []
    return Trend.model_validate(row.document), list(map(Track.model_validate, row.tracks))


async def as_of(connection: AsyncConnection, baseline_id: int) -> datetime | None:
    query = sa.select(trends.c.as_of).filter_by(baseline_id=baseline_id)
    latest: datetime | None = await connection.scalar(query)
    return latest


async def sound_until_h(connection: AsyncConnection, tower_id: str) -> float:
    """Nothing is learnt from the time after damage that has not been cleared."""
    first = await connection.scalar(
        sa.select(sa.func.min(events.c.start_time)).where(
            events.c.tower_id == tower_id,
            events.c.concern.in_(DAMAGED),
            events.c.baseline_id >= concerns.last_vouched(tower_id).scalar_subquery(),
        )
    )
    return hour_of(first) if first else float("inf")


async def keep_tracks(connection: AsyncConnection, record: Row, tracks: Sequence[Track]) -> None:
    await _put(connection, record, tracks=[track.model_dump() for track in tracks])


async def _put(connection: AsyncConnection, record: Row, **changes: object) -> None:
    keys = {"baseline_id": record["baseline_id"], "tower_id": record["tower_id"]}
    first = keys | {"tracks": []} | _columns(Trend(), record["start_time"]) | changes
    await connection.execute(
        insert(trends).values(first).on_conflict_do_update(trends.primary_key, set_=changes)
    )


def _columns(trend: Trend, as_of: datetime) -> dict[str, object]:
    return {
        "state": trend.state,
        "summary": trend.summary,
        "is_dropping": bool(trend.running and trend.running.is_drop),
        "is_in_doubt": trend.is_sinking,
        "as_of": as_of,
        "document": trend.model_dump(mode="json"),
    }


async def keep(
    connection: AsyncConnection, tower: Tower, record: Row, trend: Trend, as_of: datetime
) -> None:
    """The trend of this record's baseline. Hold the tower's lock."""
    await _put(connection, record, **_columns(trend, as_of))
    alert, drift = tables.alerts.c, trend.running
    own = alert.tower_id == tower.id, alert.kind == "drift", alert.event_id.is_(None)
    if record["baseline_id"] < (await connection.scalar(concerns.last_vouched(tower.id)) or 0):
        return  # a late record of a state that an operator has since answered for
    ended = [_subject(tower, each) for each in trend.drifts if each is not drift]
    await alerts.resolve(connection, *own, alert.subject.in_(ended))
    if drift and as_of > datetime.now(UTC) - NEWS_FOR:
        subject, severity = _subject(tower, drift), "warning" if drift.is_drop else "info"
        told = sa.select(alert.severity, alert.resolved_at).where(*own, alert.subject == subject)
        was = (await connection.execute(told)).first()
        # One that an operator has resolved opens again only if a rise turns into a drop.
        if was is None or not was.resolved_at or (was.severity, severity) == ("info", "warning"):
            about = {"tower_id": tower.id, "message": f"{tower.name}: {trend.summary}"}
            await alerts.put(connection, "drift", subject, severity=severity, **about)


def _subject(tower: Tower, drift: Drift) -> str:
    return f"{tower.id} since {time_of(drift.start_h):%F %R} UTC"
