"""Archives in and out: by the command line, and by the API."""

import csv
import io
import json
import os
import pty
import subprocess
from datetime import UTC, datetime, timedelta

import numpy as np
import psycopg
import pytest

from benchmarks import writers
from benchmarks.commands import COMMAND
from tests.support.files import saved, zipped
from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower
from towerwatch import Record, formats
from towerwatch.tower import parse_tower

SHEAR = ShearTower()
CRACKED = SHEAR.record(9, becoming=SHEAR.slowed(0, 20))


def as_csv(record, start=None):
    dated = Record(record.data, record.rate_hz, record.channels, record.units, start)
    return b"".join(formats.encode(dated, "csv"))


def in_year(year):
    return datetime(year, 5, 17, tzinfo=UTC)


def continuous(*seeds):
    data = 1e-4 * np.random.default_rng(0).standard_normal((4, 60_000))
    for number, seed in enumerate(seeds):
        data[:, 10_000 + 25_000 * number :][:, :7000] += SHEAR.record(seed, noise=0).data
    return Record(data, 100, SHEAR.names, ["m/s2"] * 4)


@pytest.fixture
def run(database_url, monkeypatch, tmp_path):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    (tmp_path / "tower.toml").write_text(SHEAR.toml(baseline_events=3))
    return lambda *arguments: towerwatch(*arguments, cwd=tmp_path)


@pytest.mark.slow
def test_an_archive_gives_a_baseline_and_a_verdict_with_one_alert_and_adds_nothing_twice(
    run, tmp_path, database_url
):
    files = {
        "a/cracked.csv": as_csv(CRACKED, in_year(2016)),
        "b/day.csv": as_csv(continuous(1, 2), in_year(2014)),
        "b/calm.csv": as_csv(continuous(), in_year(2015)),
        "c.zip": zipped(writers.esm(SHEAR.record(3))),
        "local.lvm": writers.lvm(SHEAR.record(4))["record.lvm"],
        "photo.jpg": b"\xff\xd8\0\0\1",
    }
    saved(tmp_path / "archive", files)
    done = run("import", "--tower", "tower.toml", "archive", "--json")
    first = json.loads(done.stdout)
    told = [(event["start_time"][:4], event["status"]) for event in first["events"]]
    assert told == [("2012", "ok"), ("2014", "ok"), ("2014", "ok"), ("2016", "alarm")]
    assert first["baseline_events"] == 3
    assert "local.lvm: its times have no time zone; give --timezone" in first["failures"][0]
    assert "calm.csv: the trigger found no shaking in 600 s" in done.stderr
    assert len(first["passed_over"]) == 1

    again = run("import", "--tower", "shear", "archive", "--timezone", "Europe/Rome").stdout
    assert "New events: 1. Already stored: 4. Files that failed: 0." in again
    assert "2012-05-20 00:03:23" in again
    with psycopg.connect(database_url) as connection:
        assert connection.execute("SELECT kind FROM alerts").fetchall() == [("damage",)]
        assert connection.execute("SELECT FROM events WHERE concern = 'alarm'").rowcount == 1


@pytest.mark.slow
@pytest.mark.parametrize("form", ["csv", "mseed"])
def test_the_1979_record_is_the_same_after_export_and_import(run, real_records, tmp_path, form):
    tower, record = real_records / "icsb/tower.toml", real_records / "icsb/1979-10-15.csv"
    assert "Damage alarm" in run("import", "--tower", tower, record).stdout
    assert run("export", "--tower", "icsb", "--format", form, "out").returncode == 0
    assert (
        "New events: 0. Already stored: 1. Files that failed: 0"
        in run("import", "--tower", tower, "out").stdout
    )
    (exported,) = (tmp_path / "out/events").iterdir()
    results = run("analyze", "--json", "--tower", tower, record, exported).stdout.splitlines()
    assert json.loads(results[0])["lines"] == json.loads(results[1])["lines"]


@pytest.mark.slow
def test_a_terminal_is_shown_a_progress_bar(run, tmp_path):
    (tmp_path / "quake.csv").write_bytes(as_csv(CRACKED))
    ours, theirs = pty.openpty()
    command = [*COMMAND, "import", "--tower", "tower.toml", "quake.csv", "--no-analyze"]
    environment = os.environ | {"TERM": "xterm"}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=theirs, check=True
    )
    assert b"Reading" in os.read(ours, 100_000)
    assert b"queued" in done.stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("import --tower tower.toml absent", "absent: no such file"),
        ("import --tower tower.toml tower.toml", "found no rows of numbers"),
        ("import --tower nowhere tower.toml", "there is no tower 'nowhere'"),
        ("export --tower nowhere out", "there is no tower 'nowhere'"),
        ("inspect tower.toml --periods 1,x", "--periods"),
    ],
)
@pytest.mark.slow
def test_bad_input_is_one_line(run, line, cause):
    done = run(*line.split())
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr


