"""How long it takes to learn a fortnight of hourly records, and to give each stage of a verdict."""

import resource
import sys
import time
from collections.abc import Iterator
from datetime import timedelta
from functools import partial

import numpy as np

import towerwatch
from benchmarks.field import STAGES
from benchmarks.field_sites import EPOCH, HOUR, TUNED_ON, YEAR
from benchmarks.speed import report, timed
from towerwatch import Record

SITE = TUNED_ON["sciri"]
RECORDS, SIMULATED = 14 * 24, 8


def hourly(simulated: list[Record]) -> Iterator[Record]:
    """A few records over and over, since each takes seconds to simulate."""
    for number in range(RECORDS):
        own, start = simulated[number % SIMULATED], YEAR - (RECORDS - number) * HOUR
        yield Record(own.data, own.rate_hz, own.channels, own.units, EPOCH + timedelta(0, start))


def main() -> None:
    tower, life = SITE.tower, SITE.life(np.random.default_rng(0))
    seconds = tower.ambient.duration_s
    simulated = [SITE.record(life, YEAR - 41 * n * HOUR, None, seconds) for n in range(SIMULATED)]
    started = time.perf_counter()
    fortnight = towerwatch.learn_baseline([], tower, ambient=hourly(simulated))
    taken_s = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"{RECORDS} records of {seconds:.0f} s take {taken_s:.0f} s and {peak_mb:.0f} MB.")
    print("The targets are 120 s and 1000 MB.\n")

    year = towerwatch.learn_baseline(map(SITE.harmless, range(8)), tower, fortnight)
    trials = [SITE.trial(number) for number in (1, 8, 12)]
    print("| What | Median | Slowest | Target |\n|---|---|---|---|")
    for name, baseline in (("no earthquake", fortnight), ("eight earthquakes", year)):
        for stage, given in STAGES.items():
            times_s = []
            for trial in trials:
                judge = partial(towerwatch.analyze, trial.event, tower, baseline)
                times_s += timed(partial(judge, before=trial.before, after=trial.after[:given]), 3)
            report(f"{stage.capitalize()}, with {name} learnt", times_s, 2)


if __name__ == "__main__":
    main()
