"""Turns findings into alerts, every few seconds, in every worker and every API process.

The checks do not go through the queue: a stuck queue, or a missing worker, is one of the findings.
They keep time by the monotonic clock, so a clock that is set back does not stop them.
"""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.event_service import look_up
from service.health import findings
from service.health.findings import Key
from service.settings import event_service
from service.store import alerts, clock_steps, jobs, reports, standings, tables
from service.store.database import OUTAGE_ERRORS, Database

log = logging.getLogger(__name__)

CHECK_S, STAND_IN_CHECK_S = 10.0, 30.0
IMPORTS_S = 30.0
LOOKUPS_S = 15.0
RETENTION_S = 600.0  # often, for this job also shows that no worker is running
GRACE_S = 45.0
ANSWER_S = 30.0
HEALTH_LOCK = 0x6865616C7468
NEEDING_GRACE = ("silent", "queue")


async def update_alerts(connection: AsyncConnection, *, is_in_grace: bool = False) -> None:
    """Each finding opens one alert, which closes when the finding has gone.

    In the grace after the database comes back, daemons and workers have yet to find it again.
    """
    await connection.execute(sa.select(sa.func.pg_advisory_xact_lock(HEALTH_LOCK)))
    await clock_steps.pull_back(connection)
    rows = await alerts.unresolved(connection, alerts.OF_HEALTH)
    already = {Key(row["tower_id"], row["kind"], row["subject"]): row for row in rows}
    found, alert = await findings.find(connection, already), tables.alerts
    for key, row in already.items():
        if key not in found:
            await alerts.resolve(connection, alert.c.id == row["id"])
            log.info("over: %s", row["message"])
        elif found[key] != row["message"]:
            await alerts.change(connection, alert.c.id == row["id"], message=found[key])
    for key, message in found.items():
        if key not in already and not (is_in_grace and key.kind in NEEDING_GRACE):
            await alerts.raise_new(connection, **key._asdict(), severity="warning", message=message)
            log.warning("%s", message)


class _Rounds:
    def __init__(self, database: Database, database_folder: Path | None) -> None:
        self._database, self._folder = database, database_folder
        self._last_outage_s = time.monotonic()

    async def check(self) -> None:
        try:
            async with asyncio.timeout(ANSWER_S), self._database.begin() as connection:
                is_in_grace = time.monotonic() - self._last_outage_s < GRACE_S
                await update_alerts(connection, is_in_grace=is_in_grace)
                if self._folder:
                    await reports.add_disk(connection, self._folder)
        except OUTAGE_ERRORS:
            self._last_outage_s = time.monotonic()

    async def end_imports(self) -> None:
        with suppress(*OUTAGE_ERRORS):
            async with asyncio.timeout(ANSWER_S), self._database.begin() as connection:
                await standings.end_abandoned_imports(connection)

    async def queue_retention(self) -> None:
        with suppress(*OUTAGE_ERRORS):
            async with asyncio.timeout(ANSWER_S), self._database.begin() as connection:
                await connection.execute(sa.select(sa.func.pg_advisory_xact_lock(HEALTH_LOCK)))
                await jobs.queue_retention(connection)


async def keep_watch(
    database: Database, database_folder: Path | None, *, stands_in: bool = False
) -> None:
    """Until cancelled. `database_folder` is that of an embedded server."""
    rounds = _Rounds(database, database_folder)
    loops = [
        _every(STAND_IN_CHECK_S if stands_in else CHECK_S, rounds.check),
        _every(RETENTION_S, rounds.queue_retention),
        _every(IMPORTS_S, rounds.end_imports),
    ]
    if url := event_service():
        loops.append(_every(LOOKUPS_S, partial(look_up, database, url)))
    await asyncio.gather(*loops)


async def _every(seconds: float, work: Callable[[], Awaitable[None]]) -> None:
    while True:
        try:
            await work()
        except Exception:
            log.exception("a health check failed")
        await asyncio.sleep(seconds)
