"""The job that predicts what an earthquake did to the parts that no sensor sits on."""

import asyncio
import logging
from functools import partial
from typing import Any

import towerwatch
from service.store import (
    analyses,
    assessments,
    baselines,
    events,
    model_updates,
    strengths,
    towers,
    trends,
)
from service.store.database import Database, describe, is_outage
from service.worker.running import MAX_JOB_S, Runner, TryAgainError
from towerwatch.collapse.result import Assessment
from towerwatch.modal.tracking import first_frequencies

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


async def assess_event(
    database: Database, pool: Runner, event_id: int, run: int, earlier_attempts: int = 0
) -> None:
    """Running it twice does no harm. The newest description with the event's sensors applies."""
    async with database.begin() as connection:
        waiting = await assessments.latest(connection, event_id, run)
        if waiting is None or waiting["state"] != "queued":
            return
        event = await events.get(connection, event_id)
        baseline = await baselines.get(connection, event["baseline_id"])
        version, tower = await towers.newest_like(connection, baseline)
        _, tracks = await trends.load(connection, baseline["id"])
    try:
        if earlier_attempts > 3 * MAX_ATTEMPTS:
            raise towerwatch.InputError(f"the job was interrupted {earlier_attempts} times")
        async with asyncio.timeout(MAX_JOB_S):
            async with database.begin() as connection:
                record = await events.record_for(connection, event_id, tower)
                model = await model_updates.current_model(connection, tower)
                whole = tower if model else await towers.with_files(connection, tower)
                if fitted := await strengths.oscillator(connection, tower):
                    whole = whole.model_copy(update={"hysteresis": tower.hysteresis or fitted})
            assess = partial(
                _assessed,
                ambient_hz=first_frequencies(tracks, tower),
                model=model,
                is_from_tower=True,
                doubt=analyses.doubt_of(event),
            )
            found = await pool.run(assess, record, whole)
            async with database.begin() as connection:
                await assessments.conclude(connection, waiting, tower, version, found)
    except Exception as error:
        is_expected = isinstance(error, towerwatch.InputError)
        if is_outage(error) or (not is_expected and earlier_attempts < MAX_ATTEMPTS):
            raise TryAgainError(describe(error)) from None
        log.warning(
            "event %d: no assessment: %s", event_id, describe(error), exc_info=not is_expected
        )
        async with database.begin() as connection:
            await assessments.fail(connection, waiting, tower, describe(error))


def _assessed(record: towerwatch.Record, tower: towerwatch.Tower, **known: Any) -> Assessment:
    """Even naming that function loads numba, which only the calculating process should do."""
    return towerwatch.assess(record, tower, **known)
