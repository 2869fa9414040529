"""How long the analysis takes."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import towerwatch
from benchmarks.support import demo_tower, shaken
from towerwatch.verdict.analysis import calibrated

TOWER = demo_tower()


def timed(action: Callable[[], object], repeats: int) -> list[float]:
    action()
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - started)
    return seconds


def analysis_times() -> list[tuple[str, list[float], float]]:
    sound, damaged = [shaken(seed) for seed in range(8)], shaken(9, 20)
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


def report(name: str, seconds: list[float], target_s: float) -> None:
    median, worst = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"| {name} | {median:.0f} ms | {worst:.0f} ms | {1000 * target_s:.0f} ms |", flush=True)


def main() -> None:
    print("| What | Median | Slowest | Target |\n|---|---|---|---|")
    for row in analysis_times():
        report(*row)


if __name__ == "__main__":
    main()
