"""The service in the test's own process."""

import asyncio
from contextlib import asynccontextmanager

import httpx

from service.api.app import create_app
from service.api.server import address_of, serve
from service.processes import listen
from service.roles import Role
from service.store import events, tokens, towers
from service.store.waveforms import pack
from service.worker.analysis import analyze_event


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
        await analyze_event(self.database, self.pool, event_id, run)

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
