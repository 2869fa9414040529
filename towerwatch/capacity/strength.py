"""The shaking at which a tower first cracks, and at which it falls."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from towerwatch.capacity.oscillator import oscillator_of
from towerwatch.capacity.result import Strength, Threshold
from towerwatch.collapse.incremental import Each, IncrementalCurve
from towerwatch.collapse.limit import Kind
from towerwatch.collapse.sliding import Crack
from towerwatch.core.errors import InputError
from towerwatch.core.extras import require_models
from towerwatch.core.record import Record
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.shaking import shake
from towerwatch.signals import synthetic
from towerwatch.tower import Tower
from towerwatch.tower.mechanisms import Hysteresis

RECORDS = 5
TOP_G = 3.0
MOST_PEAK_ERROR = 0.25
ELASTIC_SHARE = 1e-3  # of a record: too weak to crack anything
SHAFT: tuple[Kind, ...] = ("diagonal crack", "vertical separation", "overturning")


def strength_of(tower: Tower, each: Each = map) -> Strength:
    """Under synthetic records that match its [code_spectrum]. It takes about a minute."""
    require_models("a tower's strength", "numba", "mujoco")
    spectrum = tower.code_spectrum or synthetic.USUAL_SPECTRUM
    records = synthetic.suite(spectrum, RECORDS)
    is_square = all(own.width_x_m == own.width_y_m for own in tower.segments)
    directions = "x" if is_square and not (tower.model and tower.model.openings) else "xy"
    cracks = min(
        (_threshold(list(each(partial(_cracks_g, tower, d), records)), d) for d in directions),
        key=_rank,
    )
    narrow = min(directions, key=tower.segments[0].width_m)
    kinds: list[Kind] = ["belfry piers", *SHAFT] if tower.belfry else [*SHAFT]
    falls = []
    for kind in kinds:
        climbs = each(
            partial(IncrementalCurve.of, Crack(tower, kind, narrow), TOP_G, None), records
        )
        falls.append(_threshold([own.reaching(1) for own in climbs], narrow, kind))
    notes = CrackingBeam(tower, cracks.direction).notes
    return Strength(
        tower_id=tower.id,
        spectrum=spectrum,
        records=RECORDS,
        tried_to_g=TOP_G,
        cracks=cracks,
        falls=min(falls, key=_rank),
        hysteresis=_oscillator(tower, cracks.direction, notes),
        notes=notes,
    )


def _cracks_g(tower: Tower, direction: str, record: Record) -> float:
    """Until it cracks it is linear, so one weak run says it."""
    beam, ground = CrackingBeam(tower, direction), ELASTIC_SHARE * record.data[0]
    run = shake(tower, {direction: ground}, record.rate_hz, {direction: beam})
    return run.result.pga_g / beam.cracking_ratio


def _threshold(
    levels_g: Sequence[float | None], direction: str, kind: Kind | None = None
) -> Threshold:
    known = np.sort([level_g or math.inf for level_g in levels_g])
    picked = {"least_g": known[0], "median_g": known[len(known) // 2], "most_g": known[-1]}
    values = {name: level_g if level_g <= TOP_G else None for name, level_g in picked.items()}
    return Threshold.model_validate(values | {"direction": direction, "mechanism": kind})


def _rank(threshold: Threshold) -> tuple[float, float]:
    return threshold.median_g or math.inf, threshold.least_g or math.inf


def _oscillator(tower: Tower, direction: str, notes: list[str]) -> Hysteresis | None:
    try:
        chain = oscillator_of(tower, direction)
    except InputError as error:
        notes.append(f"it has no oscillator, because {error}")
        return None
    if chain.worst_peak_error > MOST_PEAK_ERROR:
        notes.append("it has no oscillator, because none follows the cracking tower's peaks")
        return None
    return chain.identified.hysteresis
