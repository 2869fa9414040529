"""What has been learnt of each baseline's ambient records, and the alerts on its rises."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, standings, tables, towers
from service.store.ambient import hour_of, time_of
from service.store.rows import Row
from service.store.tables import events, trends
from towerwatch import Tower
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
    """Nothing is learnt from the time after an earthquake whose damage still stands."""
    query = sa.select(sa.func.min(events.c.start_time)).where(events.c.tower_id == tower_id)
    standing = await standings.kept(connection, tower_id)
    damage = standing and standing.concern("damage")
    first = (
        await connection.scalar(query.where(events.c.id.in_(damage.event_ids))) if damage else None
    )
    return hour_of(first) if first else float("inf")


async def keep_tracks(connection: AsyncConnection, record: Row, tracks: Sequence[Track]) -> None:
    await _put(connection, record, tracks=[track.model_dump() for track in tracks])


async def _put(connection: AsyncConnection, record: Row, **changes: object) -> None:
    # A changed description may have passed the record on to a new version in the meantime.
    await towers.lock(connection, record["tower_id"])
    now = sa.select(tables.ambient_records.c.baseline_id).filter_by(id=record["id"])
    keys = {"baseline_id": await connection.scalar(now), "tower_id": record["tower_id"]}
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
    """The trend of this record's baseline. Hold the tower's lock, and then refresh its standing.

    A drop is a concern. A rise is none, and gets an alert of its own.
    """
    await _put(connection, record, **_columns(trend, as_of))
    alert, drift = tables.alerts.c, trend.running
    own = alert.tower_id == tower.id, alert.kind == "drift", alert.event_id.is_(None)
    rise = drift if drift and not drift.is_drop else None
    ended = [_subject(tower, each) for each in trend.drifts if each is not rise]
    # Beside the alert for a rise that has turned into a drop, "resolved" would mislead.
    over = alert.subject.in_(ended), ~alert.tells_concern
    await alerts.resolve(connection, *own, *over, is_news=drift is None)
    is_current = record["baseline_id"] == (await baselines.current(connection, tower.id))["id"]
    if rise and is_current and as_of > datetime.now(UTC) - NEWS_FOR:
        subject = _subject(tower, rise)
        resolved = sa.select(alert.resolved_at).where(*own, alert.subject == subject)
        if not await connection.scalar(resolved):
            about = {"tower_id": tower.id, "message": f"{tower.name}: {trend.summary}"}
            await alerts.put(connection, "drift", subject, severity="info", **about)


def _subject(tower: Tower, drift: Drift) -> str:
    return f"{tower.id} since {time_of(drift.start_h):%F %R} UTC"
