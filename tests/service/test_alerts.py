"""What operators do with alerts, and how programs follow them."""

import asyncio
import json
from contextlib import asynccontextmanager

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from acquisition.status import Level, Status
from service.store import alerts, reports
from tests.support.shear_tower import ShearTower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
FULL_DISK = {"kind": "disk", "severity": "warning", "message": "Full.\n\nevent: forged"}


async def status(api):
    return (await api.get("/towers/shear")).json()["status"]


@pytest.mark.slow
async def test_resolving_keeps_who_and_when_and_does_not_clear_the_tower(service, api):
    await service.shake(DAMAGE)
    first = (await api.post("/alerts/1/resolve", json={"note": "fenced off"})).json()
    assert (first["resolved_by"], first["resolution_note"]) == ("the operator", "fenced off")
    assert first["resolved_at"] == first["acknowledged_at"] is not None
    assert (await api.post("/alerts/1/resolve", json={"note": "other"})).json() == first
    assert await status(api) == "alarm"


@pytest.mark.parametrize("kind", ["silent", "shaking"])
async def test_an_alert_that_blinds_a_tower_cannot_be_resolved_by_hand(service, api, kind):
    await service.shake(SHEAR.record(2))
    async with service.database.begin() as connection:
        await alerts.raise_new(connection, **FULL_DISK | {"kind": kind, "tower_id": "shear"})
    refusal = await api.post("/alerts/1/resolve")
    await api.post("/towers/shear/baselines")
    assert (refusal.status_code, await status(api)) == (409, "inconclusive")


@pytest.mark.slow
async def test_clearing_an_event_keeps_the_baseline_so_real_damage_shows_again(service, api):
    sound, damaged = [await service.shake(record) for record in (SHEAR.record(2), DAMAGE)]
    note = {"note": "No cracks were found."}
    assert (await api.post(f"/events/{sound}/clear", json=note)).status_code == 409
    assert (await api.post(f"/events/{damaged}/clear", json={})).status_code == 422
    event = (await api.post(f"/events/{damaged}/clear", json=note)).json()
    assert (event["status"], event["cleared_by"]) == ("alarm", "the operator")
    assert (await api.get("/alerts/1")).json()["resolution_note"] == note["note"]
    await api.post(f"/events/{damaged}/analysis")
    await service.run_job(damaged, run=2)
    assert await status(api) == "inconclusive"
    await service.shake(SHEAR.record(3))
    assert await status(api) == "ok"
    await service.shake(SHEAR.slowed(0, 20).record(4))
    assert await status(api) == "alarm"


async def test_a_new_baseline_ends_the_one_alert_of_all_the_damage_before_it(service, api):
    for seed in (1, 2):
        await service.shake(SHEAR.record(seed, becoming=SHEAR.slowed(0, 20)))
    await api.post("/towers/shear/baselines", json={"reason": "repaired"})
    (alert,) = (await api.get("/alerts?event_id=2")).json()["items"]
    assert (alert["event_ids"], alert["resolution_note"]) == ([1, 2], "repaired")


@pytest.mark.parametrize(
    ("report", "age_s", "expected"),
    [
        ({}, 0, ("ok", "sound", "Recording")),
        ({"levels": [Level(channel="A1", fault="dead")]}, 0, ("ok", "faulty", "A1 is dead")),
        ({"state": "stopped"}, 0, ("ok", "silent", "The daemon was stopped")),
        ({}, 61, ("inconclusive", "silent", "The daemon has fallen silent")),
        ({"state": "finished"}, 61, ("ok", "absent", "Its simulated device has ended")),
    ],
)
async def test_a_tower_tells_of_its_sensors_before_any_alert_does(
    service, api, report, age_s, expected
):
    await service.shake(SHEAR.record(2))
    async with service.database.begin() as connection:
        await reports.add_status(connection, "shear", Status(source="ni", **report), [])
    await service.execute(f"UPDATE daemons SET reported_at = now() - interval '{age_s} seconds'")
    (tower,) = (await api.get("/towers")).json()["items"]
    assert (tower["status"], tower["sensors"]["state"], tower["sensors"]["summary"]) == expected


@asynccontextmanager
async def stream(address, token, last_id=None):
    headers = {"Authorization": f"Bearer {token}"} | ({"Last-Event-ID": last_id} if last_id else {})

    async def events(response):
        fields = {}
        async for line in response.aiter_lines():
            name, _, value = line.partition(": ")
            fields[name] = value
            if not line and "event" in fields:
                yield fields | {"data": json.loads(fields["data"])}
                fields = {}

    async with (
        httpx.AsyncClient(trust_env=False, timeout=60) as client,
        client.stream("GET", f"{address}/api/v1/alerts/stream", headers=headers) as response,
    ):
        assert response.headers["content-type"].startswith("text/event-stream")
        yield events(response)


@pytest.mark.slow
async def test_the_stream_tells_each_change_and_what_was_missed(service, api):
    token = await service.token("viewer")
    await service.shake(DAMAGE)
    async with service.serving() as address:
        async with stream(address, token) as events:
            assert (await anext(events))["event"] == "ready"
            async with service.database.begin() as slow:
                await alerts.raise_new(slow, **FULL_DISK)
                acknowledged = (await api.post("/alerts/1/acknowledge")).json()
                assert (await anext(events))["data"] == acknowledged
            late = await anext(events)
            assert (late["event"], late["data"]["message"]) == ("alert", FULL_DISK["message"])
        await api.post("/alerts/1/resolve")
        async with stream(address, token, late["id"]) as events:
            missed = [await anext(events) for _ in range(3)]
    assert (missed[1]["data"]["resolved_by"], missed[2]["event"]) == ("the operator", "ready")


@pytest.mark.slow
async def test_streams_hold_no_connection_and_end_with_their_token(service, api):
    token, ready = await service.token("viewer"), asyncio.Barrier(21)

    async def listen(address):
        async with stream(address, token) as events:
            await anext(events)
            await ready.wait()
            return [event async for event in events]

    async with service.serving() as address:
        listening = asyncio.gather(*(listen(address) for _ in range(20)))
        await ready.wait()
        assert (await api.get("/towers")).status_code == 200
        await service.execute("UPDATE tokens SET revoked_at = now()")
        assert await listening == [[]] * 20


async def test_metrics_give_the_state_of_towers_alerts_and_queues(service, api):
    await service.shake(DAMAGE)
    for path in ("/towers/shear", "/made-up"):
        await api.get(path)
    text = (await api.get("http://api/metrics")).text
    values = {
        (sample.name.removeprefix("towerwatch_"), *sorted(sample.labels.values())): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert (values["tower_status", "alarm", "shear"], values["tower_status", "ok", "shear"]) == (
        1,
        0,
    )
    assert values["tower_sensors", "absent", "shear"] == 1
    assert values["open_alerts", "alarm", "damage", "false"] == 1
    assert (values["jobs", "todo"], values["jobs", "doing"]) == (1, 0)
    assert values["request_seconds_count", "200", "GET", "get_tower"] == 1
    assert "made-up" not in text
