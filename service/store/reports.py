"""What running parts report of themselves: each tower's daemon, its gaps, and free disk space."""

import shutil
import socket
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.status import Gap, Status
from service.settings import least_free_bytes
from service.store import hardware, towers
from service.store.rows import PageRequest, Row, Rows, one, page, upsert
from service.store.tables import daemons, disks, gaps

GAPS_IN_STATUS = 10


async def add_status(
    connection: AsyncConnection, tower_id: str, status: Status, new_gaps: Iterable[Gap]
) -> None:
    await towers.lock(connection, tower_id)
    if status.modules:
        await hardware.meet(connection, tower_id, status.modules)
    for gap in new_gaps:
        await upsert(connection, gaps, tower_id=tower_id, **gap.model_dump())
    latest = status.model_copy(update={"gaps": status.gaps[-GAPS_IN_STATUS:]})
    await upsert(
        connection,
        daemons,
        tower_id=tower_id,
        host=socket.gethostname(),
        status=latest.model_dump(mode="json"),
        clock_error_s=await clock_error_s(connection),
        reported_at=sa.func.now(),
    )


async def clock_error_s(connection: AsyncConnection) -> float:
    """How far this host is ahead, at the least: a slow answer is not a wrong clock."""
    before = datetime.now(UTC)
    theirs: datetime = (await connection.execute(sa.func.clock_timestamp().select())).scalar_one()
    return (min(max(theirs, before), datetime.now(UTC)) - theirs).total_seconds()


async def add_disk(connection: AsyncConnection, folder: Path) -> None:
    await upsert(
        connection,
        disks,
        place=f"{folder} on {socket.gethostname()}",
        free_bytes=shutil.disk_usage(folder).free,
        least_bytes=least_free_bytes(),
        reported_at=sa.func.now(),
    )


async def of_daemon(connection: AsyncConnection, tower_id: str) -> Row:
    query = sa.select(daemons).where(daemons.c.tower_id == tower_id)
    return await one(connection, query, f"report from a daemon of tower {tower_id!r}")


async def listed_gaps(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    query = sa.select(gaps).where(gaps.c.tower_id == tower_id)
    return await page(connection, query, [gaps.c.start_time], request)
