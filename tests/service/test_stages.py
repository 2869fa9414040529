"""The service learns the field tower unasked, and gives each verdict in stages."""

from datetime import UTC, datetime, timedelta

import pytest

from service.store import ambient, analyses, retention, stages
from service.worker.ambient import analyze_record
from service.worker.preparing import prepare_baseline
from tests.support import field
from tests.support.audit import audit, audit_report
from tests.support.browser import browser, expect
from tests.support.field import SOUND, TEN_AT_THE_TOP, TOWER
from tests.support.receivers import Receiver, mail_server
from tests.support.service import Post
from tests.support.tower_api import items
from towerwatch import Tower, analyze

pytestmark = [pytest.mark.anyio, pytest.mark.slow]
PATH = "/towers/field"


class Story:
    """A trial's records, moved so that its last one has just ended."""

    def __init__(self, service, number, *, until_the_earthquake=False):
        trial = field.trial(number)
        last = trial.event if until_the_earthquake else trial.after[-1]
        by = datetime.now(UTC) - timedelta(minutes=20) - last.start_time
        self.service, self.event = service, field.moved(trial.event, by)
        self.before, self.after = (
            [field.moved(r, by) for r in own] for own in (trial.before, trial.after)
        )
        by = self.event.start_time - timedelta(days=3) - field.fortnight()[-1].start_time
        self.fortnight = [field.moved(record, by) for record in field.fortnight()[-7:]]

    async def listen(self, *records):
        stored = []
        for record in records:
            async with self.service.database.begin() as connection:
                stored.append(
                    await ambient.add(connection, "field", ambient.packed(record), "upload")
                )
        for row, _ in stored:
            await analyze_record(self.service.database, self.service.pool, row["id"])

    async def shake(self):
        event_id = await self.service.store(self.event, "field")
        await self.service.execute(f"UPDATE events SET is_historic = false WHERE id = {event_id}")
        await self.service.work()
        return event_id


@pytest.fixture(autouse=True)
async def _registered(service):
    await service.register(TOWER)


async def got(api, path):
    response = await api.get(path)
    assert response.status_code == 200, response.text
    return response.json()


async def test_a_sound_tower_is_learnt_and_then_cleared_stage_by_stage(service, api):
    story = Story(service, SOUND)
    assert "No ambient record" in (await items(api, f"{PATH}/baselines"))[0]["progress"]["summary"]
    await story.listen(*story.fortnight, *story.before)
    progress = (await items(api, f"{PATH}/baselines"))[0]["progress"]
    assert (progress["ambient_records"], progress["model"]["kind"]) == (10, "solid")

    event_id = await story.shake()
    assert (await got(api, f"/events/{event_id}"))["stage"]["next_name"] == "ten_minutes"
    for record in story.after:
        await story.listen(record)
        await service.work()
        assert not (await got(api, PATH))["doubt"]
    answers = await items(api, f"/events/{event_id}/stages")
    assert [each["stage"]["name"] for each in answers] == ["at_once", "ten_minutes", "next_day"]
    tower = await got(api, PATH)
    assert (tower["status"], tower["concerns"]) == ("ok", [])
    assert not await items(api, "/alerts?kind=damage")

    report = (await api.get(f"/events/{event_id}/report")).text
    assert "Passing softening and recovery" in report
    assert "Third answer" in report
    async with service.serving() as address, browser() as (page, complaints):
        await page.goto(f"{address}/#token={await service.token('viewer')}")
        await expect(page.get_by_role("link", name="Field tower")).to_be_visible()
        await page.goto(f"{address}/#/events/{event_id}")
        await expect(page.get_by_role("row").filter(has_text="Next day")).to_contain_text(
            "No damage"
        )
        await expect(page.get_by_role("img", name="logarithm of time")).to_be_visible()
        await audit(page, "Field tower", "the viewer")
        await audit_report(page, api, event_id, "Field tower", "field")
        await page.goto(f"{address}/#/towers/field")
        await expect(page.get_by_text("Learnt 8 modes")).to_be_visible()
        await audit(page, "Field tower", "the viewer")
    assert not complaints


