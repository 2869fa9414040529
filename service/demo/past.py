"""The fortnight of ambient records that the demo's first tower has behind it."""

import asyncio
from contextlib import closing
from datetime import datetime, timedelta

import numpy as np

from acquisition.devices.simulated import SimulatedTower
from service.demo.towers import script_of
from service.store import ambient
from service.store.database import Database
from service.store.waveforms import PackedRecord
from service.worker.pool import Pool
from towerwatch import Record, Tower
from towerwatch.core.units import SI_UNITS
from towerwatch.signals.checks import without_gauges

PAST = timedelta(days=14)


async def recall_the_past(database: Database, tower: Tower, until: datetime) -> None:
    """Store the ambient records of the weeks before, so that there is a trend to look at."""
    with closing(Pool(1, is_aside=True)) as pool:
        for back in range(round(PAST.total_seconds() / tower.ambient.every_s), 0, -1):
            samples = await pool.run(_past_record, tower, until, back)
            async with database.begin() as connection:
                await ambient.add(connection, tower.id, samples, "simulated")
    await asyncio.Event().wait()


def _past_record(tower: Tower, until: datetime, back: int) -> PackedRecord:
    script = script_of(tower)
    assert script.climate is not None
    ago_s, climate = back * tower.ambient.every_s, script.climate
    calm = {
        "seed": 1000 + back,
        "speed": 0,
        "duration_s": tower.ambient.duration_s,
        "earthquakes": (),
        "climate": climate.model_copy(update={"day": climate.day - ago_s / 86_400}),
    }
    then = without_gauges(tower).model_copy(update={"device": script.model_copy(update=calm)})
    device = SimulatedTower(then, until - timedelta(seconds=ago_s))
    data = np.hstack([block.data for block in device.blocks()])
    units = [SI_UNITS[channel.kind] for channel in then.channels]
    return ambient.packed(Record(data, device.rate_hz, device.channels, units, device.start_time))
