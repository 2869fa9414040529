"""The job that updates a tower's solid model. Running it twice does no harm."""

import logging

import towerwatch
from service.store import model_updates, towers
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError
from towerwatch.modal.result import Modes
from towerwatch.solid.result import Update

log = logging.getLogger(__name__)

MAX_INTERRUPTIONS = 5


async def update_model(
    database: Database, pool: Runner, update_id: int, earlier_attempts: int = 0
) -> None:
    try:
        async with database.begin() as connection:
            row = await model_updates.get(connection, update_id)
            tower = await towers.description(connection, row["tower_id"], row["tower_version"])
            tower = await towers.with_files(connection, tower)
        if row["state"] != "queued":
            return
        if earlier_attempts >= MAX_INTERRUPTIONS:
            raise towerwatch.InputError(f"the job was interrupted {earlier_attempts} times")
        found = await pool.run(_updated, tower, Modes.model_validate(row["measured"]))
        outcome = {
            "state": "done",
            "summary": found.summary,
            "fits": found.fits,
            "result": found.model_dump(mode="json"),
        }
    except Exception as error:
        if is_outage(error):
            raise TryAgainError(describe(error)) from None
        is_expected = isinstance(error, towerwatch.InputError)
        log.warning("model update %d: %s", update_id, describe(error), exc_info=not is_expected)
        outcome = {"state": "failed", "failure": describe(error)}
    async with database.begin() as connection:
        await model_updates.settle(connection, update_id, **outcome)


def _updated(tower: towerwatch.Tower, measured: Modes) -> Update:
    return towerwatch.update_model(tower, measured).result
