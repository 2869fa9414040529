"""Verdicts on solid finite-element towers whose damage is known."""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks import motions
from benchmarks.solid_tower import SolidTower
from towerwatch.result import DAMAGED

BASELINE_EVENTS = 8
LOSSES = (0.05, 0.10, 0.20)
NOISE_STRAIN = 2e-8

TOWERS: dict[str, Callable[[], SolidTower]] = {
    "sciri": lambda: SolidTower(
        (0, 8.84, 25.93, 41.6), 7.27, 7.52, (2.1, 1.68, 1.68), 5.77e9, 2200,
        damping=0.05, windows=((9, 11.5), (17, 19), (30, 32)),
    ),
    "squat": lambda: SolidTower(
        (0, 11, 24), 6.5, 6, (1.4, 1.0), 2.2e9, 1800, damping=0.03, windows=((18, 21),)
    ),
    "slender": lambda: SolidTower(
        (0, 12, 22, 33), 5.5, 6, (1.3, 1.1, 0.9), 2.5e9, 1850, damping=0.015, windows=((26, 29),)
    ),
    "tall": lambda: SolidTower(
        (0, 14, 29, 45, 62), 8, 8, (2.0, 1.7, 1.4, 1.1), 3e9, 1900,
        damping=0.02, windows=((20, 22), (50, 54)),
    ),
}  # fmt: skip


def described(solid: SolidTower) -> towerwatch.Tower:
    """As its owner would describe it: no openings, no band, and a modulus that is 15 % off."""
    section = {"width_x_m": solid.width, "width_y_m": solid.depth, "density_kg_m3": solid.density}
    segments = [
        section
        | {"bottom_m": low, "top_m": high, "wall_m": wall, "young_modulus_pa": 0.85 * solid.young}
        for low, high, wall in zip(solid.levels, solid.levels[1:], solid.walls, strict=False)
    ]
    channels = [
        {"name": f"{kind[0].upper()}{n}", "kind": kind, "direction": "x", "height_m": height}
        for kind, heights in (("acceleration", solid.levels), ("strain", solid.levels[:-1]))
        for n, height in enumerate(heights)
    ]
    return towerwatch.Tower.model_validate(
        {"id": "solid", "name": "Solid", "segments": segments, "channels": channels}
    )


def shaken(
    solid: SolidTower, ground: np.ndarray, losses: tuple[float, ...], rng: np.random.Generator
) -> towerwatch.Record:
    channels = described(solid).channels
    response = solid.shake(ground, motions.RATE_HZ, (0.0,) * len(losses), losses)
    noise = [NOISE_STRAIN if c.kind == "strain" else motions.NOISE_M_S2 for c in channels]
    response += np.array(noise)[:, None] * rng.standard_normal(response.shape)
    return towerwatch.Record(response, motions.RATE_HZ, [channel.name for channel in channels])


def trial(solid: SolidTower, motion: motions.Motion, healthy: int, seed: int) -> dict[str, str]:
    """Small earthquakes for the baseline; then sound ones, and each loss in each layer."""
    rng, tower, layers = np.random.default_rng(seed), described(solid), len(solid.walls)
    intact = (0.0,) * layers
    small = (motion(rng, rng.uniform(0.005, 0.03)) for _ in range(BASELINE_EVENTS))
    baseline = towerwatch.learn_baseline([shaken(solid, g, intact, rng) for g in small], tower)
    states = [intact] * healthy
    states += [
        tuple(loss * (n == hit) for n in range(layers)) for hit in range(layers) for loss in LOSSES
    ]
    results = []
    for state in states:
        pga = rng.uniform(0.1, 0.2) if any(state) else 0.2 * 20 ** -rng.uniform()
        record = shaken(solid, motion(rng, pga), state, rng)
        results.append(towerwatch.analyze(record, tower, baseline).result)
    return score(results, 100 * np.array(states))


def score(results: list[towerwatch.Result], losses_pct: np.ndarray) -> dict[str, str]:
    def column(field: str, kind: type = float) -> np.ndarray:
        return np.array(
            [[getattr(layer, field) for layer in r.lines[0].layers] for r in results], kind
        )

    def share(hits: np.ndarray, among: np.ndarray) -> str:
        return f"{(hits & among).sum()} of {among.sum()}"

    status, damaged = np.array([r.status for r in results]), losses_pct.any(axis=1)
    alerted = np.isin(status, DAMAGED)
    located = (np.isin(column("status", str), DAMAGED) == (losses_pct > 0)).all(axis=1)
    scatter = np.nanstd(column("velocity_drop_pct")[~damaged], axis=0).max()
    return {
        "False alerts": share(alerted, ~damaged),
        "Inconclusive": share(status == "inconclusive", np.ones_like(damaged)),
        "Detected": share(alerted, damaged),
        "False ok": share(status == "ok", damaged),
        "Located": share(located, damaged),
        "Velocity scatter": f"{scatter:.2f} %",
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
