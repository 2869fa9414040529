"""How soon alerts come, from real processes: for one tower, and for a hundred shaken at once."""

import argparse
import random
import re
import statistics
import time
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

import psycopg
from scipy.stats import spearmanr

from acquisition.spool.folder import Folder
from acquisition.spool.writer import spooling
from benchmarks.commands import running
from benchmarks.live import new_database, wait_for, with_a_past, without_device
from benchmarks.support import demo_toml, opening, shaken
from service.notify import destinations
from service.schemas.messages import DestinationRequest
from service.store.database import transact
from tests.support.receivers import Receiver
from towerwatch import load_tower

TOWERS, LIVE_TOWERS = 100, 10
QUEUES_OF_A_WORKER = 3
BASELINES = {False: "8 earthquakes", True: "8 earthquakes and 336 ambient records"}
VERDICTS = """
    SELECT result ->> 'status', pga_m_s2, analyses.created_at FROM analyses
    JOIN events ON events.id = event_id WHERE spool_id IS NOT NULL AND analyses.run = 1
"""
ALERTS = """
    SELECT trigger_time, start_time + duration_s * interval '1 second',
        alerts.created_at, CAST(log -> 0 ->> 'time' AS timestamptz), event_id
    FROM alerts JOIN events ON events.id = event_id JOIN deliveries ON alert_id = alerts.id
    WHERE kind = '{}' AND occasion = 'raised' AND deliveries.state = 'delivered'
"""


def shaken_fleet(folder: Path, url: str, *, has_ambient: bool) -> list[Path]:
    """An event waits in each tower's spool. Every tenth tower is shaken hard, and damaged."""
    texts = [without_device(f"t{n}") for n in range(TOWERS)]
    files, choose = with_a_past(folder, url, texts, has_ambient=has_ambient), random.Random(0)
    for number, tower in enumerate(map(load_tower, files)):
        loss_pct, pga_g = (0, 0.02) if number % 10 else (20, 0.2)
        with spooling(Folder(folder / "spool" / tower.id)) as spool:
            spool.begin(opening(tower))
            spool.extend(shaken(100 + number, loss_pct, pga_g * choose.uniform(0.3, 1.5)).data)
            spool.end()
    return files


def start_workers(stack: ExitStack, folder: Path, url: str, count: int) -> None:
    for _ in range(count):
        stack.enter_context(running(folder, "worker"))
    wait_for(url, "SELECT FROM procrastinate_workers", QUEUES_OF_A_WORKER * count)


def fleet(*, has_ambient: bool) -> None:
    """The clock starts with the daemon, whose spool holds the events."""
    with new_database() as (folder, url), ExitStack() as stack:
        files = shaken_fleet(folder, url, has_ambient=has_ambient)
        start_workers(stack, folder, url, 2)
        started = datetime.now(UTC)
        with running(folder, "acquire", *files):
            statuses, peaks, times = zip(*wait_for(url, VERDICTS, TOWERS), strict=True)
    seconds = [(each - started).total_seconds() for each in times]
    damaged_s = max(s for s, status in zip(seconds, statuses, strict=True) if status == "alarm")
    print(
        f"  {TOWERS} towers judged by two workers in {max(seconds):.1f} s (target 30): "
        f"{statuses.count('ok')} ok, and {statuses.count('alarm')} alarms in {damaged_s:.1f} s. "
        f"Rank correlation of strength and order: {-spearmanr(peaks, seconds).statistic:.2f}",
        flush=True,
    )


def draining_s(workers: int, *, has_ambient: bool) -> float:
    """The events are stored first, so that only the workers are timed."""
    with new_database() as (folder, url), ExitStack() as stack:
        with running(folder, "acquire", *shaken_fleet(folder, url, has_ambient=has_ambient)) as own:
            own.wait()
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute("UPDATE procrastinate_jobs SET scheduled_at = 'tomorrow'")
            start_workers(stack, folder, url, workers)
            started = datetime.now(UTC)
            connection.execute("UPDATE procrastinate_jobs SET scheduled_at = now()")
            connection.execute('NOTIFY "procrastinate_queue_v1#default"')  # as a new job would
        return (max(row[2] for row in wait_for(url, VERDICTS, TOWERS)) - started).total_seconds()


def scaling(*, has_ambient: bool) -> None:
    one, two = (draining_s(workers, has_ambient=has_ambient) for workers in (1, 2))
    print(f"  One worker {one:.1f} s, two {two:.1f} s: {one / two:.2f} times (target 1.7)")


def latency(*, has_ambient: bool) -> None:
    """Live towers, shaken one after the other. The first finds the worker asleep."""
    damage = "damage = [{ bottom_m = 0, top_m = 8.84, loss_pct = 20 }]"
    scripts = [
        f"seed = {n}\nearthquakes = [{{ at_s = {20 + 5 * n}, pga_g = 0.2, {damage} }}]"
        for n in range(LIVE_TOWERS)
    ]
    texts = [demo_toml(f"t{n}", script) for n, script in enumerate(scripts)]
    with new_database() as (folder, url), Receiver() as hook:
        files = with_a_past(folder, url, texts, has_ambient=has_ambient)
        request = DestinationRequest(name="hook", url=hook.url, min_severity="info")
        transact(folder, lambda connection: destinations.add(connection, request))
        with running(folder, "run", *files, "--port", 0):
            time.sleep(60)
            damaged = wait_for(url, ALERTS.format("damage"), LIVE_TOWERS)
            shaking = wait_for(url, ALERTS.format("shaking"), LIVE_TOWERS)
        saved = verdicts_saved((folder / "log").read_text("utf-8"))
    report("Trigger to its shaking alert", [(row[0], row[2]) for row in shaking])
    alerted = [(row[1], saved[row[4]]) for row in damaged]
    report("Close of an event to its damage alert (target 1 s)", alerted)
    report("Close of an event to its webhook", [(row[1], row[3]) for row in damaged])


def verdicts_saved(log: str) -> dict[int, datetime]:
    """By event. An alert's own time is when its transaction began, so this is a little later."""
    lines = re.findall(r"(?m)^(\S+ \S+) INFO t\d+: event (\d+): ", log)
    return {int(event): datetime.fromisoformat(at).astimezone() for at, event in reversed(lines)}


def report(name: str, pairs: list[tuple[datetime, ...]]) -> None:
    seconds = [(later - earlier).total_seconds() for earlier, later in pairs]
    print(f"  {name}: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def main() -> None:
    benchmarks = {own.__name__: own for own in (latency, fleet, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=benchmarks)
    parser.add_argument("--baseline", choices=["earthquakes", "ambient"])
    options = parser.parse_args()
    for has_ambient in [options.baseline == "ambient"] if options.baseline else BASELINES:
        print(f"Each tower has learnt {BASELINES[has_ambient]}.", flush=True)
        for name in [options.only] if options.only else benchmarks:
            benchmarks[name](has_ambient=has_ambient)


if __name__ == "__main__":
    main()
