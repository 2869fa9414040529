"""Towers: their versioned descriptions, and the state that they are in."""

import hashlib
import socket
from collections.abc import Sequence
from datetime import timedelta
from functools import cache

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, descriptions, jobs, rederiving, standings, tables
from service.store.rows import (
    ConflictError,
    NotFoundError,
    PageRequest,
    Query,
    Row,
    Rows,
    given,
    one,
    page,
)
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
from towerwatch.tower.plausibility import flaws_of

SILENT_AFTER = timedelta(seconds=60)

_LOCK = sa.select(towers.c.version).filter_by(id=given("id")).with_for_update(key_share=True)


async def register(
    connection: AsyncConnection, tower: Tower, *, is_station: bool = True
) -> str | None:
    """Store a description. Returns a notice for whoever brought it, if there is one.

    Only the file of a station can say that the tower has no daemon any more.
    """
    first = insert(towers).values(id=tower.id, name=tower.name, version=0)
    await connection.execute(first.on_conflict_do_nothing())
    current = await lock(connection, tower.id)
    same = await _version_of(connection, tower)
    is_superseded = same is not None and same != current
    if tower.device:
        await _expect_daemon(connection, tower.id, tower.device.kind)
    elif is_station and not is_superseded:
        await connection.execute(sa.delete(daemons).where(daemons.c.tower_id == tower.id))
    if is_superseded:
        return (
            f"{tower.id}: this tower file is version {same}, which version {current} has replaced, "
            f"so it is ignored. To go back to it, run: towerwatch tower restore {tower.id} {same}"
        )
    return None if same else await _add_version(connection, tower, current)


async def is_stored(connection: AsyncConnection, tower_id: str) -> bool:
    return bool(await connection.scalar(sa.select(sa.exists().where(towers.c.id == tower_id))))


async def says_the_same(connection: AsyncConnection, tower: Tower) -> bool:
    """Whether this description is the one in force."""
    return await _version_of(connection, tower) == await lock(connection, tower.id)


async def restore(connection: AsyncConnection, tower_id: str, version: int, by: str) -> str | None:
    """Make an earlier description the newest. Returns a notice, as `register` does."""
    current = await lock(connection, tower_id)
    tower = await description(connection, tower_id, version)
    if await _version_of(connection, tower) == current:
        raise ConflictError(f"version {version} of tower {tower_id!r} is already in force")
    return await _add_version(connection, tower, current, restored_from=version, restored_by=by)


async def _version_of(connection: AsyncConnection, tower: Tower) -> int | None:
    """The newest that says the same."""
    stored, said = await descriptions.newest_first(connection, tower.id), tower.model_dump()
    return next((version for version, known in stored if known.model_dump() == said), None)


async def _add_version(
    connection: AsyncConnection, tower: Tower, current: int, **origin: object
) -> str | None:
    known = await description(connection, tower.id, current) if current else None
    for content in tower.model.contents.values() if tower.model else ():
        file = insert(model_files).values(
            digest=hashlib.sha256(content).hexdigest(), content=content
        )
        await connection.execute(file.on_conflict_do_nothing())
    document, version = tower.model_dump(mode="json", exclude_none=True), current + 1
    row = {"tower_id": tower.id, "version": version, "description": document}
    await connection.execute(insert(tower_versions).values(row | origin))
    await connection.execute(
        sa.update(towers).filter_by(id=tower.id).values(name=tower.name, version=version)
    )
    if known is None:
        await baselines.start(connection, tower, "The tower was registered.", None)
        await standings.keep_missing(connection, [tower.id])
        return None
    notice = f"{tower.id}: its description is now version {version}."
    if known.wave_setup() != tower.wave_setup():
        notice += f" {await rederiving.follow(connection, known, current, tower)}"
    misfits = sa.select(events.c.id).filter_by(tower_id=tower.id, state="analysed")
    misfits = misfits.where(events.c.findings.contains([{"concern": "description"}]))
    for event_id in (event_ids := list(await connection.scalars(misfits))):
        await jobs.queue_next_run(connection, event_id)
    if event_ids or flaws_of(known) or flaws_of(tower):
        await standings.refresh(connection, tower.id)
    return notice


