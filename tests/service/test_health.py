"""Each fault opens one alert, and its end closes it."""

import asyncio
from datetime import UTC, datetime, timedelta

import pytest

from acquisition.status import Gap, Level, Status
from benchmarks.support import demo_tower
from service.health.schedule import keep_watch, update_alerts
from service.store import jobs, reports
from tests.support.shear_tower import ShearTower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
NOW = datetime.now(UTC)
GAPS = [
    Gap(start_time=NOW - timedelta(minutes=n), end_time=NOW, reason="it overflowed")
    for n in range(5, 0, -1)
]


class Health:
    def __init__(self, service, api):
        self.database, self.execute, self.api = service.database, service.execute, api

    async def report(self, **changes):
        status = Status(**{"source": "ni", "last_sample_time": NOW} | changes)
        async with self.database.begin() as connection:
            await reports.add_status(connection, "shear", status, status.gaps)

    async def check(self, **options):
        """The open alerts, after three processes have looked at once."""

        async def look():
            async with self.database.begin() as connection:
                await update_alerts(connection, **options)

        await asyncio.gather(look(), look(), look())
        return await self.alerts("resolved=false")

    async def alerts(self, query=""):
        return (await self.api.get(f"/alerts?{query}")).json()["items"]


@pytest.fixture
def health(service, api):
    return Health(service, api)


@pytest.mark.parametrize(
    ("status", "kind", "told"),
    [
        ({"levels": [Level(channel="A1", fault="dead")]}, "sensor", "Shear tower: A1 is dead."),
        ({"levels": [Level(channel="A1", fault="clipped")]}, "sensor", "A1 is clipped"),
        ({"levels": [Level(channel="A1", fault="noisy")]}, "sensor", "A1 is noisy"),
        ({"clock_drift_ppm": -130}, "clock", "drifts by -130 ppm"),
        ({"idle_s": 70, "error": "it is unplugged"}, "device", "no samples: it is unplugged"),
        ({"state": "failed", "error": "a wrong input"}, "device", "a wrong input"),
        ({"blindness": "all are dead"}, "blind", "all are dead"),
        ({"gaps": GAPS}, "gaps", "keeps breaking off"),
        ({"spool_error": "the disk is full"}, "spool", "the disk is full"),
    ],
)
async def test_a_fault_opens_once_closes_itself_and_can_open_again(health, status, kind, told):
    await health.report()
    assert await health.check() == []
    for times in (1, 2):
        await health.report(**status)
        await health.check()
        (alert,) = await health.check()
        assert (alert["kind"], alert["tower_id"], alert["severity"]) == (kind, "shear", "warning")
        assert told in alert["message"]
        await health.report()
        assert await health.check() == []
        assert len(await health.alerts()) == times


async def test_a_value_that_hovers_at_its_limit_is_one_alert(health):
    for drift_ppm in (101, 99, 102, 95, 101):
        await health.report(clock_drift_ppm=drift_ppm)
        assert len(await health.check()) == 1
    assert len(await health.alerts()) == 1


async def test_a_restart_does_not_end_the_fault_of_a_device(health):
    await health.report(idle_s=70)
    await health.check()
    await health.report(idle_s=1, gaps=[Gap(start_time=NOW, reason="it is unplugged")])
    assert len(await health.check()) == 1


async def test_a_host_with_the_wrong_time_is_named(health):
    await health.report()
    assert abs((await health.api.get("/towers/shear/daemon")).json()["clock_error_s"]) < 0.01
    await health.execute("UPDATE daemons SET clock_error_s = 30")
    assert "+30.0 s from the database's" in (await health.check())[0]["message"]


async def test_a_silent_daemon_is_an_alert_and_its_tower_is_not_ok(health, service, api):
    async def status():
        return (await api.get("/towers/shear")).json()["status"]

    await service.shake(SHEAR.record(1))
    await health.report(levels=[Level(channel="A1", fault="dead")])
    await health.execute("UPDATE daemons SET reported_at = now() - interval '70 seconds'")
    assert [alert["kind"] for alert in await health.check(is_in_grace=True)] == ["sensor"]
    assert await status() == "inconclusive"
    assert [alert["kind"] for alert in await health.check()] == ["silent", "sensor"]
    assert await status() == "inconclusive"
    await health.report()
    assert (await health.check(), await status()) == ([], "ok")


