"""Assessments of rocking and hysteresis: one for each analysis of an earthquake, after it."""

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import events, jobs, standings
from service.store.rows import Row
from service.store.tables import assessments
from towerwatch import Tower
from towerwatch.collapse.parts import is_assessable
from towerwatch.collapse.result import Assessment
from towerwatch.verdict.weighing import weigh_failed_prediction, weigh_prediction
from towerwatch.verdict.wording import failed_prediction


async def queue(connection: AsyncConnection, event: Row, tower: Tower) -> None:
    if is_assessable(tower):
        keys = {"event_id": event["id"], "run": event["run"]}
        await connection.execute(insert(assessments).values(state="queued", **keys))
        urgency = 0 if event["is_historic"] else 1
        await jobs.queue_aside(connection, jobs.ASSESSMENT_TASK, tower.id, urgency, **keys)


async def latest(connection: AsyncConnection, event_id: int, run: int | None = None) -> Row | None:
    """Up to that run. One that only a changed baseline called for has no assessment of its own."""
    query = sa.select(assessments).filter_by(event_id=event_id)
    query = query.where(assessments.c.run <= run) if run else query
    found = await connection.execute(query.order_by(assessments.c.run.desc()).limit(1))
    return found.mappings().first()


async def queued_runs(connection: AsyncConnection, event_id: int) -> list[int]:
    query = sa.select(assessments.c.run).filter_by(event_id=event_id, state="queued")
    return sorted(await connection.scalars(query))


async def conclude(
    connection: AsyncConnection, waiting: Row, tower: Tower, version: int, found: Assessment
) -> None:
    """Store it with the tower's new standing, unless another attempt was first."""
    event, result = (
        await events.lock(connection, waiting["event_id"]),
        found.model_dump(mode="json"),
    )
    if await _settle(connection, waiting, state="assessed", tower_version=version, result=result):
        await events.revise(connection, event, [weigh_prediction(found, event["pga_m_s2"], tower)])
        await standings.refresh(connection, tower.id)


async def fail(connection: AsyncConnection, waiting: Row, tower: Tower, reason: str) -> None:
    event = await events.lock(connection, waiting["event_id"])
    if await _settle(connection, waiting, state="failed", failure=reason):
        summary = failed_prediction(event["id"], reason)
        finding = weigh_failed_prediction(summary, event["pga_m_s2"], tower)
        await events.revise(connection, event, [finding])
        await standings.refresh(connection, tower.id)


async def _settle(connection: AsyncConnection, waiting: Row, **outcome: object) -> bool:
    own = sa.update(assessments).filter_by(event_id=waiting["event_id"], run=waiting["run"])
    change = own.filter_by(state="queued").values(outcome).returning(assessments.c.run)
    return await connection.scalar(change) is not None
