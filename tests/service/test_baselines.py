import pytest

from tests.support.shear_tower import ShearTower, cut_short
from towerwatch import analyze, learn_baseline

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
CRACKED = SHEAR.slowed(0, 20)


async def versions(api):
    items = (await api.get("/towers/shear/baselines")).json()["items"]
    return [(item["version"], item["state"], item["event_ids"]) for item in items]


async def status(api):
    return (await api.get("/towers/shear")).json()["status"]


async def test_learns_from_the_first_clean_events_and_freezes(service, api):
    assert await status(api) == "inconclusive"
    first = await service.shake(SHEAR.record(1))
    assert await versions(api) == [(1, "learning", [first])]
    later = [await service.shake(SHEAR.record(seed)) for seed in (2, 3, 4)]
    assert await versions(api) == [(1, "frozen", [first, *later[:2]])]
    assert await status(api) == "ok"


@pytest.mark.slow
async def test_the_api_gives_what_the_library_gives(service, api):
    records = [SHEAR.record(seed) for seed in range(3)]
    for record in records:
        await service.shake(record)
    event_id = await service.shake(CRACKED.record(9))
    served = (await api.get(f"/events/{event_id}/analysis")).json()
    expected = analyze(CRACKED.record(9), SHEAR.tower(), learn_baseline(records, SHEAR.tower()))
    assert served.items() >= expected.result.model_dump(mode="json", exclude={"stage"}).items()
    assert (served["tower_version"], served["baseline_version"], served["baseline_events"]) == (
        1,
        1,
        3,
    )


async def test_damage_stands_and_is_not_learnt_until_an_operator_starts_anew(service, api):
    await service.shake(SHEAR.record(1, becoming=CRACKED))
    aftershock = await service.shake(CRACKED.record(2))
    assert (await api.get(f"/events/{aftershock}")).json()["status"] == "ok"
    assert (await status(api), await versions(api)) == ("alarm", [(1, "learning", [])])

    started = await api.post("/towers/shear/baselines", json={"reason": "Repaired"})
    assert (started.status_code, started.json()["started_by"]) == (201, "the operator")
    repaired = await service.shake(SHEAR.record(3))
    assert await versions(api) == [(2, "learning", [repaired]), (1, "replaced", [])]
    assert await status(api) == "ok"


async def test_a_new_baseline_is_not_yet_an_ok(service, api):
    await service.shake(SHEAR.record(1, becoming=CRACKED))
    await api.post("/towers/shear/baselines")
    assert await status(api) == "inconclusive"


async def test_a_moved_sensor_starts_a_version_but_clears_no_damage(service, api):
    await service.shake(SHEAR.record(1, becoming=CRACKED))
    await service.register(ShearTower((0.0, 13.0, 24.0, 36.0)).tower())
    await service.shake(CRACKED.record(2))
    assert await versions(api) == [(2, "learning", []), (1, "replaced", [])]
    assert await status(api) == "alarm"


@pytest.mark.slow
async def test_new_floors_keep_the_baseline_and_a_result_is_recomputed_beside_the_old(service, api):
    learnt = [await service.shake(SHEAR.record(seed)) for seed in (3, 4)]
    event_id = await service.shake(SHEAR.slowed(0, 8).record(2))
    for _ in range(2):
        await service.register(SHEAR.tower(alarm_drop_pct=12.0))
    assert await versions(api) == [(1, "learning", learnt)]
    assert (await api.post(f"/events/{event_id}/analysis")).status_code == 202
    await service.run_job(event_id, run=2)
    new = (await api.get(f"/events/{event_id}/analysis")).json()
    old = (await api.get(f"/events/{event_id}/analysis?run=1")).json()
    assert [(a["status"], a["tower_version"]) for a in (old, new)] == [("alarm", 1), ("warning", 2)]


async def test_an_unanalysed_event_keeps_the_tower_from_looking_ok(service, api):
    await service.shake(SHEAR.record(1))
    await service.store(SHEAR.record(2))
    tower = (await api.get("/towers")).json()["items"][0]
    assert (tower["status"], "still queued" in tower["summary"]) == ("inconclusive", True)


async def test_a_strong_event_that_could_not_be_judged_is_not_cleared_by_what_is_learnt_after(
    service, api
):
    await service.shake(cut_short(SHEAR.record(1, 2.0, becoming=CRACKED)))
    for seed in (2, 3):
        latest = await service.shake(CRACKED.record(seed))
    assert (await api.get(f"/events/{latest}")).json()["status"] == "ok"
    assert await status(api) == "inconclusive"


@pytest.mark.slow
async def test_it_is_cleared_by_agreement_with_a_baseline_from_before(service, api):
    await service.shake(SHEAR.record(1))
    await service.shake(cut_short(SHEAR.record(2, 2.0)))
    assert await status(api) == "inconclusive"
    await service.shake(SHEAR.record(3))
    assert await status(api) == "ok"


async def test_a_milder_second_opinion_neither_clears_an_alarm_nor_is_learnt(service, api):
    first = await service.shake(SHEAR.record(1))
    event_id = await service.shake(SHEAR.slowed(0, 8).record(2))
    await service.register(SHEAR.tower(warning_drop_pct=20.0, alarm_drop_pct=30.0))
    await api.post(f"/events/{event_id}/analysis")
    await service.run_job(event_id, run=2)
    assert (await api.get(f"/events/{event_id}")).json()["status"] == "ok"
    assert (await status(api), await versions(api)) == ("alarm", [(1, "learning", [first])])
