"""The cracking tower under a ground motion, and what its sensors would have recorded."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.signal import resample_poly

from towerwatch.core.arrays import Floats
from towerwatch.core.record import Record
from towerwatch.core.units import SI_UNITS
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.fibres import Fibres
from towerwatch.cracking.result import Cracked, Sway
from towerwatch.cracking.stepping import Output
from towerwatch.tower import Channel, Tower

LEAST_RATE_HZ = 800.0  # closing cracks make fast waves, which must be filtered before they alias
TAIL_PERIODS, LONGEST_TAIL_S = 3.0, 30
ROCKED = (
    "it rocks as a whole, which this model follows only roughly, so it may fall; "
    "try the frictional model"
)
WINDOW = ("kaiser", 10.0)
THERMOMETER_DEGC = 15.0


@dataclass(frozen=True)
class Run:
    """`sways` is the top's along each direction, in metres. `record` is at the tower's sensors."""

    result: Cracked
    sways: Record
    record: Record


def shake(
    tower: Tower,
    grounds_m_s2: Mapping[str, Floats],
    rate_hz: float,
    beams: Mapping[str, CrackingBeam] | None = None,
) -> Run:
    """`grounds_m_s2` is by direction. `beams` that were shaken before keep their cracks."""
    factor = math.ceil(LEAST_RATE_HZ / rate_hz)
    beams = beams or {direction: CrackingBeam(tower, direction) for direction in grounds_m_s2}
    tail = round(TAIL_PERIODS * rate_hz / min(beam.frequency_hz for beam in beams.values()))
    outputs, sways = {}, []
    for direction, ground in grounds_m_s2.items():
        beam, before_hz = beams[direction], beams[direction].frequency_now_hz()
        fine = resample_poly(np.pad(ground, (0, tail)), factor, 1, window=WINDOW)
        outputs[direction] = out = _to_its_end(beam, fine, factor * rate_hz)
        values = {
            "direction": direction,
            "pga_g": np.abs(ground).max() / G,
            "peak_sway_m": np.abs(out.sway_m[:, -1]).max(),
            "collapsed_s": len(out.sway_m) / (factor * rate_hz) if beam.has_fallen else None,
            "frequency_before_hz": before_hz,
            "frequency_after_hz": None if beam.has_fallen else beam.frequency_now_hz(),
            "levels": beam.levels(),
            "energy": beam.energy(),
        }
        sways.append(Sway.model_validate(values))
    count = min(len(out.sway_m) for out in outputs.values())
    sensed = [_reading(own, beams, outputs, count) for own in tower.channels]
    offsets = np.array([[THERMOMETER_DEGC * (own.kind == "temperature")] for own in tower.channels])
    notes = [note for beam in beams.values() for note in beam.notes]
    notes += [
        ROCKED
        for own in sways
        if own.collapsed_s is None and own.peak_sway_m > beams[own.direction].rocks_at_m
    ]
    return Run(
        Cracked(
            tower_id=tower.id,
            pga_g=max(own.pga_g for own in sways),
            peak_sway_m=max(own.peak_sway_m for own in sways),
            collapsed=any(beam.has_fallen for beam in beams.values()),
            directions=sways,
            notes=[*dict.fromkeys(notes)],
        ),
        Record([out.sway_m[:count:factor, -1] for out in outputs.values()], rate_hz, [*outputs]),
        Record(
            resample_poly(sensed, 1, factor, axis=1, window=WINDOW) + offsets,
            rate_hz,
            [channel.name for channel in tower.channels],
            [SI_UNITS[channel.kind] for channel in tower.channels],
        ),
    )


def _to_its_end(beam: CrackingBeam, ground_m_s2: Floats, rate_hz: float) -> Output:
    """A tower that still rocks when the record ends may yet fall."""
    second = round(rate_hz)
    parts = [beam.shake(ground_m_s2, rate_hz)]
    for _ in range(LONGEST_TAIL_S):
        if beam.has_fallen or np.abs(parts[-1].sway_m[-second:, -1]).max() < beam.rocks_at_m:
            break
        parts.append(beam.shake(np.zeros(second), rate_hz))
    return Output(*map(np.concatenate, zip(*parts, strict=True)))


def _reading(
    channel: Channel, beams: Mapping[str, CrackingBeam], outputs: Mapping[str, Output], count: int
) -> Floats:
    """Zero for a sensor along a direction that is not shaken."""
    if channel.kind == "temperature" or (out := outputs.get(str(channel.direction))) is None:
        return np.zeros(count)
    fibres = beams[str(channel.direction)].fibres
    if channel.kind == "acceleration":
        return channel.polarity * acceleration_at(
            fibres, out.accelerations_m_s2[:count], channel.height_m
        )
    return channel.polarity * strain_at(fibres, out.strains[:count], channel.height_m)


def acceleration_at(fibres: Fibres, accelerations_m_s2: Floats, height_m: float) -> Floats:
    return accelerations_m_s2 @ fibres.shares_at(height_m)


def strain_at(fibres: Fibres, strains: Floats, height_m: float) -> Floats:
    """On the outer face, just above that height."""
    element = min(int(np.abs(fibres.nodes_m - height_m).argmin()), len(fibres.lengths_m) - 1)
    stretch, bend = strains[:, element].T
    return np.asarray(stretch - fibres.widths_m[0, element] / 2 * bend)
