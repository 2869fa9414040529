"""Ways in which a damaged tower could come to look sound, each by HTTP and by the command line."""

import asyncio
import json
import re
from datetime import UTC, datetime, timedelta
from itertools import count

import numpy as np
import pytest

from service.health.schedule import update_alerts
from service.store import alerts
from tests.support.browser import browser, expect
from tests.support.files import saved, zipped
from tests.support.processes import towerwatch
from tests.support.receivers import Receiver, mail_server
from tests.support.service import Post, dated
from tests.support.shear_tower import ShearTower, cut_short
from towerwatch import Record, formats
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
CRACKED = SHEAR.slowed(0, 20)
START = datetime.now(UTC) - timedelta(days=30)
TOWER = SHEAR.toml(baseline_events=3)
MERLON = """[[mechanisms]]
name = "merlon"
block = { width_m = 0.6, height_m = 3 }
height_m = 36
"""
DEVICE = '[device]\nkind = "simulated"\n'


def segment(modulus_pa):
    sizes = "bottom_m = 0\ntop_m = 36\nwidth_x_m = 7\nwidth_y_m = 7\nwall_m = 2\n"
    return f"[[segments]]\n{sizes}density_kg_m3 = 1800\nyoung_modulus_pa = {modulus_pa}\n"


def on_day(day, record):
    return dated(record, START + timedelta(days=day))


def sound(*days):
    return [on_day(day, SHEAR.record(day)) for day in days]


def main_shock(day, pga=1.5):
    return on_day(day, SHEAR.record(day, pga, becoming=CRACKED))


def aftershocks(*days):
    return [on_day(day, CRACKED.record(round(100 * day))) for day in days]


class Office:
    """An operator's desk. Records and tower files come in by one door, and answers by HTTP."""

    def __init__(self, service, api, folder):
        self.service, self.api, self.folder, self._numbers = service, api, folder, count()

    def files(self, records):
        contents = (b"".join(formats.encode(record, "csv")) for record in records)
        return {f"{next(self._numbers)}.csv": content for content in contents}

    async def get(self, path):
        return (await self.api.get(path)).raise_for_status().json()

    async def items(self, path):
        return (await self.get(path))["items"]

    async def members(self):
        return (await self.items("/towers/shear/baselines"))[0]["event_ids"]

    async def open_alerts(self):
        return [(a["kind"], a["severity"]) for a in await self.items("/alerts?resolved=false")]


class ByHttp(Office):
    async def bring(self, *records):
        """Returns the tower's state once they are judged."""
        file = {"file": ("records.zip", zipped(self.files(records)))}
        (await self.api.post("/towers/shear/events", files=file)).raise_for_status()
        await self.service.work()
        return await self.tower()

    async def describe(self, text):
        """As a station does when it starts. Returns its notice."""
        return await self.service.register(parse_tower(text)) or ""

    async def tower(self):
        return await self.get("/towers/shear")

    async def inspect(self, *event_ids):
        found = {"finding": "sound", "note": "No cracks.", "event_ids": event_ids}
        (await self.api.post("/towers/shear/inspections", json=found)).raise_for_status()
        return await self.tower()

    async def restore(self, version):
        return (await self.api.post(f"/towers/shear/versions/{version}/restore")).json()["notice"]


class ByCommand(Office):
    async def run(self, *arguments):
        done = await asyncio.to_thread(towerwatch, *arguments, cwd=self.folder)
        assert done.returncode == 0, done.stderr
        return done

    async def bring(self, *records, tower="shear"):
        saved(self.folder, files := self.files(records))
        done = await self.run("import", "--tower", tower, "--json", *files)
        return json.loads(done.stdout)["tower"]

    async def describe(self, text):
        (self.folder / "tower.toml").write_text(text)
        return (await self.run("acquire", "tower.toml")).stderr

    async def tower(self):
        return json.loads((await self.run("tower", "status", "shear", "--json")).stdout)

    async def inspect(self, *event_ids):
        found = "--by", "the engineer", "--finding", "sound", "--note", "No cracks.", "--json"
        named = [f"--event={event_id}" for event_id in event_ids]
        done = await self.run("tower", "inspected", "shear", *found, *named)
        assert "No cracks." in (await self.run("tower", "inspections", "shear")).stdout
        return json.loads(done.stdout)

    async def restore(self, version):
        notice = (await self.run("tower", "restore", "shear", version)).stdout
        assert (
            f"version {version}, restored by"
            in (await self.run("tower", "versions", "shear")).stdout
        )
        return notice


