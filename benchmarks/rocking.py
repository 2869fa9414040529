"""Rocking beside solve_ivp, and Lendinara beside its paper. Give PEER records, or it makes some."""

import sys
import time
import warnings
from pathlib import Path

import numpy as np

import towerwatch
from benchmarks import by_scipy
from tests.support.shear_tower import ground_motion
from towerwatch.collapse.motions import Shaken
from towerwatch.collapse.parts import parts_of
from towerwatch.collapse.rocking import rock

EXAMPLES = Path(__file__).parents[1] / "examples"
LEVELS_G = np.linspace(0.02, 0.6, 30)
PAPER = [
    ("merlon a1", 0.1, "alone", 0.71),
    ("merlon a1", 0.1, "restrained", 0.30),
    ("merlon a1", 0.25, "alone", 1.00),
    ("merlon a1", 0.25, "restrained", 0.74),
    ("merlon a1", 0.25, "not amplified", 0.03),
    ("corner b1", 0.5, "alone", 0.56),
    ("corner b1", 0.5, "restrained", 0.09),
    ("corner b2", 0.5, "alone", 1.00),
    ("corner b2", 0.5, "restrained", 0.16),
]


def at_the_base(records, name, case):
    """The block, and its input under each record at 1 g."""
    tower = towerwatch.load_tower(
        EXAMPLES / f"lendinara{'-restrained' * (case == 'restrained')}.toml"
    )
    part = next(part for part in parts_of(tower) if part.name == name)
    height_m = 0 if case == "not amplified" else part.height_m
    shaken = [Shaken.of(record, tower).scaled_to(1) for record in records]
    return part.block, [(own.along(0, height_m).samples, own.rate_hz) for own in shaken]


def peak_ratios(records, name, pga_g, case):
    block, motions = at_the_base(records, name, case)
    return np.array([rock(block, *motion, scale=pga_g).peak_ratio for motion in motions])


def race(records):
    def inputs():
        each = [
            at_the_base(records, name, "alone") for name in ("merlon a1", "corner b1", "corner b2")
        ]
        return [
            (b, level * a, hz) for b, motions in each for a, hz in motions for level in LEVELS_G
        ]

    rock(*inputs()[0])
    started = time.perf_counter()
    runs = inputs()
    ours = np.array([rock(*run).peak_ratio for run in runs])
    own_s = time.perf_counter() - started
    print(f"{len(runs)} runs: {own_s:.2f} s, with their amplification", flush=True)
    started = time.perf_counter()
    peers = np.array([by_scipy.peak_ratio(*run, rtol=1e-6) for run in runs])
    peer_s = time.perf_counter() - started
    print(f"solve_ivp: {peer_s:.0f} s, or {peer_s / own_s:.0f} times as long")
    print(f"  {np.sum(np.abs(ours - peers) < 0.005)} peaks agree within 0.005")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    records = [towerwatch.read(path) for path in sys.argv[1:]]
    for name, pga_g, case, published in PAPER if records else ():
        ratios = peak_ratios(records, name, pga_g, case)
        print(
            f"{name} at {pga_g} g, {case}: median {np.median(ratios):.2f}, "
            f"{np.sum(ratios == 1)} of {len(ratios)} fall; the paper has {published:.2f}"
        )
    race(records[:15] or [towerwatch.Record([ground_motion(n)], 100, ["g"]) for n in range(15)])
