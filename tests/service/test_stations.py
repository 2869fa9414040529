"""A station that has only a token, on a bad link."""

import asyncio
import errno
import json
import os
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import httpx
import numpy as np
import pytest
import trustme

from acquisition.event import Event
from acquisition.spool import frames
from acquisition.spool.ambient import ambient_folder
from acquisition.spool.folder import Folder
from acquisition.status import Status
from benchmarks.bad_link import BadLink
from benchmarks.support import demo_toml, opening
from service.errors import ServiceError
from service.health.schedule import update_alerts
from service.station import link, uplink
from service.station.link import Link
from service.station.parcel import Parcel, wrap
from service.station.protocol import Health
from service.station.uplink import Uplink
from service.store import events
from tests.support.processes import api_client, eventually, running, towerwatch
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH, items, status
from towerwatch import Record

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
TOWER = SHEAR.tower(baseline_events=3)


@pytest.mark.slow
def test_the_imperial_county_record_ends_in_the_alarm_with_only_a_token_and_https(
    real_records, tmp_path, database_url, monkeypatch
):
    tower, record = real_records / "icsb/tower.toml", real_records / "icsb/1979-10-15.csv"
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        tmp_path / "own.pem"
    )
    on_site = os.environ | {"TOWERWATCH_DATA_DIR": str(tmp_path / "station")}
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    monkeypatch.setenv("TOWERWATCH_TLS_CERT", str(tmp_path / "own.pem"))
    monkeypatch.setenv("TOWERWATCH_DATA_DIR", str(tmp_path / "server"))
    token = towerwatch("token", "create", "--role", "station", "--tower", "icsb").stdout.strip()
    log = tmp_path / "api.log"
    with running(log, "serve", "--port", 0), running(tmp_path / "worker.log", "worker"):
        url = eventually(lambda: "https://" in log.read_text() and log.read_text().split()[-1])
        command = "acquire", tower, "--server", url, "--replay", record
        on_site["TOWERWATCH_TOKEN"] = token
        refused = towerwatch(*command, env=on_site)
        assert (refused.returncode, "SSL_CERT_FILE" in refused.stderr) == (2, True)
        done = towerwatch(*command, env=on_site | {"SSL_CERT_FILE": str(tmp_path / "ca.pem")})
        assert (done.returncode, done.stderr.count("stored as event 1")) == (0, 2), done.stderr
        eventually(lambda: "now: Alarm" in towerwatch("tower", "status", "icsb").stdout)
    assert {path.name for path in (tmp_path / "station").iterdir()} == {"spool", "daemon.pulse"}


@pytest.mark.slow
def test_a_live_station_reports_its_health_and_loads_no_database_driver(
    tmp_path, database_url, monkeypatch
):
    (tower := tmp_path / "tower.toml").write_text(demo_toml("demo", "duration_s = 12\nspeed = 0"))
    on_site = os.environ | {"TOWERWATCH_DATA_DIR": str(tmp_path / "station")}
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    assert "in force" in towerwatch("tower", "register", tower).stdout
    with running(log := tmp_path / "log", "serve", "--port", 0, "--data-dir", tmp_path):
        api = api_client(log, tmp_path, "admin")
        asked = {"role": "station", "tower_ids": ["demo"]}
        on_site["TOWERWATCH_TOKEN"] = api.post("/tokens", json=asked).json()["token"]
        on_site["TOWERWATCH_SERVER"] = str(api.base_url)
        without = "import sys; sys.modules.update(sqlalchemy=None, asyncpg=None, psycopg=None)"
        program = f"{without}; from service.cli.main import main; main()"
        subprocess.run([sys.executable, "-c", program, "acquire", tower], env=on_site, check=True)
        report = api.get("/towers/demo/daemon").json()
        assert (report["state"], len(report["levels"])) == ("finished", 7)
        checks = json.loads(towerwatch("doctor", tower, "--json", env=on_site).stdout)["checks"]
        assert (checks[-1]["name"], checks[-1]["status"]) == ("server", "ok")
        wrong = towerwatch("acquire", tower, env=on_site | {"TOWERWATCH_TOKEN": "tw_no"})
        assert (wrong.returncode, "unknown or revoked" in wrong.stderr) == (2, True)