@pytest.fixture(params=[ByHttp, ByCommand])
def office(request, service, api, database_url, monkeypatch, tmp_path):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    monkeypatch.setenv("TOWERWATCH_DATA_DIR", str(tmp_path))
    return request.param(service, api, tmp_path)


@pytest.fixture
async def post(service):
    return Post(service, await service.client("admin"))


@pytest.mark.slow
async def test_aftershocks_that_come_first_are_not_the_main_shocks_baseline(office):
    assert (await office.bring(*aftershocks(11, 12, 13)))["status"] == "ok"
    assert await office.members() == [1, 2, 3]
    tower = await office.bring(main_shock(10))
    assert (tower["status"], tower["status_event_id"], await office.members()) == ("alarm", 4, [])

    await office.api.post("/events/4/analysis")
    await office.service.work()
    again = await office.get("/events/4/analysis")
    assert (again["run"], again["status"], again["baseline_events"]) == (2, "alarm", 0)

    tower = await office.bring(*sound(1, 2, 3))
    assert (await office.members(), tower["concerns"][0]["event_ids"]) == ([5, 6, 7], [4, 1, 2, 3])
    assert (await office.get("/events/3/analysis?run=1"))["status"] == "ok"
    assert await office.open_alerts() == [("damage", "alarm")]


@pytest.mark.slow
async def test_a_strong_record_that_is_cut_short_raises_an_alert(office):
    tower = await office.bring(*sound(1), cut_short(main_shock(2)))
    assert (tower["status"], tower["status_stands"]) == ("inconclusive", True)
    assert await office.open_alerts() == [("analysis", "warning")]


async def test_a_late_record_keeps_its_messages(office, post):
    await office.service.register(parse_tower(TOWER + MERLON))
    with Receiver() as receiver:
        secret = (await post.to(receiver.url))["secret"]
        await office.bring(main_shock(1, pga=9))
        await post.send()
    told = [(m["type"], m["data"]["alert"]["kind"]) for m in receiver.verified(secret)]
    assert sorted(told) == [("alert.raised", "damage"), ("alert.raised", "rocking")]


@pytest.mark.slow
async def test_an_archive_stays_quiet_about_what_no_longer_stands(office, post):
    await post.to("http://127.0.0.1:1/", min_severity="info")
    tower = await office.bring(*sound(1, 3), cut_short(on_day(2, SHEAR.record(2, 2.0))))
    assert (tower["status"], await office.items("/alerts"), await post.log()) == ("ok", [], [])


@pytest.mark.slow
async def test_an_edited_modulus_keeps_the_baseline_and_a_stale_copy_is_ignored(office):
    await office.service.register(parse_tower(TOWER + segment(3e9)))
    await office.bring(*sound(1, 2, 3))
    notice = await office.describe(TOWER + segment(2e9))
    assert "re-derived from the same records: events 1, 2 and 3" in notice
    notice = await office.describe(TOWER + segment(3e9))
    assert "this tower file is version 2, which version 3 has replaced, so it is ignored" in notice
    tower = await office.bring(*aftershocks(5))
    assert (tower["version"], tower["status"], await office.members()) == (3, "alarm", [1, 2, 3])
    assert (await office.get("/events/4/analysis"))["baseline_events"] == 3

    assert "re-derived" in await office.restore(2)
    tower = await office.get("/towers/shear")
    assert (tower["version"], tower["status"], await office.members()) == (4, "alarm", [1, 2, 3])
    assert tower["description"]["segments"][0]["young_modulus_pa"] == 3e9


@pytest.mark.slow
async def test_a_file_with_no_device_does_not_answer_for_a_silent_daemon(office):
    async def check():
        async with office.service.database.begin() as connection:
            await update_alerts(connection)
        return await office.open_alerts(), (await office.get("/towers/shear"))["status"]

    await office.service.register(parse_tower(TOWER + segment(3e9) + DEVICE))
    await office.service.execute("UPDATE daemons SET reported_at = now() - interval '1 hour'")
    silent = await check()
    if isinstance(office, ByCommand):
        (office.folder / "desk.toml").write_text(TOWER + segment(3e9))
        await office.bring(*sound(1, 2), tower="desk.toml")
    else:
        await office.restore(1)
        await office.bring(*sound(1, 2))
    assert await check() == silent == ([("silent", "warning")], "inconclusive")


