"""Tokens that are limited to towers, a station's token, and bodies that are huge or never come."""

import asyncio
import re
from contextlib import ExitStack

import httpx
import pytest

from benchmarks.strain import begun
from service.api import bodies
from service.api.app import create_app
from service.store.database import Database
from tests.support.processes import towerwatch
from tests.support.service import dated
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import items, upload

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
ROUTES = [
    (method, path)
    for path, methods in create_app(Database("postgresql://")).openapi()["paths"].items()
    for method in methods
    if path not in ("/healthz", "/readyz", "/api/v1/sessions")
]
DELIVERIES = re.compile(r"/towers/\{tower_id\}/(station/.*|events|ambient)$")


async def ask(client, method, path, tower_id, number=1):
    filled = re.sub(r"\{\w+\}", str(number), path.replace("{tower_id}", tower_id))
    return await client.request(method, f"http://api{filled}?seconds=0")


@pytest.fixture
async def two_towers(service):
    """Each has an event, alerts, an ambient record and a model update. Those of `shear` are 1."""
    await service.register(SHEAR.tower("other"))
    for tower_id in ("shear", "other"):
        await service.run_job(
            await service.store(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)), tower_id)
        )
        await service.execute(f"""
            INSERT INTO ambient_records (tower_id, baseline_id, source, digest, start_time,
                duration_s, rate_hz, state)
            VALUES ('{tower_id}', 1, 'ni', 'd', now(), 1, 1, 'queued')
        """)
        await service.execute(f"""
            INSERT INTO model_updates (tower_id, tower_version, measured, requested_by, state)
            VALUES ('{tower_id}', 1, '{{}}', 'me', 'queued')
        """)


@pytest.mark.slow
async def test_a_stations_token_delivers_for_its_tower_and_gets_403_on_every_other_route(
    service, two_towers
):
    station = await service.client("station", "shear")
    for method, path in ROUTES:
        is_delivery = method != "get" and bool(DELIVERIES.search(path))
        assert ((await ask(station, method, path, "shear")).status_code != 403) == is_delivery, path
        for other in ("other", "unknown"):
            assert (await ask(station, method, path, other, 2)).status_code == 403, path
    record = dated(SHEAR.record(2))
    assert (await upload(station, record, vouch=True)).status_code == 403
    assert (await upload(station, record)).status_code == 201


@pytest.mark.slow
@pytest.mark.parametrize("role", ["viewer", "operator"])
async def test_a_token_that_is_limited_to_a_tower_learns_nothing_of_another(
    service, two_towers, role
):
    limited, whole = await service.client(role, "shear"), await service.client(role)
    for method, path in ROUTES:
        other = await ask(limited, method, path, "other", 2)
        if "{" in path:
            assert other.status_code == 403, path
        elif other.is_success:
            assert "other" not in other.text, path
    for path in ("/towers/shear", "/events/1/analysis", "/alerts/1", "/ambient/1", "/me"):
        assert (await limited.get(path)).status_code == 200, path
    for path in ("/events/+2", "/events/2.0", "/events/%202", "/alerts?tower_id=other"):
        assert (await limited.get(path)).status_code == 403, path
    assert await items(limited, "/alerts?event_id=2") == []
    assert [[t["id"] for t in await items(own, "/towers")] for own in (limited, whole)] == [
        ["shear"],
        ["other", "shear"],
    ]
    stream = await limited.get("/alerts/stream?seconds=0", headers={"Last-Event-ID": "0"})
    assert re.findall(r'"tower_id": ?"(\w+)"', stream.text) == ["shear"]


@pytest.mark.slow
async def test_tokens_are_made_with_their_towers(service, database_url, monkeypatch):
    admin = await service.client("admin")
    made = await admin.post("/tokens", json={"role": "viewer", "tower_ids": ["shear"]})
    assert made.json()["tower_ids"] == ["shear"]
    for wrong in (
        {"role": "station"},
        {"role": "admin", "tower_ids": ["a"]},
        {"role": "viewer", "tower_ids": []},
    ):
        assert (await admin.post("/tokens", json=wrong)).status_code == 422
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    done = towerwatch("token", "create", "--role", "station", "--tower", "shear", "--tower", "new")
    assert (done.stdout[:3], "no tower 'new' yet" in done.stderr) == ("tw_", True)
    assert (await items(admin, "/tokens"))[0]["tower_ids"] == ["new", "shear"]


async def status_of(connection):
    return int((await asyncio.to_thread(connection.recv, 200)).split()[1])


async def test_a_huge_body_is_refused_before_any_of_it_is_sent(service):
    bearer = {"Authorization": f"Bearer {await service.token('admin')}"}
    json = {"Content_Type": "application/json"}
    async with service.serving() as address:
        port = httpx.URL(address).port
        for method, path in (own for own in ROUTES if own[0] != "get"):
            filled = re.sub(r"\{\w+\}", "1", path).removeprefix("/api/v1")
            for size in ({"Content_Length": 500_000_000}, {"Transfer_Encoding": "chunked"}):
                with begun(port, method.upper(), filled, **json, **size) as connection:
                    assert await status_of(connection) == 401, path
        with begun(
            port, "POST", "/tokens", **json, **bearer, Content_Length=2_000_000
        ) as connection:
            assert await status_of(connection) == 413
        with begun(
            port, "POST", "/tokens", **json, **bearer, Transfer_Encoding="chunked"
        ) as connection:
            await asyncio.to_thread(connection.sendall, b"100000\r\n" + b" " * 0x100000)
            assert await status_of(connection) == 413


@pytest.mark.slow
async def test_a_hundred_stalled_uploads_hold_no_connection_and_are_timed_out(
    service, api, monkeypatch
):
    headers = {"Authorization": api.headers["Authorization"], "Content_Length": 10**5}
    headers["Content_Type"] = "multipart/form-data; boundary=b"
    piece = f"/towers/shear/station/records/{'0' * 32}?digest={'0' * 64}&size=9"
    targets = [("POST", "/towers/shear/events"), ("POST", "/towers/shear/ambient"), ("PUT", piece)]
    waiting, receive = [], bodies._Body.receive
    monkeypatch.setattr(bodies._Body, "receive", lambda own: waiting.append(own) or receive(own))
    async with service.serving() as address:
        port = httpx.URL(address).port
        with ExitStack() as stack:
            for number in range(100):
                stack.enter_context(begun(port, *targets[number % 3], **headers))
            while len(set(waiting)) < 100:  # noqa: ASYNC110
                await asyncio.sleep(0.05)
            assert service.database.engine.pool.checkedout() == 0
            async with httpx.AsyncClient(headers=api.headers) as client:
                assert (await client.get(f"{address}/api/v1/towers")).status_code == 200
        monkeypatch.setattr(bodies, "STALLED_S", 0.2)
        for target in (*targets, ("POST", "/towers/shear/inspections")):
            with begun(port, *target, **headers) as connection:
                assert await status_of(connection) == 408
