"""Drives a tower's mechanisms and its hysteresis with one record."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from towerwatch.collapse.amplification import solid_modes
from towerwatch.collapse.bouc_wen import swing
from towerwatch.collapse.limit import limit_analysis
from towerwatch.collapse.motions import MOST_G, Motion, Shaken
from towerwatch.collapse.parts import RockingPart, is_assessable, parts_of
from towerwatch.collapse.result import (
    MILDEST_FIRST,
    Assessment,
    Curve,
    HysteresisResponse,
    MechanismResponse,
    State,
)
from towerwatch.collapse.rocking import rock
from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError, require_type
from towerwatch.core.record import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.solid.result import ModelModes
from towerwatch.tower import Tower

# Rocking is sensitive, so the record is also run a little stronger, weaker, faster and slower. The
# steps are set by judgement.
SCALES = (0.9, 0.95, 1.0, 1.05, 1.1)
PACES = (0.95, 1.0, 1.05)
CURVE_POINTS, LOOP_POINTS = 500, 1500
MOST_NAMED = 3
TOLD: dict[State, str] = {
    "fallen": "fell",
    "may have fallen": "may have fallen",
    "rocked": "rocked",
    "lifted": "barely lifted",
}


def assess(
    record: Record,
    tower: Tower,
    *,
    pga_g: float | None = None,
    ambient_hz: Mapping[str, float] | None = None,
    model: ModelModes | None = None,
    doubt: str | None = None,
    is_from_tower: bool = False,
) -> Assessment:
    """Predict what the shaking in `record` did to the parts that no sensor sits on.

    A record of one channel is the ground's motion, unless it `is_from_tower`.
    `pga_g` scales the record, unfiltered.
    `ambient_hz` is the first frequency along x and y, for when the record does not show it.
    `model` is an updated one, in place of the tower file's.
    `doubt` is a reason to think that some of the shaking went unrecorded.

    Rocking follows Mehrotra and others. The oscillator is that of Betti and others (2015).
    """
    require_type(record, Record, "read")
    require_type(tower, Tower, "load_tower")
    if not is_assessable(tower):
        raise InputError(f"tower {tower.id!r} has no [[mechanisms]], [hysteresis] or [[segments]]")
    notes: list[str] = []
    if model is None and (tower.mechanisms or tower.belfry):
        model = solid_modes(tower, notes)
    shaken = replace(
        Shaken.of(record, tower, is_from_tower=is_from_tower),
        ambient_hz=ambient_hz or {},
        solid=model,
    )
    shaken = shaken if pga_g is None else shaken.scaled_to(pga_g)
    if (shaken.pga_g or 0) > 1.001 * MOST_G:
        raise InputError(f"the ground's peak would be {shaken.pga_g:.3g} g; is the unit right?")
    capacities = limit_analysis(tower)
    own = [_respond(part, shaken, doubt) for part in parts_of(tower)]
    limits = [_respond(capacity.part, shaken, doubt) for capacity in capacities]
    # A direction that has no sensors at all is told in a note, not as a doubt after every tremor.
    watched = "xy" if shaken.is_single else {channel.direction for channel in tower.accelerometers}
    counted = own + [r for r, c in zip(limits, capacities, strict=True) if c.direction in watched]
    hysteresis = _hysteresis(shaken)
    states: list[State] = [own.state for own in counted] or ["at rest" if hysteresis else "unknown"]
    notes += [
        f"no sensor measures sway along {d}, so that is not assessed"
        for d in "xy"
        if d not in watched
    ]
    notes += [f"sensor {name} is not used, since it {why}" for name, why in shaken.refused.items()]
    if tower.hysteresis and not hysteresis:
        notes.append("no sensor on the ground worked, so the hysteresis is not known")
    return Assessment(
        state=max(states, key=MILDEST_FIRST.index),
        summary=_summary(counted, hysteresis),
        tower_id=tower.id,
        pga_g=shaken.pga_g,
        mechanisms=own,
        limit_analysis=capacities,
        limit_mechanisms=limits,
        hysteresis=hysteresis,
        notes=notes,
    )


def _respond(part: RockingPart, shaken: Shaken, doubt: str | None) -> MechanismResponse:
    about = MechanismResponse(
        name=part.name, height_m=part.height_m, block=part.block, state="unknown"
    )
    found = {heading: shaken.along(heading, part.height_m) for heading in part.headings_deg}
    motions = {heading: own for heading, own in found.items() if isinstance(own, Motion)}
    if not motions:
        return about.model_copy(update={"reason": found[part.headings_deg[0]]})
    block, rate_hz = part.block, shaken.rate_hz
    runs = {h: rock(block, own.samples, rate_hz, keeps_history=True) for h, own in motions.items()}
    heading = max(runs, key=lambda h: (runs[h].peak_ratio, np.abs(motions[h].samples).max()))
    run, motion = runs[heading], motions[heading]
    signs = (1, -1) if block.is_one_sided and (part.may_face_back or shaken.is_single) else (1,)
    varied = np.array(
        [
            [
                rock(block, own.samples, pace * rate_hz, scale=sign * scale).peak_ratio
                for pace, scale, sign in product(PACES, SCALES, signs)
            ]
            for own in motions.values()
        ]
    ).max(axis=0)
    failed = [
        own for h, own in found.items() if isinstance(own, str) and _is_watched(shaken.tower, h)
    ]
    doubts = [doubt, *(own.doubt for own in motions.values()), *failed]
    reason = next(filter(None, doubts), None)
    values = {
        "state": _state(run.peak_ratio, varied.max(), shaken.tower, is_in_doubt=bool(reason)),
        "reason": reason,
        "peak_rotation_ratio": run.peak_ratio,
        "overturned": run.overturned_s is not None,
        "ratio_range": (float(varied.min()), float(varied.max())),
        "overturned_share": float((varied >= 1).mean()),
        "onset_s": run.onset_s,
        "overturned_s": run.overturned_s,
        "heading_deg": heading,
        "input": motion.origin,
        "input_peak_g": float(np.abs(motion.samples).max()) / STANDARD_GRAVITY_M_S2,
        "ratios": _curve(run.ratios, rate_hz) if run.peak_ratio else None,
    }
    return about.model_copy(update=values)


def _is_watched(tower: Tower, heading_deg: float) -> bool:
    nearest = "x" if abs(math.cos(math.radians(heading_deg))) > 0.7 else "y"
    return any(channel.direction == nearest for channel in tower.accelerometers)


def _state(ratio: float, largest: float, tower: Tower, *, is_in_doubt: bool) -> State:
    if largest >= 1:
        return "fallen" if ratio >= 1 else "may have fallen"
    if largest >= tower.analysis.warning_rotation_ratio:
        return "rocked"
    return "unknown" if is_in_doubt else "lifted" if largest else "at rest"


def _hysteresis(shaken: Shaken) -> HysteresisResponse | None:
    """Along the direction in which it swings furthest."""
    tower, model = shaken.tower, shaken.tower.hysteresis
    grounds = {d: shaken.ground(d) for d in ("x" if shaken.is_single else "xy")}
    if model is None or not any(grounds.values()):
        return None
    swings = {d: swing(model, own.samples, shaken.rate_hz) for d, own in grounds.items() if own}
    direction, own = max(swings.items(), key=lambda pair: pair[1].peak_m)
    height_m = tower.top_m - tower.base_m
    peak_at = int(np.abs(own.displacements_m).argmax())
    every = math.ceil(shaken.rate_hz / model.frequency_hz / 30)
    around = slice(max(peak_at - every * LOOP_POINTS // 2, peak_at % every), None, every)
    loop = np.array([own.displacements_m[around].round(7), own.forces_n[around].round(1)])
    return HysteresisResponse(
        direction=direction,
        peak_displacement_m=own.peak_m,
        residual_displacement_m=own.residual_m,
        peak_drift_pct=100 * own.peak_m / height_m if height_m > 0 else None,
        residual_drift_pct=100 * own.residual_m / height_m if height_m > 0 else None,
        ductility=own.peak_m / model.yield_m if model.yield_m else None,
        dissipated_energy_j=own.hysteretic_energy_j,
        viscous_energy_j=own.viscous_energy_j,
        displacements_m=_curve(own.displacements_m, shaken.rate_hz),
        loop=loop.T[:LOOP_POINTS].tolist(),
    )


def _curve(values: Floats, rate_hz: float) -> Curve:
    size = math.ceil(len(values) / CURVE_POINTS)
    blocks = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    largest = blocks[np.arange(len(blocks)), np.nan_to_num(np.abs(blocks), nan=-1).argmax(axis=1)]
    listed = [None if math.isnan(value) else float(f"{value:.4g}") for value in largest]
    return Curve(step_s=size / rate_hz, values=listed)


def _summary(responses: Sequence[MechanismResponse], hysteresis: HysteresisResponse | None) -> str:
    def rank(response: MechanismResponse) -> tuple[int, float]:
        return MILDEST_FIRST.index(response.state), (response.ratio_range or (0, 0))[1]

    ranked = sorted(responses, key=rank, reverse=True)
    moved = [response for response in ranked if response.state in TOLD]
    told = [_told(response) for response in moved[:MOST_NAMED]]
    told += [f"{len(moved) - MOST_NAMED} more moved less"] * (len(moved) > MOST_NAMED)
    unknown = next((response for response in ranked if response.state == "unknown"), None)
    if responses and not moved and not unknown:
        told.append("no mechanism began to rock")
    if hysteresis and not responses:
        told.append(f"the tower swayed by {1000 * hysteresis.peak_displacement_m:.3g} mm")
    sentences = [f"Predicted, not measured: {'; '.join(told)}."] if told else []
    sentences += [f"Cannot tell for {unknown.name}, because {unknown.reason}."] if unknown else []
    return " ".join(sentences) or "Cannot tell, because no sensor on the ground worked."


def _told(response: MechanismResponse) -> str:
    assert response.ratio_range is not None
    text, (low, high) = f"{response.name} {TOLD[response.state]}", response.ratio_range
    if response.state == "rocked":
        return f"{text}, by {100 * low:.0f} to {100 * high:.0f} % of what would topple it"
    share = response.overturned_share
    return f"{text} (in {100 * share:.0f} % of slightly varied runs)" if share else text
