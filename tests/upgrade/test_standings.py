"""A database that the release before standings wrote, with towers in many states."""

import asyncio
import gzip
import json

import pytest

from service.store import standings
from service.store.backup import restore
from service.store.database import connected
from tests.promises.test_stored import as_far_as
from tests.support.service import Service
from tests.upgrade.sample import CRACKED, HERE, STORIES, TOKEN, recorded
from towerwatch.core.status import SEVERITY

pytestmark = pytest.mark.anyio
ANSWERS = json.loads(gzip.decompress((HERE / "answers.json.gz").read_bytes()))
# The release called this tower ok because somebody had resolved the alert on its predicted fall.
CORRECTED = {"/towers/fall-resolved": "inconclusive"}


@pytest.fixture
async def service(database_url):
    await asyncio.to_thread(restore, database_url, HERE / "released.dump", replace=False)
    async with connected(database_url) as database:
        yield Service(database)


@pytest.fixture
async def api(service):
    client = await service.client()
    client.headers["Authorization"] = f"Bearer {TOKEN}"
    return client


async def statuses(api):
    return {tower["id"]: tower["status"] for tower in (await api.get("/towers")).json()["items"]}


async def refresh_all(service):
    for tower_id in STORIES:
        async with service.database.begin() as connection:
            await standings.refresh(connection, tower_id)
    await service.work()


async def test_it_serves_the_same_values(api):
    for path, then in ANSWERS.items():
        now = (await api.get(path)).json()
        if path in CORRECTED:
            assert (then["status"], now["status"]) == ("ok", CORRECTED[path])
            continue
        if path == "/towers/fallen":  # its prediction is now said to hold the status
            then = then | {"status_stands": True}
        if path == "/towers/backwards/baselines":  # members are listed oldest first
            then = {
                "items": [each | {"event_ids": each["event_ids"][::-1]} for each in then["items"]]
            }
        assert as_far_as(now, then) == then, path


async def test_past_clearances_and_baselines_are_inspections(api):
    found = {}
    for tower_id in STORIES:
        for each in (await api.get(f"/towers/{tower_id}/inspections")).json()["items"]:
            found[tower_id] = each["inspector"], each["is_of_whole_tower"], len(each["event_ids"])
    assert found == {
        **dict.fromkeys(("cleared", "half-cleared", "fall-cleared"), ("the admin", False, 1)),
        **dict.fromkeys(("old-damage", "fallen"), ("the admin", True, 0)),
        "repaired": ("the admin", True, 1),
    }


@pytest.mark.slow
async def test_no_tower_is_better_once_its_history_is_worked_through(service, api):
    await refresh_all(service)
    now = await statuses(api)
    then = {tower_id: ANSWERS[f"/towers/{tower_id}"]["status"] for tower_id in STORIES}
    assert all(SEVERITY.index(now[each]) >= SEVERITY.index(then[each]) for each in STORIES)
    changed = {each: now[each] for each in STORIES if now[each] != then[each]}
    assert changed == {"fall-resolved": "inconclusive", "backwards": "alarm"}

    then, alerts = ANSWERS["/alerts"]["items"], (await api.get("/alerts")).json()["items"]
    assert as_far_as(alerts[-len(then) :], then) == then
    new = {(alert["tower_id"], alert["kind"]) for alert in alerts[: -len(then)]}
    assert new == {("fall-resolved", "rocking"), ("doubt", "analysis"), ("backwards", "damage")}


@pytest.mark.parametrize("tower_id", ["sound", "repaired", "undated"])
async def test_its_baseline_catches_a_new_damaged_event(service, api, tower_id):
    event = await service.store(recorded(30, CRACKED), tower_id)
    await service.work()
    result = (await api.get(f"/events/{event}/analysis")).json()
    assert (result["status"], result["baseline_events"]) == ("alarm", 2)
    assert (await statuses(api))[tower_id] == "alarm"


@pytest.mark.slow
async def test_its_alerts_carry_on_and_an_inspection_ends_them(service, api):
    async def open_alerts():
        return (await api.get("/alerts?resolved=false&tower_id=damaged")).json()["items"]

    before = [alert["id"] for alert in await open_alerts()]
    await service.store(recorded(30, CRACKED), "damaged")
    await service.work()
    assert [alert["id"] for alert in await open_alerts()] == before
    for tower_id in STORIES:
        await api.post(
            f"/towers/{tower_id}/inspections", json={"finding": "sound", "note": "Seen."}
        )
    await service.work()
    assert await open_alerts() == []
    assert not any(tower["concerns"] for tower in (await api.get("/towers")).json()["items"])
