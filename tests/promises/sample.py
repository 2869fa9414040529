"""Fills a database and a spool as this version does, into a new folder of `stored`.

Run `python -m tests.promises.sample` at a release that changes what is stored. Older ones stay.
"""

import asyncio
import gzip
import json
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np
import trimesh
from alembic.script import ScriptDirectory

from acquisition.spool.ambient import ambient_folder, spooling_ambient
from acquisition.spool.folder import Folder
from acquisition.spool.writer import spooling
from acquisition.status import Gap, Level, Status
from benchmarks.support import opening, simulated
from service.store import ambient, reports, retention, towers
from service.store.backup import back_up
from service.store.database import connected, migration_config
from service.store.embedded import embedded_server
from service.store.tables import metadata
from service.worker.ambient import analyze_record
from service.worker.assessment import assess_event
from service.worker.model_update import solve_model, update_model
from service.worker.preparing import prepare_baseline
from service.worker.strength import find_strength
from tests.support.pictures import photograph
from tests.support.service import Service
from towerwatch import Record
from towerwatch.tower import parse_tower

STORED = Path(__file__).with_name("stored")
START = datetime(2025, 5, 1, tzinfo=UTC)
TOKEN, PASSWORD = "tw_example", "an example of a password"
RATE_HZ = 50
# Worked out anew for each request, so a later version may word or correct them.
NOT_STORED = {"control", "expected", "doubts", "label", "doubt", "sensors"}
TOWER = """id = "sample"
name = "Torre di prova è"
mechanisms = [{ name = "merlon", block = { width_m = 0.5, height_m = 2 }, height_m = 30 }]
analysis = { baseline_events = 3, band_hz = [0.5, 15] }
model = { mesh = "shaft.obj", element_m = 6 }
ambient = { duration_s = 120 }
channels = [
    { name = "A0", direction = "x", height_m = 0 },
    { name = "A1", direction = "x", height_m = 15 },
    { name = "A2", direction = "x", height_m = 30 },
    { name = "T", kind = "temperature" },
]

[[segments]]
bottom_m = 0
top_m = 30
width_x_m = 6
width_y_m = 6
wall_m = 3
density_kg_m3 = 1800
young_modulus_pa = 2.5e9
"""


def recorded(tower, day, seconds, pga_g=None, loss_pct=None):
    """Rounded, so that it packs small."""
    damage = [{"bottom_m": 0, "top_m": 15, "loss_pct": loss_pct}] if loss_pct else []
    device = {"kind": "simulated", "speed": 0, "rate_hz": RATE_HZ, "seed": round(100 * day)}
    device |= {"duration_s": seconds, "traffic_m_s2": 1e-3, "climate": {"day": 120 + day}}
    device["earthquakes"] = [{"at_s": 5, "pga_g": pga_g, "damage": damage}] if pga_g else []
    made = simulated(type(tower).model_validate(tower.model_dump() | {"device": device}))
    data, units = np.round(made.data * 2**14) / 2**14, [*["m/s2"] * 3, "degC"]
    return Record(data, RATE_HZ, made.channels, units, START + timedelta(days=day))


async def _fill(service, tower):
    async def listen(day):
        samples = ambient.packed(recorded(tower, day, 120))
        async with service.database.begin() as connection:
            row, _ = await ambient.add(connection, tower.id, samples, "upload")
        await analyze_record(service.database, service.pool, row["id"])

    await service.register(tower)
    with patch("secrets.token_urlsafe", return_value=TOKEN.removeprefix("tw_")):
        api = await service.client("admin")
    with patch("secrets.token_bytes", return_value=bytes(32)):
        await api.post("/destinations", json={"name": "Duty room", "url": "http://127.0.0.1:1/"})
    for number in range(46):
        await listen(number / 4)
    async with service.database.begin() as connection:
        await retention.expire(connection, 30, 0)
    for day, pga_g, loss_pct in [
        (11.3, 0.01, 0),
        (11.4, 0.02, 0),
        (11.5, 0.015, 0),
        (11.6, 0.15, 20),
    ]:
        event = await service.store(recorded(tower, day, 50, pga_g, loss_pct), tower.id)
        await service.run_job(event)
        await assess_event(service.database, service.pool, event, 1)
    await listen(11.7)
    await update_model(
        service.database,
        service.pool,
        (await api.post("/towers/sample/model-updates")).json()["id"],
    )
    await api.post("/alerts/1/acknowledge", json={"note": "On our way."})
    await _add_people_and_models(service, api)
    await service.execute("DELETE FROM procrastinate_jobs")
    await service.store(recorded(tower, 11.8, 50, 0.01), tower.id)  # its job is left waiting
    gap = Gap(start_time=START, end_time=START + timedelta(minutes=1), reason="a power cut")
    async with service.database.begin() as connection:
        await reports.add_status(connection, tower.id, _status(), [gap])
    await service.execute(
        f"UPDATE daemons SET host = 'example', reported_at = '{START}', clock_error_s = 0"
    )
    await service.execute(f"INSERT INTO disks VALUES ('example', 9000, 1, '{START}')")
    return api


