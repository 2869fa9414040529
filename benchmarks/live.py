"""What the benchmarks of the service share: a database, and towers with a past."""

import asyncio
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

import psycopg
from psycopg.types.json import Jsonb

from benchmarks.support import demo_toml, demo_tower, shaken, simulated
from service.store import ambient, standings, towers
from service.store.database import Database, transact, with_database
from service.store.embedded import embedded_server
from service.worker.ambient import analyze_record
from service.worker.pool import Pool
from service.worker.preparing import prepare_baseline
from tests.support.service import Service, dated
from towerwatch.tower import parse_tower

AMBIENT_RECORDS, FORTNIGHT_H = 24, 336
IDS_APART = 1000
# The rows that make up what a tower has learnt, and their columns that hold ids.
LEARNT = {
    "events": ("id",),
    "baseline_members": ("id", "event_id"),
    "event_modes": ("event_id",),
    "calibrations": ("id",),
    "fitted_models": (),
    "ambient_records": ("id",),
    "trends": (),
}
# Each analysed record stands for several, to make a fortnight of hourly ones.
MORE_AMBIENT = f"""
    INSERT INTO ambient_records SELECT copy.* FROM ambient_records AS own,
    generate_series(1, {FORTNIGHT_H // AMBIENT_RECORDS - 1}) AS n,
    jsonb_populate_record(own, jsonb_build_object(
        'id', id + n * {AMBIENT_RECORDS}, 'digest', digest || n, 'signature', NULL,
        'start_time', start_time + n * interval '1 hour'
    )) AS copy
"""


@contextmanager
def new_database() -> Iterator[tuple[Path, str]]:
    with tempfile.TemporaryDirectory() as name, embedded_server(Path(name)) as url:
        yield Path(name), url


def wait_for(url: str, query: str, rows: int = 1) -> list[tuple]:
    deadline = time.monotonic() + 1200
    with psycopg.connect(url, autocommit=True) as connection:
        while time.monotonic() < deadline:
            with suppress(psycopg.errors.UndefinedTable):
                if len(found := connection.execute(query).fetchall()) >= rows:
                    return found
            time.sleep(0.25)
    raise TimeoutError(query)


def without_device(tower_id: str) -> str:
    return demo_toml(tower_id, "").replace('[device]\nkind = "simulated"', "")


def with_a_past(folder: Path, url: str, texts: list[str], *, has_ambient: bool) -> list[Path]:
    """Tower files, whose towers have learnt eight earthquakes, and perhaps a fortnight of calm.

    The first learns them through the worker's own jobs, and the others are given copies.
    """
    described = [parse_tower(text) for text in texts]
    with_database(folder, partial(_learn, described=described, has_ambient=has_ambient))
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(MORE_AMBIENT)
        connection.execute("UPDATE events SET basis = NULL, coverage = NULL")
        with_database(folder, partial(_prepare, count=1))
        for table, id_columns in LEARNT.items():
            _copy(connection, table, id_columns, [tower.id for tower in described])
        with_database(folder, partial(_prepare, count=len(described)))
        connection.execute("DELETE FROM procrastinate_jobs")
        transact(folder, refresh_all)
        connection.execute("VACUUM ANALYZE")
    for tower, text in zip(described, texts, strict=True):
        (folder / f"{tower.id}.toml").write_text(text)
    return [folder / f"{tower.id}.toml" for tower in described]


async def refresh_all(connection) -> None:
    for tower_id in await towers.ids(connection):
        await standings.refresh(connection, tower_id)


async def _learn(database: Database, described, has_ambient: bool) -> None:
    service, now, first = Service(database), datetime.now(UTC), described[0].id
    for tower in described:
        await service.register(tower)
    for day in range(8):
        await service.store(dated(shaken(day), now - timedelta(days=60 - 4 * day)), first)
    await service.work()
    stored = []
    for number in range(AMBIENT_RECORDS * has_ambient):
        record = simulated(demo_tower(seed=200 + number, duration_s=600, traffic_m_s2=3e-4))
        ago = timedelta(hours=0.2 + FORTNIGHT_H * (1 - number / AMBIENT_RECORDS))
        async with database.begin() as connection:
            packed = ambient.packed(dated(record, now - ago))
            stored.append((await ambient.add(connection, first, packed, "upload"))[0]["id"])
    for record_id in stored:
        await analyze_record(database, service.pool, record_id)
    await service.work()


async def _prepare(database: Database, count: int) -> None:
    """As the worker does after each record."""
    with closing(Pool(2)) as pool:
        for first in range(1, count + 1, 4):
            ids = range(first, min(first + 4, count + 1))
            await asyncio.gather(*(prepare_baseline(database, pool, own) for own in ids))


def _copy(connection, table: str, id_columns: tuple[str, ...], tower_ids: list[str]) -> None:
    """Towers were registered in this order, so each baseline's id is its tower's place."""
    moved = ", ".join(f"'{name}', own.{name} + (place - 1) * {IDS_APART}" for name in id_columns)
    connection.execute(
        f"""
        INSERT INTO {table} SELECT copy.* FROM {table} AS own,
        jsonb_array_elements_text(%s) WITH ORDINALITY AS tower (name, place),
        jsonb_populate_record(own, jsonb_build_object({moved}) || jsonb_build_object(
            'tower_id', tower.name, 'baseline_id', place
        )) AS copy WHERE place > 1
        """,
        [Jsonb(tower_ids)],
    )
    if "id" in id_columns:
        last = len(tower_ids) * IDS_APART
        connection.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {last})")
