"""From the spool to the database: order, shaking alerts, flaws and changed modules."""

import asyncio
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
import sqlalchemy as sa

from acquisition.spool import frames
from acquisition.spool.folder import Folder
from acquisition.spool.writer import spooling
from acquisition.status import Status
from benchmarks.support import opening
from service.daemon import courier
from service.daemon.courier import Courier
from service.daemon.station import Station
from service.store import reports, retention
from tests.support.shear_tower import ShearTower
from towerwatch.tower import parse_tower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
TOWER = SHEAR.tower(baseline_events=3)
MODULES = {name: f"NI 9234 serial 00000001 ai{n}" for n, name in enumerate(SHEAR.names)}
SWAPPED = MODULES | {"A3": "NI 9234 serial 00000002 ai3"}


class Spool:
    def __init__(self, service, path):
        self.service, self.path, self.folder = service, path, Folder(path / "shear")

    def add(self, data, *flaws, tower=TOWER, **changes):
        with spooling(self.folder) as sink:
            sink.begin(opening(tower, **changes))
            sink.extend(data)
            for flaw in flaws:
                sink.mark(flaw)
            sink.end()

    async def drain(self):
        await Courier(self.service.database, self.path, [TOWER], []).keep_carrying(stays=False)

    async def judge(self, api):
        """The tower's events, oldest first, once all are stored and analysed."""
        await self.drain()
        for event in reversed(await items(api, "/towers/shear/events")):
            await self.service.run_job(event["id"])
        return (await items(api, "/towers/shear/events"))[::-1]


@pytest.fixture
def spool(service, tmp_path):
    return Spool(service, tmp_path)


async def items(api, path):
    return (await api.get(path)).json()["items"]


async def until(probe):
    while not (found := await probe()):  # noqa: ASYNC110
        await asyncio.sleep(0.02)
    return found


def bells(seed=0):
    times = np.arange(7000) / 100
    swing = 0.02 * np.sin(2 * np.pi * 1.35 * times) * (np.abs(times - 40) < 20)
    noise = 1e-4 * np.random.default_rng(seed).standard_normal((4, 7000))
    return np.outer([0.01, 0.2, 0.6, 1], swing) + noise


async def test_events_are_stored_in_order_and_once_even_if_their_files_come_back(spool, api):
    for seed in range(3):
        spool.add(SHEAR.record(seed).data, start_time=datetime(2024, 5, 9 - seed, tzinfo=UTC))
    files = {path: path.read_bytes() for path in spool.folder.path.glob("*.event")}
    await spool.drain()
    assert spool.folder.entries() == []
    for cut, (path, content) in enumerate(files.items()):
        path.write_bytes(content[: len(content) - 100_000 * cut])
    await asyncio.gather(spool.drain(), spool.drain())
    events = await items(api, "/towers/shear/events")
    assert [(event["id"], event["flaws"]) for event in events] == [(1, []), (2, []), (3, [])]
    assert [alert["event_id"] for alert in await items(api, "/alerts")] == [3, 2, 1]


async def test_an_event_waits_while_the_database_refuses_it(spool, api, caplog, monkeypatch):
    async def rename(old, new):
        async with spool.service.database.begin() as connection:
            await connection.execute(sa.text(f"ALTER TABLE {old} RENAME TO {new}"))

    monkeypatch.setattr(courier, "REPORT_S", 0.1)
    await rename("waveforms", "away")
    spool.add(SHEAR.record(1).data)
    draining = asyncio.create_task(spool.drain())
    while "the database refuses an event" not in caplog.text:  # noqa: ASYNC110
        await asyncio.sleep(0.02)
    await rename("away", "waveforms")
    await draining
    assert len(await items(api, "/towers/shear/events")) == 1


async def test_a_file_that_cannot_be_read_is_kept_and_holds_nothing_up(spool, api):
    spool.folder.path.mkdir()
    (spool.folder.path / "0000000001-x.event").write_bytes(b"rubbish")
    (spool.folder.path / "0000000002-y.running").touch()
    spool.add(SHEAR.record(1).data)
    await spool.drain()
    assert [path.read_bytes() for path in spool.folder.unreadable()] == [b"rubbish"]
    assert len(await items(api, "/towers/shear/events")) == 1


