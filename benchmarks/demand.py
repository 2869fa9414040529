"""What the demand adds to the time of an analysis."""

from collections.abc import Callable

import numpy as np

import towerwatch
from benchmarks.cracking_tower import CrackingTower
from benchmarks.cracks import synthetic
from benchmarks.field_example import SITE
from benchmarks.speed import report, timed
from towerwatch.demand.spectra import spectra_of
from towerwatch.verdict.analysis import _measure
from towerwatch.verdict.straining import strained_by


def all_of_it(record: towerwatch.Record, tower: towerwatch.Tower) -> Callable[[], object]:
    baseline, result = towerwatch.Baseline(), towerwatch.analyze(record, tower).result
    checked, _, measurements = _measure(record, tower, baseline)

    def measure() -> object:
        strained = strained_by(record, tower, checked, measurements, baseline)
        spectra = spectra_of(tower, checked, record.rate_hz, [1.2])
        return strained.joined(result, spectra, may_be_ok=True), strained.demand.displacements()

    return measure


def main() -> None:
    rng, cracking = np.random.default_rng(0), CrackingTower()
    cases = {
        "50 s of 4 sensors, on a tower that cracks": (
            cracking.shake(synthetic(rng, 0.3), rng).record,
            cracking.tower,
        ),
        "90 s of 8 sensors in two directions, at 0.1 g": (SITE.trial(17).event, SITE.tower),
    }
    print("| The demand of | Median | Slowest | Target |\n|---|---|---|---|")
    for name, case in cases.items():
        report(name, timed(all_of_it(*case), 30), 0.05)


if __name__ == "__main__":
    main()
