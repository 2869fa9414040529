"""The stages of each verdict: those that have been given, and those that are due."""

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import baselines, history, jobs, sightings, tables
from service.store.rows import Row
from service.store.tables import ambient_records, analyses, events
from towerwatch import Tower
from towerwatch.verdict.stages import FOLLOWED, Coverage, is_stage_due

MOST_AT_ONCE = 30  # of the latest earthquakes, and as many of the strongest in a swarm


async def given(connection: AsyncConnection, event_id: int, run: int | None = None) -> list[Row]:
    """The last answer at each stage, oldest first, up to a `run`."""
    parts = (analyses.c.result[key].label(key) for key in ("status", "summary", "stage"))
    query = sa.select(*analyses.c["run", "created_at"], *parts).filter_by(event_id=event_id)
    query = query if run is None else query.where(analyses.c.run <= run)
    rows = (await connection.execute(query.order_by(analyses.c.run))).mappings()
    latest = {row["stage"]["name"]: row for row in rows if row["stage"]}
    return sorted(latest.values(), key=lambda row: row["run"])


async def queue_due(connection: AsyncConnection, tower: Tower, baseline_id: int) -> None:
    """Hold the tower's lock. While more of its ambient records are queued, they are waited for."""
    states = sa.select(ambient_records.c.state).filter_by(baseline_id=baseline_id).distinct()
    found = set(await connection.scalars(states))
    query = sa.select(*events.c["id", "tower_id", "run", "status", "coverage", "start_time"])
    query = query.filter_by(baseline_id=baseline_id, state="analysed", is_dated=True)
    query = query.where(events.c.tower_id == tower.id, tables.may_be_an_earthquake)
    # One that an earlier release judged keeps its verdict, unless a person asks for a new one.
    query = query.where(events.c.coverage.is_not(None)).limit(MOST_AT_ONCE)
    if "queued" in found or "analysed" not in found:
        return
    latest = (await connection.execute(query.order_by(events.c.start_time.desc()))).mappings().all()
    if not latest:
        return
    swarm = query.where(events.c.start_time > latest[0]["start_time"] - 2 * FOLLOWED)
    strongest = await connection.execute(swarm.order_by(events.c.pga_m_s2.desc().nulls_last()))
    followed = {event["id"]: event for event in (*strongest.mappings(), *latest)}
    choice = (await history.load(connection, tower.id)).choice
    baseline = await baselines.get(connection, baseline_id)
    gathering = await sightings.gathering(connection, baseline, tower, choice)
    dated = {quake.id: quake for quake in choice.dated_in(baseline["version"])}
    for event in (followed[event_id] for event_id in dated if event_id in followed):
        now = gathering.coverage(dated[event["id"]])
        if is_stage_due(Coverage(**event["coverage"]), now, event["status"]):
            await jobs.queue_stage(connection, event)
