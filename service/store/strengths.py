"""The shaking that would crack and fell each tower: once for each structure that is described."""

import hashlib
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import jobs, towers
from service.store.rows import Row, one
from service.store.tables import strengths
from towerwatch import Tower
from towerwatch.tower.mechanisms import Hysteresis

RETRIED_AFTER = timedelta(days=1)
PRIORITY = -1  # after the models that somebody is waiting for
BUILT_FROM = {
    "segments",
    "masonry",
    "first_mode",
    "limit_analysis",
    "belfry",
    "model",
    "code_spectrum",
}


async def wanted(connection: AsyncConnection, tower_id: str) -> Row | None:
    """For the newest description. If there is none yet it is queued. None without segments."""
    version = (await towers.get(connection, tower_id))["version"]
    tower = await towers.description(connection, tower_id, version)
    if not tower.segments:
        return None
    keys = _keys(tower)
    is_overdue = strengths.c.created_at < sa.func.now() - RETRIED_AFTER
    await connection.execute(
        sa.delete(strengths).filter_by(**keys, state="failed").where(is_overdue)
    )
    query = sa.select(strengths).filter_by(**keys)
    if found := (await connection.execute(query)).mappings().first():
        return found
    row = insert(strengths).values(**keys, tower_version=version, state="queued")
    if number := await connection.scalar(row.on_conflict_do_nothing().returning(strengths.c.id)):
        await jobs.queue_aside(
            connection, jobs.STRENGTH_TASK, tower_id, PRIORITY, strength_id=number
        )
    return await one(connection, query, f"strength of tower {tower_id!r}")


async def oscillator(connection: AsyncConnection, tower: Tower) -> Hysteresis | None:
    """None until one has been fitted. Nothing waits for that."""
    query = sa.select(strengths.c.result["hysteresis"]).select_from(strengths)
    fitted = await connection.scalar(query.filter_by(**_keys(tower)))
    return Hysteresis(**fitted) if fitted else None


async def queued_tower(connection: AsyncConnection, strength_id: int) -> Tower | None:
    query = sa.select(strengths).filter_by(id=strength_id, state="queued")
    if (row := (await connection.execute(query)).first()) is None:
        return None
    return await towers.description(connection, row.tower_id, row.tower_version)


async def settle(connection: AsyncConnection, strength_id: int, /, **outcome: object) -> None:
    own = sa.update(strengths).filter_by(id=strength_id, state="queued")
    await connection.execute(own.values(outcome))


def _keys(tower: Tower) -> dict[str, str]:
    digest = hashlib.sha256(tower.model_dump_json(include=BUILT_FROM).encode()).hexdigest()
    return {"tower_id": tower.id, "structure": digest}
