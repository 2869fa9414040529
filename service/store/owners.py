"""The tower that a stored thing belongs to."""

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import tables

TABLES = {
    "event_id": tables.events,
    "record_id": tables.ambient_records,
    "alert_id": tables.alerts,
    "update_id": tables.model_updates,
}


async def of(connection: AsyncConnection, kind: str, written_id: str) -> list[str | None]:
    """Empty if there is no such thing. None if it has no tower, or the id is of an unknown form."""
    is_plain = written_id.isascii() and written_id.isdecimal() and len(written_id) < 19
    if kind not in TABLES or not is_plain:
        return [None]
    query = sa.select(TABLES[kind].c.tower_id).where(TABLES[kind].c.id == int(written_id))
    return list(await connection.scalars(query))
