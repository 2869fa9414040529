"""Baseline versions. A version only ever gains members and modules; nothing in it is edited."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import aggregate_order_by, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.alerts import resolve_as
from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import alerts, baseline_members, baselines, calibrations
from towerwatch import Baseline, Tower
from towerwatch.beam.calibration import Calibration
from towerwatch.waves.signatures import Signature

LOST_AFTER = timedelta(hours=1)


async def start(
    connection: AsyncConnection, tower: Tower, reason: str, started_by: str | None = None
) -> Row:
    """Open an empty version, under the tower's lock. Whoever `started_by` names vouches for it."""
    earlier = sa.select(baselines).where(baselines.c.tower_id == tower.id)
    last = (await connection.execute(earlier.order_by(baselines.c.id.desc()).limit(1))).first()
    await connection.execute(
        insert(baselines).values(
            tower_id=tower.id,
            version=last.version + 1 if last else 1,
            modules=last.modules if last else {},
            setup=tower.wave_setup(),
            reason=reason,
            started_by=started_by,
        )
    )
    if started_by:
        # Damage that nobody has seen yet keeps its alert, and its reminders.
        is_finding = alerts.c.kind.in_(("damage", "foundation", "rocking", "drift"))
        seen = is_finding & alerts.c.acknowledged_at.is_not(None)
        # So does shaking whose record is on its way: nobody can vouch for that yet.
        is_over = alerts.c.event_id.is_not(None) | (
            alerts.c.updated_at < sa.func.now() - LOST_AFTER
        )
        answered = (alerts.c.kind == "module") | ((alerts.c.kind == "shaking") & is_over) | seen
        await resolve_as(connection, started_by, reason, alerts.c.tower_id == tower.id, answered)
    return await current(connection, tower.id)


async def current(connection: AsyncConnection, tower_id: str) -> Row:
    query = _with_members(tower_id).order_by(baselines.c.version.desc()).limit(1)
    return await one(connection, query, f"tower {tower_id!r}")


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


async def load(connection: AsyncConnection, baseline_id: int, without_event: int) -> Baseline:
    """An event that is analysed again is not compared with itself."""
    members = baseline_members.c
    query = sa.select(members.signature).where(
        members.baseline_id == baseline_id, members.event_id != without_event
    )
    stored = await connection.scalars(query.order_by(members.id))
    return Baseline(tuple(map(Signature.from_bytes, stored)), await _beams(connection, baseline_id))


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
    connection: AsyncConnection, baseline_id: int, event_id: int, signature: Signature
) -> None:
    member = insert(baseline_members).values(
        baseline_id=baseline_id, event_id=event_id, signature=signature.to_bytes()
    )
    await connection.execute(member.on_conflict_do_nothing())


def _with_members(tower_id: str) -> sa.Select[*tuple[Any, ...]]:
    members = baseline_members.c
    event_ids = sa.select(sa.func.array_agg(aggregate_order_by(members.event_id, members.id)))
    event_ids = event_ids.where(members.baseline_id == baselines.c.id)
    query = sa.select(baselines, event_ids.scalar_subquery().label("event_ids"))
    return query.where(baselines.c.tower_id == tower_id)
