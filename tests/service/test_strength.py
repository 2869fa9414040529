"""The nonlinear towers through their commands, the worker, the API and the event's page."""

import io
import json
import tomllib
import zipfile

import numpy as np
import pytest

from benchmarks.support import demo_tower, shaken
from service.worker.assessment import assess_event
from service.worker.strength import find_strength, queue_missing
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.plain_tower import ground, plain, plain_toml
from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower
from towerwatch import Record, read, write
from towerwatch.beam.curves import curves_of
from towerwatch.capacity import strength
from towerwatch.collapse.pushover import fit_loop
from towerwatch.cracking.shaking import shake

pytestmark = pytest.mark.anyio

SPECTRUM = '[code_spectrum]\nground_acceleration_g = 0.1\nground_type = "C"'


@pytest.fixture
def tower_file(tmp_path):
    (tmp_path / "t.toml").write_text(plain_toml(SPECTRUM))
    return tmp_path / "t.toml"


@pytest.mark.slow
def test_shake_takes_one_channel_as_the_ground_for_either_model(tower_file, tmp_path):
    write(Record([ground(0.1)], 100, ["g"], ["m/s2"]), tmp_path / "g.csv")
    command = "shake", "--tower", tower_file, tmp_path / "g.csv", "--plot", tmp_path / "s.png"
    cracked = json.loads(towerwatch(*command, "--json", "--sensors", tmp_path / "out").stdout)
    expected = shake(plain(), {"x": ground(0.1)}, 100).result.peak_sway_m
    assert (cracked["peak_sway_m"], cracked["collapsed"]) == (
        pytest.approx(expected, rel=0.01),
        False,
    )
    assert read(tmp_path / "out/1-g.sensors.csv").channels == ("A0", "A1", "A2")
    assert "COLLAPSES" in towerwatch(*command, "--model", "friction", "--pga", 2).stdout
    scaled = json.loads(
        towerwatch(*command[:4], "--model", "friction", "--to-spectrum", "--json").stdout
    )
    assert 0.1 < scaled["pga_g"] < 0.15
    refused = towerwatch(*command, "--model", "friction", "--mechanism", "melting")
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)


@pytest.mark.slow
def test_pushover_writes_a_loop_that_hysteresis_reads(tower_file, tmp_path):
    files = "--csv", tmp_path / "loop.csv", "--plot", tmp_path / "p.png"
    found = json.loads(towerwatch("pushover", "--tower", tower_file, "--json", *files).stdout)
    fitted = towerwatch("hysteresis", "--tower", tower_file, "--pushover", files[1], "--json")
    loop = fit_loop(np.array(found["displacements_m"]), np.array(found["forces_n"]))
    assert json.loads(fitted.stdout)["pushover"]["yield_m"] == pytest.approx(loop.yield_m, rel=0.01)
    alone = tomllib.loads(towerwatch("hysteresis", "--tower", tower_file).stdout)["hysteresis"]
    assert 1.4 < alone["participation"] < 1.7  # 1.57 for a slender cantilever


@pytest.mark.slow
def test_fragility_needs_no_records(tower_file):
    options = "--model", "friction", "--count", 2, "--json"
    (found,) = json.loads(towerwatch("fragility", "--tower", tower_file, *options).stdout)[
        "mechanisms"
    ]
    assert [run["record"] for run in found["runs"]] == ["synthetic-0", "synthetic-1"]
    assert 0.2 < found["states"][-1]["pga_g"]["median"] < 3


@pytest.mark.slow
def test_fragility_takes_no_roof_for_the_ground_even_in_a_zip_in_a_zip(tower_file, tmp_path):
    (folder := tmp_path / "records").mkdir()
    assert towerwatch("synthesize", "--tower", tower_file, "--count", 1, tmp_path).returncode == 0
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.write(tmp_path / "synthetic-0.csv", "synthetic-0.csv")
    with zipfile.ZipFile(folder / "outer.zip", "w") as archive:
        archive.writestr("inner.zip", inner.getvalue())
    files = {
        "own": ["A0", "A2"],
        "named": ["Base N", "Roof N"],
        "building": ["c1", "c2", "c3"],
        "one": ["acc_x", "acc_y", "acc_z"],
    }
    for name, channels in files.items():
        write(
            Record([ground(1, n) for n in range(len(channels))], 100, channels),
            folder / f"{name}.csv",
        )

    def used(*more):
        done = towerwatch("fragility", "--tower", tower_file, folder, "--json", *more)
        return sorted(run["record"] for run in json.loads(done.stdout)["mechanisms"][0]["runs"])

    assert used("--to-spectrum") == [
        "named.csv: Base N",
        "one.csv: acc_x",
        "one.csv: acc_y",
        "own.csv: A0",
        "synthetic-0.csv",
    ]
    assert used("--channel", "c1") == ["building.csv: c1"]


