"""Solid towers, their tower files, and the records that their sensors would make."""

from collections.abc import Callable

import numpy as np

import towerwatch
from benchmarks import motions
from benchmarks.solid_tower import SolidTower

NOISE_STRAIN = 2e-8
VERTICAL_SHARE = 0.5


def _sciri(footing: float | None = None) -> SolidTower:
    return SolidTower(
        (0, 8.84, 25.93, 41.6), 7.27, 7.52, (2.1, 1.68, 1.68), 5.77e9, 2200,
        damping=0.05, windows=((9, 11.5), (17, 19), (30, 32)), footing=footing,
    )  # fmt: skip


TOWERS: dict[str, Callable[[], SolidTower]] = {
    "sciri": _sciri,
    "sciri-on-soil": lambda: _sciri(footing=6e11),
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
    "five-layer": lambda: SolidTower(
        (0, 9, 19, 28, 38, 48), 7.5, 7, (1.9, 1.9, 1.5, 1.5, 1.2), 4e9, 2000,
        damping=0.025, windows=((13, 15), (41, 44)),
    ),
    "roofless": lambda: SolidTower(
        (0, 10, 20, 29), 6, 6.4, (1.5, 1.2, 1.2), 1.8e9, 1750, damping=0.04, roofed=False
    ),
}  # fmt: skip


def described(solid: SolidTower) -> towerwatch.Tower:
    """As its owner would describe it: no openings, no band, and a modulus that is 15 % off."""
    section = {"width_x_m": solid.width, "width_y_m": solid.depth, "density_kg_m3": solid.density}
    section["young_modulus_pa"] = 0.85 * solid.young
    segments = [
        section | {"bottom_m": low, "top_m": high, "wall_m": wall}
        for low, high, wall in zip(solid.levels, solid.levels[1:], solid.walls, strict=False)
    ]
    channels = [
        {"name": f"{kind[0].upper()}{n}", "kind": kind, "direction": "x", "height_m": height}
        for kind, heights in (("acceleration", solid.levels), ("strain", solid.levels[:-1]))
        for n, height in enumerate(heights)
    ]
    for n, side in enumerate((1, -1) if solid.footing else ()):
        channels.append(
            {"name": f"V{n}", "direction": "z", "height_m": 0, "x_m": side * solid.width / 2}
        )
    return towerwatch.Tower.model_validate(
        {"id": "solid", "name": "Solid", "segments": segments, "channels": channels}
    )


def shaken(
    solid: SolidTower, ground: np.ndarray, losses: tuple[float, ...], rng: np.random.Generator
) -> towerwatch.Record:
    """The losses set in during the strong motion."""
    channels = described(solid).channels
    *response, lift = solid.shake(ground, motions.RATE_HZ, solid.intact, losses)
    if solid.footing:
        vertical = VERTICAL_SHARE * np.roll(ground, -motions.RATE_HZ)
        response += [vertical + lift, vertical - lift]
    noise = [NOISE_STRAIN if c.kind == "strain" else motions.NOISE_M_S2 for c in channels]
    data = response + np.array(noise)[:, None] * rng.standard_normal((len(channels), len(ground)))
    return towerwatch.Record(data, motions.RATE_HZ, [channel.name for channel in channels])


def learnt(
    solid: SolidTower, motion: motions.Motion, rng: np.random.Generator
) -> towerwatch.Baseline:
    """From eight small earthquakes."""
    small = [motion(rng, rng.uniform(0.005, 0.03)) for _ in range(8)]
    records = [shaken(solid, ground, solid.intact, rng) for ground in small]
    return towerwatch.learn_baseline(records, described(solid))
