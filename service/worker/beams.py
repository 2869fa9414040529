"""The job that fits a baseline's beams ahead of time, so that no earthquake has to wait for it."""

import logging

from service.store import baselines, towers
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError
from towerwatch import Baseline, Tower
from towerwatch.beam.calibration import Calibration
from towerwatch.verdict.analysis import calibrated

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


async def fit_beams(
    database: Database, pool: Runner, baseline_id: int, earlier_attempts: int = 0
) -> None:
    """It only saves time. An analysis that finds no fit for its baseline makes one itself."""
    if earlier_attempts >= MAX_ATTEMPTS:
        return
    try:
        async with database.begin() as connection:
            members = await baselines.members(connection, baseline_id)
            if not (members and all(members.values())):
                return
            _, tower = await towers.newest_like(
                connection, await baselines.get(connection, baseline_id)
            )
            baseline = await baselines.load(connection, baseline_id, list(members))
        beams = await pool.run(_beams_of, baseline, tower)
        async with database.begin() as connection:
            await baselines.keep_beams(connection, baseline_id, beams)
    except Exception as error:
        if is_outage(error):
            raise TryAgainError(describe(error)) from None
        log.warning("baseline %d: its beams could not be fitted: %s", baseline_id, describe(error))


def _beams_of(baseline: Baseline, tower: Tower) -> dict[str, Calibration]:
    return dict(calibrated(baseline, tower).calibrations)