@pytest.fixture
async def live(spool, monkeypatch):
    """A writer whose running events the courier is watching."""
    monkeypatch.setattr("service.daemon.looks.FIRST_LOOK_S", 0.01)
    device = type("Device", (), {"kind": "replay", "channels": SHEAR.names, "rate_hz": 100})
    with spooling(spool.folder) as writer:
        stations = [Station(TOWER, device, spool.folder, writer)]
        carrier = Courier(spool.service.database, spool.path, [TOWER], stations)
        carrying = asyncio.create_task(carrier.keep_carrying(stays=True))
        yield writer
        carrying.cancel()
        with suppress(asyncio.CancelledError):
            await carrying


@pytest.mark.slow
async def test_one_shaking_alert_opens_while_it_shakes_follows_the_peak_and_closes_with_the_verdict(
    spool, live, api
):
    async def alerts_if(**wanted):
        return [a for a in await items(api, "/alerts") if wanted.items() <= a.items()]

    data = SHEAR.record(1, pga=1.5).data
    live.begin(opening(TOWER))
    live.extend(data[:, :1300])
    (first,) = await until(alerts_if)
    assert (first["kind"], first["severity"], first["event_id"]) == ("shaking", "info", None)
    assert first["peak_m_s2"] == pytest.approx(np.abs(data[0, :1300]).max(), rel=0.01)
    assert "it has been shaken" in (await api.get("/towers/shear")).json()["summary"]

    live.extend(data[:, 1300:])
    await until(lambda: alerts_if(severity="warning", event_id=None))
    live.end()
    await until(lambda: alerts_if(event_id=1, resolved_at=None))
    await spool.service.run_job(1)
    (last,) = await items(api, "/alerts?resolved=true")
    assert (last["id"], last["peak_m_s2"]) == (first["id"], pytest.approx(1.5, rel=0.01))
    assert "a peak of 0.153 g at the base" in last["message"]
    assert (await api.get("/towers/shear")).json()["status"] == "ok"


@pytest.mark.slow
async def test_a_replay_of_a_stored_event_leaves_no_second_shaking_alert(spool, live, api):
    async def counted(number):
        return len(await items(api, "/alerts")) == number

    for number in (1, 2):
        live.begin(opening(TOWER))
        live.extend(SHEAR.record(1).data)
        await until(lambda number=number: counted(number))
        live.end()
    await until(lambda: counted(1))


async def test_bells_are_stored_but_raise_nothing_teach_nothing_and_leave_the_status(spool, api):
    spool.add(SHEAR.record(1).data)
    spool.add(bells())
    quake, peal = await spool.judge(api)
    assert (peal["cause"], peal["state"], peal["status"]) == ("bells", "analysed", "inconclusive")
    assert [alert["event_id"] for alert in await items(api, "/alerts")] == [quake["id"]]
    assert (await items(api, "/towers/shear/baselines"))[0]["event_ids"] == [quake["id"]]
    assert (await api.get("/towers/shear")).json()["status"] == "ok"
    assert len(await items(api, "/towers/shear/velocities")) == 1


@pytest.mark.slow
@pytest.mark.parametrize(("flaw", "pga"), [("cut_off", 0.05), ("gap", 0.05), ("split", 1.0)])
async def test_a_flawed_record_is_never_ok_until_a_whole_one_agrees(spool, api, flaw, pga):
    spool.add(SHEAR.record(0).data)
    spool.add(SHEAR.record(1, pga=pga).data, flaw)
    spool.add(bells())
    _, flawed, _ = await spool.judge(api)
    assert (flawed["status"], flawed["flaws"]) == ("inconclusive", [flaw])
    assert (await api.get("/towers/shear")).json()["status_event_id"] == flawed["id"]
    assert len(await items(api, "/alerts?resolved=false")) == 1
    spool.add(SHEAR.record(2).data)
    await spool.judge(api)
    assert (await api.get("/towers/shear")).json()["status"] == "ok"
    assert (await items(api, "/towers/shear/baselines"))[0]["event_ids"] == [1, 4]
    assert await items(api, "/alerts?resolved=false") == []


