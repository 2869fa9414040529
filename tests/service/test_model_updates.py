"""From the simulated beam's ambient sway to a solid model's moduli, by command and by service."""

import asyncio
import json
from datetime import UTC, datetime

import pytest

from benchmarks.support import demo_toml, demo_tower, shaken, simulated
from service.store import ambient
from service.worker.ambient import analyze_record
from service.worker.assessment import assess_event
from service.worker.model_update import update_model
from service.worker.queue import work
from tests.library.test_updating import THIRDS, chain, measured_chain
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.processes import towerwatch
from towerwatch import Record, write
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio

GUESSED = demo_toml("demo", "").replace("5.77e9", "3e9") + "[model]\nelement_m = 4\n"
GUESSED += '[[mechanisms]]\nname = "m"\nblock = { width_m = 1, height_m = 2 }\nheight_m = 34\n'


@pytest.fixture(scope="module")
def calm():
    record = simulated(demo_tower(duration_s=900, traffic_m_s2=5e-4, damping_ratio=0.015))
    return Record(record.data, 100, record.channels, start_time=datetime(2025, 5, 1, tzinfo=UTC))


@pytest.mark.slow
def test_modes_then_update_find_the_modulus_and_model_draws(tmp_path, calm):
    (tmp_path / "t.toml").write_text(GUESSED)
    write(calm, tmp_path / "calm.csv")
    tower = "--tower", tmp_path / "t.toml"
    (tmp_path / "m.json").write_text(
        towerwatch("modes", *tower, tmp_path / "calm.csv", "--json").stdout, "utf-16"
    )
    drawn = "--plot", tmp_path / "modes.png", "--vtk", tmp_path / "modes.vtu"
    first = json.loads(towerwatch("model", *tower, "--json", *drawn).stdout)["modes"][0]
    assert (first["frequency_hz"], first["direction"]) == (pytest.approx(0.888, rel=0.01), "x")
    command = "update", *tower, "--modes", tmp_path / "m.json"
    found = json.loads(towerwatch(*command, "--json", "--plot", tmp_path / "update.png").stdout)
    assert found["fits"]
    for zone in found["zones"]:
        assert zone["after_pa"] == pytest.approx(
            5.77e9, rel=min(2.5 * zone["sigma_pct"] / 100, 0.2)
        )
    assert "The model fits 1 of 1 modes" in towerwatch(*command, "--count", 1).stdout
    assert all(
        (tmp_path / name).stat().st_size for name in ("modes.png", "modes.vtu", "update.png")
    )
    refused = towerwatch("model", *tower, "--element", 0.05)
    assert (refused.returncode, "too fine" in refused.stderr) == (2, True)


@pytest.mark.slow
async def test_an_update_from_the_dashboard_is_run_kept_shown_and_used(service, api, calm):
    await service.register(parse_tower(GUESSED))
    assert (await api.post("/towers/demo/model-updates")).status_code == 409
    async with service.database.begin() as connection:
        row, _ = await ambient.add(connection, "demo", ambient.packed(calm), "upload")
    await analyze_record(service.database, service.pool, row["id"])
    worker = asyncio.create_task(work(service.database, 1))
    try:
        async with service.serving() as address, browser(width=360) as (page, complaints):
            await page.goto(f"{address}/#token={await service.token('operator')}")
            await page.goto(f"{address}/#/towers/demo")
            await page.get_by_role("link", name="3D model").click()
            await page.get_by_role("button", name="Update the model").click()
            await expect(page.get_by_text("The model fits 3 of 3 modes")).to_be_visible(
                timeout=120_000
            )
            await expect(page.locator(".chart canvas")).to_have_count(1)
            await expect(page.get_by_text("moduli of the latest update")).to_be_visible()
            await audit(page, "Torre degli Sciri (simulated)", "the operator")
        assert complaints == []
    finally:
        worker.cancel()
        await asyncio.wait([worker])
    record = shaken(1)
    base_only = Record([record["A0"], *(0 * record.data[1:])], 100, record.channels)
    await service.run_job(event := await service.store(base_only, "demo"))
    await assess_event(service.database, service.pool, event, 1)
    result = (await api.get(f"/events/{event}/assessment")).json()["result"]
    assert "(1.2" in result["mechanisms"][0]["input"]
    assert "the solid model" in result["mechanisms"][0]["input"]


@pytest.mark.slow
async def test_a_models_files_reach_a_worker_that_cannot_see_them(service, api, tmp_path):
    for _ in range(2):
        await service.register(chain(tmp_path, THIRDS))
    for path in tmp_path.glob("*.mtx"):
        path.unlink()
    body = {"measured": measured_chain(THIRDS, [0.4, 1.7, 0.9]).model_dump()}
    queued = (await api.post("/towers/t/model-updates", json=body)).json()
    await update_model(service.database, service.pool, queued["id"])
    done = (await api.get(f"/model-updates/{queued['id']}")).json()
    assert (done["state"], done["tower_version"]) == ("done", 1)
    assert done["result"]["zones"][0]["after_pa"] == pytest.approx(0.8e9, rel=0.01)


async def test_a_model_that_cannot_be_built_fails_with_its_cause(service, api):
    await service.register(parse_tower(GUESSED.replace("element_m = 4", "element_m = 0.05")))
    measured = measured_chain(THIRDS, [1, 1, 1]).model_dump()
    assert (
        await api.post("/towers/demo/model-updates", json={"measured": measured})
    ).status_code == 422
    measured["channels"][:4] = "A0", "A1", "A2", "A3"
    queued = (await api.post("/towers/demo/model-updates", json={"measured": measured})).json()
    await update_model(service.database, service.pool, queued["id"])
    (failed,) = (await api.get("/towers/demo/model-updates")).json()["items"]
    assert (failed["state"], "too fine" in failed["failure"]) == ("failed", True)
