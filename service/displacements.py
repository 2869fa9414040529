"""The displacement histories of a stored event, worked out from its samples when asked for."""

import asyncio

from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import analyses, events, towers
from service.store.rows import NotFoundError
from towerwatch import Record, Result
from towerwatch.verdict.straining import displacements_of


async def of_event(connection: AsyncConnection, event_id: int, run: int | None = None) -> Record:
    row, event = (
        await analyses.get(connection, event_id, run),
        await events.get(connection, event_id),
    )
    tower = await towers.description(connection, event["tower_id"], row["tower_version"])
    record, result = await events.record_for(connection, event_id, tower), row["result"]
    found = await asyncio.to_thread(displacements_of, record, tower, Result.model_validate(result))
    if found is None:
        raise NotFoundError(f"the analysis of event {event_id} holds no sway")
    return found