def test_the_measured_curves_follow_the_beam_and_show_a_softer_tower():
    tower = demo_tower()
    sound, *_ = curves_of(record := shaken(1), tower)
    assert len(sound.resonances) >= 2
    for own in sound.resonances:
        assert own.measured_hz == pytest.approx(own.beam_hz, rel=0.05)
    stiffer = [
        s.model_copy(update={"young_modulus_pa": 1.44 * s.young_modulus_pa}) for s in tower.segments
    ]
    wrong, *_ = curves_of(record, tower.model_copy(update={"segments": stiffer}))
    speeds = [[own.phase_velocity_m_s for own in each.resonances[:2]] for each in (sound, wrong)]
    assert speeds[1] == pytest.approx(speeds[0], rel=0.03)
    assert wrong.resonances[1].beam_hz == pytest.approx(1.2 * sound.resonances[1].beam_hz, rel=0.02)


@pytest.mark.slow
def test_curves_draws_them(tower_file, tmp_path):
    write(shake(plain(), {"x": ground(0.01)}, 100).record, tmp_path / "r.csv")
    done = towerwatch(
        "curves", "--tower", tower_file, tmp_path / "r.csv", "--plot", tmp_path / "c.png"
    )
    assert "A0 to A2" in done.stdout
    assert (tmp_path / "c.png").stat().st_size


async def test_a_tower_without_segments_has_no_strength_and_no_curves(service, api):
    event = await service.shake(ShearTower().record(1))
    assert (await api.get("/towers/shear/strength")).json()["state"] == "absent"
    assert (await api.get(f"/events/{event}/curves")).json()["items"] == []


async def show_the_curves(page):
    await page.locator(".curves button").click()
    await expect(page.locator(".curves canvas")).to_have_count(2)


@pytest.mark.slow
@pytest.mark.timeout(400)
async def test_the_worker_finds_the_strength_once_and_the_event_shows_it(service, api, monkeypatch):
    monkeypatch.setattr(strength, "RECORDS", 1)
    tower = plain()
    await service.register(tower)
    await queue_missing(service.database)
    assert (await api.get("/towers/plain/strength")).json()["state"] == "queued"
    async with service.database.begin() as connection:
        jobs = await connection.exec_driver_sql("SELECT queue_name, lock FROM procrastinate_jobs")
    assert list(jobs) == [("slow", "plain/find_strength")]
    await find_strength(service.database, service.pool, 1)
    found = (await api.get("/towers/plain/strength")).json()["result"]
    cracks_g = found["cracks"]["median_g"]
    assert cracks_g < found["falls"]["median_g"] < 2
    runs = [shake(tower, {"x": ground(share * cracks_g)}, 100) for share in (0.97, 1.2)]
    softened = [own.result.directions[0] for own in runs]
    assert [own.frequency_after_hz < own.frequency_before_hz for own in softened] == [False, True]

    run = shake(tower, {"x": np.pad(ground(0.02), (1000, 2000))}, 100)
    noise = 1e-4 * np.random.default_rng(0).standard_normal(run.record.data.shape)
    event = await service.store(Record(run.record.data + noise, 100, run.record.channels), "plain")
    await service.run_job(event)
    await assess_event(service.database, service.pool, event, 1)
    swung = (await api.get(f"/events/{event}/assessment")).json()["result"]["hysteresis"]
    assert swung["peak_displacement_m"] == pytest.approx(run.result.peak_sway_m, rel=0.2)

    async with service.serving() as address, browser(width=360) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await page.goto(f"{address}/#/events/{event}")
        await expect(page.get_by_role("row", name="It first cracks")).to_contain_text(
            f"{cracks_g:.2g}"
        )

        await audit(page, "Plain", "the viewer", then=show_the_curves)
        await show_the_curves(page)
    assert complaints == []

    await service.register(tower.model_copy(update={"name": "Renamed"}))
    assert (await api.get("/towers/plain/strength")).json()["state"] == "done"
    await service.register(plain(wall=0.8))
    assert (await api.get("/towers/plain/strength")).json()["state"] == "queued"
