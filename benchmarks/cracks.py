"""Verdicts on towers whose cracks open and close again."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks import motions
from benchmarks.cracking_tower import ELEMENTS, CrackingTower, Shaken
from towerwatch.core.status import DAMAGED

TUNED_ON = {
    "sciri": CrackingTower(),
    "weak top": CrackingTower(uncrackable_below=21),
    "three sensors": CrackingTower(sensors=(0, 16, 32)),
}
HELD_OUT = {
    "squat": CrackingTower(24, 8.5, 1.6, 3e9, 1900, 100e3, (0, 10, 21, 32), drag_per_s=1.2),
    "slender": CrackingTower(55, 7, 1.5, 4e9, 1850, 80e3, (0, 6, 13, 22, 32), drag_per_s=0.15),
    "noisy": CrackingTower(33, 6.2, 1.3, 3.5e9, 1800, 200e3, (0, 11, 22, 30), noise_m_s2=3e-3),
}
TOWERS = TUNED_ON | HELD_OUT
CRACKED_THROUGH = 0.95


def synthetic(rng: np.random.Generator, pga: float) -> np.ndarray:
    return np.pad(motions.SHORT(rng, pga), (10 * motions.RATE_HZ, 5 * motions.RATE_HZ))


def tally(tower: CrackingTower, shaken: Shaken, result: towerwatch.Result) -> Counter[str]:
    line, worst = result.lines[0], shaken.cracked.max()
    state = "uncracked" if worst == 0 else "through" if worst >= CRACKED_THROUGH else "partly"
    found = {"cases": True, state: True, f"{state} ok": result.status == "ok"}
    found[f"{state} flagged"] = result.status in DAMAGED
    reach = line.layers[-1].top_m / tower.height_m
    found["sway"] = abs(line.peak_sway_m / (reach * shaken.sway_m) - 1) < 0.1
    if (signs := line.demand.linearity).response == "cracking" and shaken.onset_s:
        found |= {"signs": True, "timed": abs(signs.onset_s - shaken.onset_s) < 3}
        if signs.place_m:
            low, high = (round(at_m / tower.height_m * ELEMENTS) for at_m in signs.place_m)
            found |= {"placed": True, "right": shaken.cracked[low:high].max() > 0.8 * worst}
    return Counter(name for name in found if found[name])


def score(tower: CrackingTower, motion: motions.Motion, cases: int, show: bool) -> Counter[str]:
    rng, described, counts = np.random.default_rng(1), tower.tower, Counter[str]()
    weak = (tower.shake(motion(rng, rng.uniform(0.004, 0.012)), rng).record for _ in range(4))
    baseline = towerwatch.learn_baseline(weak, described)
    for number, pga in enumerate(np.geomspace(0.02, 0.4, cases)):
        shaken = tower.shake(motion(rng, pga), rng, recovery=(1.0, 0.95)[number % 2])
        result = towerwatch.analyze(shaken.record, described, baseline).result
        counts += tally(tower, shaken, result)
        if show:
            truth = f"{1000 * shaken.sway_m:.0f} mm, cracked {shaken.cracked.max():.2f}"
            print(f"{pga:.3f} g, {truth} from {shaken.onset_s} s: {result.summary}")
    return counts


def row(counts: Counter[str]) -> dict[str, str]:
    shares = {
        "Uncracked, and ok": ("uncracked ok", "uncracked"),
        "False alerts": ("uncracked flagged", "uncracked"),
        "Cracked through, and flagged": ("through flagged", "through"),
        "False ok": ("through ok", "through"),
        "Partly cracked, and flagged": ("partly flagged", "partly"),
        "Sway within 10 %": ("sway", "cases"),
        "Onset within 3 s": ("timed", "signs"),
        "Named layer is right": ("right", "placed"),
    }
    return {name: f"{counts[part]} of {counts[whole]}" for name, (part, whole) in shares.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--towers", nargs="+", choices=TOWERS, default=list(TOWERS))
    parser.add_argument("--cases", type=int, default=14, help="for each kind of motion")
    parser.add_argument("--recorded", nargs="+", type=Path, default=[], metavar="AT2")
    parser.add_argument("--show", action="store_true", help="print each case")
    options = parser.parse_args()
    kinds = [synthetic, *([motions.recorded(options.recorded)] if options.recorded else [])]
    names = ["Tower", "Held out", *row(Counter())]
    print(f"| {' | '.join(names)} |\n{'|---' * len(names)}|")
    for name in options.towers:
        each = (score(TOWERS[name], motion, options.cases, options.show) for motion in kinds)
        cells = name, "yes" if name in HELD_OUT else "no", *row(sum(each, Counter())).values()
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
