"""How soon alerts come, from real processes: for one tower, and for a hundred shaken at once."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import psycopg
import sqlalchemy as sa

import towerwatch
from acquisition.spool.folder import Folder
from acquisition.spool.writer import spooling
from benchmarks.support import COMMAND, demo_toml, demo_tower, opening, shaken
from service.store import baselines, events, history, towers
from service.store.database import Database, with_database
from service.store.embedded import embedded_server
from service.store.waveforms import pack
from towerwatch import Finding, Record
from towerwatch.tower import parse_tower

TOWERS = 100
LIVE_TOWERS = 10


@contextmanager
def running(folder: Path, *arguments: object) -> Iterator[None]:
    with (folder / "log").open("a") as log:
        command = [*COMMAND, *map(str, arguments), "--data-dir", folder]
        process = subprocess.Popen(command, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def wait_for(url: str, query: str, rows: int) -> list[tuple]:
    deadline = time.monotonic() + 1200
    with psycopg.connect(url, autocommit=True) as connection:
        while time.monotonic() < deadline:
            with suppress(psycopg.errors.UndefinedTable):
                if len(found := connection.execute(query).fetchall()) >= rows:
                    return found
            time.sleep(0.1)
    raise TimeoutError(query)


async def with_baselines(database: Database, described: list[towerwatch.Tower]) -> None:
    """Eight events each, with no beam fitted yet: the next analysis has to calibrate it too."""
    records = [shaken(seed) for seed in range(8)]
    signatures = towerwatch.learn_baseline(records, demo_tower()).signatures
    days = [datetime(2025, 1, 1 + day, tzinfo=UTC) for day in range(8)]
    dated = [
        Record(r.data, r.rate_hz, r.channels, None, day)
        for r, day in zip(records, days, strict=True)
    ]
    members = list(zip(map(pack, dated), signatures, strict=True))
    sound = history.as_document([Finding(evidence="waves", status="ok", summary="Sound.")])
    async with database.begin() as connection:
        for tower in described:
            await towers.register(connection, tower)
            for packed, signature in members:
                event, _ = await events.add(connection, tower.id, packed, "upload")
                await events.update(
                    connection, event["id"], state="analysed", status="ok", findings=sound
                )
                await baselines.add_member(connection, event["baseline_id"], event["id"], signature)
        await connection.execute(sa.text("DELETE FROM procrastinate_jobs"))


def prepared(folder: Path, texts: list[str]) -> list[Path]:
    described = [parse_tower(text) for text in texts]
    with_database(folder, partial(with_baselines, described=described))
    for tower, text in zip(described, texts, strict=True):
        (folder / f"{tower.id}.toml").write_text(text)
    return [folder / f"{tower.id}.toml" for tower in described]


def many_towers(folder: Path, url: str) -> None:
    """Every tenth is damaged. The clock starts with the daemon, whose spool holds the events."""
    texts = [demo_toml(f"t{n}", "") for n in range(TOWERS)]
    texts = [text.replace('[device]\nkind = "simulated"', "") for text in texts]
    files = prepared(folder, texts)
    for number, tower in enumerate(map(parse_tower, texts)):
        with spooling(Folder(folder / "spool" / tower.id)) as spool:
            spool.begin(opening(tower))
            spool.extend(shaken(100 + number, 0 if number % 10 else 20).data)
            spool.end()
    with running(folder, "worker"), running(folder, "worker"):
        wait_for(url, "SELECT FROM procrastinate_workers", 2)
        started = time.perf_counter()
        with running(folder, "acquire", *files):
            results = wait_for(url, "SELECT result ->> 'status' FROM analyses", TOWERS)
        seconds = time.perf_counter() - started
    told = f"{results.count(('ok',))} ok, {results.count(('alarm',))} alarms"
    print(f"{TOWERS} towers judged by two workers in {seconds:.0f} s (target 90): {told}")


def in_real_time(folder: Path, url: str) -> None:
    damage = "damage = [{ bottom_m = 0, top_m = 8.84, loss_pct = 20 }]"
    scripts = [
        f"seed = {n}\nearthquakes = [{{ at_s = {20 + 5 * n}, pga_g = 0.2, {damage} }}]"
        for n in range(LIVE_TOWERS)
    ]
    files = prepared(folder, [demo_toml(f"t{n}", script) for n, script in enumerate(scripts)])
    query = """
        SELECT alerts.created_at, trigger_time, start_time + duration_s * interval '1 second'
        FROM alerts JOIN events ON events.id = event_id WHERE kind = '{}'
    """
    with running(folder, "run", *files, "--port", 0):
        damaged = wait_for(url, query.format("damage"), LIVE_TOWERS)
        shaking = wait_for(url, query.format("shaking"), LIVE_TOWERS)
    report("From the trigger to its shaking alert", [(a, trigger) for a, trigger, _ in shaking])
    report("From the close of an event to its damage alert", [(a, end) for a, _, end in damaged])


def report(name: str, pairs: list[tuple[datetime, datetime]]) -> None:
    seconds = [(later - earlier).total_seconds() for later, earlier in pairs]
    print(f"{name}: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def main() -> None:
    for benchmark in (many_towers, in_real_time):
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            benchmark(folder, stack.enter_context(embedded_server(folder)))


if __name__ == "__main__":
    main()
