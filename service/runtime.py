"""Runs the asynchronous parts of one process on the database, until a signal stops them."""

import asyncio
import gc
import logging
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Coroutine, Sequence
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from service import memory
from service.errors import ServiceError
from service.processes import STOP_SIGNALS, interrupt_once
from service.store import towers
from service.store.database import OUTAGE_ERRORS, Database, connected, located, run_async
from service.worker.calculators import starts_at_once
from service.worker.pool import Pool
from towerwatch import Tower

log = logging.getLogger(__name__)

RETRY_S = 2.0
STOP_S = 25.0
TIDY_S = 17.0  # out of step with the other rounds, so that no connection is in use
BURST, TIDY_ROUNDS = 2, 20  # a burst takes that many times the processor time of the quietest round

Part = Callable[[Database], Coroutine[Any, Any, None]]


def run_parts(
    data_dir: Path | None,
    described: Sequence[Tower],
    parts: Sequence[Part],
    *,
    waits_out: type[ServiceError] | None = None,
) -> None:
    """Register the towers, then run the parts until one ends or a signal comes.

    A database that cannot be used yet is tried again, if the error is one that it `waits_out`.
    """
    interrupt_once()
    memory.share_one_heap()
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        url, last_cause = None, None
        while url is None:
            try:
                url = stack.enter_context(located(data_dir))
            except ServiceError as error:
                last_cause = _note_or_raise(error, waits_out, last_cause)
                time.sleep(RETRY_S)
        last_resort = threading.Timer(STOP_S, _give_up)
        stack.callback(last_resort.cancel)
        run_async(_run(Database(url), described, parts, waits_out, last_resort.start))


def _give_up() -> None:
    """A database that hangs also hangs the closing of its connections. Nothing is lost by this."""
    log.error("the database did not answer while stopping; leaving without it")
    os._exit(1)


async def _run(
    database: Database,
    described: Sequence[Tower],
    parts: Sequence[Part],
    waits_out: type[ServiceError] | None,
    on_stop: Callable[[], None],
) -> None:
    async def register(connection: AsyncConnection) -> None:
        for tower in sorted(described, key=lambda tower: tower.id):
            if notice := await towers.register(connection, tower):
                log.warning("%s", notice)

    async def prepare() -> None:
        try:
            await _migrate_apart(database)
            await database.migrate(then=register)
            database.obstacle = None
        except ServiceError as error:
            database.obstacle = _note_or_raise(error, waits_out, database.obstacle)

    async def keep_preparing() -> None:
        while database.obstacle:
            await asyncio.sleep(RETRY_S)
            await prepare()
        await asyncio.Event().wait()

    try:
        await prepare()
        gc.freeze()  # what is loaded by now stays, and need not be searched for garbage
        work = [keep_preparing(), _keep_tidy(database), *(part(database) for part in parts)]
        await _until_signal(work, on_stop)
    finally:
        await database.engine.dispose()


async def _migrate_apart(database: Database) -> None:
    """Alembic would stay in this process for good, with 25 MB. A failure is met again here."""
    with suppress(ServiceError, BrokenProcessPool, *OUTAGE_ERRORS, ValueError):
        if starts_at_once() and not await database.is_current():
            with closing(Pool(1)) as pool:
                await pool.run(_migrate, database.url)


def _migrate(url: str) -> None:
    async def open_once() -> None:
        async with connected(url):
            pass

    run_async(open_once())


async def _keep_tidy(database: Database) -> None:
    """Gives back what a burst of work has taken."""
    rounds_s: deque[float] = deque(maxlen=TIDY_ROUNDS)
    while True:
        before_s = time.process_time()
        await asyncio.sleep(TIDY_S)
        used_s = time.process_time() - before_s
        if used_s > BURST * min(rounds_s, default=0.0):
            with suppress(*OUTAGE_ERRORS):
                await database.close_spare_connections()
        rounds_s.append(used_s)
        memory.give_back()


def _note_or_raise(
    error: ServiceError, waits_out: type[ServiceError] | None, last_cause: str | None
) -> str:
    if not (waits_out and isinstance(error, waits_out)):
        raise error
    if str(error) != last_cause:
        log.warning("%s; trying again", error)
    return str(error)


async def _until_signal(work: list[Coroutine[Any, Any, None]], on_stop: Callable[[], None]) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *_: stop.is_set() or loop.call_soon_threadsafe(stop.set))
    tasks = [asyncio.create_task(part) for part in work]
    for task in tasks:
        task.add_done_callback(lambda _: stop.set())
    await stop.wait()
    on_stop()
    for task in tasks:
        task.cancel()
    for outcome in await asyncio.gather(*tasks, return_exceptions=True):
        if isinstance(outcome, Exception):
            raise outcome
