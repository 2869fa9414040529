"""Baseline versions, and the events that each has learnt from."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cache

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import aggregate_order_by, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import ConflictError, PageRequest, Query, Row, Rows, given, one, page
from service.store.tables import baseline_members, baselines, calibrations, events
from towerwatch import Baseline, Tower
from towerwatch.beam.calibration import Calibration
from towerwatch.verdict.choice import Period, period_at
from towerwatch.waves.signatures import Signature

# Undated members stand for the tower as its baseline began.
_OLDEST_FIRST = events.c.is_dated, sa.case((events.c.is_dated, events.c.start_time)), events.c.id
_VERSIONS = (
    sa.select(baselines).filter_by(tower_id=given("tower_id")).order_by(baselines.c.version.desc())
)


async def start(
    connection: AsyncConnection,
    tower: Tower,
    reason: str,
    since: datetime | None,
    started_by: str | None = None,
) -> Row:
    """Open an empty version for the records from `since` on. Hold the tower's lock."""
    last = next(iter(await versions(connection, tower.id)), None)
    if last and last["since"] and since and since < last["since"]:
        raise ConflictError(
            f"baseline {last['version']} began at {last['since']:%F %R} UTC, and a new one cannot "
            "begin before that"
        )
    await connection.execute(
        insert(baselines).values(
            tower_id=tower.id,
            version=last["version"] + 1 if last else 1,
            modules=last["modules"] if last else {},
            setup=tower.wave_setup(),
            reason=reason,
            since=since,
            started_by=started_by,
        )
    )
    return await current(connection, tower.id)


async def versions(connection: AsyncConnection, tower_id: str) -> Sequence[Row]:
    """Newest first."""
    return (await connection.execute(_VERSIONS, {"tower_id": tower_id})).mappings().all()


async def at(connection: AsyncConnection, tower_id: str, time: datetime | None) -> Row:
    """The version that serves a record of that time."""
    rows = {row["version"]: row for row in await versions(connection, tower_id)}
    return rows[period_at([Period(n, row["since"]) for n, row in rows.items()], time).version]


async def current(connection: AsyncConnection, tower_id: str) -> Row:
    return await one(connection, _current(), f"tower {tower_id!r}", tower_id=tower_id)


async def numbered(connection: AsyncConnection, tower_id: str, version: int | None) -> Row:
    """That version, or the current one."""
    if version is None:
        return await current(connection, tower_id)
    query = sa.select(baselines).filter_by(tower_id=tower_id, version=version)
    return await one(connection, query, f"baseline {version} of tower {tower_id!r}")


async def get(connection: AsyncConnection, baseline_id: int) -> Row:
    query = sa.select(baselines).where(baselines.c.id == baseline_id)
    return await one(connection, query, f"baseline {baseline_id}")


async def listed(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    return await page(connection, _with_members(tower_id), [baselines.c.version], request)


async def load(connection: AsyncConnection, baseline_id: int, event_ids: Sequence[int]) -> Baseline:
    """Of these members, in this order."""
    members = baseline_members.c
    query = sa.select(members.event_id, members.signature).filter_by(baseline_id=baseline_id)
    stored = {row.event_id: row.signature for row in await connection.execute(query)}
    signatures = tuple(Signature.from_bytes(stored[event_id]) for event_id in event_ids)
    return Baseline(signatures, await _beams(connection, baseline_id))


async def members(connection: AsyncConnection, baseline_id: int) -> dict[int, bool]:
    """By event, oldest first: whether its signature has been derived."""
    member = baseline_members.c
    query = sa.select(member.event_id, member.signature.is_not(None)).join(events)
    query = query.where(member.baseline_id == baseline_id).order_by(*_OLDEST_FIRST)
    return {event_id: bool(is_derived) for event_id, is_derived in await connection.execute(query)}


async def _beams(connection: AsyncConnection, baseline_id: int) -> dict[str, Calibration]:
    """For each line, the last one fitted. The analysis checks that it still applies."""
    query = sa.select(calibrations.c.line, calibrations.c.document).where(
        calibrations.c.baseline_id == baseline_id
    )
    rows = await connection.execute(query.order_by(calibrations.c.id))
    return {line: Calibration.model_validate(document) for line, document in rows}


async def keep_beams(
    connection: AsyncConnection, baseline_id: int, beams: Mapping[str, Calibration]
) -> None:
    for line, beam in beams.items():
        row = insert(calibrations).values(
            baseline_id=baseline_id, line=line, digest=beam.digest, document=beam.model_dump()
        )
        await connection.execute(row.on_conflict_do_nothing())


async def add_member(
    connection: AsyncConnection, baseline_id: int, event_id: int, signature: Signature | None
) -> None:
    """Without a signature, it waits for one to be derived."""
    content = {"signature": signature and signature.to_bytes()}
    member = insert(baseline_members).values(baseline_id=baseline_id, event_id=event_id, **content)
    await connection.execute(
        member.on_conflict_do_update(None, ["baseline_id", "event_id"], set_=content)
    )


async def remove_member(connection: AsyncConnection, baseline_id: int, event_id: int) -> None:
    await connection.execute(
        sa.delete(baseline_members).filter_by(baseline_id=baseline_id, event_id=event_id)
    )


@cache
def _current() -> Query:
    return _with_members(given("tower_id")).order_by(baselines.c.version.desc()).limit(1)


def _with_members(tower_id: str | sa.BindParameter[str]) -> Query:
    member = baseline_members.c
    event_ids = sa.select(sa.func.array_agg(aggregate_order_by(member.event_id, *_OLDEST_FIRST)))
    event_ids = event_ids.join_from(baseline_members, events)
    event_ids = event_ids.where(member.baseline_id == baselines.c.id)
    query = sa.select(baselines, event_ids.scalar_subquery().label("event_ids"))
    return query.where(baselines.c.tower_id == tower_id)
