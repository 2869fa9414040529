"""How long the analysis takes, and how long an event takes to become an alert in the API."""

import asyncio
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import httpx
import numpy as np

import towerwatch
from acquisition.devices.simulated import SimulatedTower
from acquisition.recorder import Event
from service.demo import demo_source
from service.roles import Role
from service.store import tokens, towers
from service.store.database import Database, with_database
from service.store.sink import DatabaseSink
from towerwatch.analysis import calibrated
from towerwatch.tower.simulation import Damage, Earthquake

TOWER, _ = demo_source()
ALERTS = 10


def simulated(seed: int, loss_pct: float = 0.0) -> towerwatch.Record:
    """70 s of the demo tower's seven channels at 100 Hz."""
    damage = (Damage(bottom_m=0, top_m=8.84, loss_pct=loss_pct),) if loss_pct else ()
    quake = Earthquake(at_s=10, pga_g=0.2 if loss_pct else 0.02, strong_s=20, damage=damage)
    script = {"seed": seed, "speed": 0, "duration_s": 70, "earthquakes": (quake,)}
    device = SimulatedTower(
        TOWER.model_copy(update={"device": TOWER.device.model_copy(update=script)})
    )
    data = np.hstack([block.data for block in device.blocks()])
    return towerwatch.Record(data, device.rate_hz, device.channels, start_time=datetime.now(UTC))


def timed(action: Callable[[], object], repeats: int) -> list[float]:
    action()
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - started)
    return seconds


def analysis_times() -> list[tuple[str, list[float], float]]:
    sound, damaged = [simulated(seed) for seed in range(8)], simulated(9, 20)
    baseline = towerwatch.learn_baseline(sound, TOWER)
    beamless = TOWER.model_copy(update={"segments": ()})
    velocities = partial(towerwatch.analyze, damaged, beamless, baseline)
    whole = partial(towerwatch.analyze, damaged, TOWER, baseline)
    calibration = partial(calibrated, towerwatch.Baseline(baseline.signatures), TOWER)
    return [
        ("Velocity analysis of 70 s x 7 channels", timed(velocities, 30), 0.1),
        ("The same with the inversion for stiffness", timed(whole, 30), 1),
        ("Calibration of three layers", timed(calibration, 5), 10),
    ]


async def alert_times(database: Database, folder: Path) -> list[float]:
    """From handing a closed event to the daemon's sink until a client sees its alert."""
    async with database.begin() as connection:
        await towers.register(connection, TOWER)
        _, token = await tokens.create(connection, Role.VIEWER)
    sink = DatabaseSink(database)
    storing = asyncio.create_task(sink.run())
    command = [sys.executable, "-m", "service"]
    start = partial(asyncio.create_subprocess_exec, *command, stderr=subprocess.PIPE)
    worker = await start("worker", "--data-dir", folder)
    server = await start("serve", "--port", "0", "--data-dir", folder)
    try:
        address = (await server.stderr.readline()).decode().split()[-1].removesuffix("/docs")
        headers = {"Authorization": f"Bearer {token}"}
        async with httpx.AsyncClient(base_url=address, headers=headers, trust_env=False) as api:
            for seed in range(8):
                sink.put(Event(TOWER.id, simulated(seed), datetime.now(UTC), "simulated"))
            for _ in range(8):
                await worker.stderr.readline()
            seconds = []
            for count in range(ALERTS):
                event = Event(TOWER.id, simulated(10 + count, 20), datetime.now(UTC), "simulated")
                started = time.perf_counter()
                sink.put(event)
                async with asyncio.timeout(60):
                    while len((await api.get("/api/v1/alerts")).json()["items"]) <= count:  # noqa: ASYNC110
                        await asyncio.sleep(0.02)
                seconds.append(time.perf_counter() - started)
            return seconds
    finally:
        storing.cancel()
        for process in (worker, server):
            process.terminate()
            await process.wait()


def report(name: str, seconds: list[float], target_s: float) -> None:
    median, worst = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"| {name} | {median:.0f} ms | {worst:.0f} ms | {1000 * target_s:.0f} ms |", flush=True)


def main() -> None:
    print("| What | Median | Slowest | Target |\n|---|---|---|---|")
    for row in analysis_times():
        report(*row)
    with tempfile.TemporaryDirectory() as folder:
        seconds = with_database(Path(folder), partial(alert_times, folder=Path(folder)))
    report("From the close of an event to its alert in the API", seconds, 3)


if __name__ == "__main__":
    main()
