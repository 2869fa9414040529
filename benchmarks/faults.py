"""Kills daemon, workers and PostgreSQL at random while towers shake, then audits the database.

What should be there is worked out afresh: each life of the daemon is simulated again from its
seed, up to the moment at which it was killed. Needs POSIX signals.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import psutil
import psycopg
from filelock import FileLock
from psycopg.rows import dict_row

from acquisition.devices.simulated import SimulatedTower
from acquisition.event import Event
from acquisition.extraction import recorded
from benchmarks.commands import launch
from benchmarks.support import demo_toml
from service.store.embedded import embedded_server
from service.store.waveforms import unpack
from towerwatch.tower import parse_tower

MAY_LOSE_S = 2.0
SETTLE_S = 180.0
STARTED = re.compile(r"(\S+): the simulated device starts at (\S+)")
DOUBLED_ALERTS = """
    SELECT a.kind, a.message FROM alerts a JOIN alerts b ON a.id < b.id AND a.kind = b.kind
    AND (a.event_id = b.event_id OR (
        a.event_id IS NULL AND (a.tower_id, a.subject) IS NOT DISTINCT FROM (b.tower_id, b.subject)
        AND b.created_at < coalesce(a.resolved_at, 'infinity')
    ))
"""
STORED = """
    SELECT events.*, samples, encoding, channels,
        (SELECT count(*) FROM analyses WHERE event_id = id) AS results,
        ARRAY(
            SELECT kind FROM alerts WHERE events.id = alerts.event_id
            OR (events.id = ANY(event_ids) AND kind <> 'shaking')
        ) AS alerts
    FROM events JOIN waveforms ON event_id = id ORDER BY id
