"""What an analysis needs, and the one path by which its outcome changes the store."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB, insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import (
    alerts,
    assessments,
    baselines,
    events,
    jobs,
    sightings,
    stages,
    standings,
    tables,
    towers,
)
from service.store import history as histories
from service.store.rows import NotFoundError, PageRequest, Row, Rows, one, page
from service.store.tables import analyses
from service.wording import FLAWS
from towerwatch import Analysis, Baseline, Record, Tower
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.verdict.choice import Basis, Choice
from towerwatch.verdict.history import Quake
from towerwatch.verdict.learning import lesson_of
from towerwatch.verdict.lifting import Lifts
from towerwatch.verdict.stages import Coverage
from towerwatch.verdict.weighing import FROM_THE_WAVES, weigh_failure, weigh_waves

MAX_ATTEMPTS = 3
DOUBTFUL_FLAWS = ("cut_off", "gap", "split")
_LINES_IN_BRIEF = """(
    SELECT coalesce(jsonb_agg(line - 'windows' - 'moving' - 'beam' - 'demand' ORDER BY place), '[]')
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
    baseline_id: int
    baseline_version: int
    baseline_since: datetime | None
    member_ids: tuple[int, ...]
    doubt: str | None
    before: Sequence[Sighting | Shaken] = ()
    after: Sequence[Sighting] = ()
    coverage: Coverage = field(default_factory=Coverage)
    is_stage: bool = False


class UnsettledMemberError(Exception):
    """A member of the baseline must be analysed first, as it may leave the baseline."""

    def __init__(self, member: Row) -> None:
        self.event_id, self.run = member["id"], member["run"]


class UnderivedError(Exception):
    """The baseline must be derived from its records first."""

    def __init__(self, baseline_id: int) -> None:
        self.baseline_id = baseline_id


async def open_case(connection: AsyncConnection, event_id: int, run: int) -> Case | None:
    """None if this run is already settled.

    The newest description applies, with its floors, that has the sensors of the event's baseline.
    """
    event = await events.lock(connection, event_id)
    if not _is_waiting(event, run):
        return None
    choice = (await histories.load(connection, event["tower_id"])).choice
    quake = choice.quake(event_id)
    baseline = await baselines.numbered(
        connection, event["tower_id"], choice.period_of(quake).version
    )
    if not all((await baselines.members(connection, baseline["id"])).values()):
        raise UnderivedError(baseline["id"])
    version, tower = await towers.newest_like(connection, baseline)
    members = choice.members_before(quake)
    if waiting := next((member for member in members if member.is_pending), None):
        raise UnsettledMemberError(await events.get(connection, waiting.id))
    case = Case(
        event_id,
        run,
        await events.record_for(connection, event_id, tower),
        await towers.with_files(connection, tower),
        version,
        await baselines.load(connection, baseline["id"], [member.id for member in members]),
        baseline["id"],
        baseline["version"],
        choice.baseline_since(quake),
        tuple(member.id for member in members),
        doubt_of(event),
        is_stage=event["run"] < run,
    )
    return await _with_modes(connection, case, baseline, choice)


async def _with_modes(
    connection: AsyncConnection, case: Case, baseline: Row, choice: Choice
) -> Case:
    """An undated record has no place among the ambient ones, and is compared with all of them."""
    tower, quake = case.tower, choice.quake(case.event_id)
    gathering = await sightings.gathering(connection, baseline, tower, choice)
    if quake.start_time is None:
        lessons = gathering.lessons(datetime.now(UTC))
    else:
        found = gathering.gathered(quake)
        others = await sightings.shaken(connection, found.others, tower)
        lessons, times = found.lessons, filter(None, [case.baseline_since, found.since])
        case = replace(
            case,
            before=[*await sightings.ambient(connection, found.before, tower), *others.values()],
            after=await sightings.ambient(connection, found.after, tower),
            coverage=found.coverage,
            baseline_since=min(times, default=None),
        )
    learnt = await sightings.with_lessons(
        connection, case.baseline, case.member_ids, lessons, case.baseline_id, tower
    )
    return replace(case, baseline=learnt)


def doubt_of(event: Row) -> str | None:
    """Why some of its shaking may have gone unrecorded."""
    return next((FLAWS[flaw] for flaw in DOUBTFUL_FLAWS if flaw in event["flaws"]), None)


async def conclude(connection: AsyncConnection, case: Case, analysis: Analysis) -> bool:
    """Store the result, what the baseline learns, and the tower's new standing.

    False if another run was first, or the event has since passed to another baseline.
    """
    event, result = await events.lock(connection, case.event_id), analysis.result
    # A run that was asked for meanwhile may have other samples.
    if not _is_waiting(event, case.run) or case.is_stage != (event["run"] < case.run):
        return False
    stored = await histories.load(connection, event["tower_id"])
    quake = stored.choice.quake(case.event_id)
    if stored.choice.period_of(quake).version != case.baseline_version:
        return False
    is_rederived = await _is_rederived(connection, event, case)
    await _keep(connection, case, analysis)
    new = weigh_waves(result, case.tower, baseline_since=case.baseline_since, flaws=event["flaws"])
    findings = await events.revise(
        connection,
        event,
        new,
        also_weighed=FROM_THE_WAVES,
        is_better_informed=is_rederived and event["is_dated"],
    )
    had_shown_damage = any(finding.concern == "damage" for finding in quake.findings)
    quake = replace(quake, findings=findings)
    basis = await _learn(connection, case, analysis, quake, stored.choice, event["flaws"])
    await events.update(connection, case.event_id, basis=asdict(basis))
    if result.cause == "earthquake" and not (is_rederived or case.is_stage):
        await assessments.queue(connection, event, case.tower)
    await standings.refresh(connection, event["tower_id"])
    await stages.queue_due(connection, case.tower, case.baseline_id)
    if (event["spool_id"] or not event["is_historic"]) and not had_shown_damage:
        await _tell_if_answered_unseen(connection, case, quake, Lifts(stored.history), event)
    return True


async def _is_rederived(connection: AsyncConnection, event: Row, case: Case) -> bool:
    """Whether this run differs from the last only in the members of its baseline.

    A run that is asked for, or that has new samples, starts with no basis.
    """
    last = sa.select(*analyses.c["tower_version", "baseline_version"]).filter_by(
        event_id=event["id"]
    )
    versions = (await connection.execute(last.order_by(analyses.c.run.desc()).limit(1))).first()
    basis = histories.basis_in(event["basis"])
    is_alike = versions == (case.tower_version, case.baseline_version)
    return bool(basis and basis.member_ids != case.member_ids and is_alike)


async def _keep(connection: AsyncConnection, case: Case, analysis: Analysis) -> None:
    result = analysis.result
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
        run=case.run,
        stage=result.stage.model_dump(mode="json") if result.stage else sa.null(),
        coverage=asdict(case.coverage),
        failure=None,
        baseline_id=case.baseline_id,
        status=result.status,
        summary=result.summary,
        cause=result.cause,
        pga_m_s2=result.ground and result.ground.pga_m_s2,
    )
    if result.cause == "earthquake":
        shaken = analysis.signature.shaken
        await sightings.keep_shaken(connection, case.event_id, case.tower_version, shaken)
    model, baseline = analysis.model, case.baseline
    if model and baseline.has_ambient_modes and not model.is_same(baseline.model):
        await sightings.keep_model(connection, case.baseline_id, model)


