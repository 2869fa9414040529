"""Wind and bells: a day of them through the whole service, and small earthquakes under them."""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

import psycopg

import towerwatch
from benchmarks.commands import running
from benchmarks.live import wait_for
from benchmarks.support import demo_toml, demo_tower, simulated
from service.store.embedded import embedded_server

# A clock that strikes the quarters, peals every four hours, one of them at the tower's first mode,
# knocks, two squalls and a gale.
DAY = """
speed = 0
damping_ratio = 0.02
bells = [
    { at_s = 300, every_s = 900, duration_s = 30, swing_hz = 0.6, force_n = 8000 },
    { at_s = 1500, every_s = 14400, duration_s = 240 },
    { at_s = 4400, every_s = 28800, duration_s = 720, swing_hz = 0.4, force_n = 8000 },
]
knocks = [{ at_s = 777, every_s = 5000 }, { at_s = 500, every_s = 7000, height_m = 9 }]
storms = [
    { at_s = 2400, duration_s = 120, wind_m_s = 22 },
    { at_s = 6200, duration_s = 60, wind_m_s = 15 },
    { at_s = 30000, duration_s = 21600, wind_m_s = 32 },
]
"""
DISTURBANCES = {
    "calm": {},
    "wind of 15 m/s": {"wind_m_s": 15},
    "wind of 30 m/s": {"wind_m_s": 30},
    "bells": {"bells": [{"at_s": 0, "duration_s": 200}]},
    "bells at the first mode": {
        "bells": [{"at_s": 0, "duration_s": 200, "swing_hz": 0.41, "force_n": 10_000}]
    },
    "hammering in the coda": {"knocks": [{"at_s": 60, "every_s": 7, "force_n": 1e5}]},
}
PEAKS_G = (0.0005, 0.001, 0.003, 0.008, 0.02, 0.1)


def windy_day(folder: Path, hours: float, seed: int) -> dict[str, object]:
    """The events by cause, and all alerts and baseline members that came of them."""
    tower = folder / "tower.toml"
    tower.write_text(demo_toml("windy", f"seed = {seed}\nduration_s = {3600 * hours}{DAY}"))
    settled = """
        SELECT FROM daemons WHERE status @> '{"state": "finished", "waiting_events": 0}'
        AND NOT EXISTS (SELECT FROM events WHERE state <> 'analysed')
    """
    with embedded_server(folder) as url, running(folder, "run", tower, "--port", 0):
        wait_for(url, settled, 1)
        with psycopg.connect(url) as connection:
            causes = connection.execute("SELECT cause FROM events")
            return {
                "events": Counter(cause for (cause,) in causes),
                "alerts": connection.execute("SELECT message FROM alerts").fetchall(),
                "learnt": connection.execute("SELECT FROM baseline_members").rowcount,
            }


def earthquake(seed: int, pga_g: float, loss_pct: float = 0, **script: object) -> towerwatch.Record:
    damage = [{"bottom_m": 8.84, "top_m": 25.93, "loss_pct": loss_pct}] if loss_pct else []
    quake = {"at_s": 25, "pga_g": pga_g, "ground_hz": (2, 3, 5)[seed % 3], "damage": damage}
    return simulated(demo_tower(seed=seed, duration_s=100, earthquakes=[quake], **script))


def under_disturbance(seed: int) -> None:
    tower, seeds = demo_tower(), range(1000 * seed, 1000 * seed + 6)
    baseline = towerwatch.learn_baseline([earthquake(n, 0.015) for n in range(8)], tower)

    def statuses(loss_pct: float, script: dict) -> Counter:
        records = (earthquake(n, pga_g, loss_pct, **script) for n in seeds for pga_g in PEAKS_G)
        results = (towerwatch.analyze(record, tower, baseline).result for record in records)
        return Counter("weak" if own.is_only_harmless else own.status for own in results)

    print("| Disturbance | Sound: ok | weak | false alerts | Damaged: flagged | weak | false ok |")
    print("|---|---|---|---|---|---|---|")
    for name, script in DISTURBANCES.items():
        sound, damaged = statuses(0, script), statuses(15, script)
        flagged = [each["warning"] + each["alarm"] for each in (sound, damaged)]
        cells = f"{sound['ok']} of {sound.total()}", sound["weak"], flagged[0]
        cells += flagged[1], damaged["weak"], damaged["ok"]
        print(f"| {name} | {' | '.join(map(str, cells))} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print(windy_day(Path(folder), options.hours, options.seed), flush=True)
    under_disturbance(options.seed)


if __name__ == "__main__":
    main()
