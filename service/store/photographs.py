"""Photographs of a tower. Each is sent before the inspection that names it."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import towers
from service.store.rows import one
from service.store.tables import inspections, photographs
from towerwatch import InputError

UNNAMED_KEPT = timedelta(days=7)


async def add(connection: AsyncConnection, tower_id: str, jpeg: bytes, sent_by: str) -> int:
    """One that is sent again keeps its id."""
    await towers.get(connection, tower_id)
    key = {"tower_id": tower_id, "digest": hashlib.sha256(jpeg).hexdigest()}
    await connection.execute(
        insert(photographs).values(**key, jpeg=jpeg, sent_by=sent_by).on_conflict_do_nothing()
    )
    return int((await one(connection, sa.select(photographs.c.id).filter_by(**key), "photo"))["id"])


async def jpeg_of(connection: AsyncConnection, tower_id: str, number: int) -> bytes:
    query = sa.select(photographs.c.jpeg).filter_by(tower_id=tower_id, id=number)
    return bytes((await one(connection, query, f"photograph {number}"))["jpeg"])


async def require(connection: AsyncConnection, tower_id: str, ids: Sequence[int]) -> None:
    own = sa.select(photographs.c.id).filter_by(tower_id=tower_id).where(photographs.c.id.in_(ids))
    if missing := set(ids) - set(await connection.scalars(own)):
        raise InputError(f"tower {tower_id!r} has no photograph {min(missing)}")


async def expire(connection: AsyncConnection) -> None:
    """Those of a form that was never sent."""
    own = photographs.c
    is_named = sa.exists().where(
        inspections.c.tower_id == own.tower_id,
        inspections.c.photograph_ids.contains(sa.func.to_jsonb(own.id)),
    )
    is_old = own.created_at < sa.func.now() - UNNAMED_KEPT
    await connection.execute(sa.delete(photographs).where(is_old, ~is_named))
