"""What an analysis needs, and the one path by which its outcome changes the store."""

from dataclasses import dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, assessments, baselines, concerns, events, tables, towers
from service.store.rows import NotFoundError, PageRequest, Row, Rows, one, page
from service.store.tables import analyses
from service.wording import FLAWS
from towerwatch import Analysis, Baseline, Record, Result, Tower
from towerwatch.core.status import DAMAGED
from towerwatch.verdict.learning import agrees_with_baseline, could_have_harmed, may_join_baseline
from towerwatch.verdict.summary import softening

MAX_ATTEMPTS = 3
DOUBTFUL_FLAWS = ("cut_off", "gap", "split")
_LINES_IN_BRIEF = """(
    SELECT coalesce(jsonb_agg(line - 'windows' - 'moving' - 'beam' ORDER BY place), '[]')
    FROM jsonb_array_elements(result -> 'lines') WITH ORDINALITY AS each (line, place)
)"""


@dataclass(frozen=True)
class Case:
    """One run of the analysis of one event, with the versions that it rests on."""

    event_id: int
    run: int
    record: Record
    tower: Tower
    tower_version: int
    baseline: Baseline
    baseline_version: int
    doubt: str | None


async def open_case(connection: AsyncConnection, event_id: int, run: int) -> Case | None:
    """None if this run is already settled.

    The newest description applies, with its floors, as long as the sensors are still the same.
    """
    event = await events.get(connection, event_id)
    if not _is_waiting(event, run):
        return None
    baseline = await baselines.get(connection, event["baseline_id"])
    version = (await towers.get(connection, event["tower_id"]))["version"]
    tower = await towers.description(connection, event["tower_id"], version)
    if tower.wave_setup() != baseline["setup"]:
        version = event["tower_version"]
        tower = await towers.description(connection, event["tower_id"], version)
    return Case(
        event_id,
        run,
        await events.record_of(connection, event_id),
        tower,
        version,
        await baselines.load(connection, baseline["id"], without_event=event_id),
        baseline["version"],
        doubt_of(event),
    )


def doubt_of(event: Row) -> str | None:
    """Why some of its shaking may have gone unrecorded."""
    return next((FLAWS[flaw] for flaw in DOUBTFUL_FLAWS if flaw in event["flaws"]), None)


async def conclude(connection: AsyncConnection, case: Case, analysis: Analysis) -> bool:
    """Store the result, its alert and what the baseline learns. False if another run was first."""
    event, result = await events.lock(connection, case.event_id), analysis.result
    if not _is_waiting(event, case.run):
        return False
    await connection.execute(
        insert(analyses).values(
            event_id=case.event_id,
            run=case.run,
            tower_version=case.tower_version,
            baseline_version=case.baseline_version,
            result=result.model_dump(mode="json"),
            impulse_responses=[
                curve.model_dump(mode="json") for curve in analysis.impulse_responses
            ],
        )
    )
    await events.update(
        connection,
        case.event_id,
        state="analysed",
        failure=None,
        status=result.status,
        summary=result.summary,
        cause=result.cause,
        pga_m_s2=result.ground and result.ground.pga_m_s2,
    )
    if result.status in DAMAGED:
        message = f"{case.tower.name}: {result.summary}"
        await alerts.add(connection, event, "damage", result.status, message)
    if softened := result.softened_foundations:
        message = f"{case.tower.name}: {'; '.join(map(softening, softened))}."
        await alerts.add(connection, event, "foundation", "warning", message)
    await _weigh_concerns(connection, event, result, case.tower)
    if result.cause == "earthquake":
        await assessments.queue(connection, event, case.tower)
    if event["run"] == 1:  # a later run leaves the event out, so its beams serve no other
        await baselines.keep_beams(connection, event["baseline_id"], analysis.calibrations)
    if event["concern"] not in DAMAGED and not event["flaws"]:
        await _learn(connection, case, analysis, event["baseline_id"])
    return True


