"""Stations deliver through a bad link while they, the API and PostgreSQL are killed at random.

What should be stored is worked out afresh, as in `faults`. No worker runs. Needs POSIX signals.
"""

import os
import random
import re
import socket
import time
from collections import Counter
from contextlib import closing
from datetime import datetime

import numpy as np

from benchmarks.bad_link import BadLink
from benchmarks.faults import DOUBLED_ALERTS, STARTED, FaultRun, Life, due_events, main, samples_of
from benchmarks.support import demo_toml
from service.store.embedded import embedded_server

TRIGGERED = re.compile(r"(\S+): triggered at")
EVERY_S, LONGEST_LIFE_S = 45, 600
STORED = "SELECT * FROM events JOIN waveforms ON event_id = id"


class StationRun(FaultRun):
    def run(self, events, chance=0.15, longest_stall_s=30.0):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.logged, ids = [], [f"t{n}" for n in range(self.towers)]
        with (
            embedded_server(self.folder / "server") as self.url,
            closing(BadLink(self.port, chance, self.seed, longest_stall_s)) as self.link,
        ):
            self.start(
                "token", "token", "create", "--role=station", *(f"--tower={n}" for n in ids)
            ).wait()
            self.token = (self.folder / "token.log").read_text().split()[-1]
            self.api = self.start("api", "serve", "--port", self.port)
            plagues = [
                self.plague("api", 15 * self.speed, 45 * self.speed, self.kill_the_api),
                self.plague("database", 30 * self.speed, 90 * self.speed, self.harm_the_database),
            ]
            try:
                rng = random.Random(self.seed)
                # Each tower's last trigger may come too late in a life to be recorded.
                while sum(own.total() - len(own) for own in self.logged) < events:
                    self.live_and_die(rng, ids)
                self.empty_the_spool(ids)
            finally:
                self.over.set()
                for thread in plagues:
                    thread.join()
                self.link.repeat_all_held()
                self.api.kill()
                self.api.wait()
            self.audit()
        self.report.counts.update({f"link: {name}": n for name, n in self.link.counts.items()})
        return self.report

    def kill_the_api(self, _):
        self.api.kill()
        self.api.wait()
        self.api = self.start("api", "serve", "--port", self.port)
        self.report.counts["kills of the API"] += 1

    def station(self, log, files):
        """It has the token, and no way to the database."""
        own = {"TOWERWATCH_TOKEN": self.token, "TOWERWATCH_DATA_DIR": str(self.folder / "station")}
        arguments = "acquire", *self.written(files), "--server", self.link.url
        return self.launch(arguments, log, env=os.environ | own)

    def live_and_die(self, rng, ids):
        life = Life({tower_id: self.script(tower_id, rng) for tower_id in ids})
        log = self.folder / f"station-{len(self.lives)}.log"
        station = self.station(log, life.files)
        try:
            while len(started := STARTED.findall(log.read_text())) < self.towers:
                assert station.poll() is None, log.read_text()
                time.sleep(0.05)
            time.sleep(rng.uniform(100, LONGEST_LIFE_S) / self.speed)
            assert station.poll() is None, log.read_text()
        finally:
            station.kill()
            station.wait()
        life.started = {tower: datetime.fromisoformat(time) for tower, time in started}
        self.lives.append(life)
        self.logged.append(Counter(TRIGGERED.findall(log.read_text())))
        self.report.counts["kills of the station"] += 1

    def script(self, tower_id, rng):
        quakes = (
            f"{{ at_s = {at_s}, pga_g = {rng.uniform(0.003, 0.03)}, strong_s = 2 }}"
            for at_s in range(20, 2 * LONGEST_LIFE_S, EVERY_S)
        )
        device = f"seed = {rng.getrandbits(32)}\nspeed = {self.speed}\ndamping_ratio = 0.08"
        text = demo_toml(tower_id, f"{device}\nearthquakes = [{', '.join(quakes)}]")
        return f"{text}\n[trigger]\npre_event_s = 5\npost_event_s = 5\n"

    def empty_the_spool(self, ids):
        calm = {tower_id: demo_toml(tower_id, "duration_s = 1") for tower_id in ids}
        last = self.station(self.folder / "station-last.log", calm)
        try:
            last.wait(1800)
        finally:
            last.kill()

    def audit(self):
        rows, problems = self.query(STORED), self.report.problems
        unmatched = {row["id"] for row in rows}
        for life, logged in zip(self.lives, self.logged, strict=True):
            for tower_id, text in life.files.items():
                count = logged[tower_id]
                due = _first_events(text, life.started[tower_id], count + 1)
                own = [row for row in rows if row["tower_id"] == tower_id]
                each = [[row for row in own if _is_of(row, event)] for event in due]
                # The log runs ahead of the spool: a kill may come before its last event is begun.
                last = count - (count > 0 and not each[count - 1])
                for number, (event, found) in enumerate(zip(due, each, strict=True), 1):
                    unmatched -= {row["id"] for row in found}
                    problems += self.faults_of(found, event, is_last=number >= last)
                    problems += [f"{tower_id} lost an event"] * (number < count and not found)
        problems += [f"event {event_id} was never triggered" for event_id in unmatched]
        problems += [f"doubled: {alert['message']}" for alert in self.query(DOUBLED_ALERTS)]
        stray = self.query("SELECT message FROM alerts WHERE kind = 'shaking' AND event_id IS NULL")
        problems += [f"no event for: {alert['message']}" for alert in stray]
        problems += [f"left: {path}" for path in self.folder.glob("station/spool/*/0*")]
        problems += ["the server failed"] * bool(self.link.counts["server errors"])
        self.report.counts["events stored"] = len(rows)

    def faults_of(self, found, event, *, is_last):
        """The last event of a life may be cut off, or not yet written."""
        name = f"{event.opening.tower.id} at {event.opening.trigger_time:%T}"
        if len(found) != 1:
            return [f"{name} is stored {len(found)} times"] * bool(found or not is_last)
        data, is_cut = samples_of(found[0]), found[0]["flaws"] == ["cut_off"]
        due = event.record.data[:, : data.shape[1]] if is_cut and is_last else event.record.data
        self.report.counts["cut off by a kill" if is_cut else "whole"] += 1
        return [] if np.array_equal(data, due) else [f"{name} has other samples"]


def _first_events(text, started, count):
    """Two earthquakes may make one event, so their number does not tell how long it takes."""
    for quakes in range(count, count + 20, 3):
        if len(due := due_events(text, started, 20 + EVERY_S * quakes)) >= count:
            break
    return due[:count]


def _is_of(row, event):
    """The log gives a start to the millisecond."""
    return abs((row["trigger_time"] - event.opening.trigger_time).total_seconds()) < 0.002


if __name__ == "__main__":
    main(StationRun, events=1000, towers=8, speed=30.0)
