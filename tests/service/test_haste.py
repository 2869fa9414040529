"""What keeps the way from shaking to message short. `benchmarks.service` has the times."""

import asyncio

import pytest

from benchmarks.support import demo_tower, shaken
from service.notify import sender
from service.store import jobs
from service.worker.preparing import prepare_baseline
from tests.support.processes import eventually
from tests.support.receivers import Receiver
from tests.support.service import Post, dated
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import ago
from towerwatch import Record
from towerwatch.beam import calibration
from towerwatch.signals.urgency import ground_peak_m_s2

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


async def taken(service):
    """The events, as the queue itself hands their jobs out."""
    order = []
    async with service.database.begin() as connection:
        ask = connection.exec_driver_sql
        worker = await ask("INSERT INTO procrastinate_workers DEFAULT VALUES RETURNING id")
        fetch = f"SELECT id, args FROM procrastinate_fetch_job_v2('{{default}}', {worker.scalar()})"
        while (job := (await ask(fetch)).one()).id:
            order.append(job.args["event_id"])
            await ask(f"DELETE FROM procrastinate_jobs WHERE id = {job.id}")
    return order


async def test_the_strongest_shaking_goes_first_but_not_before_its_towers_earlier_events(service):
    for name in ("near", "far"):
        await service.register(SHEAR.tower(name))
    far = await service.store(SHEAR.record(1, 0.02), "far")
    foreshock = await service.store(SHEAR.record(2, 0.01), "near")
    between = await service.store(SHEAR.record(3, 0.3))
    main_shock = await service.store(SHEAR.record(4, 2.0), "near")
    aftershock = await service.store(SHEAR.record(5, 0.1), "near")
    async with service.database.begin() as connection:
        assert await jobs.is_news_waiting(connection)
    assert await taken(service) == [foreshock, main_shock, between, aftershock, far]


async def test_a_stuck_queue_does_not_hold_up_the_predictions(service):
    await service.store(SHEAR.record(1))
    await service.execute("UPDATE procrastinate_jobs SET scheduled_at = now() - interval '61 s'")
    async with service.database.begin() as connection:
        assert not await jobs.is_news_waiting(connection)


def test_a_dead_sensor_on_the_ground_does_not_put_a_tower_last():
    record = SHEAR.record(1, 2.0)
    data = record.data.copy()
    data[0] = 0
    without = ground_peak_m_s2(Record(data, record.rate_hz, record.channels), SHEAR.tower())
    assert ground_peak_m_s2(record, SHEAR.tower()) == pytest.approx(2.0, rel=0.2)
    assert 0.5 < without < 8


@pytest.mark.slow
async def test_an_earthquake_finds_its_baselines_beam_already_fitted(service, api, monkeypatch):
    await service.register(demo_tower())
    for day in (3, 2):
        await service.run_job(await service.store(dated(shaken(day), ago(day)), "demo"))
    async with service.database.begin() as connection:
        query = f"SELECT args FROM procrastinate_jobs WHERE task_name = '{jobs.PREPARATION_TASK}'"
        (job,) = await connection.exec_driver_sql(query)
    await prepare_baseline(service.database, service.pool, **job.args)

    monkeypatch.setattr(calibration, "fit_beam", None)
    await service.run_job(event := await service.store(shaken(9, 20), "demo"))
    layer = (await api.get(f"/events/{event}/analysis")).json()["lines"][0]["layers"][0]
    assert layer["stiffness_loss_pct"] == pytest.approx(20, abs=1.5)


async def test_a_sleeping_sender_is_woken_by_a_new_alert(service, monkeypatch):
    monkeypatch.setattr(sender, "POLL_S", 3600)
    monkeypatch.setattr(sender, "REMIND_POLL_S", 3600)
    post = Post(service, await service.client("admin"))
    with Receiver() as hook:
        await post.to(hook.url)
        sending = asyncio.create_task(sender.keep_sending(service.database))
        try:
            for count in (1, 2):
                await asyncio.sleep(0.3)
                await post.alert()
                await asyncio.to_thread(eventually, lambda n=count: len(hook.requests) == n)
        finally:
            sending.cancel()
            await asyncio.wait([sending])
    assert len(hook.requests) == 2
