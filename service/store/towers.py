"""Towers: their versioned descriptions, and the state that their events leave them in."""

import hashlib
import socket
from datetime import timedelta
from functools import cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, concerns
from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import (
    daemons,
    events,
    inline,
    is_of_known_age,
    may_be_an_earthquake,
    model_files,
    tower_versions,
    towers,
)
from towerwatch import Tower

SILENT_AFTER = timedelta(seconds=60)


async def register(connection: AsyncConnection, tower: Tower) -> None:
    """Store a description. A changed one is a new version, and may need a new baseline."""
    first = insert(towers).values(id=tower.id, name=tower.name, version=0)
    await connection.execute(first.on_conflict_do_nothing())
    version = await lock(connection, tower.id)
    known = await description(connection, tower.id, version) if version else None
    await _expect_daemon(connection, tower)
    if known and known.model_dump() == tower.model_dump():
        return
    for content in tower.model.contents.values() if tower.model else ():
        file = insert(model_files).values(
            digest=hashlib.sha256(content).hexdigest(), content=content
        )
        await connection.execute(file.on_conflict_do_nothing())
    document = tower.model_dump(mode="json", exclude_none=True)
    await connection.execute(
        insert(tower_versions).values(tower_id=tower.id, version=version + 1, description=document)
    )
    await connection.execute(
        sa.update(towers)
        .where(towers.c.id == tower.id)
        .values(name=tower.name, version=version + 1)
    )
    if known is None:
        await baselines.start(connection, tower, "The tower was registered.")
    elif known.wave_setup() != tower.wave_setup():
        await baselines.start(connection, tower, "Its sensors, geometry, band or method changed.")


async def _expect_daemon(connection: AsyncConnection, tower: Tower) -> None:
    """So that one which never reports is missed too."""
    if tower.device is None:
        await connection.execute(sa.delete(daemons).where(daemons.c.tower_id == tower.id))
        return
    row = insert(daemons).values(
        tower_id=tower.id,
        host=socket.gethostname(),
        status={"source": tower.device.kind, "state": "starting"},
        clock_error_s=0,
        reported_at=sa.func.now(),
    )
    await connection.execute(row.on_conflict_do_nothing())


async def lock(connection: AsyncConnection, tower_id: str) -> int:
    """Put changes to one tower in single file. Returns the version of its description."""
    query = sa.select(towers.c.version).where(towers.c.id == tower_id)
    row = await one(connection, query.with_for_update(key_share=True), f"tower {tower_id!r}")
    return int(row["version"])


async def description(
    connection: AsyncConnection, tower_id: str, version: int | None = None
) -> Tower:
    """The tower as it is described now, or as it was in some version."""
    query = sa.select(tower_versions).where(tower_versions.c.tower_id == tower_id)
    if version is not None:
        query = query.where(tower_versions.c.version == version)
    query = query.order_by(tower_versions.c.version.desc()).limit(1)
    what = f"{f'version {version} of ' if version else ''}tower {tower_id!r}"
    return Tower.model_validate((await one(connection, query, what))["description"])


async def with_files(connection: AsyncConnection, tower: Tower) -> Tower:
    """A stored description, with the meshes and matrices that its [model] names."""
    if tower.model is None:
        return tower
    contents = {}
    for name, digest in tower.model.digests.items():
        query = sa.select(model_files.c.content).filter_by(digest=digest)
        contents[name] = (await one(connection, query, f"stored copy of {name}"))["content"]
    return tower.model_copy(update={"model": tower.model.model_copy(update={"contents": contents})})


async def for_baseline(connection: AsyncConnection, baseline_id: int) -> Tower:
    """The newest description that has the sensors of this baseline."""
    return (await newest_like(connection, await baselines.get(connection, baseline_id)))[1]


async def newest_like(connection: AsyncConnection, baseline: Row) -> tuple[int, Tower]:
    tower_id = baseline["tower_id"]
    version = (
        await connection.scalar(sa.select(towers.c.version).where(towers.c.id == tower_id)) or 0
    )
    while (tower := await description(connection, tower_id, version)).wave_setup() != baseline[
        "setup"
    ]:
        version -= 1
    return version, tower


async def get(connection: AsyncConnection, tower_id: str) -> Row:
    return await one(
        connection, _with_state().where(towers.c.id == tower_id), f"tower {tower_id!r}"
    )


async def ids(connection: AsyncConnection) -> list[str]:
    return list(await connection.scalars(sa.select(towers.c.id)))


async def listed(connection: AsyncConnection, request: PageRequest) -> Rows:
    return await page(connection, _with_state(), [towers.c.id], request, descending=False)


@cache
def _with_state() -> sa.Select[*tuple[Any, ...]]:
    """Each tower with its latest earthquake, its gravest concern, and how it is recorded."""
    newest_first = is_of_known_age.desc(), events.c.start_time.desc(), events.c.id.desc()
    latest = (
        sa.select(
            *events.c["id", "start_time", "is_dated", "state", "status", "summary", "pga_m_s2"]
        )
        .where(events.c.tower_id == towers.c.id, may_be_an_earthquake)
        .order_by(*newest_first)
        .limit(1)
        .lateral("latest")
    )
    concern = concerns.gravest(towers.c.id).lateral("concern")
    doubt = concerns.gravest(towers.c.id).where(events.c.concern == "inconclusive").lateral("doubt")
    faulty = inline("$.levels[*] ? (@.fault != null)")
    report = sa.literal_column("daemons.status - 'levels' - 'gaps' - 'modules'", JSONB)
    joined = towers.outerjoin(latest, sa.true()).outerjoin(concern, sa.true())
    joined = joined.outerjoin(doubt, sa.true())
    trend = concerns.trend(towers.c.id).lateral("trend")
    joined = joined.outerjoin(trend, sa.true())
    return sa.select(
        towers,
        doubt.c.id.label("doubt_id"),
        daemons.c.reported_at,
        report.label("report"),
        sa.func.jsonb_path_query_array(daemons.c.status, faulty, type_=JSONB).label("faulty"),
        (daemons.c.reported_at < sa.func.now() - SILENT_AFTER).label("is_silent"),
        alerts.blinding(towers.c.id).scalar_subquery().label("blinded_by"),
        *(column.label(f"last_event_{column.name}") for column in latest.c),
        alerts.predicting(towers.c.id).scalar_subquery().label("rocked_by"),
        *(column.label(f"trend_{column.name}") for column in trend.c),
        *(column.label(f"concern_{column.name}") for column in concern.c),
    ).select_from(joined.outerjoin(daemons, daemons.c.tower_id == towers.c.id))
