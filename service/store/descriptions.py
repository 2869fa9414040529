"""Reads the stored versions of a tower's description."""

from collections.abc import Iterator
from functools import lru_cache

import sqlalchemy as sa
from pydantic_core import from_json
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import given
from service.store.tables import tower_versions
from towerwatch import Tower

_STORED = tower_versions.c
_NEWEST_FIRST = (
    sa.select(sa.cast(_STORED.description, sa.Text), _STORED.version)
    .where(_STORED.tower_id == given("tower_id"))
    .order_by(_STORED.version.desc())
)
_NEWEST = _NEWEST_FIRST.limit(1)
_NUMBERED = _NEWEST_FIRST.where(_STORED.version == given("version"))


async def find(
    connection: AsyncConnection, tower_id: str, version: int | None = None
) -> Tower | None:
    """That version, or the newest."""
    query = _NEWEST if version is None else _NUMBERED
    text = await connection.scalar(query, {"tower_id": tower_id, "version": version})
    return None if text is None else _parsed(text)


async def newest_first(connection: AsyncConnection, tower_id: str) -> Iterator[tuple[int, Tower]]:
    rows = await connection.execute(_NEWEST_FIRST, {"tower_id": tower_id})
    return ((version, _parsed(text)) for text, version in rows)


@lru_cache(maxsize=8)
def _parsed(text: str) -> Tower:
    """One event asks for its tower a dozen times."""
    return Tower.model_validate(from_json(text))
