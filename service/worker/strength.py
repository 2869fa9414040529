"""The job that finds how strong an earthquake a tower would stand."""

import asyncio
from contextlib import suppress

from service.store import strengths, towers
from service.store.database import OUTAGE_ERRORS, Database
from service.worker.running import Runner
from service.worker.slow_jobs import calculate
from towerwatch import InputError, Tower
from towerwatch.capacity.result import Strength

LOOK_EVERY_S = 600.0


async def find_strength(
    database: Database, pool: Runner, strength_id: int, earlier_attempts: int = 0
) -> None:
    await calculate(
        database,
        pool,
        strength_id,
        earlier_attempts,
        what="strength",
        store=strengths,
        work=_strength,
        column="result",
    )


async def keep_strengths_current(database: Database) -> None:
    """Not at once, since a new tower file is often corrected a few times."""
    while True:
        await asyncio.sleep(LOOK_EVERY_S)
        with suppress(*OUTAGE_ERRORS):
            await queue_missing(database)


async def queue_missing(database: Database) -> None:
    async with database.begin() as connection:
        tower_ids = await towers.ids(connection)
    for tower_id in tower_ids:
        with suppress(InputError):
            async with database.begin() as connection:
                await strengths.wanted(connection, tower_id)


def _strength(tower: Tower) -> Strength:
    from towerwatch.capacity.strength import strength_of

    return strength_of(tower)