@pytest.mark.parametrize(
    ("server", "token", "told"),
    [
        ("http://towers.invalid", "tw_a", "use https://"),
        ("http://127.0.0.1.invalid", "tw_a", "use https://"),
        ("towers.invalid", "tw_a", "an address like"),
        ("https://me:secret@towers.invalid", "tw_a", "an address like"),
        ("http://localhost:1", "", "TOWERWATCH_TOKEN"),
    ],
)
def test_plain_http_is_for_loopback_alone(monkeypatch, server, token, told):
    monkeypatch.setenv("TOWERWATCH_TOKEN", token)
    with pytest.raises(ServiceError, match=told):
        Link(server)


def spooled(folder, number, record, tower=TOWER):
    start = datetime.now(UTC) - timedelta(hours=100 - number)
    own = opening(tower, start_time=start, trigger_time=start)
    content = frames.opening_frames(own) + frames.samples_frame(0, record.data)
    folder.path.mkdir(parents=True, exist_ok=True)
    (folder.path / f"{number:010}-{own.id}.event").write_bytes(
        content + frames.end_frame(record.samples)
    )
    return own.id


def swaying(seed, seconds=70):
    """The top alone, as in a gust."""
    noise = np.random.default_rng(seed).standard_normal((4, 100 * seconds))
    return Record(noise * np.array([[1e-5], [1e-3], [2e-3], [3e-3]]), 100, SHEAR.names)


@pytest.fixture
async def site(service, tmp_path, monkeypatch):
    """The spool's folder, the link's proxy, and a way to send all that waits."""
    monkeypatch.setenv("TOWERWATCH_TOKEN", await service.token("station", "shear"))
    monkeypatch.setattr(uplink, "LONGEST_RETRY_S", 0.05)
    async with service.serving() as address:
        with closing(BadLink(httpx.URL(address).port, 0, longest_stall_s=0.2)) as proxy:

            def carry(tower):
                with closing(Link(proxy.url)) as own:
                    Uplink(own, tmp_path, [tower], []).keep_carrying()

            yield Folder(tmp_path / "shear"), proxy, lambda t=TOWER: asyncio.to_thread(carry, t)


@pytest.mark.slow
async def test_through_cuts_stalls_and_repeats_each_record_is_stored_once_and_earthquakes_first(
    service, api, site, monkeypatch
):
    monkeypatch.setattr(link, "LARGEST_PIECE_BYTES", 32_000)
    (folder, proxy, carry), quakes = site, [SHEAR.record(seed, 0.1 * seed) for seed in (1, 3, 2)]
    calm = spooled(ambient_folder(folder), 1, swaying(1, 400))
    gust = spooled(folder, 2, swaying(2))
    ids = [spooled(folder, 3 + number, record) for number, record in enumerate(quakes)]
    proxy.chance = 0.6
    await carry()
    await asyncio.to_thread(proxy.repeat_all_held)
    assert all(proxy.counts[mishap] for mishap in ("cut request", "cut answer", "repeat", "stall"))
    assert proxy.counts["server errors"] == 0
    sent = [path.split("records/")[1][:32] for path, _ in proxy.log if "records/" in path]
    assert list(dict.fromkeys(sent)) == [*ids, gust, calm]
    assert ids[1].encode() in next(body for path, body in proxy.log if "shaking" in path)
    assert (len(await items(api, f"{PATH}/events")), len(await items(api, f"{PATH}/ambient"))) == (
        4,
        1,
    )
    async with service.database.begin() as connection:
        for number, record in enumerate(quakes, 1):
            assert (
                await events.record_of(connection, number)
            ).data.tolist() == record.data.tolist()
    assert sorted(alert["event_id"] for alert in await items(api, "/alerts?kind=shaking")) == [
        1,
        2,
        3,
    ]
    assert [*folder.path.rglob("*.event")] == []


@pytest.mark.slow
async def test_an_upload_goes_on_after_a_restart_and_meanwhile_the_tower_is_not_ok(
    service, api, site, monkeypatch
):
    folder, proxy, carry = site
    for seed in range(4):
        await service.shake(SHEAR.record(seed))
    spooled(folder, 1, SHEAR.record(9))
    monkeypatch.setattr(link, "LARGEST_PIECE_BYTES", 64_000)
    with closing(Link(proxy.url)) as own:
        first_life = Uplink(own, folder.path.parent, [TOWER], [])
        for _ in range(3):
            await asyncio.to_thread(first_life._round)
    assert await status(api) == "inconclusive"
    proxy.log.clear()
    await carry()
    assert [path.rpartition("=")[2] for path, _ in proxy.log if "records/" in path] == [
        "0",
        "192000",
    ]
    await service.work()
    assert await status(api) == "ok"


