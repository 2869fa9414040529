"""How long the standing of a tower with ten years of history takes: alone, and from the store."""

import random
import statistics
import tempfile
import time
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

import sqlalchemy as sa

from benchmarks.support import demo_tower
from service.schemas.towers import TowerState
from service.store import history, inspections, standings, tables, towers
from service.store.database import Database, with_database
from service.store.embedded import embedded_server
from towerwatch import Finding, standing
from towerwatch.trends.drift import Drift
from towerwatch.trends.watch import Trend
from towerwatch.verdict.findings import BY_A_PERSON
from towerwatch.verdict.weighing import weigh_failure

EVENTS, HOURS, BASELINE_EVENTS = 2000, 87_660, 8
REPEATS, TARGET_MS = 40, 50
START = datetime.now(UTC) - timedelta(hours=HOURS + 1)
TEXT = "Such a sentence gives the layer, the loss and its error, in about this many letters."
AMBIENT = f"""
    INSERT INTO ambient_records
        (tower_id, baseline_id, source, digest, start_time, duration_s, rate_hz, state, sample)
    SELECT 'demo', 1, 'ni', n, now() - n * interval '1 hour', 600, 50, 'analysed',
        jsonb_build_object('frequencies_hz', jsonb_build_object('1', 1.7 + random() / 100))
    FROM generate_series(1, {HOURS}) AS n
"""


def findings_of(choose: random.Random) -> list[Finding]:
    """Waves, a prediction and a follow-up. One in 20 is in doubt, and one in 20 did damage."""
    sound = Finding(evidence="waves", status="ok", summary=TEXT)
    damage = {"status": "alarm", "concern": "damage", "severity": "alarm", "lifted_by": BY_A_PERSON}
    waves = choose.choices(
        [
            sound.model_copy(update={"agrees_since": START}),
            weigh_failure(1, TEXT),
            sound.model_copy(update=damage),
        ],
        weights=[18, 1, 1],
    )
    return waves + [sound.model_copy(update={"evidence": e}) for e in ("rocking", "frequencies")]


async def fill(database: Database) -> None:
    choose, usual = random.Random(0), {"tower_id": "demo", "tower_version": 1, "baseline_id": 1}
    usual |= {"source": "ni", "duration_s": 70, "rate_hz": 100, "cause": "earthquake"}
    usual |= {"state": "analysed", "run": 1, "failed_attempts": 0}
    rows = [
        usual
        | {"digest": str(n), "start_time": START + timedelta(hours=n * HOURS / EVENTS)}
        | {"findings": history.as_document(findings_of(choose))}
        | {"basis": {"member_ids": [*range(1, min(n, BASELINE_EVENTS) + 1)], "after_damage": None}}
        for n in range(EVENTS)
    ]
    members = [
        {"baseline_id": 1, "event_id": n + 1, "signature": b""} for n in range(BASELINE_EVENTS)
    ]
    drop = Drift(start_h=time.time() / 3600 - 100, end_h=None, changes_pct={"1": -2.0})
    trend = {"state": "drift", "summary": TEXT, "is_dropping": True, "is_in_doubt": False}
    trend |= {"tracks": [], "document": Trend(drifts=[drop]).model_dump(mode="json")}
    async with database.begin() as connection:
        await towers.register(connection, demo_tower())
        await connection.execute(sa.insert(tables.events), rows)
        await connection.execute(sa.insert(tables.baseline_members), members)
        await connection.execute(sa.text(AMBIENT))
        keys = {"baseline_id": 1, "tower_id": "demo", "as_of": sa.func.now()}
        await connection.execute(sa.insert(tables.trends).values(keys | trend))
        for year in range(1, 10):
            when = START + timedelta(days=365 * year)
            await inspections.record(connection, "demo", "the engineer", "sound", TEXT, time=when)
        await connection.execute(sa.text("ANALYZE"))


async def measure(database: Database) -> None:
    async def timed(name: str, work: Callable[[], Awaitable[object]]) -> None:
        times = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            await work()
            times.append(1000 * (time.perf_counter() - started))
        print(f"| {name} | {statistics.median(times):.1f} ms | {max(times):.0f} ms |")

    async def alone() -> None:
        standing(stored.history)

    async def loaded() -> None:
        standing((await history.load(connection, "demo")).history)

    async def read() -> None:
        TowerState.of(await towers.get(connection, "demo"))

    await fill(database)
    print(f"| {EVENTS:,} events, {HOURS:,} ambient results | Median | Slowest |")
    print("|---|---|---|")
    async with database.begin() as connection:
        stored = await history.load(connection, "demo")
        assert (len(stored.history.quakes), standing(stored.history).status) == (EVENTS, "alarm")
        await timed(f"The function alone (target {TARGET_MS} ms)", alone)
        await timed("Loading the history, and the function", loaded)
        await timed("Reading the kept standing, as the API does", read)
        await timed(
            "A whole update, with baselines and alerts",
            lambda: standings.refresh(connection, "demo"),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, embedded_server(folder := Path(name)):
        with_database(folder, measure)
