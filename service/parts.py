"""The daemon, the worker and the API, each as the whole work of one process."""

import asyncio
import socket
from contextlib import suppress
from functools import partial
from pathlib import Path

from service.daemon.sources import Sources
from service.errors import OutageError, ServiceError
from service.probes import PULSE_S, pulse_file
from service.runtime import Part, run_parts
from service.settings import data_folder, database_url, spool_folder
from service.store.database import Database
from towerwatch import Tower

STAND_IN_AFTER_S = 10.0


def daemon(data_dir: Path | None, sources: Sources, *, is_supervised: bool = False) -> None:
    """Recording starts before the database is so much as looked for."""
    from service.daemon.courier import carry
    from service.daemon.station import recording

    towers, spool = sources.towers, spool_folder(data_dir)
    with recording(spool, sources.opened(spool)) as stations:
        courier = partial(
            carry, spool=spool, described=towers, stations=stations, stays=is_supervised
        )
        parts: list[Part] = [courier, _pulse(data_dir, "daemon")]
        run_parts(
            data_dir, towers, parts, waits_out=ServiceError if is_supervised or stations else None
        )
    failures = [station.failure for station in stations if station.failure]
    if failures and len(failures) == len(stations) and not is_supervised:
        raise ServiceError(failures[0])


def worker(data_dir: Path | None, processes: int, *, is_supervised: bool = False) -> None:
    from service.notify.sender import keep_sending
    from service.worker.calculators import forking
    from service.worker.queue import work

    parts: list[Part] = [
        partial(work, processes=processes),
        keep_sending,
        health(data_dir),
        _pulse(data_dir, "worker"),
    ]
    with forking():
        run_parts(data_dir, [], parts, waits_out=ServiceError if is_supervised else OutageError)


def api(
    data_dir: Path | None,
    listener: socket.socket,
    towers: list[Tower],
    *,
    is_supervised: bool = False,
) -> None:
    """It registers the towers too, so that it is not ready before they are there."""
    from service.api.server import serve
    from service.notify.sender import keep_sending

    # It stands in for a dead worker, or nobody would be told that the worker is dead.
    stand_in = partial(keep_sending, overdue_s=STAND_IN_AFTER_S)
    parts: list[Part] = [
        partial(serve, listener=listener),
        health(data_dir, stands_in=True),
        stand_in,
    ]
    run_parts(data_dir, towers, parts, waits_out=ServiceError if is_supervised else OutageError)


def health(data_dir: Path | None, *, stands_in: bool = False) -> Part:
    from service.health.schedule import keep_watch

    folder = None if database_url() else data_folder(data_dir)
    return partial(keep_watch, database_folder=folder, stands_in=stands_in)


def _pulse(data_dir: Path | None, part: str) -> Part:
    path = pulse_file(data_dir, part)

    async def beat(_: Database) -> None:
        while True:
            with suppress(OSError):  # a worker needs no folder of its own
                await asyncio.to_thread(path.touch)
            await asyncio.sleep(PULSE_S)

    return beat
