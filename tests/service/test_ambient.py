"""Weeks of ambient records through the store, the job and the API."""

import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from benchmarks.structures import Structure
from service.store import ambient, retention
from service.worker.ambient import analyze_record
from tests.support.audit import audit
from tests.support.browser import browser, expect
from tests.support.shear_tower import ShearTower
from towerwatch import Record, formats
from towerwatch.tower import parse_tower

pytestmark = [pytest.mark.anyio, pytest.mark.slow]

MORE = '[[channels]]\nname = "T"\nkind = "temperature"\nunit = "degC"\n'
TOWER = (
    ShearTower(band_hz=(0.5, 8.0)).toml(baseline_events=3) + MORE + "[ambient]\nduration_s = 300\n"
)
SHAPES = np.array([[0.02, 0.3, 0.7, 1], [0.05, 1, 0.3, -0.9]])
STRUCTURE = Structure(np.array([1.7, 5.0]), np.array([0.008, 0.008]), SHAPES)
STEP_H = 4
NOW = datetime.now(UTC).replace(microsecond=0)


def calm(hours_ago, drop_pct=0.0, seconds=300):
    degc = 15 + 5 * np.sin(2 * np.pi * hours_ago / 24) + 2 * np.sin(hours_ago / 13)
    factor = (1 + 0.002 * (degc - 15)) * (1 - drop_pct / 100)
    swaying = replace(STRUCTURE, frequencies_hz=factor * STRUCTURE.frequencies_hz)
    record = swaying.record(round(hours_ago * 10), seconds, rate_hz=20, spread=1)
    data = np.vstack([record.data, np.full(record.samples, degc)])
    start = NOW - timedelta(hours=hours_ago)
    return Record(data, 20, [*record.channels, "T"], [*["m/s2"] * 4, "degC"], start)


@pytest.fixture(autouse=True)
async def _with_a_thermometer(service):
    await service.register(parse_tower(TOWER))


async def listen(service, *records):
    for record in records:
        async with service.database.begin() as connection:
            row, _ = await ambient.add(connection, "shear", ambient.packed(record), "upload")
        await analyze_record(service.database, service.pool, row["id"])
    return row["id"]


async def watch(service, from_h, to_h, drop_pct=0.0):
    return await listen(service, *(calm(h, drop_pct) for h in range(from_h, to_h, -STEP_H)))


async def quake(service, hours_ago):
    record = ShearTower().record(round(hours_ago))
    start = NOW - timedelta(hours=hours_ago)
    return await service.shake(Record(record.data, 100, record.channels, record.units, start))


async def got(api, path, **params):
    response = await api.get(path, params=params)
    assert response.status_code == 200, response.text
    return response.json()


async def drift_alerts(api):
    return (await got(api, "/alerts", kind="drift"))["items"]


async def test_a_tower_is_learnt_then_drifts_and_comes_back(service, api):
    assert (await got(api, "/towers/shear/trend"))["quantities"] == []
    await watch(service, 600, 500)
    assert (await got(api, "/towers/shear"))["trend"]["state"] == "learning"
    await watch(service, 500, 150)
    trend = await got(api, "/towers/shear/trend", days=10)
    assert (trend["state"], trend["compensation"], len(trend["times"])) == (
        "steady",
        "regression",
        61,
    )
    first = next(own for own in trend["quantities"] if own["kind"] == "frequency")
    slope = np.polyfit(trend["temperatures_degc"], first["values"], 1)[0]
    assert slope / 1.7 == pytest.approx(0.002, rel=0.15)
    assert not await drift_alerts(api)

    await watch(service, 148, 130, drop_pct=3)
    assert "fallen" in (await got(api, "/towers/shear"))["doubt"]
    await watch(service, 128, 80, drop_pct=3)
    tower, (alert,) = await got(api, "/towers/shear"), await drift_alerts(api)
    assert (tower["status"], tower["status_stands"], alert["severity"]) == (
        "warning",
        True,
        "warning",
    )
    assert "lower than the weather explains" in alert["message"]

    await api.post(f"/alerts/{alert['id']}/resolve", json={})
    await watch(service, 80, 70, drop_pct=3)
    assert (await got(api, "/towers/shear"))["status"] == "warning"
    assert [own["resolved_by"] for own in await drift_alerts(api)] == ["the operator"]
    await watch(service, 68, 0)
    trend = await got(api, "/towers/shear/trend")
    assert (trend["state"], len(trend["drifts"])) == ("steady", 1)
    tower = await got(api, "/towers/shear")
    assert tower["status"] == "ok"
    assert "days of ambient vibration" in tower["summary"]


async def test_only_an_operators_baseline_takes_a_drift_off_the_tower(service, api):
    await watch(service, 400, 80)
    await watch(service, 80, 0, drop_pct=2)
    await service.register(parse_tower(TOWER.replace("36.0", "37.0")))
    assert (await got(api, "/towers/shear"))["status"] == "warning"
    await api.post("/towers/shear/baselines", json={})
    tower = await got(api, "/towers/shear")
    assert (tower["status"], tower["trend"]["state"]) == ("inconclusive", "learning")
    assert (await got(api, "/towers/shear/trend", baseline=3))["state"] == "drift"


