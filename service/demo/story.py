"""The commentary. All that it says of the towers is read from the service's own store."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence

from sqlalchemy.ext.asyncio import AsyncConnection

from service.demo.towers import Stage, script_of
from service.roles import Role
from service.store import alerts, baselines, events, standings, tokens
from service.store.database import Database
from service.store.rows import PageRequest
from towerwatch import Tower
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

POLL_S = 0.3
READING_S = 4.0
WORDS = {"ok": "No damage found", "inconclusive": "Cannot tell"}

Look = Callable[[AsyncConnection, Tower], Awaitable[str | None]]


async def narrate(database: Database, stage: Stage, address: str) -> None:
    async with database.begin() as connection:
        _, token = await tokens.create(connection, Role.OPERATOR, "demo")
    link = f"{address}/#token={token}"
    _say(
        "Three simulated towers in Italy. Open the dashboard, and watch them on its map.\n"
        "Simulated time runs fast, so the earthquakes are dated some minutes ago.\n\n"
        f"Dashboard: {link}\nAPI docs:  {address}/docs\nToken:     {token}\n\n"
        "1. Small earthquakes teach each tower its baseline: how it moves when undamaged.\n"
        '   While each earthquake is analysed, the dashboard shows "Cannot tell".'
    )
    await _tell_of_each(database, stage.towers, _learnt)
    await asyncio.sleep(READING_S)
    _say("\n2. A stronger earthquake shakes all three. Has it done harm?")
    stage.harmless.given.set()
    await _tell_of_each(database, stage.towers, _judged(later_events=1))
    await asyncio.sleep(READING_S)
    _say("\n3. A strong earthquake cracks the foot of one tower. It loses 20 % of its stiffness.")
    stage.damaging.given.set()
    await _tell_of_each(database, stage.towers, _judged(later_events=0))
    async with database.begin() as connection:
        for alert in (await alerts.listed(connection, PageRequest(), kind="damage")).items:
            _say(f"\nALERT  {alert['message']}")
    _say(
        f"\nSee it:\n  {link}\n"
        f'Or ask the API:\n  curl -H "Authorization: Bearer {token}" {address}/api/v1/alerts\n'
        "The service keeps running; Ctrl-C stops it."
    )
    await asyncio.Event().wait()


async def _tell_of_each(database: Database, towers: Sequence[Tower], look: Look) -> None:
    """A line for each tower, as soon as there is one."""
    waiting, width = list(towers), max(len(tower.name) for tower in towers)
    while waiting:
        await asyncio.sleep(POLL_S)
        async with database.begin() as connection:
            lines = [(tower, await look(connection, tower)) for tower in waiting]
        for tower, line in lines:
            if line:
                _say(f"   {tower.name:<{width}}  {line}")
                waiting.remove(tower)


async def _learnt(connection: AsyncConnection, tower: Tower) -> str | None:
    learnt = len((await baselines.current(connection, tower.id))["event_ids"] or ())
    return f"baseline learnt from {learnt} earthquakes" * (learnt >= tower.analysis.baseline_events)


def _judged(later_events: int) -> Look:
    """Of the earthquake in each script that has this many after it."""

    async def look(connection: AsyncConnection, tower: Tower) -> str | None:
        number = len(script_of(tower).earthquakes) - later_events
        found = (await events.listed(connection, tower.id, PageRequest(), earthquakes=True)).items
        if len(found) < number or (event := found[-number])["status"] is None:
            return None
        standing = await standings.kept(connection, tower.id)
        if standing is None or standing.concern("pending"):
            return None
        pga_g = (event["pga_m_s2"] or 0) / STANDARD_GRAVITY_M_S2
        return f"{pga_g:.3f} g  {WORDS.get(standing.status, standing.status.upper())}"

    return look


def _say(text: str) -> None:
    print(text, flush=True)
