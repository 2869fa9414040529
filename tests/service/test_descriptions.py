"""Tower files that physics or the records contradict, and what a file's clock leaves stored."""

import json

import numpy as np
import pytest

from benchmarks import clocks, more_writers
from service.store import events, standings
from tests.library.test_plausibility import described
from tests.support.processes import towerwatch
from tests.support.service import dated
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH, items, status
from towerwatch import Record, formats
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


async def learnt(service, api):
    for seed in range(4):
        await service.shake(SHEAR.record(seed))
    assert await status(api) == "ok"


def test_the_command_refuses_a_height_in_centimetres_with_status_2(tmp_path):
    (tmp_path / "t.toml").write_text(described(SHEAR.toml().replace("36.0", "3600")))
    (tmp_path / "r.csv").write_bytes(b"".join(formats.encode(SHEAR.record(1), "csv")))
    done = towerwatch("analyze", "--tower", "t.toml", "r.csv", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert all(word in done.stderr for word in ("A3", "height_m", "in cm"))


@pytest.mark.slow
async def test_a_stored_description_that_is_implausible_opens_and_is_a_concern_until_mended(
    service, api
):
    await service.register(parse_tower(described(SHEAR.toml(baseline_events=3))))
    await learnt(service, api)
    await service.execute(
        "UPDATE tower_versions SET description = "
        "jsonb_set(description, '{segments,0,density_kg_m3}', '18')"
    )
    await service.execute("DELETE FROM standings")  # as the upgrade does
    async with service.database.begin() as connection:
        await standings.keep_missing(connection, ["shear"])
    tower = (await api.get(PATH)).json()
    assert tower["status"] == "inconclusive"
    assert "segments[1].density_kg_m3" in json.dumps(tower["concerns"])
    await service.register(parse_tower(described(SHEAR.toml(baseline_events=3))))
    await service.work()
    assert await status(api) == "ok"


@pytest.mark.slow
async def test_heights_upside_down_are_an_alert_and_the_corrected_file_lifts_it(
    service, api, database_url, monkeypatch, tmp_path
):
    text = SHEAR.toml(baseline_events=2)
    wrong = text.replace('"A0"', '"B"').replace('"A3"', '"A0"').replace('"B"', '"A3"')
    wrong = wrong.replace('"A1"', '"B"').replace('"A2"', '"A1"').replace('"B"', '"A2"')
    await service.register(parse_tower(wrong))
    for seed in range(4):
        await service.shake(SHEAR.record(seed))
    (alert,) = await items(api, "/alerts?kind=description")
    assert ("upside down" in alert["message"], await status(api)) == (True, "inconclusive")

    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    checks = json.loads(towerwatch("doctor", "--json", "--data-dir", tmp_path).stdout)["checks"]
    told = [c["detail"] for c in checks if (c["name"], c["status"]) == ("tower file", "failed")]
    assert "event 4: the heights of line x seem to be upside down" in told[0]

    await service.register(parse_tower(text))
    await service.work()
    assert await status(api) == "ok"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "outcome", "told"),
    [
        (described(), "ok", "does not contradict it"),
        (described(young_modulus_pa=1e8), "failed", "but the segments give"),
    ],
    ids=["right", "too soft"],
)
def test_the_doctor_compares_a_file_with_a_record(tmp_path, text, outcome, told):
    (tmp_path / "t.toml").write_text(text)
    (tmp_path / "r.csv").write_bytes(b"".join(formats.encode(SHEAR.record(1), "csv")))
    command = "doctor", "t.toml", "--record", "r.csv", "--json", "--data-dir", "data"
    checks = json.loads(towerwatch(*command, cwd=tmp_path).stdout)["checks"]
    (check,) = (own for own in checks if own["name"] == "tower file")
    assert (check["status"], told in check["detail"]) == (outcome, True)


async def test_the_doubt_about_a_clock_is_stored_with_the_record(service, api):
    record = SHEAR.record(1)
    jitter_s = np.random.default_rng(0).normal(0, 5e-4, record.samples)
    content = clocks.as_miniseed(record, {"A2": jitter_s})
    read = formats.parse(content, SHEAR.tower()).record
    assert read.timing_error_s("A2") > 10 * read.timing_error_s("A1") >= 0
    assert (await api.post(f"{PATH}/events", files={"file": ("r", content)})).status_code == 201
    async with service.database.begin() as connection:
        stored = await events.record_for(connection, 1, SHEAR.tower())
    assert stored.timing_errors_s == pytest.approx(read.timing_errors_s)


async def test_a_start_in_a_title_with_no_zone_is_stored_undated_and_the_note_says_why(api):
    record = dated(SHEAR.record(1))
    (content,) = more_writers.dewesoft(Record(record.data, 100, record.channels)).values()
    answer = (await api.post(f"{PATH}/events", files={"file": ("r.txt", content)})).json()
    assert answer["is_dated"] is False
    assert "time zone" in " ".join(answer["notes"])
