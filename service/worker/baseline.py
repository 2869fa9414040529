"""The job that derives a baseline from its records, after the tower's description has changed."""

import logging

from service.store import baselines, events, jobs, rederiving, standings, towers
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError
from towerwatch import Baseline, InputError, Record, Tower
from towerwatch.verdict.analysis import add_to_baseline
from towerwatch.waves.signatures import Signature

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


async def derive_baseline(
    database: Database, pool: Runner, baseline_id: int, earlier_attempts: int = 0
) -> None:
    """If it gives up, the next analysis tries again, and its failure is a concern."""
    try:
        await derive(database, pool, baseline_id)
    except Exception as error:
        if is_outage(error) or earlier_attempts < MAX_ATTEMPTS:
            raise TryAgainError(describe(error)) from None
        log.exception("baseline %d could not be derived", baseline_id)


async def derive(database: Database, pool: Runner, baseline_id: int) -> None:
    """Running it twice does no harm. A record that cannot serve is dropped, with an alert."""
    async with database.begin() as connection:
        members = await baselines.members(connection, baseline_id)
        if all(members.values()):
            return
        tower = await towers.for_baseline(connection, baseline_id)
    baseline, signatures, lost = Baseline(), {}, {}
    for event_id in members:
        async with database.begin() as connection:
            record = await events.record_for(connection, event_id, tower)
        try:
            signatures[event_id] = await pool.run(_signature_of, record, tower, baseline)
            baseline = baseline.including(signatures[event_id])
        except InputError as error:
            lost[event_id] = str(error)
    async with database.begin() as connection:
        await towers.lock(connection, tower.id)
        if await baselines.members(connection, baseline_id) != members:
            return
        for event_id, signature in signatures.items():
            await baselines.add_member(connection, baseline_id, event_id, signature)
        for event_id in lost:
            await baselines.remove_member(connection, baseline_id, event_id)
        if tower.segments:
            await jobs.queue_preparation(connection, tower.id, baseline_id)
        if lost:
            await rederiving.tell_of_loss(connection, tower, list(lost), next(iter(lost.values())))
            await standings.refresh(connection, tower.id)


def _signature_of(record: Record, tower: Tower, baseline: Baseline) -> Signature:
    longer = add_to_baseline(record, tower, baseline)
    if len(longer) == len(baseline):
        raise InputError("no wave shows on its lines as they are now described")
    return longer.signatures[-1]
