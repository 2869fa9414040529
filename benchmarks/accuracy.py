"""Verdicts on solid finite-element towers whose damage is known."""

import argparse
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks import motions
from benchmarks.solid_tower import SolidTower
from benchmarks.towers import TOWERS, described, learnt, shaken
from towerwatch.core.status import DAMAGED

LOSSES = (0.05, 0.10, 0.20)


def trial(solid: SolidTower, motion: motions.Motion, healthy: int, seed: int) -> dict[str, str]:
    """Earthquakes that do no damage, then one for each loss in each layer and in any footing."""
    rng, tower, parts = np.random.default_rng(seed), described(solid), len(solid.intact)
    baseline = learnt(solid, motion, rng)
    states = [solid.intact] * healthy
    states += [tuple(loss * np.eye(parts)[hit]) for hit in range(parts) for loss in LOSSES]
    results = []
    for state in states:
        pga = rng.uniform(0.1, 0.2) if any(state) else 0.2 * 20 ** -rng.uniform()
        record = shaken(solid, motion(rng, pga), state, rng)
        results.append(towerwatch.analyze(record, tower, baseline).result)
    return score(results, 100 * np.array(states)[:, : len(solid.walls)])


def score(results: list[towerwatch.Result], losses_pct: np.ndarray) -> dict[str, str]:
    """Against the true loss in each layer. A softer footing is no damage to the masonry."""

    def column(field: str, kind: type = float) -> np.ndarray:
        return np.array(
            [[getattr(layer, field) for layer in r.lines[0].layers] for r in results], kind
        )

    def share(hits: np.ndarray, among: np.ndarray) -> str:
        return f"{(hits & among).sum()} of {among.sum()}"

    status, damaged = np.array([r.status for r in results]), losses_pct.any(axis=1)
    alerted = np.isin(status, DAMAGED)
    located = (np.isin(column("status", str), DAMAGED) == (losses_pct > 0)).all(axis=1)
    error = np.abs(column("stiffness_loss_pct") - losses_pct)
    quantified = (error <= np.maximum(1, 0.1 * losses_pct.max(axis=1, keepdims=True))).all(axis=1)
    return {
        "False alerts": share(alerted, ~damaged),
        "Inconclusive": share(status == "inconclusive", np.ones_like(damaged)),
        "False ok": share(status == "ok", damaged),
        "Located": share(located, damaged),
        "Quantified": share(quantified, damaged),
        "Within 2 sigma": f"{np.mean(error <= 2 * column('stiffness_loss_sigma_pct')):.2f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--towers", nargs="+", choices=TOWERS, default=list(TOWERS))
    parser.add_argument("--healthy", type=int, default=40, help="earthquakes without damage")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--recorded", nargs="+", type=Path, metavar="AT2", help="PEER records")
    options = parser.parse_args()
    kinds = {"long": motions.LONG, "short": motions.SHORT}
    if options.recorded:
        kinds["recorded"] = motions.recorded(options.recorded)
    has_heading = False
    for name in options.towers:
        solid = TOWERS[name]()
        for kind, motion in kinds.items():
            row = {"Tower": name, "Shaking": kind} | trial(
                solid, motion, options.healthy, options.seed
            )
            if not has_heading:
                print(f"| {' | '.join(row)} |\n{'|---' * len(row)}|")
                has_heading = True
            print(f"| {' | '.join(row.values())} |", flush=True)


if __name__ == "__main__":
    main()