async def test_a_prepared_baseline_gives_the_same_verdict_without_its_records(service):
    story = Story(service, TEN_AT_THE_TOP, until_the_earthquake=True)
    await story.listen(*story.fortnight, *story.before)
    event_id = await service.store(story.event, "field")

    async def judged():
        async with service.database.begin() as connection:
            case = await analyses.open_case(connection, event_id, 1)
        return case, analyze(case.record, case.tower, case.baseline, before=case.before).result

    unprepared, expected = await judged()
    await prepare_baseline(service.database, service.pool, unprepared.baseline_id)
    prepared, found = await judged()
    assert (len(unprepared.baseline.ambient), len(prepared.baseline.ambient)) == (7, 0)
    assert found == expected
    assert found.modes.ambient_records == 7


async def test_damage_is_told_with_its_stage_and_stands(service, api):
    story, post = Story(service, TEN_AT_THE_TOP), Post(service, await service.client("admin"))
    await story.listen(*story.fortnight, *story.before)
    with Receiver() as receiver, mail_server() as (mailto, mails):
        secret = (await post.to(receiver.url))["secret"]
        await post.to(mailto)
        await story.shake()
        await story.listen(*story.after)
        await service.work()
        await post.send()
    tower = await got(api, PATH)
    assert tower["status"] in ("warning", "alarm")
    assert "in the top layer" in tower["summary"]
    assert len(await items(api, "/alerts?kind=damage")) == 1
    assert "Third answer" in mails[-1].get_body(["plain"]).get_content()
    assert receiver.verified(secret)[-1]["data"]["stage"]["name"] == "next_day"


async def test_an_early_inspection_does_not_answer_for_the_next_days_loss(service, api):
    story = Story(service, TEN_AT_THE_TOP)
    await story.listen(*story.fortnight, *story.before)
    await story.shake()
    time = (story.event.start_time + timedelta(minutes=30)).isoformat()
    look = {"finding": "sound", "note": "From the square.", "time": time}
    await (await service.client("operator")).post(f"{PATH}/inspections", json=look)
    assert (await got(api, PATH))["concerns"] == []
    await story.listen(*story.after)
    await service.work()
    assert (await got(api, PATH))["status"] in ("warning", "alarm")
    assert len(await items(api, "/alerts?kind=damage&resolved=false")) == 1


async def test_a_swarm_does_not_cost_its_main_shock_a_stage(service, api, monkeypatch):
    monkeypatch.setattr(stages, "MOST_AT_ONCE", 1)
    story, small = Story(service, SOUND), field.harmless()[0]
    await story.listen(*story.fortnight[-2:], *story.before)
    event_id = await story.shake()
    by = story.event.start_time + timedelta(hours=5) - small.start_time
    await service.store(field.moved(small, by), "field")
    await service.work()
    await story.listen(*story.after)
    await service.work()
    assert (await got(api, f"/events/{event_id}"))["stage"]["name"] == "next_day"


async def test_the_records_may_come_in_any_order(service, api):
    story = Story(service, SOUND)
    event_id = await story.shake()
    assert (await got(api, f"/events/{event_id}"))["stage"]["next_name"] is None
    await story.listen(*story.after, *story.before, *story.fortnight)
    await service.work()
    event = await got(api, f"/events/{event_id}")
    assert (event["status"], event["stage"]["name"]) == ("ok", "next_day")
    assert (await got(api, PATH))["status"] == "ok"


async def test_a_changed_description_is_served_by_records_whose_samples_have_expired(service, api):
    story = Story(service, SOUND)
    await story.listen(*story.fortnight, *story.before)
    async with service.database.begin() as connection:
        await retention.expire(connection, 30, ambient_days=0)
    document = TOWER.model_dump(exclude_unset=True)
    document["channels"][2]["name"] = "MIDDLE"
    document["channels"][5]["polarity"] = -1
    document["channels"] = [*document["channels"], {"name": "Z", "direction": "z", "height_m": 0}]
    notice = await service.register(Tower.model_validate(document))
    assert "modes are re-derived from the same ambient records" in notice
    assert "no reading of Z" in notice

    def rewired(record):
        data = [*record.data, record.data[0]]
        names = [name.replace("X2", "MIDDLE") for name in (*record.channels, "Z")]
        return type(record)(data, 100, names, [*record.units, "m/s2"], record.start_time)

    story.event = rewired(story.event)
    event_id = await story.shake()
    await story.listen(*map(rewired, story.after))
    await service.work()
    analysis = await got(api, f"/events/{event_id}/analysis")
    assert (analysis["status"], analysis["modes"]["ambient_records"]) == ("ok", 7)
    assert len(analysis["modes"]["model"]["frequencies_hz"]) == 8