"""


@dataclass
class Life:
    """One run of the daemon: its tower files, when each device started, and when it was killed."""

    files: dict[str, str]
    started: dict[str, datetime] = field(default_factory=dict)
    killed: datetime | None = None


@dataclass
class Report:
    counts: Counter = field(default_factory=Counter)
    lost_s: list[float] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


class FaultRun:
    """At a `speed` above 1 every wait shrinks with it, and so two seconds are those of the wall."""

    def __init__(
        self, folder: Path, seed: int, towers: int, speed: float, launch: Callable = launch
    ) -> None:
        self.launch = launch
        self.folder, self.seed, self.towers, self.speed = folder, seed, towers, speed
        self.report, self.lives, self.over = Report(), [], threading.Event()
        self.matched: list[tuple[str, int]] = []  # tower and event, in the order of triggering

    def run(self, events: int) -> Report:
        with embedded_server(self.folder / "server") as self.url:
            self.start("migration", "db", "migrate").wait()
            workers = [self.start("worker", "worker") for _ in range(2)]
            plagues = [
                self.plague("worker", 8, 40, lambda rng: self.kill_a_worker(workers, rng)),
                self.plague("database", 20, 60, self.harm_the_database),
            ]
            try:
                rng = random.Random(self.seed)
                # A trigger in a daemon's last moment may go unrecorded, hence the margin.
                while self.report.counts["triggers logged"] < events + 2 or len(self.lives) < 3:
                    self.live_and_die(rng)
                self.over.set()
                for thread in plagues:
                    thread.join()
                self.let_settle()
            finally:
                self.over.set()
                for thread in plagues:
                    thread.join()
                for worker in workers:
                    worker.kill()
                    worker.wait()
            self.audit()
        return self.report

    def start(self, log: str, *arguments: object) -> subprocess.Popen:
        settings = {"TOWERWATCH_DATABASE_URL": self.url, "TOWERWATCH_DATA_DIR": str(self.folder)}
        return self.launch(arguments, self.folder / f"{log}.log", env=os.environ | settings)

    def plague(
        self, name: str, least_s: float, most_s: float, strike: Callable[[random.Random], None]
    ) -> threading.Thread:
        def keep_striking() -> None:
            rng = random.Random(f"{self.seed} {name}")
            while not self.over.wait(rng.uniform(least_s, most_s) / self.speed):
                strike(rng)

        thread = threading.Thread(target=keep_striking)
        thread.start()
        return thread

    def kill_a_worker(self, workers: list[subprocess.Popen], rng: random.Random) -> None:
        victim = workers.pop(rng.randrange(len(workers)))
        victim.kill()
        victim.wait()
        workers.append(self.start("worker", "worker"))
        self.report.counts["kills of a worker"] += 1

    def harm_the_database(self, rng: random.Random) -> None:
        """While its start lock is held, nobody restarts it."""
        server, outage_s = self.folder / "server", rng.choice([0, 0, 10, 30]) / self.speed
        with FileLock(server / "start.lock"), suppress(psutil.NoSuchProcess, FileNotFoundError):
            pid = (server / "postgres/cluster/postmaster.pid").read_text().split()[0]
            postmaster = psutil.Process(int(pid))
            family = [postmaster, *postmaster.children()]
            is_frozen = outage_s and rng.random() < 0.4
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.suspend() if is_frozen else process.kill()
            time.sleep(outage_s)
            for process in family if is_frozen else ():
                with suppress(psutil.NoSuchProcess):
                    process.resume()
            self.report.counts["kills of PostgreSQL"] += not is_frozen
            self.report.counts["outages"] += bool(outage_s)

    def live_and_die(self, rng: random.Random) -> None:
        life = Life({f"t{n}": self.script(f"t{n}", rng) for n in range(self.towers)})
        log = self.folder / f"daemon-{len(self.lives)}.log"
        daemon = self.start(log.stem, "acquire", *self.written(life.files))
        try:
            while len(started := STARTED.findall(log.read_text())) < self.towers:
                assert daemon.poll() is None, log.read_text()
                time.sleep(0.05)
            time.sleep(rng.uniform(20, 150) / self.speed)
            assert daemon.poll() is None, log.read_text()
        finally:
            daemon.kill()
        life.killed = datetime.now(UTC)
        daemon.wait()
        life.started = {tower: datetime.fromisoformat(time) for tower, time in started}
        self.lives.append(life)
        self.report.counts["kills of the daemon"] += 1
        self.report.counts["triggers logged"] += log.read_text().count("triggered at")

    def script(self, tower_id: str, rng: random.Random) -> str:
        quakes = []
        for at_s in (rng.uniform(10, 40), rng.uniform(105, 140)):
            is_damaging = rng.random() < 0.2
            damage = "{ bottom_m = 0, top_m = 8.84, loss_pct = 30 }" if is_damaging else ""
            pga_g = 0.2 if is_damaging else rng.uniform(0.003, 0.03)
            quakes.append(
                f"{{ at_s = {at_s}, pga_g = {pga_g}, strong_s = 4, damage = [{damage}] }}"
            )
        device = f"seed = {rng.getrandbits(32)}\nspeed = {self.speed}"
        return demo_toml(tower_id, f"{device}\nearthquakes = [{', '.join(quakes)}]")

    def written(self, files: dict[str, str]) -> list[Path]:
        for tower_id, text in files.items():
            (self.folder / f"{tower_id}.toml").write_text(text)
        return [self.folder / f"{tower_id}.toml" for tower_id in files]

    def let_settle(self) -> None:
        calm = {tower_id: demo_toml(tower_id, "duration_s = 1") for tower_id in self.lives[0].files}
        last = self.start("daemon-last", "acquire", *self.written(calm))
        try:
            last.wait(SETTLE_S)
        finally:
            last.kill()
        deadline = time.monotonic() + SETTLE_S
        while time.monotonic() < deadline:
            with suppress(psycopg.OperationalError):
                if not self.query("SELECT FROM events WHERE state = 'queued'"):
                    return
            time.sleep(0.5)

    def query(self, statement: str) -> list[dict]:
        with psycopg.connect(self.url, row_factory=dict_row) as connection:
            return connection.execute(statement).fetchall()

    def audit(self) -> None:
        rows, problems = self.query(STORED), self.report.problems
        unmatched = {row["id"]: row for row in rows}
        for life in self.lives:
            for tower_id in life.files:
                self.audit_life(life, tower_id, unmatched)
        problems += [f"event {event_id} was never triggered" for event_id in unmatched]
        for row in rows:
            # Simulated clocks run ahead, so a later life may add to this event's past.
            earlier = [
                other
                for other in rows
                if other["tower_id"] == row["tower_id"]
                and other["id"] > row["id"]
                and other["start_time"] < row["start_time"]
            ]
            if row["state"] != "analysed" or not 1 <= row["results"] <= 1 + len(earlier):
                problems.append(f"event {row['id']} is {row['state']}, results: {row['results']}")
            due = ["damage"] * (row["status"] in ("warning", "alarm"))
            measured = sorted(kind for kind in row["alerts"] if kind in ("damage", "shaking"))
            if measured != due + ["shaking"] * (row["cause"] == "earthquake"):
                problems.append(f"event {row['id']} has the alerts {row['alerts']}")
            if row["concern"] == "inconclusive" and not row["alerts"]:
                problems.append(f"event {row['id']} is in doubt, and has no alert")
            if row["flaws"] and row["status"] == "ok":
                problems.append(f"event {row['id']} was cut off, yet is called ok")
        for tower_id in self.lives[0].files:
            ids = [event_id for own, event_id in self.matched if own == tower_id]
            problems += [f"{tower_id} was stored out of order"] * (ids != sorted(ids))
        problems += [f"doubled: {alert['message']}" for alert in self.query(DOUBLED_ALERTS)]
        stray = self.query("SELECT message FROM alerts WHERE kind = 'shaking' AND event_id IS NULL")
        problems += [f"no event for: {alert['message']}" for alert in stray]
        problems += [f"left: {path}" for path in self.folder.glob("spool/*/0*")]
        self.report.counts["events stored"] = len(rows)
        for alert in self.query("SELECT kind, count(*) FROM alerts GROUP BY kind"):
            self.report.counts[f"{alert['kind']} alerts"] = alert["count"]

    def audit_life(self, life: Life, tower_id: str, unmatched: dict[int, dict]) -> None:
        started, slack_s = life.started[tower_id], MAY_LOSE_S * self.speed
        killed_s = (life.killed - started).total_seconds() * self.speed
        for event in due_events(life.files[tower_id], started, killed_s + slack_s):
            found = [row for row in unmatched.values() if is_same(row, event)]
            triggered_s = (event.opening.trigger_time - started).total_seconds()
            name = f"{tower_id} at {event.opening.trigger_time:%T}"
            if len(found) > 1 or (not found and triggered_s < killed_s - slack_s):
                self.report.problems.append(f"{name} is stored {len(found)} times")
            self.report.counts["triggers in the last moment"] += (
                not found and triggered_s < killed_s
            )
            for row in found:
                self.matched.append((tower_id, unmatched.pop(row["id"])["id"]))
                data = samples_of(row)
                is_cut = data.shape[1] < event.record.samples
                if not is_cut and not row["flaws"]:
                    continue
                end_s = (event.opening.start_time - started).total_seconds() + data.shape[1] / 100
                self.report.lost_s.append((killed_s - end_s) / self.speed)
                if row["flaws"] != ["cut_off"] or killed_s - end_s > slack_s:
                    lost = f"{self.report.lost_s[-1]:.1f} s"
                    self.report.problems.append(f"{name} lost {lost}, marked {row['flaws']}")


def due_events(text: str, started: datetime, seconds: float) -> list[Event]:
    tower = parse_tower(text)
    device = tower.device.model_copy(update={"speed": 0, "duration_s": seconds})
    tower = tower.model_copy(update={"device": device})
    return recorded(tower, SimulatedTower(tower, started))


def samples_of(row: dict) -> np.ndarray:
    data = unpack(row["samples"], row["encoding"], len(row["channels"]))
    return data[:, ~np.isnan(data).all(axis=0)]


def is_same(row: dict, event: Event) -> bool:
    """By its samples, bit for bit."""
    if row["tower_id"] != event.opening.tower.id:
        return False
    data = samples_of(row)
    return np.array_equal(data, event.record.data[:, : data.shape[1]])


def main(
    kind: type[FaultRun] = FaultRun, events: int = 200, towers: int = 20, speed: float = 1.0
) -> None:
    parser = argparse.ArgumentParser(description=sys.modules[kind.__module__].__doc__)
    parser.add_argument("--events", type=int, default=events)
    parser.add_argument("--towers", type=int, default=towers)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--speed", type=float, default=speed)
    parser.add_argument("--keep", type=Path, help="an empty folder for the logs and the database")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        run = kind(options.keep or Path(scratch), options.seed, options.towers, options.speed)
        report = run.run(options.events)
    for name, count in sorted(report.counts.items()):
        print(f"{name}: {count}")
    if report.lost_s:
        print(f"cut off: {len(report.lost_s)}, losing at most {max(report.lost_s):.2f} s")
    print("\n".join(report.problems) or "no problem found")
    sys.exit(bool(report.problems))


if __name__ == "__main__":
    main()