async def test_softening_after_an_earthquake_is_a_doubt_and_then_a_warning(service, api):
    await listen(service, *map(calm, range(90, 70, -2)))
    event = await quake(service, 71)
    await service.execute("UPDATE events SET is_historic = false")
    assert (await got(api, "/towers/shear"))["status"] == "ok"
    assert (await got(api, f"/events/{event}/follow-up"))["outcome"] == "unknown"

    await listen(service, calm(70.5, drop_pct=6))
    follow_up = await got(api, f"/events/{event}/follow-up")
    signs = {sign["name"]: sign["shows_change"] for sign in follow_up["signs"]}
    assert follow_up["first"]["drop_pct"] == pytest.approx(6, abs=1)
    assert (follow_up["outcome"], signs["frequencies"], signs["earthquake waves"]) == (
        "softer",
        True,
        False,
    )
    assert (await got(api, "/towers/shear"))["status"] == "inconclusive"
    assert not await drift_alerts(api)

    await watch(service, 68, 10, drop_pct=6)
    tower, (alert,) = await got(api, "/towers/shear"), await drift_alerts(api)
    assert (tower["status"], tower["status_event_id"], alert["event_id"]) == (
        "warning",
        event,
        event,
    )
    assert "has not recovered" in (await api.get(f"/events/{event}/report")).text
    await api.post(f"/events/{event}/clear", json={"note": "Inspected."})
    await listen(service, calm(8, drop_pct=6))
    assert (await got(api, "/towers/shear"))["status"] == "ok"


async def test_a_softening_stays_a_doubt_when_the_modes_are_lost_until_it_is_cleared(service, api):
    await listen(service, *map(calm, range(90, 70, -2)))
    event = await quake(service, 71)
    await listen(service, calm(70.5, drop_pct=8))
    for record in map(calm, (60, 40, 30)):
        hiss = np.random.default_rng(record.start_time.hour).normal(0, 1e-3, record.data.shape)
        await listen(service, Record(hiss, 20, record.channels, record.units, record.start_time))
    assert (await got(api, f"/events/{event}/follow-up"))["outcome"] == "unknown"
    assert "not known to be back" in (await got(api, "/towers/shear"))["summary"]
    await api.post(f"/events/{event}/clear", json={"note": "Inspected."})
    assert (await got(api, "/towers/shear"))["status"] == "ok"


async def test_a_tower_that_recovers_through_an_aftershock_is_ok_again(service, api):
    await listen(service, *map(calm, range(30, 10, -2)))
    event = await quake(service, 11)
    await listen(service, calm(10.5, drop_pct=5))
    aftershock = await quake(service, 10)
    await service.execute(f"UPDATE events SET pga_m_s2 = 2 WHERE id = {aftershock}")
    await listen(service, *map(calm, (9, 8, 7, 6)))
    assert (await got(api, f"/events/{event}/follow-up"))["outcome"] == "recovered"
    assert (await got(api, "/towers/shear"))["status"] == "ok"


def as_csv(record):
    return b"".join(formats.encode(record, "csv"))


async def test_uploads_are_cut_to_the_schedule_and_never_doubled(service, api):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("a.csv", as_csv(calm(5, seconds=4000)))
        files.writestr("b.csv", as_csv(calm(9)))
        files.writestr("c.csv", as_csv(calm(20).undated()))
        files.writestr("d.csv", as_csv(calm(30, seconds=60)))
    first, again = [
        await api.post("/towers/shear/ambient", files={"file": ("all.zip", archive.getvalue())})
        for _ in range(2)
    ]
    assert (first.status_code, again.status_code, again.json()) == (201, 200, first.json())
    notes = " ".join(first.json()["notes"])
    assert "needs a date" in notes
    assert "needs 150 s" in notes
    listed = (await got(api, "/towers/shear/ambient"))["items"]
    ages = [NOW - datetime.fromisoformat(own["start_time"]) for own in listed]
    assert ages == [timedelta(hours=hours) for hours in (4, 5, 9)]


async def test_samples_expire_and_results_stay(service, api):
    record_id = await listen(service, calm(1))
    await analyze_record(service.database, service.pool, record_id)  # a second run does no harm
    paths = [f"/ambient/{record_id}{rest}" for rest in ("", "/stabilisation", "/waveforms.csv")]
    for age, statuses in [("6 days", [200, 200, 200]), ("8 days", [200, 404, 404])]:
        await service.execute(f"UPDATE ambient_records SET created_at = now() - interval '{age}'")
        async with service.database.begin() as connection:
            await retention.expire(connection, 30, 7)
        assert [(await api.get(path)).status_code for path in paths] == statuses
    modes = (await got(api, paths[0]))["result"]["modes"]
    assert [mode["frequency_hz"] for mode in modes] == pytest.approx([1.7, 5], rel=0.01)


async def test_a_record_of_dead_sensors_fails_with_its_cause_and_holds_up_no_other(service, api):
    record = calm(2)
    dead = Record(0 * record.data, 20, record.channels, record.units, record.start_time)
    failed, sound = await listen(service, dead), await listen(service, calm(1))
    assert "no channel" in (await got(api, f"/ambient/{failed}"))["failure"]
    assert (await got(api, "/towers/shear/trend"))["record_ids"] == [failed, sound]


async def test_the_dashboard_shows_a_drift_its_charts_and_its_modes_on_a_phone(service):
    await watch(service, 400, 80)
    await watch(service, 80, 0, drop_pct=2)
    async with service.serving() as address, browser(width=360) as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('operator')}")
        await page.get_by_role("link", name="Shear tower").click()
        await expect(page.locator(".verdict.warning")).to_contain_text("Lasting change")
        await page.get_by_role("link", name="Open the trend").click()
        await expect(page.locator(".chart canvas")).to_have_count(5)
        await expect(page.locator(".shapes > div svg")).to_have_count(2)
        await page.get_by_label("All modes").check()
        await expect(page.locator(".chart canvas")).to_have_count(3)
        await page.get_by_role("button", name="Earlier").click()
        await expect(page.get_by_role("button", name="Latest")).to_be_visible()
        await audit(page, "Shear tower", "the operator")
    assert complaints == []
