import asyncio

import pytest
import sqlalchemy as sa

from service.store import doorbell
from service.store.doorbell import Doorbell

pytestmark = pytest.mark.anyio

LISTENERS = "FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'"


async def execute(database, statement):
    async with database.begin() as connection:
        return await connection.execute(sa.text(statement))


async def until_working(*bells):
    for bell in bells:
        while not bell.is_working:
            bell.rung.clear()
            await bell.rung.wait()
        bell.rung.clear()


async def test_bells_share_one_connection_and_each_rings_for_its_own_channel(database):
    async with asyncio.timeout(30):
        with Doorbell(database, ["front"]) as front, Doorbell(database, ["back"]) as back:
            await until_working(front, back)
            await execute(database, "NOTIFY back")
            await back.rung.wait()
            assert not front.rung.is_set()
            assert (await execute(database, f"SELECT count(*) {LISTENERS}")).scalar() == 1


async def test_a_bell_rings_when_its_connection_is_lost_and_then_works_again(database, monkeypatch):
    monkeypatch.setattr(doorbell, "RETRY_S", 0.01)
    async with asyncio.timeout(30):
        with Doorbell(database, ["front"]) as bell:
            await until_working(bell)
            await execute(database, f"SELECT pg_terminate_backend(pid) {LISTENERS}")
            await bell.rung.wait()
            await until_working(bell)
            await execute(database, "NOTIFY front")
            await bell.rung.wait()
