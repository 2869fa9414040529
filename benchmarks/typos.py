"""Each number of a tower file in turn, wrong by a power of ten, on a tower that has lost 20 %."""

import copy
import sys
from collections import Counter

import numpy as np

import towerwatch
from benchmarks import motions, towers
from benchmarks.support import as_toml
from towerwatch.tower import parse_tower

FACTORS = (10, 100, 1000, 0.1, 0.01, 0.001)
SETTINGS = {
    "analysis": {
        "band_hz": [0.3, 15.0],
        "warning_drop_pct": 1.5,
        "alarm_drop_pct": 5.0,
        "warning_loss_pct": 3.0,
        "alarm_loss_pct": 10.0,
        "max_leeway": 2.0,
        "drift_limit_pct": 1.0,
        "harmless_tension_ratio": 0.2,
        "harmless_drift_pct": 0.02,
        "max_misfit_pct": 15.0,
        "baseline_max_pga_g": 0.05,
        "max_local_rms_m_s2": 0.25,
    }
}


def mistyped(document, places=()):
    """Each number's place, a factor, and the document with that one number changed."""
    entry = document
    for step in places:
        entry = entry[step]
    if isinstance(entry, dict | list):
        for step in entry if isinstance(entry, dict) else range(len(entry)):
            yield from mistyped(document, (*places, step))
    elif isinstance(entry, float | int) and entry:
        for factor in FACTORS:
            changed = owner = copy.deepcopy(document)
            for step in places[:-1]:
                owner = owner[step]
            owner[places[-1]] = entry * factor
            yield places, factor, changed


def outcomes(document, sound, damaged):
    """With a baseline that was learnt under the same mistake, and with none."""
    try:
        tower = parse_tower(as_toml(towerwatch.Tower.model_validate(document)))
        baseline = towerwatch.learn_baseline(sound, tower)
        return [
            towerwatch.analyze(record, tower, known).result.status
            for record, known in zip(damaged, (baseline, baseline, None), strict=True)
        ]
    except ValueError:
        return ["refused"] * len(damaged)


def main(name="roofless", part=0, parts=1):
    solid, rng = towers.TOWERS[name](), np.random.default_rng(3)
    described = towers.described(solid)
    described = described.model_copy(update={"channels": described.accelerometers})
    whole = described.model_dump(exclude_unset=True, mode="json")

    def shaken(pga_g, layer=None):
        losses = tuple(0.2 * (n == layer) for n in range(len(solid.intact)))
        return towers.shaken(solid, motions.LONG(rng, pga_g), losses, rng)

    sound = [shaken(0.01), shaken(0.02)]
    print("| Tower file | Cases | Refused | Flagged | Cannot tell | ok |\n" + "|---" * 6 + "|")
    for label, document in (
        ("Sensors alone", {k: v for k, v in whole.items() if k != "segments"} | SETTINGS),
        ("With segments", whole | SETTINGS),
    ):
        counts = Counter()
        for number, (places, factor, wrong) in enumerate(mistyped(document)):
            if number % int(parts) == int(part):
                damaged = [shaken(pga_g, number % 2) for pga_g in (0.003, 0.05, 0.05)]
                counts.update(found := outcomes(wrong, sound, damaged))
                if "ok" in found:
                    print(f"{label}: {places} times {factor:g}: {found}", file=sys.stderr)
        flagged = counts["warning"] + counts["alarm"]
        cells = counts.total(), counts["refused"], flagged, counts["inconclusive"], counts["ok"]
        print(f"| {label} | {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
