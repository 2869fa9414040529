"""The demonstration: a simulated tower, and a running commentary from the service's own store."""

import asyncio
import time
from collections.abc import Generator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from importlib.resources import files

import numpy as np

from acquisition.devices.protocol import Block
from acquisition.devices.simulated import SimulatedTower
from service.roles import Role
from service.store import alerts, ambient, baselines, events, tokens
from service.store.database import Database
from service.store.rows import PageRequest, Row
from service.store.waveforms import PackedRecord
from service.worker.pool import Pool
from towerwatch import Record, Tower
from towerwatch.core.units import SI_UNITS, STANDARD_GRAVITY_M_S2
from towerwatch.tower import parse_tower
from towerwatch.tower.simulation import SimulatedDevice
from towerwatch.trends.ambient import without_gauges

POLL_S = 0.2
PAST = timedelta(days=14)


class _CatchingUp(SimulatedTower):
    """Starts in the past, hurries through its script, and then goes on in step with the clock."""

    def __init__(self, tower: Tower) -> None:
        assert isinstance(tower.device, SimulatedDevice)
        started = datetime.now(UTC) - timedelta(seconds=tower.device.duration_s or 0)
        endless = tower.device.model_copy(update={"duration_s": None})
        super().__init__(tower.model_copy(update={"device": endless}), started)

    def blocks(self) -> Generator[Block]:
        end_s = self.start_time.timestamp()
        for block in super().blocks():
            end_s += block.data.shape[1] / self.rate_hz
            time.sleep(min(max(end_s - time.time(), 0), 1))
            yield block


def demo_source() -> tuple[Tower, SimulatedTower]:
    tower = parse_tower(files("service").joinpath("demo.toml").read_text(encoding="utf-8"))
    return tower, _CatchingUp(tower)


async def recall_the_past(database: Database, tower: Tower, until: datetime) -> None:
    """Store the ambient records of the weeks before, so that there is a trend to look at."""
    with closing(Pool(1, is_aside=True)) as pool:
        for back in range(round(PAST.total_seconds() / tower.ambient.every_s), 0, -1):
            samples = await pool.run(_past_record, tower, until, back)
            async with database.begin() as connection:
                await ambient.add(connection, tower.id, samples, "simulated")
    await asyncio.Event().wait()


def _past_record(tower: Tower, until: datetime, back: int) -> PackedRecord:
    assert isinstance(tower.device, SimulatedDevice)
    assert tower.device.climate is not None
    ago_s, climate = back * tower.ambient.every_s, tower.device.climate
    calm = {
        "seed": 1000 + back,
        "speed": 0,
        "duration_s": tower.ambient.duration_s,
        "earthquakes": (),
        "climate": climate.model_copy(update={"day": climate.day - ago_s / 86_400}),
    }
    then = without_gauges(tower).model_copy(update={"device": tower.device.model_copy(update=calm)})
    device = SimulatedTower(then, until - timedelta(seconds=ago_s))
    data = np.hstack([block.data for block in device.blocks()])
    units = [SI_UNITS[channel.kind] for channel in then.channels]
    return ambient.packed(Record(data, device.rate_hz, device.channels, units, device.start_time))


async def narrate(database: Database, tower: Tower, address: str) -> None:
    async with database.begin() as connection:
        _, token = await tokens.create(connection, Role.OPERATOR, "demo")
    link = f"{address}/#token={token}"
    _say(
        f"{tower.name}\n"
        "Small earthquakes will build its baseline; then a strong one will damage it.\n\n"
        f"Dashboard: {link}\nAPI docs:  {address}/docs\nToken:     {token}\n"
    )
    told: set[int] = set()
    raised: list[Row] = []
    while not raised:
        await asyncio.sleep(POLL_S)
        async with database.begin() as connection:
            damage = await alerts.listed(
                connection, PageRequest(), tower_id=tower.id, kind="damage"
            )
            raised = list(damage.items)
            recent = await events.listed(connection, tower.id, PageRequest(), earthquakes=True)
            learnt = (await baselines.current(connection, tower.id))["event_ids"] or []
        for event in reversed(recent.items):
            if event["state"] == "analysed" and event["id"] not in told:
                told.add(event["id"])
                _say(_event_line(event, learnt, tower))
    for alert in raised:
        _say(f"\nALERT  {alert['message']}")
    _say(
        f"\nSee it:\n  {link}\n"
        f'Or ask the API:\n  curl -H "Authorization: Bearer {token}" {address}/api/v1/alerts\n'
        "The service keeps running; Ctrl-C stops it."
    )
    await asyncio.Event().wait()


def _event_line(event: Row, learnt: list[int], tower: Tower) -> str:
    pga_g = (event["pga_m_s2"] or 0) / STANDARD_GRAVITY_M_S2
    line = f"Event {event['id']:>2}  {pga_g:.3f} g  {event['status']:<12}"
    if event["id"] in learnt:
        line += f"  baseline {learnt.index(event['id']) + 1} of {tower.analysis.baseline_events}"
    return line.rstrip()


def _say(text: str) -> None:
    print(text, flush=True)
