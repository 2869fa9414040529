"""What is analysed or learnt again when a record, a copy or a description arrives."""

import pytest

from tests.support.service import dated
from tests.support.shear_tower import ShearTower, cut_short
from tests.support.tower_api import PATH, ago, items, status, upload
from towerwatch import Record
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
CRACKED = SHEAR.slowed(0, 20)


async def members(api):
    return (await items(api, f"{PATH}/baselines"))[0]["event_ids"]


@pytest.mark.slow
async def test_a_member_that_waits_behind_newer_events_is_analysed_before_them(service, api):
    await upload(api, dated(SHEAR.record(1), ago(9)))
    await service.work()
    await api.post("/events/1/analysis")
    for record in (SHEAR.record(2), CRACKED.record(3)):
        await service.store(record)
    await service.work()
    runs = [(await api.get(f"/events/{n}/analysis")).json()["run"] for n in (1, 2, 3)]
    assert (runs, await status(api), await members(api)) == ([2, 1, 1], "alarm", [1, 2])


@pytest.mark.slow
async def test_a_fuller_copy_is_assessed_again_though_its_baseline_changed_too(service, api):
    merlon = '[[mechanisms]]\nname = "m"\nblock = { width_m = 0.6, height_m = 3 }\nheight_m = 36\n'
    await service.register(parse_tower(SHEAR.toml() + merlon))
    whole = dated(SHEAR.record(1, 9), ago(3))
    await upload(api, Record(whole.data[:, :1200], 100, whole.channels, None, whole.start_time))
    await service.work()
    for record in (dated(SHEAR.record(2), ago(9)), whole):
        await upload(api, record)
    await service.work()
    assert [alert["severity"] for alert in await items(api, "/alerts?kind=rocking")] == ["alarm"]


async def test_a_copy_with_another_date_is_named(api):
    await upload(api, dated(SHEAR.record(1), ago(9)))
    (note,) = (await upload(api, dated(SHEAR.record(1), ago(2)))).json()["notes"]
    assert "is a copy of event 1, which keeps its date" in note


@pytest.mark.slow
@pytest.mark.parametrize(("drop_pct", "expected"), [(3.5, "warning"), (20, "alarm")])
@pytest.mark.parametrize("is_at_once", [True, False])
async def test_vouching_neither_lifts_damage_nor_displaces_a_baseline_with_it(
    service, api, drop_pct, expected, is_at_once
):
    for seed in range(3):
        await service.shake(SHEAR.record(seed))
    await upload(api, SHEAR.slowed(0, drop_pct).record(9), vouch=is_at_once)
    await service.work()
    await api.post("/events/4/vouch", json={"note": "Sound, I think."})
    await service.work()
    assert (await status(api), await members(api)) == (expected, [1, 2, 3])


@pytest.mark.slow
async def test_undated_records_are_learnt_on_a_persons_word_but_not_if_damaged(service, api):
    await upload(api, SHEAR.record(1))
    await service.work()
    assert ((await items(api, f"{PATH}/baselines"))[0]["event_ids"], await status(api)) == (
        [],
        "inconclusive",
    )
    await api.post("/events/1/vouch", json={"note": "From before the works."})
    await upload(api, SHEAR.record(2), vouch=True)
    await service.work()
    assert await status(api) == "ok"
    await upload(api, CRACKED.record(3), vouch=True)
    await service.work()
    assert ((await items(api, f"{PATH}/baselines"))[0]["event_ids"], await status(api)) == (
        [1, 2],
        "alarm",
    )


@pytest.mark.slow
async def test_a_copy_adds_what_the_event_lacks(service, api):
    whole = SHEAR.record(1, 2.0, becoming=CRACKED)
    found = []
    for copy in (cut_short(whole), whole, dated(whole, ago(3)), cut_short(dated(whole, ago(3)))):
        code = (await upload(api, copy)).status_code
        await service.work()
        (event,) = await items(api, f"{PATH}/events")
        found.append((code, event["duration_s"], event["is_dated"], event["status"]))
    assert found == [
        (201, 29, False, "inconclusive"),
        (201, 70, False, "alarm"),
        (200, 70, True, "alarm"),
        (200, 70, True, "alarm"),
    ]
    assert [alert["kind"] for alert in await items(api, "/alerts?resolved=false")] == ["damage"]


@pytest.mark.slow
@pytest.mark.parametrize("change", ["renamed", "added", "removed"])
async def test_a_change_of_sensors_keeps_what_the_old_records_can_give(service, api, change):
    for seed in range(3):
        await service.shake(SHEAR.record(seed))
    names, rows = {
        "renamed": (["A0", "A1", "A2", "Roof"], [0, 1, 2, 3]),
        "added": ([*SHEAR.names, "Across"], [0, 1, 2, 3, 3]),
        "removed": (["A0", "A1", "A3"], [0, 1, 3]),
    }[change]
    tower = SHEAR.tower(baseline_events=3)
    channels = [
        tower.channels[row].model_copy(
            update={"name": name, "direction": "y" if name == "Across" else "x"}
        )
        for name, row in zip(names, rows, strict=True)
    ]
    await service.register(tower.model_copy(update={"channels": tuple(channels)}))
    event = await service.shake(Record(CRACKED.record(9).data[rows], 100, names))
    analysis = (await api.get(f"/events/{event}/analysis")).json()
    assert (analysis["status"], analysis["baseline_events"]) == ("alarm", 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('direction = "x"\nheight_m = ', 'direction = "y"\nheight_m = ', "lack its sensors"),
        ("20.0]", "80.0]", "too slowly"),
    ],
)
async def test_a_baseline_that_cannot_be_derived_again_is_not_dropped_in_silence(
    service, api, old, new, cause
):
    await service.shake(SHEAR.record(1))
    text = SHEAR.toml().replace(old, new)
    await service.register(parse_tower(text.replace('"A', '"B') if "sensors" in cause else text))
    await service.work()
    (alert,) = await items(api, "/alerts")
    assert (alert["kind"], "event 1" in alert["message"], cause in alert["message"]) == (
        "baseline",
        True,
        True,
    )
    assert [each["event_ids"] for each in await items(api, f"{PATH}/baselines")] == [[], [1]]
