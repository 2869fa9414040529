"""What running parts report of themselves: each tower's daemon, its gaps, and free disk space."""

import json
import shutil
import socket
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from acquisition.clock import ahead_s
from acquisition.status import Gap, Status
from service.settings import least_free_bytes
from service.store import hardware, towers
from service.store.rows import PageRequest, Row, Rows, one, page, upsert
from service.store.tables import daemons, disks, gaps

GAPS_IN_STATUS = 10


class Origin(NamedTuple):
    """Of a report. A station numbers those of each run."""

    host: str
    clock_error_s: float
    run: str | None = None
    number: int = 0


async def add_status(
    connection: AsyncConnection,
    tower_id: str,
    status: Status,
    new_gaps: Iterable[Gap],
    origin: Origin | None = None,
) -> None:
    """With no `origin`, it comes from this machine."""
    origin = origin or Origin(socket.gethostname(), await clock_error_s(connection))
    await towers.lock(connection, tower_id)
    if status.modules:
        await hardware.meet(connection, tower_id, status.modules)
    for gap in new_gaps:
        await upsert(connection, gaps, tower_id=tower_id, **gap.model_dump())
    latest = status.model_copy(update={"gaps": status.gaps[-GAPS_IN_STATUS:]})
    known = sa.select(daemons.c.first_sample_at).filter_by(tower_id=tower_id).scalar_subquery()
    await upsert(
        connection,
        daemons,
        first_sample_at=sa.func.coalesce(known, sa.func.now())
        if status.last_sample_time
        else known,
        tower_id=tower_id,
        host=origin.host,
        status=json.loads(latest.model_dump_json()) | {"run": origin.run, "number": origin.number},
        clock_error_s=origin.clock_error_s,
        reported_at=sa.func.now(),
    )


async def is_overtaken(connection: AsyncConnection, tower_id: str, run: str, number: int) -> bool:
    last = await connection.scalar(sa.select(daemons.c.status).filter_by(tower_id=tower_id)) or {}
    return last.get("run") == run and last["number"] >= number


async def clock_error_s(connection: AsyncConnection) -> float:
    before = datetime.now(UTC)
    return ahead_s(before, await time_now(connection), datetime.now(UTC))


async def time_now(connection: AsyncConnection) -> datetime:
    now: datetime = (await connection.execute(sa.func.clock_timestamp().select())).scalar_one()
    return now


async def add_disk(connection: AsyncConnection, folder: Path) -> None:
    place = f"{folder} on {socket.gethostname()}"
    await put_disk(connection, place, shutil.disk_usage(folder).free, least_free_bytes())


async def put_disk(
    connection: AsyncConnection, place: str, free_bytes: int, least_bytes: int
) -> None:
    sizes = {"free_bytes": free_bytes, "least_bytes": least_bytes}
    await upsert(connection, disks, place=place, reported_at=sa.func.now(), **sizes)


async def of_daemon(connection: AsyncConnection, tower_id: str) -> Row:
    query = sa.select(daemons).where(daemons.c.tower_id == tower_id)
    return await one(connection, query, f"report from a daemon of tower {tower_id!r}")


async def listed_gaps(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    query = sa.select(gaps).where(gaps.c.tower_id == tower_id)
    return await page(connection, query, [gaps.c.start_time], request)
