"""Real processes that are killed, cut off from the database, or short of disk."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import closing

import httpx
import psutil
import psycopg
import pytest

from acquisition.spool.folder import Folder
from benchmarks.faults import FaultRun
from benchmarks.support import as_toml, demo_toml, demo_tower
from benchmarks.weather import windy_day
from service.demo.towers import tower_text
from tests.support.launcher import Launched
from tests.support.ni_fake import FakeServer
from tests.support.ni_wiring import wired
from tests.support.processes import afresh, api_client, eventually, running, towerwatch
from towerwatch.tower import parse_tower

QUAKE = "speed = 20\nearthquakes = [{ at_s = 30, pga_g = 0.02 }]"
LONG_QUAKE = "speed = 10\nearthquakes = [{ at_s = 12, pga_g = 0.02, strong_s = 600 }]"


def written(tmp_path, text):
    (tmp_path / "tower.toml").write_text(text)
    return tmp_path / "tower.toml"


def items(api, path):
    return api.get(path).json()["items"]


def pids(log, part):
    return [int(pid) for pid in re.findall(rf"the {part} is process (\d+)", log.read_text())]


@pytest.fixture
def nowhere():
    """The URL of a database that is down: the port is ours, and nothing listens on it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"postgresql://towerwatch@127.0.0.1:{held.getsockname()[1]}/towerwatch"


@pytest.mark.slow
def test_a_short_fault_run_loses_and_doubles_nothing(tmp_path):
    report = FaultRun(tmp_path, seed=1, towers=4, speed=6, launch=Launched).run(events=10)
    assert report.problems == []
    assert report.counts["events stored"] >= 10
    assert all(report.counts[f"kills of {x}"] for x in ("the daemon", "a worker", "PostgreSQL"))
    assert report.counts["outages"]
    assert report.lost_s


@pytest.mark.slow
def test_two_hours_of_wind_and_bells_give_no_earthquake_and_no_alert(tmp_path):
    found = windy_day(tmp_path, hours=2, seed=1)
    assert set(found["events"]) == {"bells", "wind", "knock"}
    assert (found["alerts"], found["learnt"]) == ([], 0)


@pytest.mark.slow
def test_the_demos_damage_is_found_through_the_ni_backend(tmp_path):
    log, data = tmp_path / "log", tmp_path / "data"
    demo = parse_tower(tower_text())
    with closing(FakeServer(demo)) as fake:
        tower = written(tmp_path, as_toml(wired(demo, fake.address)))
        with (
            running(log, "run", tower, "--port", 0, "--data-dir", data),
            api_client(log, data) as api,
        ):
            (alert,) = eventually(lambda: items(api, "/alerts?kind=damage"))
            event = api.get(f"/events/{alert['event_id']}").json()
            line = api.get(f"/events/{event['id']}/analysis").json()["lines"][0]
            daemon = api.get("/towers/demo/daemon").json()
            assert len(items(api, "/towers/demo/events")) == 10
        assert fake.tasks == {}
    assert (event["source"], event["rate_hz"], daemon["hardware_rate_hz"]) == ("ni", 100, 2560)
    assert [layer["status"] for layer in line["layers"]] == ["alarm", "ok", "ok"]
    assert line["layers"][0]["stiffness_loss_pct"] == pytest.approx(20, abs=1)


@pytest.mark.slow
def test_run_records_with_the_database_down_and_a_later_run_stores_it(
    tmp_path, nowhere, monkeypatch
):
    log, data = tmp_path / "log", tmp_path / "data"
    command = "run", written(tmp_path, demo_toml("t", QUAKE)), "--port", 0, "--data-dir", data
    with monkeypatch.context() as patch:
        patch.setenv("TOWERWATCH_DATABASE_URL", nowhere)
        with running(log, *command) as service:
            eventually(lambda: list(data.glob("spool/t/*.event")))
            address = eventually(lambda: re.search(r"http://[\d.:]+", log.read_text()))[0]
            with httpx.Client(base_url=address, trust_env=False) as api:
                assert [api.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 503]
    assert service.returncode == 0
    assert "events left in the spool, to be stored at the next start: 1" in log.read_text()
    assert "Traceback" not in log.read_text()

    written(tmp_path, re.sub(r"(?s)\[device\].*?\n\n", "", demo_toml("t", "seed = 0")))
    with running(log, *command), api_client(log, data) as api:
        eventually(lambda: api.get("/towers/t").json()["status"] == "ok")
        assert [event["flaws"] for event in items(api, "/towers/t/events")] == [[]]