async def test_a_replay_that_was_cut_off_is_completed_by_the_next_and_not_doubled(spool, api):
    data = SHEAR.record(1, becoming=SHEAR.slowed(0, 20)).data
    for samples, flaws in ((5000, ["cut_off"]), (7000, []), (3000, ["cut_off"])):
        spool.add(data[:, :samples], *flaws, source="replay")
        await spool.drain()
        for run in (1, 2):
            await spool.service.run_job(1, run)
    (event,) = await items(api, "/towers/shear/events")
    assert (event["duration_s"], event["flaws"], event["status"]) == (70, [], "alarm")
    assert [alert["kind"] for alert in await items(api, "/alerts")] == ["damage", "shaking"]
    assert (await api.get("/events/1/analysis")).json()["run"] == 2


async def test_an_event_cut_off_in_its_first_moment_still_gets_a_result(spool, api):
    spool.folder.path.mkdir()
    content = frames.opening_frames(opening(TOWER))
    (spool.folder.path / "0000000001-x.running").write_bytes(content)
    (event,) = await spool.judge(api)
    assert (event["state"], event["status"]) == ("analysed", "inconclusive")


async def test_an_unsettled_record_is_judged_but_not_learnt_from(spool, api):
    spool.add(SHEAR.record(1).data, "unsettled")
    assert [event["status"] for event in await spool.judge(api)] == ["ok"]
    assert (await items(api, "/towers/shear/baselines"))[0]["event_ids"] == []


async def test_a_changed_module_asks_once_for_a_new_baseline(spool, api):
    async def report(modules):
        async with spool.service.database.begin() as connection:
            await reports.add_status(connection, "shear", Status(source="ni", modules=modules), [])

    await report(MODULES)
    spool.add(SHEAR.record(1).data, modules=MODULES)  # it waits in the spool through the swap
    for _ in range(2):
        await report(SWAPPED)
    spool.add(SHEAR.record(2).data, modules=SWAPPED)
    await spool.judge(api)
    new, old = await items(api, "/towers/shear/baselines")
    assert (old["event_ids"], new["event_ids"]) == ([1], [2])
    (alert,) = await items(api, "/alerts?kind=module&resolved=false")
    assert (
        "A3 was on NI 9234 serial 00000001 ai3 and is on NI 9234 serial 00000002"
        in alert["message"]
    )
    await api.post("/towers/shear/baselines")
    await report(SWAPPED)
    assert await items(api, "/alerts?kind=module&resolved=false") == []
    assert len(await items(api, "/towers/shear/baselines")) == 3


async def test_an_event_from_before_a_change_of_sensors_is_judged_as_it_was_recorded(spool, api):
    spool.add(SHEAR.record(1).data)
    await spool.service.register(parse_tower(SHEAR.toml().replace('"A3"', '"Roof"')))
    (event,) = await spool.judge(api)
    assert (event["tower_version"], event["status"]) == (1, "ok")


async def test_only_the_samples_of_old_bells_and_the_curves_of_old_runs_expire(spool, api):
    for data in (SHEAR.record(1).data, bells(1), bells(2)):
        spool.add(data)
    await spool.judge(api)
    await api.post("/events/1/analysis")
    await spool.service.run_job(1, run=2)
    async with spool.service.database.begin() as connection:
        for table, column in (("events", "id"), ("analyses", "event_id")):
            older = sa.text(f"UPDATE {table} SET created_at = :then WHERE {column} < 3")
            await connection.execute(older, {"then": datetime.now(UTC) - timedelta(days=31)})
        await retention.expire(connection, 30)
    answers = [await api.get(f"/events/{number}/waveforms") for number in (1, 2, 3)]
    assert [answer.status_code for answer in answers] == [200, 404, 200]
    assert "(bells) have expired" in (await api.post("/events/2/analysis")).json()["detail"]
    assert (await api.get("/events/2/analysis")).json()["cause"] == "bells"
    assert await items(api, "/events/1/impulse-responses?run=1") == []
    assert await items(api, "/events/1/impulse-responses")
    assert (await api.get("/events/1/analysis?run=1")).json()["status"] == "ok"
