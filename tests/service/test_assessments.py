"""Predictions through the job, the API, the report and the dashboard, and the three commands."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest

from benchmarks import by_scipy
from service.worker.assessment import assess_event
from tests.library.test_hysteresis import FAT, ground, loop_of
from tests.support.audit import audit, audit_report
from tests.support.browser import browser, expect
from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower, ground_motion
from towerwatch import Record, write
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEAR = ShearTower()
NAME = "<b>merlon</b>"
MERLON = f"""[[mechanisms]]
name = "{NAME}"
block = {{ width_m = 0.6, height_m = 3 }}
height_m = 36
"""
HYSTERESIS = "[hysteresis]\n" + "".join(f"{name} = {value}\n" for name, value in FAT)


@pytest.fixture
async def shake(service):
    async def shaken(pga):
        event = await service.shake(SHEAR.record(1, pga))
        for _ in range(2):
            await assess_event(service.database, service.pool, event, 1)
        return event

    await service.register(parse_tower(SHEAR.toml() + MERLON + HYSTERESIS))
    return shaken


async def rocking_alerts(api):
    return (await api.get("/alerts?kind=rocking")).json()["items"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pga", "state", "severities"),
    [(0.1, "at rest", []), (1.2, "rocked", ["warning"]), (9, "fallen", ["alarm"])],
)
async def test_a_prediction_raises_its_alert_and_takes_away_the_ok(
    shake, api, pga, state, severities
):
    event = await shake(pga)
    result = (await api.get(f"/events/{event}/assessment")).json()["result"]
    assert (result["basis"], result["state"]) == ("predicted", state)
    assert result["mechanisms"][0]["input"] == "sensor A3"
    assert result["hysteresis"]["peak_displacement_m"] > 0
    raised = await rocking_alerts(api)
    assert [alert["severity"] for alert in raised] == severities
    assert (await api.get(f"/events/{event}")).json()["status"] == "ok"
    for alert in raised:
        assert "Predicted, not measured" in alert["message"]
        assert "a model predicts" in (await api.get("/towers/shear")).json()["summary"]
        await api.post(f"/alerts/{alert['id']}/resolve", json={})
        assert (await api.get("/towers/shear")).json()["status"] == "inconclusive"
        await api.post(f"/events/{event}/clear", json={"note": "The merlon stands firm."})
    assert (await api.get("/towers/shear")).json()["status"] == "ok"


async def test_the_verdict_is_stored_first_and_the_assessment_waits_in_another_queue(
    shake, service, api
):
    event = await service.shake(SHEAR.record(1))
    assert (await api.get(f"/events/{event}/assessment")).json()["state"] == "queued"
    async with service.database.begin() as connection:
        jobs = await connection.exec_driver_sql("SELECT queue_name, lock FROM procrastinate_jobs")
    assert sorted(jobs) == [("aside", "shear/assess_event"), ("default", "shear")]


async def test_a_tower_with_nothing_to_assess_has_no_assessment(service, api):
    event = await service.shake(SHEAR.record(1))
    assert (await api.get(f"/events/{event}/assessment")).json()["state"] == "absent"
    assert (await api.get("/towers/shear/limit-analysis")).json()["items"] == []


async def test_an_assessment_that_keeps_failing_says_so(shake, service, api):
    class Broken:
        async def run(self, *_):
            raise MemoryError("no room")

    event = await service.shake(SHEAR.record(1, 2))
    await assess_event(service.database, Broken(), event, 1, earlier_attempts=3)
    assert "no room" in (await api.get(f"/events/{event}/assessment")).json()["failure"]
    assert [alert["severity"] for alert in await rocking_alerts(api)] == ["warning"]


@pytest.mark.slow
async def test_the_report_and_the_dashboard_mark_it_as_predicted(shake, service, api):
    event = await shake(9)
    report = (await api.get(f"/events/{event}/report")).text
    assert "predicted, not measured" in report
    assert "&lt;b&gt;merlon&lt;/b&gt; fell" in report
    async with service.serving() as address, browser(width=360) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await page.goto(f"{address}/#/events/{event}")
        await expect(page.locator(".verdict.unwatched")).to_contain_text("Predicted for a part")
        await expect(page.get_by_role("heading", name=f"Rotation of {NAME}")).to_be_visible()
        await audit(page, NAME, "Shear tower", "the viewer")
        await audit_report(page, api, event, NAME, "Shear tower", "shear")
    assert complaints == []


@pytest.mark.slow
def test_assess_takes_any_one_channel_as_the_ground(tmp_path):
    write(Record([ground_motion(1) / 9.80665], 100, ["whatever"]), tmp_path / "g.csv")
    (tmp_path / "t.toml").write_text((EXAMPLES / "lendinara.toml").read_text() + HYSTERESIS)
    command = "assess", "--tower", tmp_path / "t.toml", tmp_path / "g.csv"
    scaled = json.loads(
        towerwatch(*command, "--pga", 0.6, "--json", "--plot", tmp_path / "a.png").stdout
    )
    assert [own["name"] for own in scaled["mechanisms"]] == ["merlon a1", "corner b1", "corner b2"]
    assert scaled["mechanisms"][0]["peak_rotation_ratio"] > 0.1
    peak_m = np.abs(by_scipy.sway(FAT, ground_motion(1, 0.6 * 9.80665), 100)[0]).max()
    assert scaled["hysteresis"]["peak_displacement_m"] == pytest.approx(peak_m, rel=0.005)
    assert (tmp_path / "a.png").stat().st_size
    assert "no mechanism began to rock" in towerwatch(*command, "--unit", "g", "--full").stdout
    refused = towerwatch(*command, "--pga", -1)
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)


@pytest.mark.slow
def test_fragility_pools_a_group_and_passes_over_what_is_no_horizontal_motion(tmp_path):
    for seed in range(3):
        motions = [ground_motion(seed + 9 * n, top_hz=4, seconds=40) for n in range(2)]
        write(Record(motions, 100, ["HNE", "HNZ"]), tmp_path / f"{seed}.csv")
    (tmp_path / "notes.md").write_text("Three records.")
    done = towerwatch(
        "fragility", "--tower", EXAMPLES / "athos", tmp_path, "--json", "--plot", tmp_path / "f.png"
    )
    found = json.loads(done.stdout)
    assert (len(found["mechanisms"]), found["group"][0]["reached"]) == (8, 24)
    medians = [own["pga_g"]["median"] for own in found["group"]]
    assert medians == sorted(medians)
    assert done.stderr.count("passed over") == 4


@pytest.mark.slow
def test_hysteresis_prints_a_table_for_the_tower_file(tmp_path):
    path, forces = loop_of(FAT)
    rows = np.array([1000 * path, forces / 1000]).T
    np.savetxt(
        tmp_path / "loop.csv", rows, delimiter=",", header="top (mm),shear (kN)", comments=""
    )
    shaking = ground(1, 0.15)
    rows = np.array([np.arange(len(shaking)) / 100, shaking, by_scipy.sway(FAT, shaking, 100)[0]]).T
    np.savetxt(
        tmp_path / "run.csv", rows, delimiter=",", header="time,ag (m/s2),top (m)", comments=""
    )
    options = "--tower", EXAMPLES / "sciri.toml", "--pushover", tmp_path / "loop.csv"
    done = towerwatch("hysteresis", *options, tmp_path / "run.csv", "--plot", tmp_path / "fit.png")
    assert tomllib.loads(done.stdout)["hysteresis"]["alpha"] == pytest.approx(
        FAT.alpha, rel=0.01
    ), done.stderr
    model = parse_tower(SHEAR.toml() + done.stdout).hysteresis
    found = model.frequency_hz, model.beta, model.gamma
    assert found == pytest.approx((FAT.frequency_hz, FAT.beta, FAT.gamma), rel=0.01)
