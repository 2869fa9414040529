"""From shaking to alert, in real processes."""

import json

import pytest

from tests.support.processes import api_client, eventually, running, towerwatch
from tests.support.shear_tower import ShearTower
from towerwatch import write


def alerts_of(api):
    return api.get("/alerts?kind=damage").json()["items"]


def test_the_demo_raises_one_alert_that_names_the_bottom_layer(tmp_path):
    log, data = tmp_path / "log", tmp_path / "data"
    with (
        running(log, "demo", "--port", 0, "--data-dir", data) as demo,
        api_client(log, data) as api,
    ):
        eventually(lambda: "Ctrl-C" in log.read_text())
        (alert,) = alerts_of(api)
        (baseline,) = api.get("/towers/demo/baselines").json()["items"]
        layers = api.get(f"/events/{alert['event_id']}/analysis").json()["lines"][0]["layers"]
    assert (alert["kind"], alert["severity"]) == ("damage", "alarm")
    assert "bottom layer (0-8.84 m)" in alert["message"]
    assert "stiffness" in alert["message"]
    assert layers[0]["stiffness_loss_pct"] == pytest.approx(20, abs=1)
    assert log.read_text().count(alert["message"]) == 1
    assert [layer["status"] for layer in layers] == ["alarm", "ok", "ok"]
    assert (baseline["state"], len(baseline["event_ids"])) == ("frozen", 8)
    assert demo.returncode == 0
    assert not (data / "postgres/cluster/postmaster.pid").exists()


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


def test_a_tower_without_a_device_takes_uploads_after_the_service_was_killed(tmp_path):
    shear, data, log = ShearTower(), tmp_path / "data", tmp_path / "log"
    (tmp_path / "tower.toml").write_text(shear.toml())
    write(shear.record(1), tmp_path / "quake.csv")
    command = ("run", tmp_path / "tower.toml", "--port", 0, "--data-dir", data)
    with running(log, *command) as first:
        eventually(lambda: "serving" in log.read_text())
        first.kill()
    with running(log, *command), api_client(log, data) as api:
        api.post("/towers/shear/events", files={"file": (tmp_path / "quake.csv").read_bytes()})
        eventually(lambda: api.get("/towers/shear").json()["status"] == "ok")
    assert not (data / "postgres/cluster/postmaster.pid").exists()
