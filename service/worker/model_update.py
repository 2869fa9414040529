"""The jobs that solve a tower's solid model, and update it. Running one twice does no harm."""

import towerwatch
from service.store import model_updates, solid_models, towers
from service.store.database import Database
from service.worker.running import Runner
from service.worker.slow_jobs import calculate, check_attempts, failure_of
from towerwatch.modal.result import Modes
from towerwatch.solid.result import Shape, Update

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
    await calculate(
        database,
        pool,
        model_id,
        earlier_attempts,
        what="solid model",
        store=solid_models,
        work=_solved,
        column="shape",
    )


def _updated(tower: towerwatch.Tower, measured: Modes) -> tuple[Update, Shape | None]:
    solved = towerwatch.update_model(tower, measured)
    return solved.result, solved.shape() if solved.result.fits and solved.geometry else None


def _solved(tower: towerwatch.Tower) -> Shape:
    return towerwatch.model_modes(tower, MODES_SHOWN).shape()