@pytest.mark.parametrize("fault", ["blindness", "spool_error"])
async def test_a_tower_whose_earthquakes_may_be_missed_is_not_ok(health, service, api, fault):
    await service.shake(SHEAR.record(1))
    await health.report(**{fault: "it is so"})
    await health.check()
    assert (await api.get("/towers/shear")).json()["status"] == "inconclusive"


async def test_a_daemon_that_never_reports_is_missed(health, service):
    await service.register(demo_tower())
    assert await health.check() == []
    await health.execute("UPDATE daemons SET reported_at = now() - interval '70 seconds'")
    assert [(alert["tower_id"], alert["kind"]) for alert in await health.check()] == [
        ("demo", "silent")
    ]


async def test_silence_does_not_hide_damage(health, service, api):
    await service.shake(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)))
    await health.report(state="failed")
    await health.check()
    assert (await api.get("/towers/shear")).json()["status"] == "alarm"


async def test_a_device_that_has_ended_or_was_removed_is_not_silent(health, service):
    await health.report(state="finished")
    await health.execute("UPDATE daemons SET reported_at = now() - interval '1 day'")
    assert await health.check() == []
    await health.report(state="failed")
    await health.check()
    await service.register(SHEAR.tower())  # a changed description, with no device
    assert await health.check() == []


async def test_a_queue_is_stuck_only_while_it_does_not_move(health, service):
    first, _ = [await service.store(SHEAR.record(seed)) for seed in range(2)]
    assert await health.check() == []
    await health.execute(
        "UPDATE procrastinate_jobs SET scheduled_at = now() - interval '6 minutes'"
    )
    (alert,) = await health.check()
    assert (alert["kind"], alert["tower_id"]) == ("queue", None)
    assert "Events of shear are not being judged" in alert["message"]
    await service.run_job(first)
    assert await health.check() == []


async def test_with_no_worker_even_an_empty_queue_gets_stuck(health):
    for _ in range(2):
        async with health.database.begin() as connection:
            await jobs.queue_retention(connection)
    await health.execute(
        "UPDATE procrastinate_jobs SET scheduled_at = now() - interval '6 minutes'"
    )
    assert "is a worker running?" in (await health.check())[0]["message"]
    async with health.database.begin() as connection:
        assert [row["jobs"] for row in await jobs.stuck(connection, 0)] == [1]


async def test_two_schedulers_raise_one_alert_for_a_low_disk(health, tmp_path, monkeypatch):
    monkeypatch.setattr("service.health.schedule.CHECK_S", 0.05)
    monkeypatch.setenv("TOWERWATCH_MIN_FREE_GB", "100000")
    watchers = [asyncio.create_task(keep_watch(health.database, tmp_path)) for _ in range(2)]
    for query in ("resolved=false", "resolved=true"):
        while not await health.alerts(query):  # noqa: ASYNC110
            await asyncio.sleep(0.02)
        monkeypatch.setenv("TOWERWATCH_MIN_FREE_GB", "0")
    for watcher in watchers:
        watcher.cancel()
    await asyncio.wait(watchers)
    (alert,) = await health.alerts()
    assert f"GB of disk are free for {tmp_path}" in alert["message"]


async def test_gaps_and_levels_reach_the_api(health, api):
    assert (await api.get("/towers/shear/daemon")).status_code == 404
    await health.report(gaps=[GAPS[0].model_copy(update={"end_time": None})])
    await health.report(gaps=GAPS, levels=[Level(channel="A0", rms=0.5)])
    page = (await api.get("/towers/shear/gaps?limit=3")).json()
    rest = (await api.get("/towers/shear/gaps", params={"cursor": page["next"]})).json()
    assert [Gap(**gap) for gap in page["items"] + rest["items"]] == GAPS[::-1]
    assert (await api.get("/towers/shear/daemon")).json()["levels"][0]["rms"] == 0.5