async def _weigh_concerns(
    connection: AsyncConnection, event: Row, result: Result, tower: Tower
) -> None:
    # What went unrecorded may have been far stronger than what was.
    is_unknown = result.cause == "earthquake" and bool({"cut_off", "gap"} & set(event["flaws"]))
    may_have_harmed = is_unknown or could_have_harmed(result, tower)
    is_doubt = result.status == "inconclusive" and may_have_harmed
    if is_doubt:
        await alerts.leave_in_doubt(connection, event["id"])
    else:  # damage has an alert of its own, and "resolved" beside it would read as an all-clear
        await alerts.close_shaking(connection, [event["id"]], is_news=result.status not in DAMAGED)
    concern = result.status if is_doubt or result.status in DAMAGED else None
    await concerns.update(connection, event, concern, result.summary)
    if agrees_with_baseline(result) and (event["is_dated"] or not event["is_historic"]):
        await concerns.dispel_doubts(connection, event)


async def _learn(
    connection: AsyncConnection, case: Case, analysis: Analysis, baseline_id: int
) -> None:
    lacking = case.baseline.lacking(analysis.signature, case.tower.analysis.baseline_events)
    damaged = await concerns.is_damaged(connection, case.tower.id)
    if lacking.lines and may_join_baseline(analysis, case.tower, after_damage=damaged):
        await baselines.add_member(connection, baseline_id, case.event_id, lacking)


async def note_failure(
    connection: AsyncConnection, event_id: int, run: int, reason: str, *, is_final: bool = False
) -> bool:
    """Count a failed attempt. Returns whether to try again; if not, someone is alerted."""
    event = await events.lock(connection, event_id)
    if not _is_waiting(event, run):
        return False
    attempts = event["failed_attempts"] + 1
    state = "failed" if is_final or attempts >= MAX_ATTEMPTS else "queued"
    await events.update(connection, event_id, state=state, failed_attempts=attempts, failure=reason)
    if state == "failed":
        tower = await towers.description(connection, event["tower_id"])
        await assessments.queue(connection, event, tower)
        message = f"{tower.name}: event {event_id} is stored but could not be analysed: {reason}"
        await alerts.add(connection, event, "analysis", "warning", message)
        doubt = f"Cannot tell, because event {event_id} could not be analysed."
        await concerns.update(connection, event, "inconclusive", doubt)
    return state == "queued"


def _is_waiting(event: Row, run: int) -> bool:
    return bool(event["state"] == "queued" and event["run"] == run)


async def get(connection: AsyncConnection, event_id: int, run: int | None = None) -> Row:
    """One run's analysis, or the latest."""
    event = await events.get(connection, event_id)
    query = sa.select(analyses).where(analyses.c.event_id == event_id)
    if run is not None:
        what = f"run {run} of event {event_id}"
        return await one(connection, query.where(analyses.c.run == run), what)
    if event["status"] is None:
        why = f"failed: {event['failure']}" if event["state"] == "failed" else "is still queued"
        raise NotFoundError(f"the analysis of event {event_id} {why}")
    return await one(connection, query.order_by(analyses.c.run.desc()).limit(1), "analysis")


async def history(connection: AsyncConnection, tower_id: str, request: PageRequest) -> Rows:
    """The latest result of each of a tower's analysed earthquakes, newest first."""
    event = tables.events.c
    latest = (
        sa.select(
            analyses.c.baseline_version, sa.literal_column(_LINES_IN_BRIEF, JSONB).label("lines")
        )
        .where(analyses.c.event_id == event.id)
        .order_by(analyses.c.run.desc())
        .limit(1)
        .lateral()
    )
    query = sa.select(
        event.id, event.start_time, event.is_dated, event.status, event.pga_m_s2, latest
    )
    query = query.join_from(tables.events, latest, sa.true())
    query = query.where(event.tower_id == tower_id, tables.may_be_an_earthquake)
    return await page(connection, query, [event.start_time, event.id], request)
