"""Where messages go. `url` and `secret` are for the sender alone."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import outbox, towers
from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import deliveries, destinations
from towerwatch import InputError

IS_IN_USE = destinations.c.removed_at.is_(None)


async def add(connection: AsyncConnection, **values: Any) -> Row:
    """A misspelt tower would silence the destination, so each must exist."""
    if unknown := set(values.get("tower_ids") or ()) - set(await towers.ids(connection)):
        raise InputError(f"there is no tower {min(unknown)!r}")
    added = sa.insert(destinations).values(values).returning(destinations)
    return await one(connection, added, "destination")


async def get(connection: AsyncConnection, destination_id: int) -> Row:
    query = sa.select(destinations).where(destinations.c.id == destination_id, IS_IN_USE)
    return await one(connection, query, f"destination {destination_id}")


async def remove(connection: AsyncConnection, destination_id: int) -> Row:
    """Its secrets are erased. Its name stays, for the log."""
    change = sa.update(destinations).where(destinations.c.id == destination_id, IS_IN_USE)
    change = change.values(removed_at=sa.func.now(), url=None, secret=None)
    row = await one(connection, change.returning(destinations), f"destination {destination_id}")
    await outbox.cancel(connection, deliveries.c.destination_id == destination_id)
    return row


async def listed(connection: AsyncConnection, request: PageRequest) -> Rows:
    return await page(
        connection, sa.select(destinations).where(IS_IN_USE), [destinations.c.id], request
    )
