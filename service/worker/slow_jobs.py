"""What the slow jobs share: one long calculation, whose result or failure is stored."""

import logging
from collections.abc import Callable
from typing import Protocol

from pydantic import BaseModel
from sqlalchemy.ext.asyncio import AsyncConnection

import towerwatch
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError

log = logging.getLogger(__name__)

MAX_INTERRUPTIONS = 5


class Store(Protocol):
    async def queued_tower(
        self, connection: AsyncConnection, number: int, /
    ) -> towerwatch.Tower | None: ...
    async def settle(
        self, connection: AsyncConnection, number: int, /, **outcome: object
    ) -> None: ...


async def calculate(
    database: Database,
    pool: Runner,
    number: int,
    earlier_attempts: int,
    *,
    what: str,
    store: Store,
    work: Callable[[towerwatch.Tower], BaseModel],
    column: str,
) -> None:
    """Does the `work` for a queued row of the `store`, and puts it in that `column`."""
    try:
        async with database.begin() as connection:
            tower = await store.queued_tower(connection, number)
        if tower is None:
            return
        check_attempts(earlier_attempts)
        found = await pool.run(work, tower)
        outcome = {"state": "done", column: found.model_dump(mode="json")}
    except Exception as error:
        outcome = failure_of(what, number, error)
    async with database.begin() as connection:
        await store.settle(connection, number, **outcome)


def check_attempts(earlier_attempts: int) -> None:
    if earlier_attempts >= MAX_INTERRUPTIONS:
        raise towerwatch.InputError(f"the job was interrupted {earlier_attempts} times")


def failure_of(what: str, number: int, error: Exception) -> dict[str, str]:
    if is_outage(error):
        raise TryAgainError(describe(error)) from None
    is_expected = isinstance(error, towerwatch.InputError)
    log.warning("%s %d: %s", what, number, describe(error), exc_info=not is_expected)
    return {"state": "failed", "failure": describe(error)}
