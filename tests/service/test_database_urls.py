"""Database URLs as providers give them, PgBouncer, and a clock that steps back."""

import asyncio
import os
import shutil
import subprocess
import time
from contextlib import suppress
from datetime import datetime, timedelta

import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict

from service.database_urls import DatabaseUrl
from service.errors import ServiceError
from service.health import schedule
from service.settings import database_url as url_setting
from service.store import jobs, outbox
from service.store.database import connected
from service.worker.queue import work
from tests.support.processes import eventually
from tests.support.receivers import free_port
from tests.support.service import Post, Service
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import status

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


@pytest.mark.parametrize(
    "query",
    [
        "connect_timeout=5&sslmode=prefer&channel_binding=prefer",
        "keepalives=1&keepalives_idle=30&keepalives_interval=10&keepalives_count=5",
        "application_name=a%20b&options=-c%20statement_timeout%3D9000&target_session_attrs=read-write",
        "pgbouncer=true&supa=base-pooler.x&schema=public&ssl=false&gssencmode=disable",
    ],
)
async def test_a_providers_url_serves_both_drivers(database_url, monkeypatch, query):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", f"{database_url}?{query}")
    async with connected(url_setting()) as database, database.begin() as connection:
        idle_s = (await connection.exec_driver_sql("SHOW tcp_keepalives_idle")).scalar()
        assert (idle_s, database.is_pooled) == ("30" if "idle" in query else "20", False)
    psycopg.connect(url_setting()).close()


@pytest.mark.parametrize(
    ("query", "told"),
    [("sslaccept=x", "'sslaccept', which is not"), ("connect_timeout=5s", "whole number")],
)
def test_a_setting_that_cannot_be_honoured_is_named(query, told):
    with pytest.raises(ServiceError, match=told):
        DatabaseUrl.of(f"postgresql://me:secret@host/db?{query}")


async def test_channel_binding_is_never_dropped_in_silence(database_url):
    url = f"{database_url}?sslmode=require&channel_binding=require"
    context = DatabaseUrl.of(url).for_asyncpg()["ssl"]
    assert (context.check_hostname, context.verify_mode.name) == (True, "CERT_REQUIRED")
    with pytest.raises(ServiceError, match="SSL"):
        async with connected(url):
            pass


@pytest.fixture
def pooled_url(database_url, tmp_path):
    """Two server connections for all clients, handed on after each transaction."""
    if not (program := shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")):
        pytest.skip("it needs PgBouncer")
    own, port = conninfo_to_dict(database_url), free_port()
    target = " ".join(f"{key}={value}" for key, value in own.items())
    (tmp_path / "pgbouncer.ini").write_text(
        f"[databases]\ntowers = {target}\n[pgbouncer]\nlisten_addr = 127.0.0.1\n"
        f"listen_port = {port}\n"
        "unix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 2\n"
        "server_round_robin = 1\nmin_pool_size = 2\n"
    )
    as_user = ["--user", "nobody"] if os.geteuid() == 0 else []
    pooler = subprocess.Popen([program, "--quiet", *as_user, tmp_path / "pgbouncer.ini"])
    url = f"postgresql://anyone@127.0.0.1:{port}/towers"

    def answers():
        with suppress(psycopg.OperationalError), psycopg.connect(url):
            return True

    try:
        eventually(lambda: pooler.poll() or answers())
        yield url
    finally:
        pooler.kill()
        pooler.wait()


@pytest.mark.slow
async def test_the_whole_service_works_behind_pgbouncer(pooled_url):
    async with connected(pooled_url) as database:
        service, worker = Service(database), asyncio.create_task(work(database, 1))
        await service.register(SHEAR.tower())
        api = await service.client("viewer")
        await service.store(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)))
        while "alarm" not in await asyncio.gather(*(status(api) for _ in range(8))):
            assert not worker.done()
            await asyncio.sleep(0.2)
        worker.cancel()
        await asyncio.wait([worker])
        assert database.is_pooled


async def test_the_health_checks_go_on_when_the_hosts_clock_steps_back(database, monkeypatch):
    checks, wall_clock = asyncio.Queue(), time.time

    class SetBack(datetime):
        @classmethod
        def now(cls, tz=None):
            return super().now(tz) - timedelta(days=1)

    monkeypatch.setattr(schedule, "CHECK_S", 0.01)
    monkeypatch.setattr(schedule, "update_alerts", lambda *_, **__: checks.put(1))
    watch = asyncio.create_task(schedule.keep_watch(database, None))
    await checks.get()
    monkeypatch.setattr(time, "time", lambda: wall_clock() - 86_400)
    monkeypatch.setattr("datetime.datetime", SetBack)
    assert [await checks.get() for _ in range(5)] == [1] * 5
    watch.cancel()
    await asyncio.wait([watch])


async def test_after_the_databases_clock_steps_back_nothing_waits_for_it_to_catch_up(service):
    post = Post(service, await service.client("admin"))
    await post.to("http://127.0.0.1:1/")
    await post.alert()
    await service.store(SHEAR.record(1))
    tomorrow = "now() + interval '1 day'"
    await service.execute(
        f"INSERT INTO daemons VALUES ('shear', 'h', '{{\"source\": \"ni\"}}', 0, {tomorrow})"
    )
    await service.execute(f"UPDATE deliveries SET due_at = {tomorrow}")
    await service.execute(f"UPDATE procrastinate_jobs SET scheduled_at = {tomorrow}")
    async with service.database.begin() as connection:
        await schedule.update_alerts(connection)
    async with service.database.begin() as connection:
        assert await outbox.claim(connection)
        assert await jobs.stuck(connection, 0)
        assert (
            await connection.exec_driver_sql("SELECT reported_at < now() FROM daemons")
        ).scalar()