async def _add_people_and_models(service, api):
    person = {"name": "Turno città", "password": PASSWORD}
    await api.post("/accounts", json=person | {"role": "operator", "tower_ids": ["sample"]})
    await api.post("/sessions", json=person | {"name": "nobody"})
    await api.post("/towers/sample/photographs", content=photograph(size=(40, 30)))
    seen = {"finding": "damaged", "note": "A crack at the door.", "photograph_ids": [1]}
    seen["time"] = (START + timedelta(days=11.75)).isoformat()
    (await api.post("/towers/sample/inspections", json=seen)).raise_for_status()
    half = {"digest": "0" * 64, "size": 8}
    await api.put(f"/towers/sample/station/records/{'0' * 32}", params=half, content=b"half")
    await api.get("/towers/sample/solid-model")
    await solve_model(service.database, service.pool, 1)
    await api.get("/towers/sample/strength")
    await find_strength(service.database, service.pool, 1)
    await prepare_baseline(service.database, service.pool, 1)


def _status():
    return Status(source="ni", last_sample_time=START, levels=[Level(channel="A1", fault="noisy")])


async def _answers(api):
    paths = ["/alerts", "/destinations", "/deliveries", "/tokens", "/model-updates/1", "/ambient/1"]
    paths += ["/ambient/47", "/ambient/47/stabilisation", "/towers/sample", "/accounts"]
    lists = (
        "events",
        "velocities",
        "baselines",
        "daemon",
        "gaps",
        "ambient",
        "trend",
        "model-updates",
        "inspections",
        "versions",
        "strength",
    )
    paths += [f"/towers/sample/{name}" for name in lists]
    parts = "analysis", "impulse-responses", "assessment", "follow-up", "stages"
    paths += [f"/events/{event}/{part}" for event in (1, 4) for part in parts]
    paths += [f"/events/{event}/waveforms" for event in (4, 5)]

    def stored(own):
        return {name: value for name, value in own.items() if name not in NOT_STORED}

    found = {
        path: (await api.get(path)).raise_for_status().json(object_hook=stored) for path in paths
    }
    del found["/towers/sample"]["summary"]
    return found


def _spool(tower, path):
    """An ended event, one that a power cut left running, and an ambient record."""
    folder, samples = Folder(path / tower.id), {}

    def write(writer, name, record, *, ends):
        times = {"start_time": record.start_time, "trigger_time": record.start_time}
        writer.begin(opening(tower, id=name, rate_hz=RATE_HZ, modules={"A0": "NI 9234"}, **times))
        for part in np.array_split(record.data, 10, axis=1):
            writer.extend(part)
        if ends:
            writer.end()
        samples[name] = record.data

    with spooling(folder) as writer:
        write(writer, "ended", recorded(tower, 12, 40, 0.01), ends=True)
        write(writer, "running", recorded(tower, 13, 15, 0.01), ends=False)
    with spooling_ambient(ambient_folder(folder)) as writer:
        write(writer, "ambient", recorded(tower, 14, 61), ends=True)
    folder.save_status(_status())
    for lock in path.rglob("*.lock"):
        lock.unlink()
    return samples


async def _make(url, scratch, target):
    trimesh.creation.box(bounds=[[-3, -3, 0], [3, 3, 30]]).export(
        scratch / "shaft.obj", header=None
    )
    tower = parse_tower(TOWER, scratch)
    async with connected(url) as database:
        answers = await _answers(await _fill(Service(database), tower))
        async with database.begin() as connection:
            count = "SELECT count(*) FROM {}"
            rows = {
                t: (await connection.exec_driver_sql(count.format(t))).scalar()
                for t in metadata.tables
            }
            tower = await towers.description(connection, tower.id)
    assert all(rows.values()), f"a table is empty: {rows}"
    target.mkdir()
    back_up(url, target / "database.dump")
    np.savez_compressed(target / "spooled.npz", **_spool(tower, target / "spool"))
    content = json.dumps({"rows": rows, "answers": answers}).encode()
    (target / "expected.json.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    revision = ScriptDirectory.from_config(migration_config()).get_current_head()
    with tempfile.TemporaryDirectory() as scratch, embedded_server(Path(scratch) / "data") as url:
        asyncio.run(_make(url, Path(scratch), STORED / revision))