@pytest.mark.slow
def test_run_restarts_each_part_and_stops_cleanly_in_the_middle_of_an_event(tmp_path):
    log, data = tmp_path / "log", tmp_path / "data"
    tower = written(tmp_path, demo_toml("t", LONG_QUAKE))
    with (
        running(log, "run", tower, "--port", 0, "--data-dir", data) as service,
        api_client(log, data) as api,
    ):
        eventually(lambda: items(api, "/alerts?kind=shaking"))
        for part in ("daemon", "worker", "API"):
            os.kill(pids(log, part)[0], signal.SIGKILL)
        eventually(lambda: log.read_text().count("serving the API") == 2)
        eventually(lambda: [e for e in items(api, "/towers/t/events") if e["status"]])
        eventually(lambda: len(items(api, "/alerts?kind=shaking")) == 2)
        family = psutil.Process(service.pid).children(recursive=True)
        service.send_signal(signal.SIGINT)
        assert service.wait(60) == 0
    assert [len(pids(log, part)) for part in ("daemon", "worker", "API")] == [2, 2, 2]
    assert (
        len(re.findall(r"stored as event \d+ \(earthquake, \d+ s, cut_off", log.read_text())) == 2
    )
    assert psutil.wait_procs(family, 20)[1] == []
    assert Folder(data / "spool/t").entries() == []
    assert not (data / "postgres/cluster/postmaster.pid").exists()
    assert "Traceback" not in log.read_text()


@pytest.mark.slow
def test_an_event_that_the_disk_will_not_take_still_reaches_the_database(tmp_path, database_url):
    import resource

    tower = written(tmp_path, demo_toml("t", f"duration_s = 110\n{QUAKE}"))
    done = afresh(
        *("acquire", tower, "--data-dir", tmp_path),
        env=os.environ | {"TOWERWATCH_DATABASE_URL": database_url},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000)),
    )
    assert done.returncode == 0
    assert f"cannot write to {tmp_path}/spool/t: file too large; events are held" in done.stderr
    with psycopg.connect(database_url) as connection:
        query = "SELECT flaws, duration_s > 70 FROM events"
        assert connection.execute(query).fetchall() == [([], True)]
    assert Folder(tmp_path / "spool/t").entries() == []


@pytest.mark.parametrize("command", [["acquire"], ["run", "--port", "0"]])
def test_a_missing_driver_is_one_line(tmp_path, command):
    tower = written(tmp_path, as_toml(wired(demo_tower(), None)))
    done = towerwatch(*command, tower, "--data-dir", tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "the NI-DAQmx driver is not installed" in done.stderr


@pytest.mark.slow
def test_a_missing_package_names_its_extra(tmp_path):
    tower = written(tmp_path, as_toml(wired(demo_tower(), None)))
    without = "import sys; sys.modules['nidaqmx'] = None; import service.cli.main as m; m.main()"
    command = [sys.executable, "-c", without, "acquire", tower, "--data-dir", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "needs the extra 'ni'" in done.stderr


def checks_of(tower, data, *options):
    done = towerwatch("doctor", tower, "--json", "--data-dir", data, *options)
    found = json.loads(done.stdout)["checks"]
    return done.returncode, [f"{c['name']} {c['status']}: {c['detail']}" for c in found]


@pytest.mark.slow
def test_the_doctor_checks_every_stage_and_names_what_is_wrong(tmp_path, database_url, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    with closing(FakeServer(demo_tower())) as fake:
        tower = written(tmp_path, as_toml(wired(demo_tower(), fake.address)))
        status, checks = checks_of(tower, tmp_path, "--strict")
        stages = ["driver", "devices", "wiring", "signal", "disk", "database"]
        assert list(dict.fromkeys(c.partition(":")[0] for c in checks)) == [
            f"{s} ok" for s in stages
        ]
        assert "devices ok: HighMod1: NI 9234, serial 00001B01, with A2, A3" in checks
        assert (status, fake.tasks) == (0, {})

        fake.gains = {"LowMod1/ai1": 0, "HighMod1/ai0": 1e-3}
        status, checks = checks_of(tower, tmp_path, "--strict")
        assert status == 1
        assert any(check.startswith("signal failed: A1 is dead") for check in checks)
        assert any(check.startswith("signal warning: A2 is far quieter") for check in checks)

        del fake.modules["LowMod2"]
        status, checks = checks_of(tower, tmp_path)
        assert (status, checks[1][:45]) == (0, "devices failed: LowMod2 of S0 is missing; dev")
        fake.close()
        assert "driver failed: the NI gRPC server at" in checks_of(tower, tmp_path)[1][0]


@pytest.mark.slow
def test_the_doctor_leaves_a_running_daemon_its_device(tmp_path, nowhere, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", nowhere)
    with closing(FakeServer(demo_tower(), speed=3)) as fake:
        tower = written(tmp_path, as_toml(wired(demo_tower(), fake.address)))
        with running(tmp_path / "log", "acquire", tower, "--data-dir", tmp_path) as daemon:
            folder = Folder(tmp_path / "spool/demo")
            eventually(lambda: (status := folder.saved_status()) and status.levels)
            _, checks = checks_of(tower, tmp_path)
            daemon.send_signal(signal.SIGSTOP)
            os.utime(folder.path / "status.json", (0, 0))
            frozen = checks_of(tower, tmp_path)[1][0]
            daemon.send_signal(signal.SIGCONT)
        assert frozen.startswith("devices failed: the running daemon has had no sample")
        assert fake.calls["StartTask"] == 1
    assert sum(check.startswith("signal ok") for check in checks) == 7
    assert checks[-1].startswith("database failed: cannot use the database")
