"""Files that peer tools and our first release got wrong. Their index gives the right results."""

import csv
import json
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from service.cli.main import app
from tests.support.processes import towerwatch
from towerwatch import formats

G, START = 9.80665, "2024-05-17T03:20:00"
A0_TO_A3 = ["A0", "A1", "A2", "A3"]
SEISMIC = {"rate_hz": 100, "peaks": [0.1, 0.161, 0.172, 0.2168], "start": START}
LOGGED = {"rate_hz": 100, "peaks": [0.1002, 0.1852, 0.1816, 0.2371], "names": A0_TO_A3}
MIXED = {"rate_hz": 50, "duration_s": 40, "peaks": [0.0999, 0.1375, 0.1797, 0.2573]}
INSPECTED = {
    "128Hz.sac": {"rate_hz": 128, "duration_s": 12, "peaks": [1], "start": START},
    "mixed_128Hz": {"rate_hz": 128, "duration_s": 40, "names": A0_TO_A3},
    "slist_g.txt": SEISMIC | {"note": "in g, which is used; the tower file says m/s2"},
    "data_unit_g.csv": LOGGED | {"note": "in g, which is used"},
    "restart_gap.tdms": {"rate_hz": 100, "duration_s": 40, "gaps": [[12, 17]], "start": START},
    "1-EAS.dat.gz": {
        "names": ["U", "N", "E"],
        "rate_hz": 50,
        "peaks": [0.00837, 0.02273, 0.01017],
        "start": "2018-02-06T15:50:29",
    },
    "mt_20211122_133110.saf": {
        "names": ["V", "N", "E"],
        "unit": "counts",
        "duration_s": 120,
        "peaks": [49590, 79122, 54942],
        "start": "2021-11-22T13:31:10",
    },
    "Ex20230206011732_0131_ap_Acc_U.asc": {
        "rate_hz": 100,
        "peaks": [0.4756],
        "start": "2023-02-06T01:17:29.868359",
    },
    "seconds_blank.V2": {"peaks": [2.193, 0.672, 2.461], "start": "1987-10-01T14:42:00"},
    "dewesoft.txt": LOGGED | {"start": START},
    "rate_one_channel.mseed": MIXED | {"note": "A3 is resampled from 49.9986 Hz"},
    "rate_pieces": MIXED,
    "repeated_start.mseed": SEISMIC | {"duration_s": 40, "note": "repeats 80 samples"},
    "BI008_MEMA-04823.evt": {
        "rate_hz": 250,
        "peaks": [0.001702, 0.001602, 0.004014],
        "start": "2013-08-15T09:20:28",
    },
    "Cosmos12TimeSeriesTest.v1": {
        "rate_hz": 100,
        "duration_s": 70,
        "peaks": [1.61962],
        "start": "2005-06-16T20:53:04.400",
    },
    "NP8040-n.1000hyfh.HNE.01.V0c.gz": {
        "rate_hz": 200,
        "duration_s": 210,
        "unit": "counts",
        "peaks": [1033406],
        "start": "2018-11-30T17:29:06.33",
    },
    "CE89146.V1.gz": {
        "duration_s": 66,
        "peaks": [0.079 * G, 0.021 * G, 0.045 * G],
        "within": 0.0005 * G,
        "start": "2012-02-13T21:06:45",
    },
    "ce23583r_HESPERIA.RAW.gz": {
        "duration_s": 60.005,
        "peaks": [0.058 * G, 0.042 * G, 0.091 * G],
        "within": 0.0005 * G,
        "start": "1992-06-28T15:05:37.400",
    },
    "20180212_211557_WPWS_20.V2A.gz": {
        "rate_hz": 50,
        "duration_s": 116,
        "peaks": [0.0416, 0.194, 0.0273],
    },
    "20170720223109_4304.txt.gz": {
        "names": ["N-S", "E-W", "U-D"],
        "rate_hz": 100,
        "peaks": [0.012188, 0.012078, 0.006459],
        "start": "2017-07-20T22:31:14",
    },
    "sma-1_4225a.smc.gz": {"rate_hz": 200, "peaks": [2.284], "start": "1989-10-18T00:04:00"},
    "16371-1605037638R.zip": {
        "names": [f"NP.2825..HN{way}" for way in "ENZ"],
        "start": "2018-05-04",
    },
    "phyphox.csv.gz": {"rate_hz": 100.25, "samples": 36021, "peaks": [20.54, 23.1, 30.08, 33.95]},
    "catman.asc": LOGGED | {"stated_start": START},
    "time-history-not-all-columns-filled.uff": {"rate_hz": 20000, "samples": 13, "unit": "m/s2"},
    "rec.mat": LOGGED,
    "no_data_9999.csv": LOGGED | {"missing": [0, 3, 0, 0], "note": "A1 has -9999 in 3 samples"},
    "month_name.csv": {"rate_hz": 50, "duration_s": 8, "names": A0_TO_A3, "start": START},
}
ANALYSED = {
    "drift_50ppm.mseed": ("ok", "the clock of A3 runs 50 ppm fast"),
    "step_3ms.mseed": ("ok", "the clock of A3 steps by -3 ms at 30 s"),
    "gal_labelled_g.csv": ("inconclusive", "10 g is not plausible"),
    "one_channel_x100.csv": ("ok", "A2 gain"),
    "with_log": ("ok", "passed over"),
}
REFUSED = {"unsupported_scale.tdms": "Reciprocal scale", "first_row_dirty.csv": "line 2"}


