"""Where a tower's records contradict its description: heights, units and the first frequency."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from towerwatch.collapse.amplification import beam_mode
from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.core.sighting import Sighting
from towerwatch.core.units import IMPOSSIBLE_G, STANDARD_GRAVITY_M_S2
from towerwatch.signals.intensity import peak_acceleration
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.ratios import Ratio, Ratios
from towerwatch.signals.result import ChannelFault
from towerwatch.tower import Line, Tower
from towerwatch.tower.plausibility import flaws_of
from towerwatch.verdict.wording import flawed
from towerwatch.waves.recipe import find_fundamental

# Set by judgement; `benchmarks.typos` checks that no mistyped number hides damage.
FAR = 2.7  # in frequency, and so about 7 in stiffness
# The first frequency times the height is a quarter of a wave's speed, in m/s. A shake table's
# frame has 10, and masonry towers and buildings have 30 to 150.
FREQUENCY_BY_HEIGHT = (4.0, 250.0)
OVER_TOP = 1.05  # of the top's sway in the first mode: no sensor below half its height has more
NEAR_BASE = 0.15  # of the height
RIGID_BAND, RIGID_SIZES, RIGID_LIKENESS = (0.15, 0.45), (0.8, 1.7), 0.8
RESONANCE_BAND, RESONANCE_GAIN = (0.9, 1.1), 3.0
FAINTEST_M_S2 = 1e-7  # the ground is never this still
# What gravity reads as, in m/s2, through a wrong unit.
GRAVITY_AS = {1.0: "g", STANDARD_GRAVITY_M_S2**2: "m/s2", 100 * STANDARD_GRAVITY_M_S2: "cm/s2"}


class Mismatch(Document):
    kind: Literal["description", "upside_down", "heights", "unit", "frequency"]
    message: str


def mismatches_in(
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    tower: Tower,
    faults: Sequence[ChannelFault] = (),
) -> list[Mismatch]:
    """In an earthquake's record, and in the description by itself."""
    found = [Mismatch(kind="description", message=flawed(f)) for f in flaws_of(tower)]
    faulty = {fault.channel for fault in faults if fault.fault in ("dead", "gain", "timing")}
    sound = {n: c.samples for n, c in checked.items() if not (c.is_dead or n in faulty)}
    found += wrong_units(sound, tower)
    for line in tower.wave_lines:
        if line.names[0] in sound and line.names[-1] in sound:
            line = replace(line, channels=tuple(c for c in line.channels if c.name in sound))
            found += _of_line(np.array([sound[name] for name in line.names]), rate_hz, tower, line)
    return _one_of_each(found)


def mismatches_of(seen: Sighting, tower: Tower) -> list[Mismatch]:
    """In the modes of an ambient record. Its lowest is taken for the tower's first."""
    if not seen.modes:
        return []
    found, lowest = list[Mismatch](), min(seen.modes, key=lambda mode: mode.frequency_hz)
    sway = {name: abs(own or 0) for name, own in zip(seen.channels, lowest.shape, strict=True)}
    lines = sorted(tower.wave_lines, key=lambda own: -max(sway.get(n, 0) for n in own.names))
    for line in lines[:1]:
        known = [sway[name] for name in line.names if name in sway]
        if len(known) > 1 and known == sorted(known, reverse=True) and known[0] > 1.5 * known[-1]:
            found.append(_upside_down(line))
        found += _far_frequency(lowest.frequency_hz, tower, line)
    return found


def wrong_units(samples: Mapping[str, Floats], tower: Tower) -> Iterator[Mismatch]:
    peaks = {
        c.name: peak_acceleration(samples[c.name])
        for c in tower.accelerometers
        if c.name in samples
    }
    lowest = [peaks[c.name] for c in tower.ground_accelerometers if c.name in peaks]
    if (peak_g := max(lowest, default=0) / STANDARD_GRAVITY_M_S2) > IMPOSSIBLE_G:
        meant = "cm/s2 taken for g" if peak_g > 2 * IMPOSSIBLE_G else "m/s2 taken for g"
        told = f"a ground motion of {peak_g:.3g} g is not plausible"
        yield Mismatch(kind="unit", message=f"{told}; check the units, such as {meant}")
    elif peaks and 0 < max(peaks.values()) < FAINTEST_M_S2:
        told = f"a motion of only {max(peaks.values()):.2g} m/s2 is not plausible"
        yield Mismatch(kind="unit", message=f"{told}; check the units")
    for name in (c.name for c in tower.accelerometers if c.direction == "z" and c.name in samples):
        level = abs(float(np.median(samples[name])))
        for reading, unit in GRAVITY_AS.items():
            if abs(level / reading - 1) < 0.02:
                told = f"{name} reads gravity as {level:.4g} m/s2, so its unit is probably {unit}"
                yield Mismatch(kind="unit", message=told)