async def versions(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    await get(connection, tower_id)
    heads = tower_versions.c["version", "restored_from", "restored_by", "created_at"]
    query = sa.select(*heads).filter_by(tower_id=tower_id)
    return await page(connection, query, [tower_versions.c.version], request)


async def _expect_daemon(connection: AsyncConnection, tower_id: str, source: str) -> None:
    """So that one which never reports is missed too."""
    row = insert(daemons).values(
        tower_id=tower_id,
        host=socket.gethostname(),
        status={"source": source, "state": "starting"},
        clock_error_s=0,
        reported_at=sa.func.now(),
    )
    await connection.execute(row.on_conflict_do_nothing())


async def lock(connection: AsyncConnection, tower_id: str) -> int:
    """Put changes to one tower in single file. Returns the version of its description."""
    row = await one(connection, _LOCK, f"tower {tower_id!r}", id=tower_id)
    return int(row["version"])


async def description(
    connection: AsyncConnection, tower_id: str, version: int | None = None
) -> Tower:
    """The tower as it is described now, or as it was in some version."""
    if tower := await descriptions.find(connection, tower_id, version):
        return tower
    raise NotFoundError(
        f"there is no {f'version {version} of ' if version else ''}tower {tower_id!r}"
    )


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
    version = await version_with_setup(connection, baseline["tower_id"], baseline["setup"])
    assert version is not None, "a baseline starts from a stored description"
    return version, await description(connection, baseline["tower_id"], version)


async def version_with_setup(connection: AsyncConnection, tower_id: str, setup: str) -> int | None:
    stored = await descriptions.newest_first(connection, tower_id)
    return next((version for version, tower in stored if tower.wave_setup() == setup), None)


async def get(connection: AsyncConnection, tower_id: str) -> Row:
    return await one(
        connection, _with_state().where(towers.c.id == tower_id), f"tower {tower_id!r}"
    )


async def ids(connection: AsyncConnection) -> list[str]:
    return list(await connection.scalars(sa.select(towers.c.id)))


async def names(connection: AsyncConnection) -> dict[str, str]:
    return dict((await connection.execute(sa.select(towers.c.id, towers.c.name))).all())


async def listed(
    connection: AsyncConnection, request: PageRequest, among: Sequence[str] | None = None
) -> Rows:
    query = _with_state() if among is None else _with_state().where(towers.c.id.in_(among))
    return await page(connection, query, [towers.c.id], request, descending=False)


@cache
def _with_state() -> Query:
    """Each tower with its kept standing, latest earthquake and trend, and how it is recorded."""
    newest_first = is_of_known_age.desc(), events.c.start_time.desc(), events.c.id.desc()
    latest = (
        sa.select(*events.c["id", "start_time", "is_dated", "pga_m_s2", "stage"])
        .where(events.c.tower_id == towers.c.id, may_be_an_earthquake)
        .order_by(*newest_first)
        .limit(1)
        .lateral("latest")
    )
    faulty = inline("$.levels[*] ? (@.fault != null)")
    report = sa.literal_column("daemons.status - 'levels' - 'gaps' - 'modules'", JSONB)
    trend = _trend().lateral("trend")
    joined = towers.join(tables.standings).outerjoin(latest, sa.true()).outerjoin(trend, sa.true())
    version = tower_versions.c
    joined = joined.join(
        tower_versions, (version.tower_id == towers.c.id) & (version.version == towers.c.version)
    )
    return sa.select(
        towers,
        *(version.description[key].label(key) for key in ("site", "plan", "belfry")),
        tables.standings.c.document.label("standing"),
        daemons.c.reported_at,
        report.label("report"),
        sa.func.jsonb_path_query_array(daemons.c.status, faulty, type_=JSONB).label("faulty"),
        (daemons.c.reported_at < sa.func.now() - SILENT_AFTER).label("is_silent"),
        alerts.outages(towers.c.id).scalar_subquery().label("outages"),
        sa.exists().where(alerts.is_unconfirmed(towers.c.id)).label("is_unconfirmed"),
        *(column.label(f"last_event_{column.name}") for column in latest.c),
        *(column.label(f"trend_{column.name}") for column in trend.c),
    ).select_from(joined.outerjoin(daemons, daemons.c.tower_id == towers.c.id))


def _trend() -> Query:
    """The one to show: a drop since an operator last started a baseline, or else the current."""
    version, trend = tables.baselines.c, tables.trends.c
    newest = sa.select(sa.func.max(version.id)).where(version.tower_id == towers.c.id)
    newest = newest.correlate_except(tables.baselines)
    accepted = newest.where(version.started_by.is_not(None)).scalar_subquery()
    still_drops = trend.is_dropping & (trend.baseline_id >= sa.func.coalesce(accepted, 0))
    return (
        sa.select(*trend["state", "summary", "as_of"])
        .where(trend.tower_id == towers.c.id)
        .where((trend.baseline_id == newest.scalar_subquery()) | still_drops)
        .order_by(trend.is_dropping.desc(), trend.baseline_id.desc())
        .limit(1)
    )
