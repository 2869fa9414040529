"""Runs any mix of daemon, worker and API in one process, until a signal stops it."""

import asyncio
import signal
import threading
from collections.abc import Callable, Coroutine, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from acquisition.daemon import acquire
from acquisition.devices.protocol import Device
from service.errors import ServiceError
from service.store import towers
from service.store.database import Database, with_database
from service.store.sink import DatabaseSink
from towerwatch import Tower

LAST_STORE_S = 20.0

Part = Callable[[Database], Coroutine[Any, Any, None]]


def run_parts(data_dir: Path | None, described: Sequence[Tower], parts: Sequence[Part]) -> None:
    """Register the towers, then run the parts until all end, one fails or a signal comes."""

    async def run(database: Database) -> None:
        async with database.begin() as connection:
            for tower in sorted(described, key=lambda tower: tower.id):
                await towers.register(connection, tower)
        await _until_signal([asyncio.create_task(part(database)) for part in parts])

    with_database(data_dir, run)


async def _until_signal(tasks: list[asyncio.Task[None]]) -> None:
    if not tasks:
        return
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.is_set() or loop.call_soon_threadsafe(stop.set))
    ending = asyncio.create_task(asyncio.wait(tasks, return_when=asyncio.FIRST_EXCEPTION))
    ending.add_done_callback(lambda _: stop.set())
    await stop.wait()
    for task in tasks:
        task.cancel()
    for outcome in await asyncio.gather(*tasks, return_exceptions=True):
        if isinstance(outcome, Exception):
            raise outcome


async def acquire_all(database: Database, sources: Sequence[tuple[Tower, Device]]) -> None:
    """One thread for each device. Whatever ends it, what was triggered is stored first."""
    sink, stop, loop = DatabaseSink(database), threading.Event(), asyncio.get_running_loop()
    storing = asyncio.create_task(sink.run())
    with ThreadPoolExecutor(len(sources)) as threads:
        reading = [
            loop.run_in_executor(threads, acquire, *source, sink, stop) for source in sources
        ]
        try:
            await asyncio.wait(reading, return_when=asyncio.FIRST_EXCEPTION)
            if all(reader.done() for reader in reading):
                await sink.drained()
        finally:
            stop.set()
            await asyncio.wait(reading)
            try:
                await asyncio.wait_for(sink.drained(), LAST_STORE_S)
            except TimeoutError:
                raise ServiceError(
                    "stopped with an event that the database would not take"
                ) from None
            finally:
                storing.cancel()
    for reader in reading:
        reader.result()
