"""Lets a process sleep until a transaction has news for it."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress

from service.store.database import OUTAGE_ERRORS, Database

RETRY_S = 2.0


class Doorbell:
    """A ring can be lost with a connection, and a pooler passes none on. So look now and then."""

    def __init__(self, database: Database, channels: Iterable[str]) -> None:
        self._database, self._channels = database, list(channels)
        self.is_working = False
        self.rung = asyncio.Event()
        """Also set when it begins or ceases to work, since a ring may have been missed."""

    async def keep_listening(self) -> None:
        while not self._database.is_pooled:
            with suppress(*OUTAGE_ERRORS):
                await self._listen()
            await asyncio.sleep(RETRY_S)

    async def _listen(self) -> None:
        connection, lost = await self._database.own_connection(), asyncio.Event()
        try:
            if not self._database.is_pooled:
                connection.add_termination_listener(lambda _: lost.set())
                for channel in self._channels:
                    await connection.add_listener(channel, lambda *_: self.rung.set())
                self.is_working = True
                self.rung.set()
                await lost.wait()
        finally:
            self.is_working = False
            self.rung.set()
            connection.terminate()
