"""The follow-up of each earthquake, kept up to date for a week as ambient records come in."""

from collections.abc import Mapping
from datetime import datetime, timedelta

import numpy as np
import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import analyses, events, history, tables
from service.store.ambient import hour_of
from service.store.rows import Row, upsert
from service.store.tables import follow_ups
from towerwatch import Result, Tower
from towerwatch.trends.follow_up import FOLLOWED_H, Aftermath, FollowUp
from towerwatch.verdict.weighing import is_strong, weigh_follow_up

MOST_AT_ONCE = 30
FOLLOWED = timedelta(hours=FOLLOWED_H)


async def due(
    connection: AsyncConnection, tower: Tower, baseline_id: int, time: datetime
) -> dict[int, Aftermath]:
    """By event, the earthquakes on which a record of this time bears. In a swarm, the strongest."""
    event = tables.events.c
    query = sa.select(tables.events).where(
        event.tower_id == tower.id,
        tables.may_be_an_earthquake,
        event.is_dated,
        event.start_time.between(time - 3 * FOLLOWED, time + 2 * FOLLOWED),
    )
    quakes = (await connection.execute(query)).mappings().all()
    strong_h = [_hour(quake) for quake in quakes if _is_strong(quake, tower)]
    near = [
        quake
        for quake in quakes
        if quake["baseline_id"] == baseline_id
        and -FOLLOWED < time - quake["start_time"] < FOLLOWED + timedelta(days=1)
    ]
    near.sort(key=lambda quake: (not _is_strong(quake, tower), -(quake["pga_m_s2"] or 0)))
    return {
        quake["id"]: Aftermath(
            _hour(quake),
            max((hour for hour in strong_h if hour < _hour(quake)), default=-np.inf),
            min((hour for hour in strong_h if hour > _hour(quake)), default=np.inf),
            await _result(connection, quake),
            (await get(connection, quake["id"]))[1].deepest,
        )
        for quake in near[:MOST_AT_ONCE]
    }


def _hour(quake: Row) -> float:
    return hour_of(quake["trigger_time"] or quake["start_time"])


def _is_strong(quake: Row, tower: Tower) -> bool:
    return is_strong(history.findings_in(quake["findings"]), quake["pga_m_s2"], tower)


async def _result(connection: AsyncConnection, quake: Row) -> Result | None:
    if quake["status"] is None:
        return None
    return Result.model_validate((await analyses.get(connection, quake["id"]))["result"])


async def keep(
    connection: AsyncConnection, tower: Tower, found: Mapping[int, FollowUp], as_of: datetime
) -> None:
    """Hold the tower's lock, and then refresh its standing."""
    for event_id, follow_up in found.items():
        document, event = follow_up.model_dump(mode="json"), await events.get(connection, event_id)
        await upsert(connection, follow_ups, event_id=event_id, as_of=as_of, document=document)
        result = await _result(connection, event)
        is_staged = bool(result and result.modes and result.modes.records_after)
        new = weigh_follow_up(follow_up, event_id, tower, is_staged=is_staged)
        await events.revise(connection, event, new)


async def get(connection: AsyncConnection, event_id: int) -> tuple[datetime | None, FollowUp]:
    """As of when, and what it says."""
    event = await events.get(connection, event_id)
    found = await connection.execute(sa.select(follow_ups).filter_by(event_id=event_id))
    if row := found.first():
        return row.as_of, FollowUp.model_validate(row.document)
    if event["cause"] not in (None, "earthquake") or not event["is_dated"]:
        why = "only an earthquake whose date is known is followed up"
    else:
        why = "no ambient record from the week after it has been analysed"
    summary = f"Cannot tell, because {why}."
    return None, FollowUp(outcome="unknown", summary=summary, records_before=0, records_after=0)
