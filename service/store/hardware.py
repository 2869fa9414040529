"""A baseline belongs to the modules that it was learnt on: each has a phase of its own."""

import uuid
from collections.abc import Mapping
from datetime import UTC, datetime

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store import alerts, baselines, tables, towers
from service.store.rows import Row


async def meet(
    connection: AsyncConnection,
    tower_id: str,
    modules: Mapping[str, str],
    time: datetime | None = None,
) -> Row:
    """The current baseline, which is a new one if a module has changed by then, or by now.

    Hold the tower's lock.
    """
    baseline = await baselines.current(connection, tower_id)
    if changes := _changes(baseline, modules):
        tower, now = await towers.description(connection, tower_id), datetime.now(UTC)
        since = min(time or now, now)
        since = max(since, baseline["since"] or since)
        baseline = await baselines.start(connection, tower, f"A module changed: {changes}.", since)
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
    connection: AsyncConnection, tower_id: str, time: datetime | None, modules: Mapping[str, str]
) -> Row:
    """The baseline of a record's time, or else a nearby one that was learnt on its modules."""
    then = await baselines.at(connection, tower_id, time)
    newest_first = await baselines.versions(connection, tower_id)
    later = [row for row in newest_first if row["version"] > then["version"]]
    # One that waited in the spool may have met the modules from before a change.
    earlier = [] if then["started_by"] else newest_first[len(later) + 1 :][:1]
    candidates = [then, *later, *earlier]
    fitting = next((row for row in candidates if not _changes(row, modules)), newest_first[0])
    is_current = fitting["id"] == newest_first[0]["id"]
    return await meet(connection, tower_id, modules, time) if is_current else fitting


def _changes(baseline: Row, modules: Mapping[str, str]) -> str:
    known = baseline["modules"]
    changed = [name for name, module in modules.items() if known.get(name, module) != module]
    if not changed:
        return ""
    first, *others = changed
    text = f"{first} was on {known[first]} and is on {modules[first]}"
    return f"{text}, and so with {', '.join(others)}" if others else text
