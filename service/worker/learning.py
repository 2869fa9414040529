"""Brings the baseline of the modes up to date, so that no earthquake has to wait for its model."""

from datetime import UTC, datetime, timedelta

from service.store import ambient, baselines, events, history, sightings, towers
from service.store.database import Database
from service.store.rows import NotFoundError, Row
from service.worker.running import Runner
from towerwatch import Baseline, InputError, Record, Tower
from towerwatch.core.sighting import Shaken
from towerwatch.loss.result import Progress
from towerwatch.loss.sensitivity import Sensitivity
from towerwatch.verdict.analysis import add_to_baseline
from towerwatch.verdict.gathering import Lessons

GROWTH = 1.5
AT_LEAST_EVERY = timedelta(hours=6)


async def learn_modes(database: Database, pool: Runner, baseline_id: int) -> None:
    """Running it twice does no harm. It waits for the last of a batch of records."""
    async with database.begin() as connection:
        if await ambient.are_queued(connection, baseline_id):
            return
        row = await baselines.get(connection, baseline_id)
        version, tower = await towers.newest_like(connection, row)
        choice = (await history.load(connection, tower.id)).choice
        gathering = await sightings.gathering(connection, row, tower, choice)
        lessons = gathering.lessons(datetime.max.replace(tzinfo=UTC))
        if not _is_due(row, lessons):
            return
        unseen = await sightings.unseen(connection, lessons.earthquakes)
    for event_id in unseen:  # those that an earlier release judged
        await _see(database, pool, event_id, version, tower)
    async with database.begin() as connection:
        tower = await towers.with_files(connection, tower)
        baseline = await sightings.with_lessons(
            connection, Baseline(), (), lessons, baseline_id, tower
        )
    progress, model = await pool.run(_learnt, baseline, tower)
    async with database.begin() as connection:
        await sightings.keep_progress(connection, baseline_id, progress, lessons)
        if model and not model.is_same(baseline.model):
            await sightings.keep_model(connection, baseline_id, model)


def _is_due(baseline: Row, lessons: Lessons) -> bool:
    if (last := baseline["progress"]) is None:
        return bool(lessons.ambient)
    records, earthquakes = last["lessons"]
    is_old = datetime.fromisoformat(last["at"]) < datetime.now(UTC) - AT_LEAST_EVERY
    has_changed = not records <= len(lessons.ambient) < GROWTH * max(records, 1)
    return is_old or has_changed or earthquakes != len(lessons.earthquakes)


async def _see(database: Database, pool: Runner, event_id: int, version: int, tower: Tower) -> None:
    try:
        async with database.begin() as connection:
            record = await events.record_for(connection, event_id, tower)
        shaken = await pool.run(_shaken_in, record, tower)
    except (InputError, NotFoundError):
        shaken = None
    async with database.begin() as connection:
        await sightings.keep_shaken(connection, event_id, version, shaken)


def _shaken_in(record: Record, tower: Tower) -> Shaken | None:
    return next(iter(add_to_baseline(record, tower, Baseline()).earthquakes), None)


def _learnt(baseline: Baseline, tower: Tower) -> tuple[Progress, Sensitivity | None]:
    known = baseline.modes(tower)
    return baseline.progress(tower), known.model if known else None
