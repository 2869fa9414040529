import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from service.api import upload
from service.api.app import create_app
from service.store.database import Database
from tests.support.shear_tower import ShearTower, edited
from towerwatch import Record, write

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
ROUTES = [
    (method, "http://api" + re.sub(r"\{\w+\}", "1", path) + "?seconds=0")
    for path, methods in create_app(Database("postgresql://")).openapi()["paths"].items()
    for method in methods
    if path not in ("/healthz", "/readyz", "/api/v1/sessions")
]


def csv_of(record, folder):
    write(record, folder / "record.csv")
    return {"file": (folder / "record.csv").read_bytes()}


def assert_problem(response, status, cause):
    assert response.headers["content-type"] == "application/problem+json"
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert cause in response.json()["detail"]


@pytest.mark.slow
async def test_every_route_needs_a_token_that_is_strong_enough(service):
    nobody, viewer, operator = [await service.client(role) for role in (None, "viewer", "operator")]
    assert len(ROUTES) > 30
    for method, path in ROUTES:
        assert_problem(await nobody.request(method, path), 401, "token is needed")
        forged = await nobody.request(method, path, headers={"Authorization": "Bearer tw_no"})
        assert_problem(forged, 401, "unknown")
        is_for_admins = bool(re.search("/(tokens|accounts|destinations|deliveries)", path))
        assert ((await operator.request(method, path)).status_code == 403) == is_for_admins
        assert ((await viewer.request(method, path)).status_code == 403) == (
            is_for_admins or not (method == "get" or re.search("/(sessions|me)/", path))
        )


async def test_a_token_is_stored_hashed_and_can_be_revoked(service):
    admin, nobody = await service.client("admin"), await service.client()
    made = (await admin.post("/tokens", json={"role": "viewer"})).json()
    headers = {"Authorization": f"Bearer {made['token']}"}
    assert (await nobody.get("/towers", headers=headers)).status_code == 200
    async with service.database.begin() as connection:
        assert made["token"] not in str((await connection.exec_driver_sql("TABLE tokens")).all())
    assert "digest" not in (await admin.get("/tokens")).text
    await admin.delete(f"/tokens/{made['id']}")
    assert_problem(await nobody.get("/towers", headers=headers), 401, "revoked")


async def test_an_upload_is_stored_once_and_served_back_exactly(api, tmp_path):
    record = edited(SHEAR.record(1), lambda data: data[1].put(5, np.nan))
    first, again = [
        await api.post("/towers/shear/events", files=csv_of(record, tmp_path)) for _ in range(2)
    ]
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json()["id"] == again.json()["id"]
    event = first.headers["location"].removeprefix("/api/v1")
    channels = (await api.get(f"{event}/waveforms")).json()["channels"]
    assert channels[1]["samples"][5] is None
    np.testing.assert_array_equal(np.array([c["samples"] for c in channels], float), record.data)
    assert len((await api.get(f"{event}/waveforms?channel=A3")).json()["channels"]) == 1
    assert_problem(await api.get(f"{event}/analysis"), 404, "still queued")


async def test_a_bad_upload_is_refused_with_its_cause(api, tmp_path, monkeypatch):
    async def send(**content):
        return await api.post("/towers/shear/events", **content)

    data = SHEAR.record(1).data
    assert_problem(
        await send(files=csv_of(Record(data[:, :99], 100, SHEAR.names), tmp_path)), 422, "too short"
    )
    assert_problem(
        await send(files=csv_of(Record(data[:3], 100, SHEAR.names[:3]), tmp_path)), 422, "A3"
    )
    ahead = Record(data, 100, SHEAR.names, start_time=datetime.now(UTC) + timedelta(days=1))
    assert_problem(await send(files=csv_of(ahead, tmp_path)), 422, "in the future")
    assert_problem(
        await send(files=csv_of(Record(data, 25, SHEAR.names), tmp_path)), 422, "too slowly"
    )
    assert_problem(await send(files={"other": b"1"}), 422, "the field 'file'")
    assert_problem(await send(json={}), 422, "multipart")
    monkeypatch.setattr(upload, "MAX_UPLOAD_MB", 1)
    assert_problem(await send(files={"file": b"0" * 1_000_001}), 413, "at most 1 MB")
    assert (await api.get("/towers/shear/events")).json()["items"] == []


