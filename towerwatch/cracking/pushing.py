"""A slow push on the top of the cracking tower, out and back."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from towerwatch.core.arrays import ramp
from towerwatch.core.errors import InputError
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.result import Pushover
from towerwatch.tower import Tower

USUAL_DRIFT = 0.0075
LEG_PERIODS = 12.0  # for each leg of the path
LEG_SAMPLES, KEPT_EVERY = 600, 10
DRAG = 2.0  # times the first circular frequency


def pushover(
    tower: Tower, direction: str = "x", turns_m: Sequence[float] | None = None
) -> Pushover:
    """The top goes to each of `turns_m` in turn: by default to a drift of 0.75 %, and back."""
    return push(CrackingBeam(tower, direction), tower.id, turns_m)


def push(beam: CrackingBeam, tower_id: str, turns_m: Sequence[float] | None = None) -> Pushover:
    turns_m = (USUAL_DRIFT * np.ptp(beam.fibres.nodes_m), 0.0) if turns_m is None else turns_m
    if not 0 < max(map(abs, turns_m), default=0) < beam.body.falls_m:
        raise InputError(f"push it by more than 0 and less than its width, {beam.body.falls_m:g} m")
    bent = beam.bent()
    leg = ramp(np.linspace(0, 1, LEG_SAMPLES + 1)[1:])
    path_m = np.concatenate([[0], *(a + (b - a) * leg for a, b in pairwise([0, *turns_m]))])
    rate_hz = LEG_SAMPLES * beam.frequency_hz / LEG_PERIODS
    cracks_at_m = beam.cracks_at_m()
    out = beam.push(path_m, rate_hz, DRAG * 2 * math.pi * beam.frequency_hz)
    # By Betti's theorem, this takes out the drag and inertia of a push that is not endlessly slow.
    forces_n = out.forces_n @ (bent[:, 0] / bent[-1, 0])
    kept = slice(KEPT_EVERY - 1, None, KEPT_EVERY)
    return Pushover.model_validate(
        {
            "tower_id": tower_id,
            "direction": beam.direction,
            "frequency_hz": beam.frequency_hz,
            "stiffness_n_m": 1 / bent[-1, 0],
            "cracks_at_m": cracks_at_m,
            "strength_n": np.abs(forces_n).max(),
            "collapsed": beam.has_fallen,
            "displacements_m": [0, *out.sway_m[kept, -1].round(7)],
            "forces_n": [0, *forces_n[kept].round(1)],
            "levels": beam.levels(),
            "notes": beam.notes,
        }
    )
