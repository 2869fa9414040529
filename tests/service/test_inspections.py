"""Inspections, and what alerts say as concerns begin, worsen and end."""

import pytest

from acquisition.shaking import Shaking
from benchmarks.support import opening
from service.store import recordings, standings
from service.store.waveforms import pack
from tests.support.service import Post, dated
from tests.support.shear_tower import ShearTower, cut_short
from tests.support.tower_api import PATH, ago, inspect, items, status, upload

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
CRACKED = SHEAR.slowed(0, 20)


async def record_by_daemon(service, record, peak_m_s2):
    async with service.database.begin() as connection:
        begun, shaking = (
            opening(SHEAR.tower(baseline_events=3)),
            Shaking("earthquake", peak_m_s2, 1),
        )
        await recordings.announce(connection, begun, shaking)
        await recordings.add(connection, begun, pack(record), frozenset(), shaking)
    await service.work()


@pytest.fixture
async def post(service):
    post = Post(service, await service.client("admin"))
    await post.to("http://127.0.0.1:1/", min_severity="info")
    return post


async def occasions(post):
    return [(sent["alert_id"], sent["occasion"]) for sent in await post.log()]


async def test_clearing_and_a_new_baseline_are_recorded_as_inspections(service, api):
    event = await service.shake(SHEAR.record(1, becoming=CRACKED))
    await api.post(f"/events/{event}/clear", json={"note": "A loose cable."})
    await api.post(f"{PATH}/baselines", json={"reason": "Repointed."})
    keys = "inspector", "note", "event_ids", "is_of_whole_tower", "baseline_version"
    assert [tuple(map(each.get, keys)) for each in await items(api, f"{PATH}/inspections")] == [
        ("the operator", "Repointed.", [], True, 2),
        ("the operator", "A loose cable.", [event], False, None),
    ]


@pytest.mark.slow
async def test_an_inspection_answers_only_for_what_happened_before_it(service, api):
    for days, tower in ((9, SHEAR), (5, CRACKED), (3, CRACKED)):
        await service.shake(dated(tower.record(days), ago(days)))
    await inspect(api, time=ago(4).isoformat(), inspector="the engineer")
    (alert,) = await items(api, "/alerts?resolved=false")
    assert (await status(api), alert["event_id"], alert["event_ids"]) == ("alarm", 3, [3])
    await inspect(api, time=ago(2).isoformat(), inspector="the engineer")
    assert (await api.get("/alerts/1")).json()["resolved_by"] == "the engineer"
    await service.shake(dated(CRACKED.record(6), ago(6)))
    assert (await status(api), len(await items(api, "/alerts"))) == ("inconclusive", 1)


@pytest.mark.slow
async def test_a_repair_in_the_past_starts_a_baseline_from_the_records_after_it(service, api):
    stiffer = SHEAR.slowed(0, -15)
    for days, tower in ((9, SHEAR), (8, CRACKED), (5, stiffer), (4, stiffer)):
        await service.shake(dated(tower.record(days), ago(days)))
    await inspect(api, "repaired", time=ago(6).isoformat(), starts_baseline=True)
    await service.work()
    versions = await items(api, f"{PATH}/baselines")
    assert ([each["event_ids"] for each in versions], await status(api)) == ([[3, 4], [1]], "ok")


async def test_damage_that_an_inspector_finds_is_an_alarm(service, api):
    await service.shake(SHEAR.record(1))
    await inspect(api, "damaged")
    await service.shake(SHEAR.record(2))
    (alert,) = await items(api, "/alerts")
    assert (await status(api), alert["kind"], alert["severity"]) == ("alarm", "damage", "alarm")
    assert "an inspection by the operator found damage: “Seen.”" in alert["message"]


@pytest.mark.parametrize(
    ("given", "code", "cause"),
    [
        ({"time": ago(-1).isoformat()}, 422, "in the future"),
        ({"time": "2026-01-01T00:00"}, 422, "timezone"),
        ({"time": "0001-01-01T00:00+10:00"}, 422, "the year 1"),
        ({"event_ids": [7]}, 404, "no event 7"),
        ({"event_ids": [2]}, 422, "not of tower 'shear'"),
        ({"event_ids": [1], "time": ago(1).isoformat()}, 422, "happened after"),
        ({"finding": "damaged", "starts_baseline": True}, 422, "damaged tower"),
    ],
)
async def test_a_bad_inspection_is_refused_with_its_cause(service, api, given, code, cause):
    await service.register(SHEAR.tower("other"))
    for tower_id in ("shear", "other"):
        await service.store(SHEAR.record(1), tower_id)
    refusal = await inspect(api, **given)
    assert (refusal.status_code, cause in refusal.json()["detail"]) == (code, True), refusal.text
    assert await items(api, f"{PATH}/inspections") == []


