"""The real queue and the real process pool."""

import asyncio
from contextlib import suppress

import pytest
from procrastinate.manager import JobManager

from service.store import analyses
from service.worker import queue
from service.worker.analysis import MAX_INTERRUPTIONS, TryAgainError, analyze_event
from tests.support.shear_tower import ShearTower
from towerwatch import Record

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


async def settled(service, api, event_id):
    """The event, once a worker has finished with it."""
    worker = asyncio.create_task(queue.work(service.database, 2))
    try:
        while (event := (await api.get(f"/events/{event_id}")).json())["state"] == "queued":
            assert not worker.done()
            await asyncio.sleep(0.05)
        return event
    finally:
        worker.cancel()
        with suppress(asyncio.CancelledError):
            await worker


@pytest.mark.slow
async def test_a_failing_job_is_retried_then_shown_as_failed_and_the_next_one_runs(
    service, api, monkeypatch
):
    monkeypatch.setattr(queue, "RETRY_WAIT_S", 0)
    bad = await service.store(Record(SHEAR.record(1).data[:, :500], 100, SHEAR.names))
    good = await service.store(SHEAR.record(2))
    assert (await settled(service, api, good))["status"] == "ok"

    event = (await api.get(f"/events/{bad}")).json()
    assert (event["state"], event["failed_attempts"], event["status"]) == ("failed", 3, None)
    assert "too short" in event["failure"]
    assert "too short" in (await api.get(f"/events/{bad}/analysis")).json()["detail"]
    assert len((await api.get(f"/events/{bad}/waveforms")).json()["channels"][0]["samples"]) == 500
    (alert,) = (await api.get("/alerts")).json()["items"]
    assert (alert["kind"], alert["event_id"]) == ("analysis", bad)


@pytest.mark.slow
async def test_one_towers_events_are_analysed_in_order(service, api):
    ids = [await service.store(SHEAR.record(seed)) for seed in range(4)]
    await settled(service, api, ids[-1])
    results = [(await api.get(f"/events/{event_id}/analysis")).json() for event_id in ids]
    assert [result["baseline_events"] for result in results] == [0, 1, 2, 3]


@pytest.mark.slow
async def test_the_job_of_a_vanished_worker_is_resumed(service, api):
    event_id = await service.store(SHEAR.record(1))
    async with service.database.begin() as connection:
        worker = await connection.exec_driver_sql(
            "INSERT INTO procrastinate_workers (last_heartbeat) "
            "VALUES (now() - interval '15 seconds') RETURNING id"
        )
        await connection.exec_driver_sql(
            f"SELECT procrastinate_fetch_job_v2(NULL, {worker.scalar()})"
        )
    assert (await settled(service, api, event_id))["status"] == "ok"


async def test_a_job_that_keeps_killing_its_worker_is_given_up(service, api):
    event_id = await service.store(SHEAR.record(1))
    await analyze_event(service.database, service.pool, event_id, 1, MAX_INTERRUPTIONS)
    assert "interrupted" in (await api.get(f"/events/{event_id}")).json()["failure"]
    assert (await api.get("/towers/shear")).json()["status"] == "inconclusive"


@pytest.mark.slow
async def test_a_job_whose_end_the_database_missed_does_not_block_its_tower(
    service, api, monkeypatch
):
    finish, lost = JobManager.finish_job, []

    async def lose_the_first(self, job, **options):
        if not lost:
            lost.append(job)
            return
        await finish(self, job, **options)

    monkeypatch.setattr(JobManager, "finish_job", lose_the_first)
    monkeypatch.setattr(queue, "HEARTBEAT_S", 0.2)
    ids = [await service.store(SHEAR.record(seed)) for seed in range(2)]
    assert (await settled(service, api, ids[1]))["status"] == "ok"
    assert lost


async def test_an_outage_costs_an_event_none_of_its_attempts(service, api, monkeypatch):
    async def cut_the_connection(connection, *_):
        await connection.exec_driver_sql("SELECT pg_terminate_backend(pg_backend_pid())")

    event_id = await service.store(SHEAR.record(1))
    monkeypatch.setattr(analyses, "conclude", cut_the_connection)
    with pytest.raises(TryAgainError):
        await service.run_job(event_id)
    assert (await api.get(f"/events/{event_id}")).json()["failed_attempts"] == 0
