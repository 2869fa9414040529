"""The job that works out, ahead of time, all that the next earthquake will need of its baseline."""

import logging
from datetime import UTC, datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import baselines, history, sightings, towers
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError
from towerwatch import Baseline, Tower
from towerwatch.beam.calibration import Calibration
from towerwatch.loss.baseline import ModalBaseline
from towerwatch.loss.keeping import digest_of_lessons
from towerwatch.verdict.analysis import calibrated

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


async def prepare_baseline(
    database: Database, pool: Runner, baseline_id: int, earlier_attempts: int = 0
) -> None:
    """It only saves time. An analysis uses what still fits its baseline, and redoes the rest."""
    if earlier_attempts >= MAX_ATTEMPTS:
        return
    try:
        async with database.begin() as connection:
            found = await _for_an_earthquake_now(connection, baseline_id)
        if found is None:
            return
        baseline, tower, digest = found
        beams, modes = await pool.run(_worked_out, baseline, tower)
        async with database.begin() as connection:
            await baselines.keep_beams(connection, baseline_id, beams)
            if modes:
                await sightings.keep_model(connection, baseline_id, modes.model, modes, digest)
    except Exception as error:
        if is_outage(error):
            raise TryAgainError(describe(error)) from None
        log.warning("baseline %d could not be prepared: %s", baseline_id, describe(error))


async def _for_an_earthquake_now(
    connection: AsyncConnection, baseline_id: int
) -> tuple[Baseline, Tower, str] | None:
    """The baseline, its tower, and the digest of its lessons."""
    row = await baselines.get(connection, baseline_id)
    await towers.lock(connection, row["tower_id"])
    members = await baselines.members(connection, baseline_id)
    if not all(members.values()):
        return None
    _, tower = await towers.newest_like(connection, row)
    choice, now = (await history.load(connection, tower.id)).choice, datetime.now(UTC)
    member_ids = list(members)
    lessons = (await sightings.gathering(connection, row, tower, choice)).lessons_for(now)
    waves = await baselines.load(connection, baseline_id, member_ids)
    whole = await sightings.with_lessons(connection, waves, member_ids, lessons, baseline_id, tower)
    digest = digest_of_lessons(tower, lessons.ambient, whole.earthquakes)
    return whole, await towers.with_files(connection, tower), digest


def _worked_out(
    baseline: Baseline, tower: Tower
) -> tuple[dict[str, Calibration], ModalBaseline | None]:
    """The modes only if they are new."""
    ready = calibrated(baseline, tower)
    return dict(ready.calibrations), ready.modes(tower) if ready.ambient else None
