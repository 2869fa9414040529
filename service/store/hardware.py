"""A baseline belongs to the modules that it was learnt on: each has a phase of its own."""

import uuid
from collections.abc import Mapping

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, concerns, tables, towers
from service.store.rows import Row


async def meet(connection: AsyncConnection, tower_id: str, modules: Mapping[str, str]) -> Row:
    """The current baseline, which is a new one if a module has changed. Hold the tower's lock."""
    baseline = await baselines.current(connection, tower_id)
    if changes := _changes(baseline, modules):
        tower = await towers.description(connection, tower_id)
        baseline = await baselines.start(connection, tower, f"A module changed: {changes}.")
        message = (
            f"{tower.name} needs a new baseline, because a module changed: {changes}. The old one "
            "is set aside. Check the wiring, then start a baseline to confirm the tower as sound."
        )
        about = {"tower_id": tower_id, "severity": "warning", "message": message}
        await alerts.put(connection, "module", uuid.uuid4().hex, **about)
    if (known := baseline["modules"] | dict(modules)) != baseline["modules"]:
        change = sa.update(tables.baselines).where(tables.baselines.c.id == baseline["id"])
        await connection.execute(change.values(modules=known))
    return baseline


async def baseline_for(
    connection: AsyncConnection, tower_id: str, setup: str, modules: Mapping[str, str]
) -> Row:
    """An event that waited in the spool is compared with the baseline of the set-up it met."""
    version = tables.baselines.c
    query = sa.select(tables.baselines).where(
        version.tower_id == tower_id,
        version.setup == setup,
        version.id >= concerns.last_vouched(tower_id).correlate(None).scalar_subquery(),
    )
    current = await baselines.current(connection, tower_id)
    candidates = (await connection.execute(query.order_by(version.id.desc()))).mappings()
    fitting = next((row for row in candidates if not _changes(row, modules)), current)
    return await meet(connection, tower_id, modules) if fitting["id"] == current["id"] else fitting


def _changes(baseline: Row, modules: Mapping[str, str]) -> str:
    known = baseline["modules"]
    changed = [name for name, module in modules.items() if known.get(name, module) != module]
    if not changed:
        return ""
    first, *others = changed
    text = f"{first} was on {known[first]} and is on {modules[first]}"
    return f"{text}, and so with {', '.join(others)}" if others else text
