"""Carries events from the daemon's threads into the database."""

import asyncio
import logging

from acquisition.recorder import Event
from service.store import events
from service.store.database import OUTAGE_ERRORS, Database, describe
from service.store.waveforms import pack

log = logging.getLogger(__name__)

MAX_WAIT_S = 10.0


class DatabaseSink:
    """Events wait in memory, in order, for as long as the database cannot be reached."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._loop = asyncio.get_running_loop()
        self._waiting: asyncio.Queue[Event] = asyncio.Queue()

    def put(self, event: Event) -> None:
        self._loop.call_soon_threadsafe(self._waiting.put_nowait, event)

    async def run(self) -> None:
        while True:
            await self._store(await self._waiting.get())
            self._waiting.task_done()

    async def drained(self) -> None:
        await self._waiting.join()

    async def _store(self, event: Event) -> None:
        packed = await asyncio.to_thread(pack, event.record)
        wait_s = 0.5
        while True:
            try:
                async with self._database.begin() as connection:
                    row, is_new = await events.add(
                        connection, event.tower_id, packed, event.source, event.trigger_time
                    )
            except OUTAGE_ERRORS as error:
                log.warning("%s: cannot store an event yet: %s", event.tower_id, describe(error))
                await asyncio.sleep(wait_s)
                wait_s = min(2 * wait_s, MAX_WAIT_S)
            else:
                log.info(
                    "%s: %s as event %d",
                    event.tower_id,
                    "stored" if is_new else "already stored",
                    row["id"],
                )
                return