async def test_an_alert_is_acknowledged_once_and_the_tower_stays_damaged(service, api):
    event_id = await service.shake(DAMAGE)
    (alert,) = (await api.get("/alerts?tower_id=shear&acknowledged=false")).json()["items"]
    assert (alert["event_id"], alert["kind"], alert["severity"]) == (event_id, "damage", "alarm")
    assert "bottom layer" in alert["message"]
    note = "<b>closed</b>'; DROP TABLE alerts; --"
    first = (await api.post(f"/alerts/{alert['id']}/acknowledge", json={"note": note})).json()
    assert (first["note"], first["acknowledged_by"]) == (note, "the operator")
    assert (await api.post(f"/alerts/{alert['id']}/acknowledge")).json() == first
    assert (await api.get("/alerts?acknowledged=false")).json()["items"] == []
    assert (await api.get("/towers/shear")).json()["status"] == "alarm"


async def test_velocities_and_impulse_responses(service, api):
    ids = [await service.shake(record) for record in (SHEAR.record(2), DAMAGE)]
    history = (await api.get("/towers/shear/velocities")).json()["items"]
    assert [item["event_id"] for item in history] == ids[::-1]
    velocities = [item["lines"][0]["layers"][0]["velocity_m_s"] for item in history]
    assert velocities == pytest.approx([240, 300], rel=0.02)
    curves = (await api.get(f"/events/{ids[1]}/impulse-responses")).json()["items"]
    base = next(curve for curve in curves if curve["window"] == "after")["traces"][0]
    assert (base["pick_s"], base["baseline_pick_s"]) == pytest.approx((-0.16, -0.15), abs=0.001)


async def test_pages_cover_every_event_once_while_more_arrive(service, api):
    async def add(number):
        return await service.store(Record(np.full((4, 2), number), 100, SHEAR.names))

    ids, seen, query = [await add(number) for number in range(7)], [], {"limit": 3}
    while True:
        page = (await api.get("/towers/shear/events", params=query)).json()
        seen += [item["id"] for item in page["items"]]
        await add(100 + len(seen))
        if page["next"] is None:
            break
        query["cursor"] = page["next"]
    assert seen == ids[::-1]


async def test_the_limit_is_capped(service, api, monkeypatch):
    monkeypatch.setattr("service.api.dependencies.MAX_LIMIT", 1)
    await service.register(SHEAR.tower("another"))
    first = (await api.get("/towers?limit=1000000")).json()
    second = (await api.get("/towers", params={"cursor": first["next"]})).json()
    assert [[t["id"] for t in page["items"]] for page in (first, second)] == [
        ["another"],
        ["shear"],
    ]


async def test_errors_are_problem_documents(api):
    for path, status, cause in [
        ("/towers/none", 404, "no tower 'none'"),
        ("/towers/none/events", 404, "no tower 'none'"),
        ("/towers/a%00b", 422, "tower_id"),
        ("/events/77/waveforms", 404, "no event 77"),
        (f"/events/{2**70}", 422, "event_id"),
        ("/alerts?limit=0", 422, "limit"),
        ("/alerts?cursor=nonsense", 422, "cursor"),
        ("/nowhere", 404, "Not Found"),
    ]:
        assert_problem(await api.get(path), status, cause)
    assert_problem(await api.post("/towers/shear/baselines", json={"reason": "a\0"}), 422, "reason")


@pytest.mark.slow
async def test_probes_and_docs_need_no_token_and_no_other_host(service):
    client = await service.client()
    for path in ("healthz", "readyz", "openapi.json"):
        assert (await client.get(f"http://api/{path}")).status_code == 200
    links = re.findall(r'(?:src|href)="(.*?)"', (await client.get("http://api/docs")).text)
    assert len(links) >= 2
    for link in links:
        assert link.startswith("/")
        assert (await client.get(f"http://api{link}")).status_code == 200


async def test_without_its_database_the_service_is_alive_but_not_ready(service, database_url):
    service.database = Database(f"{database_url}_missing")
    client = await service.client()
    assert (await client.get("http://api/healthz")).status_code == 200
    assert_problem(await client.get("http://api/readyz"), 503, "database")
