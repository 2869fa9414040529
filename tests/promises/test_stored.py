"""What a release stored opens, whole, in every later one. `stored` has a folder for each."""

import asyncio
import gzip
import json
import shutil

import numpy as np
import pytest

from acquisition.spool.folder import Folder
from service.daemon.courier import carry
from service.store import ambient, events, towers
from service.store.backup import restore
from service.store.database import connected
from service.worker.ambient import analyze_record
from service.worker.model_update import update_model
from service.worker.queue import work
from tests.promises.sample import PASSWORD, STORED, TOKEN, recorded
from tests.support.service import Service

pytestmark = pytest.mark.anyio


@pytest.fixture(params=sorted(STORED.iterdir()), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
async def service(release, database_url):
    """Connecting migrates it."""
    await asyncio.to_thread(restore, database_url, release / "database.dump", replace=False)
    async with connected(database_url) as database:
        yield Service(database)


@pytest.fixture
async def api(service):
    client = await service.client()
    client.headers["Authorization"] = f"Bearer {TOKEN}"
    return client


@pytest.fixture
async def tower(service):
    async with service.database.begin() as connection:
        return await towers.description(connection, "sample")


def as_far_as(now, then):
    """Without the fields that have been added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: as_far_as(now[name], then[name]) for name in then if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_far_as, now, then))
    return now


async def test_every_row_is_there_and_every_answer_is_the_same(release, service, api):
    expected = json.loads(gzip.decompress((release / "expected.json.gz").read_bytes()))
    async with service.database.begin() as connection:
        for table, count in expected["rows"].items():
            found = await connection.exec_driver_sql(f"SELECT count(*) FROM {table}")
            assert found.scalar() == count, table
    for path, answer in expected["answers"].items():
        assert as_far_as((await api.get(path)).json(), answer) == answer, path
    assert "Damage alarm" in (await api.get("/events/4/report")).text


@pytest.mark.slow
async def test_its_baseline_trend_and_model_carry_on(service, api, tower):
    event = await service.store(recorded(tower, 20, 50, 0.1, 15), tower.id)
    await service.run_job(event)
    result = (await api.get(f"/events/{event}/analysis")).json()
    assert (result["status"], result["baseline_events"]) == ("alarm", 3)
    assert result["lines"][0]["layers"][0]["stiffness_loss_pct"] == pytest.approx(15, abs=2)

    async with service.database.begin() as connection:
        samples = ambient.packed(recorded(tower, 20.1, 120))
        row, _ = await ambient.add(connection, tower.id, samples, "upload")
    await analyze_record(service.database, service.pool, row["id"])
    calm = (await api.get(f"/ambient/{row['id']}")).json()["result"]
    assert calm["modes"][0]["track_id"] == 1
    assert abs(calm["velocities"][0]["velocity_drop_pct"]) < 2
    assert (await api.get("/towers/sample/trend")).json()["compensation"] == "regression"

    update = (await api.post("/towers/sample/model-updates")).json()
    await update_model(service.database, service.pool, update["id"])
    assert (await api.get(f"/model-updates/{update['id']}")).json()["state"] == "done"


@pytest.mark.slow
async def test_a_job_that_it_left_waiting_is_run(service, api):
    worker = asyncio.create_task(work(service.database, 1))
    try:
        while (event := (await api.get("/events/5")).json())["state"] == "queued":  # noqa: ASYNC110
            await asyncio.sleep(0.2)
    finally:
        worker.cancel()
        await asyncio.wait([worker])
    assert (event["state"], event["status"]) == ("analysed", "ok")


async def test_its_spool_reaches_the_database_sample_for_sample(
    release, service, api, tower, tmp_path
):
    spool, samples = (
        shutil.copytree(release / "spool", tmp_path / "spool"),
        np.load(release / "spooled.npz"),
    )
    assert Folder(spool / tower.id).saved_status().levels[0].fault == "noisy"
    await carry(service.database, spool, [tower], [], stays=False)
    cut_off, ended, *_ = (await api.get("/towers/sample/events")).json()["items"]
    calm = (await api.get("/towers/sample/ambient")).json()["items"][0]
    assert (ended["flaws"], cut_off["flaws"]) == ([], ["cut_off"])
    async with service.database.begin() as connection:
        found = {
            "ended": await events.record_of(connection, ended["id"]),
            "running": await events.record_of(connection, cut_off["id"]),
            "ambient": await ambient.record_of(connection, calm["id"]),
        }
    assert all(np.array_equal(record.data, samples[name]) for name, record in found.items())


async def test_its_accounts_and_photographs_still_open(release, service, api):
    for account in (await api.get("/accounts")).json()["items"]:
        asked = {"name": account["name"], "password": PASSWORD}
        assert (await (await service.client()).post("/sessions", json=asked)).status_code == 201
    photograph = await api.get("/towers/sample/photographs/1")
    assert photograph.status_code == (404 if release.name == "0009" else 200)
