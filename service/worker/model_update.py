"""The jobs that solve a tower's solid model, and update it. Running one twice does no harm."""

import logging

import towerwatch
from service.store import model_updates, solid_models, towers
from service.store.database import Database, describe, is_outage
from service.worker.running import Runner, TryAgainError
from towerwatch.modal.result import Modes
from towerwatch.solid.result import Shape, Update

log = logging.getLogger(__name__)

MAX_INTERRUPTIONS = 5
MODES_SHOWN = 8


async def update_model(
    database: Database, pool: Runner, update_id: int, earlier_attempts: int = 0
) -> None:
    shape = None
    try:
        async with database.begin() as connection:
            row = await model_updates.get(connection, update_id)
            tower = await towers.description(connection, row["tower_id"], row["tower_version"])
            tower = await towers.with_files(connection, tower)
        if row["state"] != "queued":
            return
        check_attempts(earlier_attempts)
        found, shape = await pool.run(_updated, tower, Modes.model_validate(row["measured"]))
        outcome = {
            "state": "done",
            "summary": found.summary,
            "fits": found.fits,
            "result": found.model_dump(mode="json"),
        }
    except Exception as error:
        outcome = failure_of("model update", update_id, error)
    async with database.begin() as connection:
        await model_updates.settle(connection, update_id, **outcome)
        if shape:
            await solid_models.put_updated(connection, tower, update_id, shape)


async def solve_model(
    database: Database, pool: Runner, model_id: int, earlier_attempts: int = 0
) -> None:
    try:
        async with database.begin() as connection:
            tower = await solid_models.queued_tower(connection, model_id)
        if tower is None:
            return
        check_attempts(earlier_attempts)
        shape = await pool.run(_solved, tower)
        outcome = {"state": "done", "shape": shape.model_dump(mode="json")}
    except Exception as error:
        outcome = failure_of("solid model", model_id, error)
    async with database.begin() as connection:
        await solid_models.settle(connection, model_id, **outcome)


def check_attempts(earlier_attempts: int) -> None:
    if earlier_attempts >= MAX_INTERRUPTIONS:
        raise towerwatch.InputError(f"the job was interrupted {earlier_attempts} times")


def failure_of(what: str, number: int, error: Exception) -> dict[str, str]:
    if is_outage(error):
        raise TryAgainError(describe(error)) from None
    is_expected = isinstance(error, towerwatch.InputError)
    log.warning("%s %d: %s", what, number, describe(error), exc_info=not is_expected)
    return {"state": "failed", "failure": describe(error)}


def _updated(tower: towerwatch.Tower, measured: Modes) -> tuple[Update, Shape | None]:
    solved = towerwatch.update_model(tower, measured)
    return solved.result, solved.shape() if solved.result.fits and solved.geometry else None


def _solved(tower: towerwatch.Tower) -> Shape:
    return towerwatch.model_modes(tower, MODES_SHOWN).shape()
