"""Generated histories through the real service, with two workers."""

import random
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import anyio
import numpy as np
import pytest

from tests.support.processes import running
from tests.support.service import dated
from tests.support.shear_tower import ShearTower, cut_short
from towerwatch import Record, formats
from towerwatch.core.status import SEVERITY

pytestmark = [pytest.mark.anyio, pytest.mark.slow]
SHEAR = ShearTower()
CRACKED = SHEAR.slowed(0, 20)
START = datetime(2024, 1, 1, tzinfo=UTC)
SEEDS, ORDERS, DAYS = (1, 2, 3), 3, 6


def history_of(seed):
    """Weak earthquakes, a strong one that is cut short, and in most a main shock."""
    choose = random.Random(seed)
    unjudged, cracking = choose.sample(range(1, DAYS), 2)
    cracking = cracking if seed % 3 else DAYS
    for day in range(DAYS):
        tower, motion = SHEAR if day < cracking else CRACKED, 10 * seed + day
        record = tower.record(motion)
        if day == cracking:
            record = SHEAR.record(motion, 1.5, becoming=CRACKED)
        elif day == unjudged:
            record = cut_short(tower.record(motion, 2.0))
        yield dated(record, START + timedelta(days=day))


class Tower:
    def __init__(self, api, tower_id):
        self.api, self.path = api, f"/towers/{tower_id}"
        self.alerts = f"/alerts?resolved=false&tower_id={tower_id}"

    async def upload(self, record):
        file = {"file": ("r.csv", b"".join(formats.encode(record, "csv")))}
        return (await self.api.post(f"{self.path}/events", files=file)).status_code

    async def items(self, path):
        return (await self.api.get(path)).json()["items"]

    async def settled(self):
        """Its standing, baseline and verdicts, with each event's time in place of its id."""
        while {e["state"] for e in await self.items(f"{self.path}/events")} != {"analysed"}:  # noqa: ASYNC110
            await anyio.sleep(0.1)
        events = await self.items(f"{self.path}/events")
        time = {event["id"]: event["start_time"] for event in events}
        state = (await self.api.get(self.path)).json()
        (baseline,) = await self.items(f"{self.path}/baselines")
        return {
            "status": state["status"],
            "event": time.get(state["status_event_id"]),
            "concerns": {
                c["kind"]: (
                    c["status"],
                    c["since"],
                    c["lifted_by"],
                    [*map(time.get, c["event_ids"])],
                )
                for c in state["concerns"]
            },
            "members": [*map(time.get, baseline["event_ids"])],
            "verdicts": [event["summary"] for event in events if event["is_dated"]],
        }


async def test_order_duplicates_handled_alerts_and_undated_records(
    service, api, database_url, monkeypatch, tmp_path
):
    async def try_order(seed, order):
        records, choose = list(history_of(seed)), random.Random(100 * seed + order)
        await service.register(SHEAR.tower(tower_id := f"t{seed}-{order}", baseline_events=3))
        tower = Tower(api, tower_id)
        for record in [records, records[::-1], choose.sample(records, DAYS)][order]:
            assert await tower.upload(record) == 201
            if choose.random() < 0.5:
                await tower.settled()
        found[seed, order] = settled = await tower.settled()
        told = await tower.items(tower.alerts)
        assert len(told) == len(settled["concerns"])

        one = choose.choice(records)
        assert await tower.upload(Record(np.round(one.data, 5), 100, one.channels)) == 200
        for alert in told:
            await api.post(f"/alerts/{alert['id']}/{choose.choice(['acknowledge', 'resolve'])}")
        assert await tower.settled() == settled

        assert await tower.upload(SHEAR.record(1000)) == 201
        after = await tower.settled()
        assert SEVERITY.index(after["status"]) >= SEVERITY.index(settled["status"])
        assert (after["concerns"], after["members"]) == (settled["concerns"], settled["members"])

    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    found = {}
    with ExitStack() as workers:
        for number in range(2):
            workers.enter_context(
                running(tmp_path / f"{number}.log", "worker", "--data-dir", tmp_path)
            )
        async with anyio.create_task_group() as tasks:
            for seed in SEEDS:
                for order in range(ORDERS):
                    tasks.start_soon(try_order, seed, order)
    for seed, order in found:
        assert found[seed, order] == found[seed, 0], (seed, order)
    assert len({found[seed, 0]["status"] for seed in SEEDS}) > 1
