"""Updates of a tower's solid model. Each keeps the modes that it was asked to fit."""

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import jobs, towers
from service.store.rows import ConflictError, PageRequest, Row, Rows, one, page
from service.store.tables import model_updates as updates
from towerwatch import Tower
from towerwatch.modal.result import Modes
from towerwatch.solid.result import ModelModes

MOST_WAITING = 3

_HEADS = [column for column in updates.c if column.name not in ("measured", "result")]


async def request(connection: AsyncConnection, tower_id: str, measured: Modes, by: str) -> Row:
    version = await towers.lock(connection, tower_id)
    waiting = (
        sa.select(sa.func.count()).select_from(updates).filter_by(tower_id=tower_id, state="queued")
    )
    if (await connection.scalar(waiting) or 0) >= MOST_WAITING:
        raise ConflictError(f"{MOST_WAITING} updates of tower {tower_id!r} are already waiting")
    addition = sa.insert(updates).values(
        tower_id=tower_id,
        tower_version=version,
        requested_by=by,
        measured=measured.model_dump(mode="json"),
        state="queued",
    )
    row = await one(connection, addition.returning(*_HEADS), "model update")
    await jobs.queue_aside(connection, jobs.UPDATE_TASK, tower_id, update_id=row["id"])
    return row


async def get(connection: AsyncConnection, update_id: int) -> Row:
    return await one(
        connection, sa.select(updates).filter_by(id=update_id), f"model update {update_id}"
    )


async def listed(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    query = sa.select(*_HEADS).filter_by(tower_id=tower_id)
    return await page(connection, query, [updates.c.id], request)


async def settle(connection: AsyncConnection, update_id: int, **outcome: object) -> None:
    await connection.execute(
        sa.update(updates).filter_by(id=update_id, state="queued").values(outcome)
    )


async def current_model(connection: AsyncConnection, tower: Tower) -> ModelModes | None:
    """The latest that fitted, unless the tower's geometry has been described otherwise since."""
    query = sa.select(updates.c.tower_version, updates.c.result).filter_by(
        tower_id=tower.id, fits=True
    )
    if (
        row := (await connection.execute(query.order_by(updates.c.id.desc()).limit(1))).first()
    ) is None:
        return None
    then, parts = (
        await towers.description(connection, tower.id, row.tower_version),
        {"segments", "model"},
    )
    is_same = then.model_dump(include=parts) == tower.model_dump(include=parts)
    return ModelModes.model_validate(row.result["model"]) if is_same else None