async def _learn(
    connection: AsyncConnection,
    case: Case,
    analysis: Analysis,
    quake: Quake,
    choice: Choice,
    flaws: list[str],
) -> Basis:
    if set(case.member_ids) == set(choice.period_of(quake).member_ids):  # or they serve no other
        await baselines.keep_beams(connection, case.baseline_id, analysis.calibrations)
    lessons = {
        after: None
        if flaws
        else lesson_of(quake, analysis, case.tower, case.baseline, after_damage=after)
        for after in (False, True)
    }
    matters = (lessons[False] is None) != (lessons[True] is None)
    after_damage = choice.is_after_damage(quake) if matters else None
    if lesson := lessons[bool(after_damage)]:
        await baselines.add_member(connection, case.baseline_id, quake.id, lesson)
    else:
        await baselines.remove_member(connection, case.baseline_id, quake.id)
    if case.baseline.has_ambient_modes or (lesson and case.tower.segments):
        await jobs.queue_preparation(connection, case.tower.id, case.baseline_id)
    return Basis(case.member_ids, after_damage)


async def _tell_if_answered_unseen(
    connection: AsyncConnection, case: Case, quake: Quake, lifts: Lifts, event: Row
) -> None:
    """A daemon's clock may be wrong, and an inspection may be recorded just as the tower shakes.

    Whoever uploads a record after the inspection knows of both.
    """
    for finding in (finding for finding in quake.findings if finding.concern == "damage"):
        inspection = lifts.fate(quake, finding).inspection
        if inspection and (event["spool_id"] or event["created_at"] <= inspection.time):
            message = (
                f"{case.tower.name}: the result of event {quake.id} came after the inspection by "
                f"{inspection.by} that answers for it. Check that the tower was inspected after "
                f"this shaking. {finding.summary}"
            )
            about = {"tower_id": case.tower.id, "event_id": quake.id, "message": message}
            await alerts.put(
                connection, "baseline", f"event {quake.id}", severity=finding.severity, **about
            )


async def note_failure(
    connection: AsyncConnection, event_id: int, run: int, reason: str, *, is_final: bool = False
) -> bool:
    """Count a failed attempt. Returns whether to try again; if not, it is a concern."""
    event = await events.lock(connection, event_id)
    if not _is_waiting(event, run):
        return False
    if event["run"] < run:  # a later stage, which now becomes a run that must succeed
        await jobs.queue_next_run(connection, event_id)
        await standings.refresh(connection, event["tower_id"])
        return False
    attempts = event["failed_attempts"] + 1
    state = "failed" if is_final or attempts >= MAX_ATTEMPTS else "queued"
    await events.update(connection, event_id, state=state, failed_attempts=attempts, failure=reason)
    if state == "failed":
        tower = await towers.description(connection, event["tower_id"])
        await assessments.queue(connection, event, tower)
        await events.revise(connection, event, [weigh_failure(event_id, reason)])
        await standings.refresh(connection, tower.id)
    return state == "queued"


def _is_waiting(event: Row, run: int) -> bool:
    """A later stage of the verdict follows the last run with no wait in between."""
    return (event["state"], event["run"]) in (("queued", run), ("analysed", run - 1))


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
