import asyncio
from contextlib import asynccontextmanager
from itertools import count

import asyncpg
import httpx
import pytest

from service.api.app import create_app
from service.api.server import address_of, serve
from service.processes import listen
from service.roles import Role
from service.store import events, tokens, towers
from service.store.database import connected
from service.store.embedded import embedded_server
from service.store.waveforms import pack
from service.worker.analysis import analyse_event
from tests.support.shear_tower import ShearTower

_numbers = count()


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    with embedded_server(tmp_path_factory.mktemp("server")) as url:
        yield url


@pytest.fixture
def database_url(server_url):
    """An empty database of its own on the real server."""
    name = f"test_{next(_numbers)}"

    async def create():
        connection = await asyncpg.connect(server_url)
        await connection.execute(f"CREATE DATABASE {name}")
        await connection.close()

    asyncio.run(create())
    return f"{server_url.rpartition('/')[0]}/{name}"


@pytest.fixture
async def database(database_url):
    async with connected(database_url) as database:
        yield database


class InlinePool:
    async def run(self, function, *arguments):
        return await asyncio.to_thread(function, *arguments)


class Service:
    """The store and the API in this process, with jobs run when a test says so."""

    def __init__(self, database):
        self.database, self.pool = database, InlinePool()

    async def register(self, tower):
        async with self.database.begin() as connection:
            await towers.register(connection, tower)

    async def store(self, record, tower_id="shear"):
        async with self.database.begin() as connection:
            event, _ = await events.add(connection, tower_id, pack(record), "upload")
        return event["id"]

    async def run_job(self, event_id, run=1):
        await analyse_event(self.database, self.pool, event_id, run)

    async def shake(self, record):
        event_id = await self.store(record)
        await self.run_job(event_id)
        return event_id

    async def execute(self, statement):
        async with self.database.begin() as connection:
            await connection.exec_driver_sql(statement)

    async def token(self, role):
        async with self.database.begin() as connection:
            return (await tokens.create(connection, Role(role), f"the {role}"))[1]

    @asynccontextmanager
    async def serving(self, port=0):
        """On a real socket. Nothing sends messages."""
        listener = listen("127.0.0.1", port)
        task = asyncio.create_task(serve(self.database, listener))
        try:
            yield address_of(listener)
        finally:
            task.cancel()
            await asyncio.wait([task])

    async def client(self, role=None):
        headers = {"Authorization": f"Bearer {await self.token(role)}"} if role else {}
        transport = httpx.ASGITransport(create_app(self.database))
        return httpx.AsyncClient(transport=transport, base_url="http://api/api/v1", headers=headers)


@pytest.fixture
async def service(database):
    service = Service(database)
    await service.register(ShearTower().tower(baseline_events=3))
    return service


@pytest.fixture
async def api(service):
    return await service.client("operator")
