"""The service in the test's own process."""

import asyncio
from contextlib import asynccontextmanager
from datetime import UTC, datetime

import httpx

from service.api.app import create_app
from service.api.server import address_of, serve
from service.notify.sender import Sender
from service.processes import listen
from service.roles import Role
from service.store import alerts, events, tokens, towers
from service.store.waveforms import pack
from service.worker.analysis import analyze_event
from service.worker.assessment import assess_event
from service.worker.baseline import derive_baseline
from towerwatch import Record


def dated(record, time=None):
    start = time or datetime.now(UTC)
    return Record(record.data, record.rate_hz, record.channels, record.units, start)


class InlinePool:
    async def run(self, function, *arguments):
        return await asyncio.to_thread(function, *arguments)


class Service:
    """The store and the API in this process, with jobs run when a test says so."""

    def __init__(self, database):
        self.database, self.pool = database, InlinePool()

    async def register(self, tower):
        async with self.database.begin() as connection:
            return await towers.register(connection, tower)

    async def store(self, record, tower_id="shear"):
        """One without a date has just happened."""
        record = record if record.start_time else dated(record)
        async with self.database.begin() as connection:
            event, _ = await events.add(connection, tower_id, pack(record), "upload")
        return event["id"]

    async def run_job(self, event_id, run=1):
        await analyze_event(self.database, self.pool, event_id, run)

    async def shake(self, record):
        event_id = await self.store(record)
        await self.run_job(event_id)
        return event_id

    async def work(self):
        """Run the analyses and assessments that wait, in the queue's own order."""
        jobs = {
            "analyse_event": analyze_event,
            "assess_event": assess_event,
            "derive_baseline": derive_baseline,
        }
        first = f"""
            DELETE FROM procrastinate_jobs WHERE id = (
                SELECT id FROM procrastinate_jobs WHERE task_name IN {tuple(jobs)}
                ORDER BY queue_name <> 'default', priority DESC, id LIMIT 1
            ) RETURNING task_name, args
        """
        while True:
            async with self.database.begin() as connection:
                job = (await connection.exec_driver_sql(first)).first()
            if job is None:
                return
            await jobs[job.task_name](self.database, self.pool, **job.args)

    async def execute(self, statement):
        async with self.database.begin() as connection:
            await connection.exec_driver_sql(statement)

    async def token(self, role, *tower_ids):
        async with self.database.begin() as connection:
            return (await tokens.create(connection, Role(role), f"the {role}", tower_ids))[1]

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

    async def client(self, role=None, *tower_ids):
        headers = {"Authorization": f"Bearer {await self.token(role, *tower_ids)}"} if role else {}
        transport = httpx.ASGITransport(create_app(self.database))
        return httpx.AsyncClient(transport=transport, base_url="http://api/api/v1", headers=headers)


class Post:
    """Destinations, and the messages to them."""

    def __init__(self, service, admin):
        self.service, self.admin = service, admin

    async def to(self, url, **wants):
        response = await self.admin.post(
            "/destinations", json={"name": "duty", "url": url, **wants}
        )
        assert response.status_code == 201, response.text
        return response.json()

    async def alert(self, severity="alarm", kind="damage", tower_id="shear"):
        async with self.service.database.begin() as connection:
            about = {"tower_id": tower_id, "kind": kind, "severity": severity}
            await alerts.raise_new(connection, **about, message="It leans.")

    async def send(self):
        """All that is due, by two senders at once that have just started."""
        for _ in range(3):
            senders = [Sender(self.service.database) for _ in range(2)]
            await asyncio.gather(*(sender.start_due() for sender in senders))
            await asyncio.gather(*(sender.finish(60) for sender in senders))

    async def log(self, query=""):
        return (await self.admin.get(f"/deliveries?{query}")).json()["items"][::-1]

    async def make_due(self):
        await self.service.execute("UPDATE deliveries SET due_at = now() WHERE state = 'pending'")
