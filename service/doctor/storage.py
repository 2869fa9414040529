"""The checks of disk and database."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from acquisition.spool.folder import Folder, explain
from service.doctor.check import Check
from service.doctor.description import check_stored
from service.errors import ServiceError
from service.health import findings
from service.settings import data_folder, least_free_bytes, spool_folder
from service.store import alerts, reports
from service.store.database import Database, with_database
from towerwatch import Tower

SLOW_SYNC_S = 0.5
TRIAL_BYTES = 100_000


def check_disk(data_dir: Path | None) -> Iterator[Check]:
    folder = data_folder(data_dir)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        started_s = time.monotonic()
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(bytes(TRIAL_BYTES))
            trial.flush()
            os.fsync(trial.fileno())
        sync_s, free = time.monotonic() - started_s, shutil.disk_usage(folder).free
    except OSError as error:
        yield Check("disk", "failed", explain(error, folder))
        return
    detail = f"{free / 1e9:.1f} GB free in {folder}; a write is safe after {1000 * sync_s:.0f} ms"
    is_good = free >= least_free_bytes() and sync_s < SLOW_SYNC_S
    yield Check("disk", "ok" if is_good else "warning", detail)
    for spool in map(
        Folder, sorted(path for path in spool_folder(data_dir).glob("*") if path.is_dir())
    ):
        if waiting := sum(not entry.is_running for entry in spool.entries()):
            detail = f"events not yet in the database: {waiting}; `run` or `acquire` stores them"
            yield Check("spool", "warning", detail, spool.path.name)
        for path in spool.unreadable():
            yield Check("spool", "failed", f"{path} cannot be read", spool.path.name)


def check_database(data_dir: Path | None, towers: Sequence[Tower] = ()) -> list[Check]:
    """It also compares these towers' files with their stored records."""
    try:
        return with_database(data_dir, partial(_examine, towers=towers))
    except ServiceError as error:
        return [Check("database", "failed", str(error))]


async def _examine(database: Database, towers: Sequence[Tower]) -> list[Check]:
    async with database.begin() as connection:
        version = str(await connection.scalar(sa.text("SHOW server_version"))).split()[0]
        size = await connection.scalar(sa.text("SELECT pg_database_size(current_database())"))
        checks = [Check("database", "ok", f"PostgreSQL {version}, {size / 1e6:.0f} MB, up to date")]
        for setting in ("fsync", "synchronous_commit"):
            if await connection.scalar(sa.select(sa.func.current_setting(setting))) == "off":
                detail = f"{setting} is off, so a power cut can lose stored events"
                checks.append(Check("database", "failed", detail))
        if abs(error_s := await reports.clock_error_s(connection)) > findings.MAX_CLOCK_ERROR_S:
            checks.append(Check("clock", "warning", f"{error_s:+.1f} s from the database's"))
        for alert in await alerts.unresolved(connection, (*alerts.OF_HEALTH, "module")):
            checks.append(Check("alert", "warning", alert["message"], alert["tower_id"]))
        checks += await check_stored(connection, towers)
    return checks
