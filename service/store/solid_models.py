"""Each tower's solved solid model, for the 3D view. It is kept for speed alone."""

import hashlib
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import jobs, towers
from service.store.rows import Row, one
from service.store.tables import solid_models as models
from towerwatch import Tower
from towerwatch.solid.result import Shape

RETRIED_AFTER = timedelta(hours=1)

_HEADS = models.c["id", "tower_id", "geometry", "state", "failure", "update_id", "created_at"]


def geometry_of(tower: Tower) -> str:
    """A digest of all that the model is built from."""
    return hashlib.sha256(tower.model_dump_json(include={"segments", "model"}).encode()).hexdigest()


async def wanted(connection: AsyncConnection, tower: Tower) -> Row:
    """If there is none for this description, one is queued."""
    is_overdue = (models.c.state == "failed") & (
        models.c.created_at < sa.func.now() - RETRIED_AFTER
    )
    is_outdated = (models.c.geometry != geometry_of(tower)) | is_overdue
    await connection.execute(sa.delete(models).filter_by(tower_id=tower.id).where(is_outdated))
    query = sa.select(*_HEADS).filter_by(tower_id=tower.id)
    if found := (await connection.execute(query)).mappings().first():
        return found
    row = insert(models).values(tower_id=tower.id, geometry=geometry_of(tower), state="queued")
    if model_id := await connection.scalar(row.on_conflict_do_nothing().returning(models.c.id)):
        await jobs.queue_aside(connection, jobs.SOLVE_TASK, tower.id, model_id=model_id)
    return await one(connection, query, f"solid model of tower {tower.id!r}")


async def shape(connection: AsyncConnection, tower_id: str) -> str:
    """As JSON, which is large."""
    query = sa.select(sa.cast(models.c.shape, sa.Text).label("shape"))
    query = query.where(models.c.tower_id == tower_id, models.c.state == "done")
    return str((await one(connection, query, f"solid model of tower {tower_id!r}"))["shape"])


async def queued_tower(connection: AsyncConnection, model_id: int) -> Tower | None:
    """None if this model is no longer waited for."""
    query = sa.select(*_HEADS).filter_by(id=model_id, state="queued")
    if (row := (await connection.execute(query)).first()) is None:
        return None
    tower = await towers.description(connection, row.tower_id)
    if geometry_of(tower) != row.geometry:
        await connection.execute(sa.delete(models).filter_by(id=model_id))
        return None
    return await towers.with_files(connection, tower)


async def settle(connection: AsyncConnection, model_id: int, /, **outcome: object) -> None:
    await connection.execute(
        sa.update(models).filter_by(id=model_id, state="queued").values(outcome)
    )


async def put_updated(
    connection: AsyncConnection, tower: Tower, update_id: int, updated: Shape
) -> None:
    values = {
        "geometry": geometry_of(tower),
        "state": "done",
        "failure": None,
        "update_id": update_id,
        "shape": updated.model_dump(mode="json"),
        "created_at": sa.func.now(),
    }
    row = insert(models).values(tower_id=tower.id, **values)
    await connection.execute(row.on_conflict_do_update(index_elements=["tower_id"], set_=values))
