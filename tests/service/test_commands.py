"""The commands that end by themselves, as a user runs them."""

import json
import re
import socket
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower
from towerwatch import Record, load_tower, write
from towerwatch.tower import parse_tower

SHEAR = ShearTower()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    (folder / "tower.toml").write_text(SHEAR.toml())
    (folder / "typo.toml").write_text(SHEAR.toml().replace("band_hz", "bands_hz"))
    sound = SHEAR.record(1)
    write(sound, folder / "sound.csv")
    write(SHEAR.slowed(0, 10).record(2), folder / "[red]cracked.csv")
    write(Record(sound.data[:, :200], 100, SHEAR.names), folder / "short.csv")
    write(Record(sound.data[:3], 100, SHEAR.names[:3]), folder / "three.csv")
    return folder


def test_analyze_prints_one_json_line_for_each_record(folder):
    line = "analyze --json --tower tower.toml --baseline sound.csv sound.csv [red]cracked.csv"
    done = towerwatch(*line.split(), cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == ["ok", "alarm"]


@pytest.mark.parametrize(("are_apart", "names"), [(True, ["/a.csv", "/b.csv"]), (False, [""])])
def test_a_folder_is_several_records_unless_its_files_follow_each_other(
    folder, tmp_path, are_apart, names
):
    sound, start = SHEAR.record(1), datetime(2024, 1, 1, tzinfo=UTC)
    half = sound.samples // 2
    parts = [sound.data] * 2 if are_apart else np.split(sound.data, [half], axis=1)
    starts = start, start + timedelta(seconds=sound.duration_s + 5 if are_apart else half / 100)
    for name, data, time in zip("ab", parts, starts, strict=True):
        write(Record(data, 100, SHEAR.names, start_time=time), tmp_path / f"{name}.csv")
    line = "analyze", "--json", "--tower", folder / "tower.toml", "--baseline", tmp_path, tmp_path
    results = [json.loads(line) for line in towerwatch(*line).stdout.splitlines()]
    assert [Path(own["record"]) for own in results] == [Path(f"{tmp_path}{n}") for n in names]
    assert {(own["status"], own["baseline_events"]) for own in results} == {("ok", len(names))}


def test_analyze_prints_a_table_in_which_names_stay_text(folder):
    line = "analyze --tower tower.toml --baseline sound.csv [red]cracked.csv"
    printed = towerwatch(*line.split(), cwd=folder).stdout
    assert printed.startswith("[red]cracked.csv: alarm")
    assert re.search(r"0-12 +44\.\d+ ± .* alarm", printed)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("analyze --tower typo.toml sound.csv", "typo.toml: analysis: unknown key 'bands_hz'"),
        ("analyze --tower tower.toml three.csv", "three.csv: no column for channel A3"),
        ("analyze --tower tower.toml short.csv", "short.csv: the record is too short"),
        ("analyze --tower tower.toml --baseline short.csv sound.csv", "short.csv: the record is"),
        ("analyze --tower tower.toml absent.csv", "absent.csv: no such file"),
        ("analyze --tower sound.csv sound.csv", "sound.csv: not valid TOML"),
        ("analyze sound.csv", "--tower"),
        ("run tower.toml --replay short.csv", "short.csv: the record is too short"),
        ("run tower.toml tower.toml", "two tower files have the id 'shear'"),
        ("token create --role king", "'king'"),
        ("init tower.toml", "tower.toml was not written: file exists"),
    ],
)
def test_bad_input_gets_one_line_and_exit_status_2(folder, line, cause):
    done = towerwatch(*line.split(), cwd=folder)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_a_taken_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = towerwatch("serve", "--port", port)
    assert done.returncode == 2
    assert f"cannot listen on 127.0.0.1 port {port}" in done.stderr


def test_init_writes_a_file_that_is_valid_with_and_without_its_commented_settings(tmp_path):
    assert towerwatch("init", cwd=tmp_path).returncode == 0
    plain = load_tower(tmp_path / "tower.toml")
    text = (tmp_path / "tower.toml").read_text()
    full = parse_tower(re.sub(r"(?m)^# (\w+ = |\[|\]|    )", r"\1", text))
    assert len(full.device.earthquakes) == 3
    assert full.trigger == plain.trigger
    assert full.analysis == plain.analysis.model_copy(update={"band_hz": (0.8, 20.0)})


@pytest.mark.slow
def test_tokens_on_a_database_given_by_url(database_url, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url.replace("://", "+asyncpg://"))
    created = towerwatch("token", "create", "--role", "admin", "--name", "[b]night shift")
    assert re.fullmatch(r"tw_\S{43}\n", created.stdout)
    assert "[b]night shift" in towerwatch("token", "list").stdout
    assert towerwatch("token", "revoke", 1).returncode == 0
    assert json.loads(towerwatch("token", "list", "--json").stdout)["items"][0]["revoked_at"]
    assert towerwatch("token", "revoke", 9).stderr == "towerwatch: there is no token 9\n"
