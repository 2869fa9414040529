import asyncio
from datetime import UTC, datetime

import numpy as np
import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from service.errors import ServiceError
from service.store import events, jobs
from service.store.database import Database
from service.store.tables import metadata
from tests.support.shear_tower import ShearTower
from towerwatch import Record

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()


async def counts(database, *tables):
    async with database.begin() as connection:
        return [await connection.scalar(sa.text(f"SELECT count(*) FROM {name}")) for name in tables]


async def test_migrations_build_the_tables_that_the_code_uses(database):
    def differences(connection):
        ours = {"include_name": lambda name, *_: not (name or "").startswith("procrastinate")}
        return compare_metadata(MigrationContext.configure(connection, opts=ours), metadata)

    async with database.begin() as connection:
        assert await connection.run_sync(differences) == []


async def test_a_database_from_a_later_version_is_refused(database):
    async with database.begin() as connection:
        await connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(ServiceError, match="from a later towerwatch"):
        await database.migrate()


async def test_a_wrong_password_is_reported_without_being_shown(database_url):
    database = Database(database_url.replace("towerwatch:", "towerwatch:hunter2"))
    with pytest.raises(ServiceError, match="password authentication failed") as caught:
        await database.migrate()
    assert "hunter2" not in str(caught.value)


async def test_every_bit_of_a_waveform_is_kept(service):
    data = np.random.default_rng(1).integers(0, 2**64, (4, 999), np.uint64).view(float)
    start = datetime(2024, 5, 17, 3, 20, 0, 123456, UTC)
    event_id = await service.store(
        Record(data, 1651.6129032258063, SHEAR.names, ["m/s2", None] * 2, start)
    )
    async with service.database.begin() as connection:
        back = await events.record_of(connection, event_id)
    assert back.data.tobytes() == data.tobytes()
    assert (back.rate_hz, back.start_time, back.units) == (
        1651.6129032258063,
        start,
        ("m/s2", None) * 2,
    )


async def test_an_event_and_its_job_commit_together(service, monkeypatch):
    queue = jobs.queue_analysis

    async def queue_then_fail(*arguments):
        await queue(*arguments)
        raise OSError("lost the connection")

    with monkeypatch.context() as patch:
        patch.setattr(jobs, "queue_analysis", queue_then_fail)
        with pytest.raises(OSError, match="lost"):
            await service.store(SHEAR.record(1))
    assert await counts(service.database, "events", "waveforms", "procrastinate_jobs") == [0, 0, 0]
    await service.store(SHEAR.record(1))
    assert await counts(service.database, "events", "waveforms", "procrastinate_jobs") == [1, 1, 1]


async def test_the_same_samples_are_stored_once(service):
    ids = await asyncio.gather(*(service.store(SHEAR.record(1)) for _ in range(4)))
    assert len(set(ids)) == 1
    assert await counts(service.database, "events", "procrastinate_jobs") == [1, 1]


async def test_a_job_run_twice_gives_one_result_and_one_alert(service):
    event_id = await service.store(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)))
    await asyncio.gather(service.run_job(event_id), service.run_job(event_id))
    await service.run_job(event_id)
    assert await counts(service.database, "analyses", "alerts") == [1, 1]
