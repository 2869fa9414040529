"""From shaking to alert, in real processes."""

import json
import re

import pytest

from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.processes import api_client, eventually, running, towerwatch
from tests.support.service import dated
from tests.support.shear_tower import ShearTower
from towerwatch import write


def alerts_of(api):
    return api.get("/alerts?kind=damage").json()["items"]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    log, data = folder / "log", folder / "data"
    with (
        running(log, "demo", "--port", 0, "--data-dir", data) as process,
        api_client(log, data) as api,
    ):
        eventually(lambda: "Ctrl-C" in log.read_text())
        yield log, api
    assert process.returncode == 0
    assert "Traceback" not in log.read_text()
    assert not (data / "postgres/cluster/postmaster.pid").exists()


@pytest.mark.slow
def test_the_demo_raises_one_alert_that_names_the_bottom_layer(demo):
    log, api = demo
    (alert,) = alerts_of(api)
    (baseline,) = api.get("/towers/demo/baselines").json()["items"]
    layers = api.get(f"/events/{alert['event_id']}/analysis?run=1").json()["lines"][0]["layers"]
    assert (alert["kind"], alert["severity"]) == ("damage", "alarm")
    assert "bottom layer (0-8.84 m)" in alert["message"]
    assert "stiffness" in alert["message"]
    assert layers[0]["stiffness_loss_pct"] == pytest.approx(20, abs=1)
    # A later stage of the verdict may have updated the alert's figures since it was printed.
    assert log.read_text().count(alert["message"].partition(" m)")[0]) == 1
    assert [layer["status"] for layer in layers] == ["alarm", "ok", "ok"]
    assert (baseline["state"], len(baseline["event_ids"])) == ("frozen", 8)


@pytest.mark.slow
def test_the_demo_tells_of_a_baseline_a_harmless_earthquake_and_a_harmful_one(demo):
    log, api = demo
    _, learning, harmless, harmful = re.split(r"(?m)^\d\. ", log.read_text())
    assert learning.count("baseline learnt") == 3
    assert harmless.count("No damage found") == 3
    assert (harmful.count("No damage found"), harmful.count(" g  ALARM")) == (2, 1)
    towers = api.get("/fleet").json()["towers"]
    assert (towers[0]["id"], towers[0]["status"]) == ("demo", "alarm")
    assert [tower["status"] for tower in towers[1:]] == ["ok", "ok"]


@pytest.mark.slow
@pytest.mark.anyio
async def test_the_demos_link_leads_to_the_damaged_layer_and_its_alert(demo):
    log, api = demo
    link = re.search(r"http\S+#token=\S+", log.read_text())[0]
    # Two of the charts are predictions, which are made after the verdict.
    predicted = f"/events/{alerts_of(api)[0]['event_id']}/assessment"
    eventually(lambda: api.get(predicted).json()["state"] != "queued")
    async with browser() as (page, complaints):
        await page.goto(link)
        await expect(page.get_by_role("heading", level=1)).to_have_text("Alarm at 1 tower")
        assert "token" not in page.url
        await expect(page.locator(".pin")).to_have_count(3)
        await page.get_by_role("link", name="Torre degli Sciri (simulated)", exact=True).click()
        drawn = page.get_by_role("img", name="Elevation")
        # The upper layers fall into doubt once the ambient modes have dropped too.
        named = re.compile(r"(found|tell); 0.8\.84.m: Alarm$")
        await expect(drawn).to_have_accessible_name(named)
        box = await drawn.locator(".layer.alarm").bounding_box()
        assert box["height"] / box["width"] == pytest.approx(8.84 / 7.27, rel=0.01)
        await expect(page.locator(".levels li")).to_have_count(8)
        await expect(page.get_by_role("img", name="Live trace")).to_have_count(7)
        await expect(page.locator("canvas")).to_have_count(2)
        await audit(page, "Torre degli Sciri (simulated)", "demo", "parapet")
        await page.get_by_role("link", name="Open event").click()
        await expect(page.locator(".verdict")).to_contain_text("bottom layer (0-8.84 m)")
        await expect(page.locator(".pulses .old-pick")).to_have_count(4)
        # The recovery is drawn only once a later stage has run.
        charts = page.locator('.chart:not([aria-label*="logarithm of time"]) canvas')
        await expect(charts).to_have_count(9)
        async with page.expect_download() as saving:
            await page.get_by_role("button", name="Download the report").click()
        damage = page.locator(".alerts li", has=page.get_by_text("Damage", exact=True))
        await damage.get_by_role("button", name="Acknowledge").click()
        await page.get_by_label("Note").fill("Street closed")
        await page.get_by_role("dialog").get_by_role("button", name="Acknowledge").click()
        await expect(page.locator(".alerts")).to_contain_text("Acknowledged by demo")
        assert "does not replace one" in (await (await saving.value).path()).read_text("utf-8")
        await page.goto(link.replace("#", "docs#"))
        await expect(page.get_by_text("/api/v1/alerts/stream").first).to_be_visible()
    assert complaints == []
    assert alerts_of(api)[0]["note"] == "Street closed"


