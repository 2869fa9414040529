"""The one path by which a standing changes: load the history, ask the library, save its answer."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from functools import cache

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import concern_alerts, history, jobs
from service.store.concern_alerts import SignOff
from service.store.rows import Query, given
from service.store.tables import events, is_in_history, standings, towers
from towerwatch.verdict.findings import Finding
from towerwatch.verdict.standing import Standing, held_by_quakes, standing
from towerwatch.verdict.weighing import concern_of

IMPORT_LASTS = timedelta(minutes=2)

_TOWER = given("tower_id")
_KEPT = sa.select(standings.c.document).filter_by(tower_id=_TOWER)
_MARKED = sa.select(*events.c["id", "concern", "concern_summary"]).where(
    events.c.tower_id == _TOWER, events.c.concern.is_not(None)
)


async def refresh(connection: AsyncConnection, tower_id: str, by: SignOff | None = None) -> None:
    """After any change to a tower's history, in the same transaction. Hold the tower's lock.

    `by` is the person whose inspection is that change.
    """
    stored = await history.load(connection, tower_id)
    if await _requeue_stale(connection, tower_id, stored):
        stored = await history.load(connection, tower_id)
    before, now = await kept(connection, tower_id), standing(stored.history)
    held = held_by_quakes(stored.history)
    await _keep(connection, tower_id, now)
    await _mark_events(connection, tower_id, held)
    in_bulk = set(await connection.scalars(_in_bulk(), {"tower_id": tower_id}))
    await concern_alerts.follow(connection, tower_id, before, now, in_bulk, by)
    await concern_alerts.close_shaking(connection, tower_id, held, by)


async def kept(connection: AsyncConnection, tower_id: str) -> Standing | None:
    document = await connection.scalar(_KEPT, {"tower_id": tower_id})
    return Standing.model_validate(document) if document else None


async def keep_missing(connection: AsyncConnection, tower_ids: Sequence[str]) -> None:
    """For a new tower, and after a migration. It changes no event and no alert."""
    for tower_id in tower_ids:
        await _keep(
            connection, tower_id, standing((await history.load(connection, tower_id)).history)
        )


async def note_import(connection: AsyncConnection, tower_id: str, *, is_over: bool = False) -> None:
    """Old records raise no alert while more are coming. An import that dies soon stops counting."""
    until = None if is_over else sa.func.clock_timestamp() + IMPORT_LASTS
    await connection.execute(
        sa.update(standings).filter_by(tower_id=tower_id).values(importing_until=until)
    )
    if is_over:
        await refresh(connection, tower_id)


async def end_abandoned_imports(connection: AsyncConnection) -> None:
    abandoned = sa.select(towers.c.id).join(standings)
    abandoned = abandoned.where(standings.c.importing_until < sa.func.now())
    locked = abandoned.with_for_update(of=towers, key_share=True, skip_locked=True)
    for tower_id in list(await connection.scalars(locked)):
        await note_import(connection, tower_id, is_over=True)


async def _keep(connection: AsyncConnection, tower_id: str, found: Standing) -> None:
    await connection.execute(
        _keeping(), {"tower_id": tower_id, "document": found.model_dump(mode="json")}
    )


@cache
def _keeping() -> sa.Insert:
    row = insert(standings)
    return row.on_conflict_do_update(
        standings.primary_key, set_={"document": row.excluded.document}
    )


async def _requeue_stale(
    connection: AsyncConnection, tower_id: str, stored: history.Stored
) -> bool:
    """Members go first, since every other analysis waits for them to be right."""
    stale = list(stored.choice.stale(await history.bases(connection, tower_id)))
    for quake in stale:
        is_member = quake.id in stored.choice.period_of(quake).member_ids
        priority = jobs.BASELINE_PRIORITY if is_member else jobs.ARCHIVE_PRIORITY
        await jobs.queue_next_run(connection, quake.id, priority)
    return bool(stale)


async def _mark_events(
    connection: AsyncConnection, tower_id: str, held: Mapping[int, Sequence[Finding]]
) -> None:
    marked = await connection.execute(_MARKED, {"tower_id": tower_id})
    was = {row.id: (row.concern, row.concern_summary) for row in marked}
    now = {n: (f.status, f.summary) for n, own in held.items() if (f := concern_of(own))}
    for event_id in sorted({*was, *now}):
        if was.get(event_id) != now.get(event_id):
            status, summary = now.get(event_id, (None, None))
            change = sa.update(events).filter_by(id=event_id)
            await connection.execute(change.values(concern=status, concern_summary=summary))


@cache
def _in_bulk() -> Query:
    """The tower's old records, while more of them are being stored or wait for a first analysis."""
    old = sa.select(events.c.id).filter_by(tower_id=_TOWER, is_historic=True).where(is_in_history)
    is_importing = sa.exists().where(
        standings.c.tower_id == _TOWER, standings.c.importing_until.is_not(None)
    )
    more_wait = old.filter_by(state="queued", run=1).correlate(None).exists()
    return old.where(is_importing | more_wait)