@pytest.mark.slow
async def test_a_worse_alert_wants_a_new_acknowledgement_and_keeps_the_first(service, api, post):
    for seed, drop_pct in enumerate([0, 0, 0, 3.5, 3.5]):
        await service.shake(SHEAR.slowed(0, drop_pct).record(seed))
    await api.post("/alerts/1/acknowledge", json={"note": "Next week."})
    for seed in (5, 6):
        await service.shake(CRACKED.record(seed))
    (alert,) = await items(api, "/alerts")
    assert (alert["severity"], alert["event_id"], alert["acknowledged_at"]) == ("alarm", 6, None)
    (earlier,) = alert["earlier_acknowledgements"]
    assert (earlier["severity"], earlier["note"]) == ("warning", "Next week.")
    await inspect(api)
    assert await occasions(post) == [
        (1, o) for o in ("raised", "acknowledged", "raised", "resolved")
    ]


@pytest.mark.slow
async def test_a_resolved_alert_stays_shut_until_there_is_news(service, api, post):
    await service.shake(SHEAR.record(1, becoming=CRACKED))
    await api.post("/alerts/1/resolve")
    await service.shake(SHEAR.record(2))
    assert await items(api, "/alerts?resolved=false") == []
    await service.shake(SHEAR.record(3, becoming=CRACKED))
    await api.post("/alerts/2/resolve")
    await inspect(api)
    assert await occasions(post) == [
        *[(1, "raised"), (1, "resolved"), (2, "raised"), (2, "resolved")],
        (2, "resolved"),  # the end of the concern itself
    ]


@pytest.mark.slow
async def test_aftershocks_that_a_daemon_records_send_nothing_more(service, api, post):
    await service.shake(SHEAR.record(0))
    await record_by_daemon(service, dated(SHEAR.record(1, 1.5, becoming=CRACKED)), 1.5)
    for seed in range(2, 14):
        await record_by_daemon(service, dated(CRACKED.record(seed, 0.1 * seed)), 0.1 * seed)
    assert await occasions(post) == [(1, "raised"), (2, "raised"), (1, "resolved")]
    assert [alert["kind"] for alert in await items(api, "/alerts?resolved=false")] == ["damage"]


async def test_the_first_shaking_alert_carries_the_doubt_of_all(service, api, post):
    for seed in (1, 2):
        await record_by_daemon(service, dated(cut_short(SHEAR.record(seed, 2.0))), 2.0)
    (alert,) = await items(api, "/alerts?resolved=false&kind=analysis")
    assert (alert["kind"], alert["event_ids"]) == ("shaking", [1, 2])
    assert await occasions(post) == [
        *[(1, "raised"), (1, "undecided")],
        *[(2, "raised"), (2, "undecided"), (2, "resolved")],
    ]


@pytest.mark.parametrize("is_upload", [False, True])
async def test_damage_that_an_inspection_answers_for_unseen_is_told(service, api, is_upload):
    record = SHEAR.record(1, becoming=CRACKED)
    event_id = is_upload and await service.store(dated(record, ago(0.01)))
    await inspect(api)
    await (
        service.run_job(event_id)
        if is_upload
        else record_by_daemon(service, dated(record, ago(400)), 0.3)
    )
    (alert,) = await items(api, "/alerts?resolved=false")
    assert (alert["severity"], "came after the inspection" in alert["message"]) == ("alarm", True)
    (tower,) = (await api.get("/fleet")).json()["towers"]
    assert (tower["action_code"], tower["has_concerns"]) == ("confirm_inspection", True)
    await inspect(api)
    assert await items(api, "/alerts?resolved=false") == []
    assert (await api.get(PATH)).json()["action_code"] == "stay_alert"


async def test_an_import_that_dies_does_not_keep_its_alarm_quiet(service, api):
    async with service.database.begin() as connection:
        await standings.note_import(connection, "shear")
    await upload(api, dated(SHEAR.record(1, becoming=CRACKED), ago(9)))
    await service.work()
    assert (await status(api), await items(api, "/alerts")) == ("alarm", [])
    await service.execute("UPDATE standings SET importing_until = now()")
    async with service.database.begin() as connection:
        await standings.end_abandoned_imports(connection)
    assert [alert["kind"] for alert in await items(api, "/alerts")] == ["damage"]


async def test_an_inspection_that_finds_damage_is_news_after_a_resolved_alarm(service, api):
    await service.shake(SHEAR.record(1, becoming=CRACKED))
    await api.post("/alerts/1/resolve")
    await inspect(api, "damaged")
    assert [alert["id"] for alert in await items(api, "/alerts?resolved=false")] == [2]


@pytest.mark.slow
async def test_a_baseline_from_the_past_lifts_no_warning_from_after_it(service, api):
    for days, drop_pct in ((20, 0), (19, 0), (18, 0), (9, 3.5), (5, 3.5)):
        await service.shake(dated(SHEAR.slowed(0, drop_pct).record(days), ago(days)))
    await inspect(api, time=ago(12).isoformat(), starts_baseline=True)
    await service.work()
    assert (await status(api), (await items(api, f"{PATH}/baselines"))[0]["event_ids"]) == (
        "warning",
        [],
    )