def test_inspect_reports_an_unknown_unit_as_it_stands(run, tmp_path):
    wave = np.sin(2 * np.pi * np.arange(4000) / 100)
    rows = "".join(f"{value},{-2 * value},5\n" for value in wave)
    (tmp_path / "r.csv").write_text(f"[red]A [g],B [V],S [microstrain]\n{rows}")
    found = json.loads(run("inspect", "r.csv", "--rate", 100, "--periods", "0,1", "--json").stdout)
    assert found["rate_hz"] == 100
    assert [(c["name"], c["samples"], c["peak"], c["psa"]) for c in found["channels"]] == [
        ("[red]A", 4000, 9.80665, pytest.approx([9.80665, 98.07], rel=0.01)),
        ("B", 4000, 2, pytest.approx([2, 20], rel=0.01)),
        ("S", 4000, pytest.approx(5e-6), None),
    ]
    assert "[red]A" in run("inspect", "r.csv", "--rate", 100).stdout


async def upload(api, content, **query):
    return await api.post("/towers/shear/events", files={"file": ("r", content)}, params=query)


@pytest.mark.anyio
@pytest.mark.parametrize(
    ("age", "query"),
    [(None, {}), (None, {"archive": True}), (timedelta(hours=2), {}), (timedelta(days=2), {})],
)
async def test_damage_that_stands_is_told_however_old_its_record(service, api, age, query):
    event = (await upload(api, as_csv(CRACKED, age and datetime.now(UTC) - age), **query)).json()
    await service.run_job(event["id"])
    assert len((await api.get("/alerts")).json()["items"]) == 1
    assert (await api.get("/towers/shear")).json()["status"] == "alarm"


@pytest.mark.anyio
async def test_an_undated_archive_does_not_pass_for_the_latest_earthquake(service, api):
    latest = (await upload(api, as_csv(SHEAR.record(1), in_year(2020)))).json()
    await upload(api, as_csv(SHEAR.record(2)), archive=True)
    assert (await api.get("/towers/shear")).json()["last_event_id"] == latest["id"]


@pytest.mark.anyio
async def test_a_new_earthquake_is_judged_before_an_archive(service, api):
    await upload(api, as_csv(SHEAR.record(1), in_year(2020)))
    await upload(api, as_csv(SHEAR.record(2)))
    async with service.database.begin() as connection:
        first = await connection.exec_driver_sql(
            "SELECT args FROM procrastinate_fetch_job_v2(NULL, NULL)"
        )
        assert first.scalar()["event_id"] == 2


@pytest.mark.slow
@pytest.mark.anyio
async def test_an_upload_may_be_a_zip_of_many_and_takes_the_same_options(api):
    files = writers.lvm(SHEAR.record(4)) | {"day.csv": as_csv(continuous(1, 2), in_year(2014))}
    first = await upload(api, zipped(files))
    assert (first.status_code, first.json()["event_ids"]) == (201, [1, 2])
    assert "--timezone" in first.json()["notes"][0]
    second = await upload(api, zipped(files), timezone="UTC")
    assert (second.status_code, second.json()["id"], second.json()["event_ids"]) == (
        201,
        3,
        [3, 1, 2],
    )
    assert (await upload(api, zipped(files), timezone="UTC")).status_code == 200
    assert "found no shaking" in (await upload(api, as_csv(continuous()))).json()["detail"]
    assert (await upload(api, as_csv(CRACKED), unit="ell")).status_code == 422


@pytest.mark.anyio
@pytest.mark.parametrize("form", ["csv", "mseed"])
async def test_a_download_is_the_same_event_again(service, api, form):
    await upload(api, as_csv(CRACKED, in_year(2020)))
    answer = await api.get(f"/events/1/waveforms.{form}")
    assert f'filename="shear_20200517T000000Z_1.{form}"' in answer.headers["content-disposition"]
    assert (await upload(api, answer.content)).status_code == 200
    assert (await (await service.client()).get(f"/events/1/waveforms.{form}")).status_code == 401


@pytest.mark.anyio
@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2+3", "Torre;=1+1", "Città, north"])
async def test_in_the_velocity_history_a_users_text_stays_text(service, api, name):
    text = (
        SHEAR.toml()
        .replace("Shear tower", name)
        .replace("direction", f'line = "{name}"\ndirection')
    )
    await service.register(parse_tower(text))
    await service.shake(SHEAR.record(1, becoming=SHEAR.slowed(0, -1)))
    answer = (await api.get("/towers/shear/velocities.csv")).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(answer)))
    assert [row["layer"] for row in rows] == ["overall", "1", "2", "3"]
    assert {rows[0]["tower_name"], rows[0]["line"]} == {name if name[0].isalpha() else f"'{name}"}
    assert float(rows[1]["velocity_drop_pct"]) == pytest.approx(-1, abs=0.6)
    assert ";" not in name or f'"{name}"' in answer
