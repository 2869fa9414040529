"""The job that analyses one event. Running it twice does no harm."""

import asyncio
import logging
from contextlib import suppress
from functools import partial

import towerwatch
from service.store import analyses
from service.store.database import Database, describe, is_outage
from service.worker.baseline import derive
from service.worker.running import MAX_JOB_S, Runner, TryAgainError

log = logging.getLogger(__name__)

MAX_INTERRUPTIONS = 10


async def analyze_event(
    database: Database, pool: Runner, event_id: int, run: int, earlier_attempts: int = 0
) -> None:
    """`earlier_attempts` also counts those that were killed before they could note it."""
    if earlier_attempts >= MAX_INTERRUPTIONS:
        async with database.begin() as connection:
            reason = f"the job was interrupted {earlier_attempts} times"
            await analyses.note_failure(connection, event_id, run, reason, is_final=True)
        return
    try:
        async with asyncio.timeout(MAX_JOB_S):  # a connection can die without a word
            await _attempt(database, pool, event_id, run)
    except Exception as error:
        if is_outage(error):  # no fault of the event's, so it costs none of its attempts
            raise TryAgainError(describe(error)) from None
        reason, is_expected = describe(error), isinstance(error, towerwatch.InputError)
        log.warning("event %d: analysis failed: %s", event_id, reason, exc_info=not is_expected)
        async with database.begin() as connection:
            again = await analyses.note_failure(connection, event_id, run, reason)
        if again:
            raise TryAgainError(reason) from None


async def _attempt(database: Database, pool: Runner, event_id: int, run: int) -> None:
    """It starts over if the event's baseline is replaced under it."""
    while True:
        try:
            async with database.begin() as connection:
                case = await analyses.open_case(connection, event_id, run)
        except analyses.UnderivedError as lack:
            await derive(database, pool, lack.baseline_id)
            continue
        except analyses.UnsettledMemberError as member:
            with suppress(TryAgainError):  # its attempts are counted, so this ends
                await analyze_event(database, pool, member.event_id, member.run)
            continue
        if case is None:
            return
        analyze = partial(towerwatch.analyze, before=case.before, after=case.after)
        analysis = await pool.run(analyze, case.record, case.tower, case.baseline, case.doubt)
        async with database.begin() as connection:
            is_stored = await analyses.conclude(connection, case, analysis)
        if is_stored:
            log.info("%s: event %d: %s", case.tower.id, event_id, analysis.result.summary)
            return
