"""Alerts as they change, for server-sent events.

The store is polled, so a stream sees what any process wrote, and ends when its token is revoked.
"""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from fastapi.sse import ServerSentEvent

from service.schemas.alerts import Alert
from service.store import alerts, tokens
from service.store.database import OUTAGE_ERRORS, Database
from service.store.rows import Row

POLL_S = 0.5
ANSWER_S = 30.0
RETRY_MS = 2000
# A change is stamped before it is committed, so it can turn up after a later one.
OVERLAP = timedelta(seconds=30)
EPOCH, MICROSECOND = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)


async def changes(
    database: Database, token: str, last_id: int | None, lasts_s: float, stopping: asyncio.Event
) -> AsyncIterator[ServerSentEvent]:
    """An id is a time by the database's clock. After `last_id`, some changes may come again."""
    since = None if last_id is None else EPOCH + last_id * MICROSECOND
    known: set[tuple[int, datetime]] | None = None
    ends_s = time.monotonic() + lasts_s
    # Shielded: a client that leaves would otherwise cancel a query, and spoil its connection.
    while found := await asyncio.shield(_look(database, token, since)):
        now, rows = found
        for row in rows if since else ():
            if (row["id"], row["updated_at"]) not in (known or ()):
                stamp = _id(min(row["updated_at"], now))
                yield ServerSentEvent(data=Alert(**row), event="alert", id=stamp)
        if known is None:
            yield ServerSentEvent(data={}, event="ready", id=_id(now), retry=RETRY_MS)
        since, known = now, {(row["id"], row["updated_at"]) for row in rows}
        if stopping.is_set() or time.monotonic() >= ends_s:
            return
        await asyncio.sleep(POLL_S)


async def _look(
    database: Database, token: str, since: datetime | None
) -> tuple[datetime, Sequence[Row]] | None:
    with suppress(*OUTAGE_ERRORS):
        async with asyncio.timeout(ANSWER_S), database.begin() as connection:
            if caller := await tokens.find(connection, token):
                now = (await connection.execute(sa.select(sa.func.now()))).scalar_one()
                rows = await alerts.changed_since(connection, min(since or now, now) - OVERLAP)
                allowed = caller["tower_ids"]
                return now, [row for row in rows if allowed is None or row["tower_id"] in allowed]
    return None


def _id(moment: datetime) -> str:
    return str((moment - EPOCH) // MICROSECOND)