@pytest.fixture
def commands(real_records, monkeypatch):
    monkeypatch.chdir(real_records / "faults")
    with Path("index.csv").open(encoding="utf-8") as index:
        rows = [*csv.DictReader(index)]
    return {row["file"].rpartition("/")[2]: shlex.split(row["command"])[1:] for row in rows}


def test_no_row_of_the_index_is_left_out(commands):
    assert sorted(commands) == sorted([*INSPECTED, *ANALYSED, *REFUSED, "sds"])


@pytest.mark.parametrize("name", INSPECTED)
def test_it_is_read_as_its_maker_meant(commands, name):
    found, right = json.loads(CliRunner().invoke(app, commands[name]).stdout), {**INSPECTED[name]}
    channels = found["channels"]
    assert right.pop("note", "") in " ".join(found["notes"])
    assert (found["start_time"] or "").startswith(right.pop("start", ""))
    if peaks := right.pop("peaks", None):
        near = pytest.approx(peaks, rel=1.5e-3, abs=right.pop("within", 0))
        assert [own["peak"] for own in channels] == near
    found |= {"names": [c["name"] for c in channels], "missing": [c["missing"] for c in channels]}
    found |= {"unit": channels[0]["unit"], "samples": channels[0]["samples"]}
    for key, value in right.items():
        is_rounded = isinstance(value, float)
        assert found[key] == (pytest.approx(value, abs=0.005) if is_rounded else value), key


@pytest.mark.parametrize("name", ANALYSED)
def test_the_sound_tower_raises_nothing_and_the_fault_is_named(commands, name):
    done, (status, told) = CliRunner().invoke(app, [*commands[name], "--json"]), ANALYSED[name]
    result = json.loads(done.stdout)
    assert result["status"] == status
    assert told in done.stderr + result["summary"]
    assert all(abs(layer["velocity_drop_pct"]) < 0.2 for layer in result["lines"][0]["layers"])


@pytest.mark.parametrize("name", REFUSED)
@pytest.mark.slow
def test_it_is_refused_with_its_cause(commands, name):
    done = towerwatch(*commands[name])
    assert (done.returncode, done.stdout) == (2, "")
    assert REFUSED[name] in done.stderr


@pytest.mark.slow
def test_an_sds_archive_is_imported_as_one_event(commands, database_url, monkeypatch, tmp_path):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    done = json.loads(towerwatch(*commands["sds"], "--json").stdout)
    assert (len(done["events"]), done["failures"]) == (1, [])
    assert towerwatch("export", "--tower", "tower.toml", tmp_path).returncode == 0
    record = formats.read(*(tmp_path / "events").iterdir())
    assert (record.rate_hz, record.duration_s) == (50, 40)
    assert record.start_time.isoformat() == "2024-05-09T00:00:00+00:00"
    assert abs(record.data).max(axis=1) == pytest.approx([0.1, 0.1583, 0.1291, 0.1905], abs=1e-4)
