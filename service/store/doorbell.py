"""Lets a process sleep until a transaction has news for it."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from typing import Self
from weakref import WeakKeyDictionary

from service.store.database import OUTAGE_ERRORS, Database

RETRY_S = 2.0


class Doorbell:
    """It works inside `with`.

    A ring can be lost with a connection, and a pooler passes none on. So look now and then.
    """

    def __init__(self, database: Database, channels: Iterable[str]) -> None:
        self._database, self.channels = database, set(channels)
        self.is_working = False
        self.rung = asyncio.Event()
        """Also set when it begins or ceases to work, since a ring may have been missed."""

    def __enter__(self) -> Self:
        _WIRES.setdefault(self._database, _Wire()).connect(self, self._database)
        return self

    def __exit__(self, *_: object) -> None:
        _WIRES[self._database].disconnect(self)


class _Wire:
    """All bells of a database share one connection, since each connection is a server process."""

    def __init__(self) -> None:
        self._bells: set[Doorbell] = set()
        self._changed = asyncio.Event()
        self._listening: asyncio.Task[None] | None = None

    def connect(self, bell: Doorbell, database: Database) -> None:
        self._bells.add(bell)
        self._changed.set()
        self._listening = self._listening or asyncio.create_task(self._keep_listening(database))

    def disconnect(self, bell: Doorbell) -> None:
        self._bells.remove(bell)
        if self._listening and not self._bells:
            self._listening.cancel()
            self._listening = None

    async def _keep_listening(self, database: Database) -> None:
        while not database.is_pooled:
            with suppress(*OUTAGE_ERRORS):
                await self._listen(database)
            await asyncio.sleep(RETRY_S)

    async def _listen(self, database: Database) -> None:
        connection = await database.own_connection()
        try:
            connection.add_termination_listener(lambda _: self._changed.set())
            while not (database.is_pooled or connection.is_closed()):
                self._changed.clear()
                for bell in [bell for bell in self._bells if not bell.is_working]:
                    for channel in bell.channels:
                        await connection.add_listener(channel, self._ring)
                    bell.is_working = True
                    bell.rung.set()
                await self._changed.wait()
        finally:
            for bell in self._bells:
                bell.is_working = False
                bell.rung.set()
            connection.terminate()

    def _ring(self, _connection: object, _pid: int, channel: str, _payload: str) -> None:
        for bell in self._bells:
            if channel in bell.channels:
                bell.rung.set()


_WIRES: WeakKeyDictionary[Database, _Wire] = WeakKeyDictionary()