async def test_a_station_cannot_change_how_its_tower_is_judged(service, api, site, caplog):
    folder, _, carry = site
    lax = SHEAR.tower(warning_drop_pct=80, alarm_drop_pct=90).model_copy(update={"name": "Mine"})
    spooled(folder, 1, SHEAR.record(1, becoming=SHEAR.slowed(0, 20)), lax)
    await carry(lax)
    await service.work()
    tower = (await api.get(PATH)).json()
    assert (tower["status"], tower["version"], tower["name"]) == ("alarm", 1, "Shear tower")
    assert "Mine" not in (await api.get("/alerts")).text
    assert "towerwatch tower register" in caplog.text


async def test_a_record_that_is_refused_stays_and_holds_up_no_other(api, site):
    folder, _, carry = site
    spooled(folder, 1, SHEAR.record(1), SHEAR.tower("other"))
    spooled(folder, 2, SHEAR.record(2))
    with pytest.raises(ServiceError, match=r"is of tower 'other'.*it stays in the spool"):
        await carry()
    assert (len(await items(api, f"{PATH}/events")), len(folder.entries())) == (1, 1)


async def test_a_tower_that_the_token_is_not_for_holds_up_no_other(api, site):
    (folder, proxy, _), other = site, SHEAR.tower("other")
    spooled(elsewhere := Folder(folder.path.with_name("other")), 1, SHEAR.record(1), other)
    spooled(folder, 2, SHEAR.record(2))
    with closing(Link(proxy.url)) as own, pytest.raises(link.UnwelcomeError):
        await asyncio.to_thread(Uplink(own, folder.path.parent, [other, TOWER], []).keep_carrying)
    assert (len(await items(api, f"{PATH}/events")), len(elsewhere.entries())) == (1, 1)


async def test_a_file_that_cannot_be_removed_is_sent_once_and_stops_nothing(api, site, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    folder, _, carry = site
    for number in (1, 2):
        spooled(folder, number, SHEAR.record(number))
    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        await carry()
    assert (len(await items(api, f"{PATH}/events")), len(folder.entries())) == (2, 2)


async def put_whole(client, tower_id, parcel, content=None):
    query = {"digest": parcel.digest, "size": len(parcel.content)}
    path = f"/towers/{tower_id}/station/records/{parcel.record_id}"
    return await client.put(path, params=query, content=content or parcel.content)


async def test_spoilt_parcels_and_another_towers_ids_are_refused(service):
    await service.register(other := SHEAR.tower("other"))
    station = await service.client("station", "shear", "other")
    event = Event.of(opening(TOWER), SHEAR.record(1).data, frozenset())
    sound = wrap("event", event)
    assert (await put_whole(station, "shear", sound, sound.content[:-1] + b"?")).json()[
        "received"
    ] == 0
    for content in (
        b"{}\n",
        sound.content[:-9],
        sound.content.replace(b'"samples":7000', b'"samples":70'),
    ):
        assert (
            await put_whole(station, "shear", Parcel(sound.record_id, content))
        ).status_code == 422
    assert (await put_whole(station, "shear", sound)).json()["outcome"] == "stored as event 1"
    stolen = Event.of(opening(other, id=sound.record_id), event.record.data, frozenset())
    assert (await put_whole(station, "other", wrap("event", stolen))).status_code == 409


async def test_what_a_station_reports_becomes_alerts_and_a_late_report_changes_nothing(
    service, api
):
    station = await service.client("station", "shear")

    async def report(number, **status):
        own = Status(source="seedlink", last_sample_time=datetime.now(UTC), **status)
        health = Health(status=own, host="belfry", clock_error_s=0, run="r", number=number)
        await station.post(f"{PATH}/station/health", json=health.model_dump(mode="json"))
        async with service.database.begin() as connection:
            await update_alerts(connection)
        return sorted((a["kind"], a["message"]) for a in await items(api, "/alerts?resolved=false"))

    faulty = {"faults": {"Mod2": "module Mod2 is lost"}, "wiring": "other"}
    raised = await report(1, **faulty, clock_quality_pct=10, latency_s=500)
    assert [kind for kind, _ in raised] == ["clock", "clock", "hardware", "hardware"]
    for (_, message), told in zip(
        raised, ("only 10 %", "500 s late", "Mod2 is lost", "other sensors"), strict=True
    ):
        assert told in message
    assert (await api.get(PATH)).json()["sensors"]["state"] == "faulty"
    assert await report(3, wiring=TOWER.wiring(), clock_quality_pct=100, latency_s=3) == []
    assert await report(2, **faulty) == []