def _of_line(samples: Floats, rate_hz: float, tower: Tower, line: Line) -> Iterator[Mismatch]:
    ratios, heights_m = Ratios(samples, rate_hz), [own.height_m for own in line.channels]

    def ratio(row: int, to: int, band: tuple[float, float], hz: float) -> Ratio:
        return ratios.of(row, to, band[0] * hz, band[1] * hz)

    def first_hz(below: int, above: int) -> float | None:
        """Where one amplifies the other, if they move as one below that."""
        if (found_hz := find_fundamental(samples[below], samples[above], rate_hz)) is None:
            return None
        size, likeness = ratio(above, below, RIGID_BAND, found_hz)
        is_rigid = abs(likeness) > RIGID_LIKENESS and RIGID_SIZES[0] < size < RIGID_SIZES[1]
        resonates = ratio(above, below, RESONANCE_BAND, found_hz).size > RESONANCE_GAIN
        return found_hz if is_rigid and resonates else None

    if (found_hz := first_hz(0, -1)) is None:
        yield from [_upside_down(line)] if first_hz(-1, 0) else ()
        return
    for row in (n for n, m in enumerate(heights_m) if 2 * m <= heights_m[0] + heights_m[-1]):
        sway, gain = (ratio(row, -1, band, found_hz).size for band in (RESONANCE_BAND, RIGID_BAND))
        if sway > OVER_TOP * max(gain, 1):
            told = f"{line.names[row]} sways more than {line.names[-1]}, which is said to be far"
            yield Mismatch(kind="heights", message=f"{told} above it; check each height_m")
    if heights_m[0] - tower.base_m <= NEAR_BASE * (tower.top_m - tower.base_m):
        yield from _far_frequency(found_hz, tower, line)
    if (band_hz := tower.analysis.band_hz) and band_hz[1] < 2 * found_hz:
        told = f"its first frequency is {found_hz:.2g} Hz, so no wave can show below {band_hz[1]:g}"
        yield Mismatch(kind="frequency", message=f"{told} Hz; raise analysis.band_hz")


def _upside_down(line: Line) -> Mismatch:
    return Mismatch(
        kind="upside_down",
        message=(
            f"the heights of line {line.name} seem to be upside down: {line.names[0]} sways like "
            f"the top and {line.names[-1]} like the base; check each height_m"
        ),
    )


def _far_frequency(found_hz: float, tower: Tower, line: Line) -> Iterator[Mismatch]:
    """Neighbours may hold the tower to any height that the description names."""
    told, height_m = f"its first frequency is {found_hz:.2g} Hz", tower.top_m - tower.base_m
    if stated_hz := tower.first_mode.frequency_hz:
        if not 1 / FAR < found_hz / stated_hz < FAR:
            message = f"{told}, but first_mode.frequency_hz is {stated_hz:g}"
            yield Mismatch(kind="frequency", message=message)
        return
    if tower.segments:
        held_m = [own.top_m for own in tower.model.restraints] if tower.model else []
        held_m += [tower.first_mode.restrained_to_m or tower.base_m]
        free_hz, held_hz = (
            _described_hz(tower, line, at_m) for at_m in (tower.base_m, max(held_m))
        )
        if not free_hz / FAR < found_hz < held_hz * FAR:
            message = (
                f"{told}, but the segments give {free_hz:.2g} Hz; check their sizes and "
                "young_modulus_pa, or state first_mode.frequency_hz"
            )
            yield Mismatch(kind="frequency", message=message)
    elif not FREQUENCY_BY_HEIGHT[0] < found_hz * height_m < FREQUENCY_BY_HEIGHT[1]:
        message = f"{told}, which no tower {height_m:g} m high has; check each height_m"
        yield Mismatch(kind="frequency", message=message)


def _described_hz(tower: Tower, line: Line, held_to_m: float) -> float:
    settings = tower.first_mode.model_copy(update={"restrained_to_m": held_to_m})
    mode = beam_mode(tower.model_copy(update={"first_mode": settings}), line.direction)
    return mode.frequency_hz if mode else np.inf


def _one_of_each(found: Sequence[Mismatch]) -> list[Mismatch]:
    return [*{each.kind: each for each in reversed(found)}.values()][::-1]