@pytest.mark.slow
def test_the_1979_earthquake_is_one_event_and_one_alarm(tmp_path, real_records):
    tower, record = real_records / "icsb/tower.toml", real_records / "icsb/1979-10-15.csv"
    log, data = tmp_path / "log", tmp_path / "data"
    with (
        running(log, "run", tower, "--replay", record, "--port", 0, "--data-dir", data) as service,
        api_client(log, data) as api,
    ):
        (alert,) = eventually(lambda: alerts_of(api))
        (event,) = api.get("/towers/icsb/events").json()["items"]
        served = api.get(f"/events/{event['id']}/analysis").json()
        assert "no more samples" in log.read_text()
        assert service.poll() is None
    overall = served["lines"][0]["overall"]
    assert (alert["kind"], alert["severity"], alert["event_id"]) == ("damage", "alarm", event["id"])
    assert 0.255 <= overall["travel_time_s"] <= 0.305
    assert 25 <= overall["velocity_drop_pct"] <= 48
    offline = json.loads(towerwatch("analyze", "--json", "--tower", tower, record).stdout)
    assert offline["lines"] == served["lines"]


def test_the_three_parts_work_apart_and_a_second_replay_adds_nothing(tmp_path):
    shear, data, log = ShearTower(), tmp_path / "data", tmp_path / "serve.log"
    (tmp_path / "tower.toml").write_text(shear.toml())
    write(shear.record(1, becoming=shear.slowed(1, 15)), tmp_path / "quake.csv")
    replay = ("acquire", "tower.toml", "--replay", "quake.csv", "--data-dir", data)
    assert towerwatch(*replay, cwd=tmp_path).returncode == 0
    with running(log, "serve", "--port", 0, "--data-dir", data), api_client(log, data) as api:
        assert "already stored" in towerwatch(*replay, cwd=tmp_path).stderr
        assert [e["state"] for e in api.get("/towers/shear/events").json()["items"]] == ["queued"]
        with running(tmp_path / "worker.log", "worker", "--data-dir", data):
            (alert,) = eventually(lambda: alerts_of(api))
    assert "layer 2 (12-24 m)" in alert["message"]


@pytest.mark.slow
def test_a_tower_without_a_device_takes_uploads_after_the_service_was_killed(tmp_path):
    shear, data, log = ShearTower(), tmp_path / "data", tmp_path / "log"
    (tmp_path / "tower.toml").write_text(shear.toml())
    write(dated(shear.record(1)), tmp_path / "quake.csv")
    command = ("run", tmp_path / "tower.toml", "--port", 0, "--data-dir", data)
    with running(log, *command) as first:
        eventually(lambda: "serving" in log.read_text())
        first.kill()
    with running(log, *command), api_client(log, data) as api:
        api.post("/towers/shear/events", files={"file": (tmp_path / "quake.csv").read_bytes()})
        eventually(lambda: api.get("/towers/shear").json()["status"] == "ok")
    assert not (data / "postgres/cluster/postmaster.pid").exists()