@pytest.mark.slow
async def test_an_undated_record_lifts_no_doubt_and_is_not_learnt(office):
    before = await office.bring(*sound(1), cut_short(main_shock(2)))
    after = await office.bring(SHEAR.record(3))
    assert (await office.get("/events/3"))["status"] == "ok"
    assert (after["status"], after["concerns"]) == ("inconclusive", before["concerns"])
    assert await office.members() == [1]


@pytest.mark.slow
async def test_only_an_inspection_that_names_an_undated_record_lifts_its_concern(office):
    await office.bring(*sound(1, 2), CRACKED.record(3))
    await office.api.post("/towers/shear/baselines")
    (concern,) = (await office.inspect())["concerns"]
    assert (concern["status"], concern["since"], concern["undated_event_ids"]) == (
        "alarm",
        None,
        [3],
    )
    assert "must name undated event 3" in concern["remedy"]
    assert ((await office.inspect(3))["status"], await office.open_alerts()) == ("ok", [])


@pytest.mark.slow
async def test_resolving_a_predicted_fall_leaves_tower_and_event_in_doubt(office):
    await office.service.register(parse_tower(TOWER + MERLON))
    await office.bring(on_day(1, SHEAR.record(1, 9)))
    before = await office.get("/towers/shear")
    assert (await office.api.post("/alerts/1/resolve")).json()["kind"] == "rocking"
    tower, event = await office.tower(), await office.get("/events/1")
    assert (tower["status"], tower["concerns"]) == ("inconclusive", before["concerns"])
    evidence = [(each["evidence"], each["agrees"]) for each in event["verdict"]["evidence"]]
    assert evidence == [("rocking", True), ("waves", False)]
    if isinstance(office, ByCommand):
        await office.run("report", 1, "-o", "report.html")
        page = (office.folder / "report.html").read_text()
        heading = re.search(r'(?s)<section class="verdict.*?</section>', page)[0]
        assert ("Cannot tell" in heading, "No damage found" in heading) == (True, False)
    else:
        async with office.service.serving() as address, browser() as (page, _):
            await page.goto(f"{address}/#token={await office.service.token('viewer')}")
            await page.goto(f"{address}/#/events/1")
            await expect(page.locator(".verdict .large")).to_have_text("Cannot tell")
            await expect(page.locator(".verdict")).not_to_contain_text("No damage found")
    assert (await office.inspect())["status"] == "ok"


@pytest.mark.slow
async def test_a_copy_with_other_rounding_is_the_same_event(office):
    (record,) = aftershocks(1)
    before = await office.bring(record)
    rounded = Record(np.round(record.data, 4), record.rate_hz, record.channels, record.units)
    after = await office.bring(rounded, dated(rounded, record.start_time), on_day(2, rounded))
    assert (after, len(await office.items("/towers/shear/events"))) == (before, 1)


@pytest.mark.slow
async def test_a_main_shock_and_twelve_aftershocks_are_one_alert_and_few_messages(office, post):
    await office.service.register(parse_tower(TOWER + MERLON))
    await office.bring(*sound(1, 2, 3))
    with Receiver() as receiver, mail_server() as (url, mails):
        for address in (receiver.url, url):
            await post.to(address, min_severity="info")
        await office.bring(main_shock(10, pga=9))
        await office.service.work()
        later = aftershocks(*(10 + hour / 24 for hour in range(1, 13)))
        size = 1 if isinstance(office, ByHttp) else 6
        for first in range(0, len(later), size):
            await office.bring(*later[first : first + size])
        await office.service.work()
        await post.send()
        assert (len(receiver.requests), len(mails)) == (2, 2)  # the damage, and the merlon

        async with office.service.database.begin() as connection:
            await alerts.remind(connection, 0)
        await post.send()
    assert (len(receiver.requests), len(mails)) == (4, 3)
    assert mails[2]["Subject"] == "ALARM (reminder): Shear tower: damage, predicted rocking"
    (alert,) = await office.items("/alerts?kind=damage")
    assert (alert["event_id"], alert["event_ids"]) == (4, list(range(4, 17)))
    assert alert["resolved_at"] is None
