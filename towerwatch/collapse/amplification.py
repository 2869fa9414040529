"""The motion at a height that has no sensor: the ground's, plus the tower's first mode."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Floats
from towerwatch.core.errors import InputError
from towerwatch.core.filters import recurrence
from towerwatch.solid.model import model_modes
from towerwatch.solid.result import ModelModes
from towerwatch.tower import Tower
from towerwatch.tower.structure import SHEAR_FACTOR

Source = Literal[
    "this record", "ambient records", "the tower file", "the solid model", "the segments"
]

STATIONS = 400
SOLID_MODES = 6

# When a record is trusted to show the first mode. Set by judgement.
MIN_AT_EFFECTIVE_HEIGHT = 0.1  # of its largest motion; less is no sway of the whole tower
MEASURABLE_HZ = (0.15, 12.0)
MIN_EXPLAINED = 0.6
MIN_SENSED_FACTOR = 0.3


@dataclass(frozen=True)
class FirstMode:
    """`factors` are u(h) / u(he) of Mehrotra and others, Eq. 11, at the `heights_m`."""

    frequency_hz: float
    damping_ratio: float
    heights_m: Floats
    factors: Floats
    effective_height_m: float
    effective_mass_kg: float | None
    source: Source

    def factor_at(self, height_m: float) -> float:
        """Above the shaft, the shape goes straight on."""
        slope = np.diff(self.factors[-2:])[0] / np.diff(self.heights_m[-2:])[0]
        beyond = slope * max(height_m - self.heights_m[-1], 0)
        return float(np.interp(height_m, self.heights_m, self.factors) + beyond)

    def amplified(self, ground: Floats, rate_hz: float, height_m: float) -> Floats:
        """Longer than the ground's motion, by the time in which the tower's swing fades."""
        omega, damping = 2 * math.pi * self.frequency_hz, self.damping_ratio
        padded = np.pad(ground, (0, round(min(3 / (damping * omega), 60) * rate_hz)))
        return padded + self.factor_at(height_m) * relative(padded, omega / rate_hz, damping)


def relative(ground: Floats, turn: float, damping: float) -> Floats:
    """An oscillator's acceleration against the ground, exact for a ground straight between samples.

    `turn` is its angle for each sample.
    """
    pole = turn * complex(-damping, math.sqrt(1 - damping**2))
    growth, mean_growth = np.exp(pole), np.expm1(pole) / pole
    earlier = np.insert(ground[..., :-1], 0, 0, axis=-1)
    terms = ((1 - mean_growth) * ground + (mean_growth - growth) * earlier) / pole
    mode = recurrence(terms.T, growth).T
    return np.asarray((pole**2 * mode).imag / pole.imag - ground)


def solid_modes(tower: Tower, notes: list[str]) -> ModelModes | None:
    """Those of the tower file's [model], if it has one with a geometry, and that can be solved."""
    if tower.model is None or tower.model.source == "matrices":
        return None
    try:
        found = model_modes(tower, SOLID_MODES).result
    except InputError as error:
        notes.append(f"the solid model is not used, because {error}")
        return None
    notes += [f"in the solid model, {note}" for note in found.notes]
    return found


def described_mode(
    tower: Tower, direction: str, ambient_hz: float | None = None, solid: ModelModes | None = None
) -> FirstMode | None:
    """None if nothing gives its frequency."""
    modelled = _solid_mode(tower, direction, solid)
    mode, stated_hz = modelled or beam_mode(tower, direction), tower.first_mode.frequency_hz
    if mode and ambient_hz:
        return replace(mode, frequency_hz=ambient_hz, source="ambient records")
    if mode and stated_hz:
        return replace(mode, frequency_hz=stated_hz, source="the tower file")
    return mode if tower.segments else modelled


def _solid_mode(tower: Tower, direction: str, solid: ModelModes | None) -> FirstMode | None:
    """Of its modes that way, the one that moves most mass. A spire may have a lower one."""
    own = [mode for mode in solid.modes if mode.direction == direction] if solid else []
    mode = max(own, key=lambda mode: (mode.effective_mass_kg or {}).get(direction, 0), default=None)
    if not (solid and mode and mode.profile and mode.effective_height_m and mode.effective_mass_kg):
        return None
    at_its_height = float(np.interp(mode.effective_height_m, solid.heights_m, mode.profile))
    if abs(at_its_height) < MIN_AT_EFFECTIVE_HEIGHT:
        return None
    return FirstMode(
        frequency_hz=mode.frequency_hz,
        damping_ratio=tower.first_mode.damping_ratio,
        heights_m=np.array(solid.heights_m),
        factors=np.array(mode.profile) / at_its_height,
        effective_height_m=mode.effective_height_m,
        effective_mass_kg=mode.effective_mass_kg[direction],
        source="the solid model",
    )


def measured_mode(
    tower: Tower,
    direction: str,
    ground: Floats,
    upper: Floats,
    height_m: float,
    rate_hz: float,
    solid: ModelModes | None = None,
) -> FirstMode | None:
    """The oscillator that best gives the motion of an upper sensor, if one does."""
    from scipy.optimize import minimize

    mode = _solid_mode(tower, direction, solid) or beam_mode(tower, direction)
    if mode is None or mode.factor_at(height_m) < MIN_SENSED_FACTOR:
        return None
    length = fft.next_fast_len(len(ground) + round(30 * rate_hz), real=True)
    frequencies = np.arange(length // 2 + 1.0) * rate_hz / length
    # Weighted toward velocity, or the higher modes would have most of the say.
    used = (frequencies > MEASURABLE_HZ[0] / 2) & (frequencies < 2 * MEASURABLE_HZ[1])
    given, seen = fft.rfft([ground, upper - ground], length)[:, used] / frequencies[used]
    fit = _fitter(frequencies[used], given, seen)
    tried = np.log([(hz, 0.05) for hz in np.geomspace(*MEASURABLE_HZ, 120)])

    def cost(point: Floats) -> float:
        return fit(point)[0]

    start: Floats = tried[np.argmin([cost(point) for point in tried])]
    best = minimize(cost, start, method="Nelder-Mead").x
    (unexplained, factor), (frequency_hz, damping) = fit(best), np.exp(best)
    ratio = factor / mode.factor_at(height_m)
    if unexplained > 1 - MIN_EXPLAINED or not (0.4 < ratio < 2.5 and 0.002 < damping < 0.3):
        return None
    found = {
        "frequency_hz": frequency_hz,
        "damping_ratio": damping,
        "factors": ratio * mode.factors,
    }
    return replace(mode, **found, source="this record")


def _fitter(
    frequencies_hz: Floats, given: Complexes, seen: Complexes
) -> Callable[[Floats], tuple[float, float]]:
    """From log frequency and log damping to the share that is unexplained, and the factor."""
    power = np.vdot(seen, seen).real + TINY

    def fit(point: Floats) -> tuple[float, float]:
        own_hz, damping = np.exp(point.clip(-12, 5))
        ratio = frequencies_hz / own_hz
        made = given * ratio**2 / (1 - ratio**2 + 2j * damping * ratio)
        shared = max(np.vdot(made, seen).real, 0)
        factor = shared / (np.vdot(made, made).real + TINY)
        return float(1 - factor * shared / power), float(factor)

    return fit


def beam_mode(tower: Tower, direction: str) -> FirstMode | None:
    """Of a cantilever that bends and shears, by Stodola's iteration; uniform without segments."""
    settings = tower.first_mode
    bottom_m = tower.base_m if settings.restrained_to_m is None else settings.restrained_to_m
    if tower.top_m <= bottom_m:
        return None
    edges = np.linspace(bottom_m, tower.top_m, STATIONS + 1)
    heights, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    mass, bending, shear = np.ones((3, STATIONS)) * [[1], [1], [np.inf]]
    for segment in tower.segments:
        inside = (heights >= segment.bottom_m) | (segment is tower.segments[0])
        mass[inside] = segment.density_kg_m3 * segment.area_m2 * step
        bending[inside] = segment.young_modulus_pa * segment.inertia_m4(direction)
        shear[inside] = SHEAR_FACTOR * segment.shear_modulus_pa * segment.area_m2

    def summed(values: Floats) -> Floats:
        return np.cumsum(values) - values / 2

    shape = np.ones(STATIONS)
    for _ in range(12):
        force = summed((mass * shape / shape[-1])[::-1])
        slope = summed((summed(force) * step)[::-1] / bending) * step + force[::-1] / shear
        shape = summed(slope) * step
    weights = mass * shape
    effective_m = float(weights @ heights / weights.sum())
    return FirstMode(
        frequency_hz=float(shape[-1] ** -0.5 / (2 * math.pi)),
        damping_ratio=settings.damping_ratio,
        heights_m=np.append(bottom_m, heights),
        factors=np.append(0, shape / np.interp(effective_m, heights, shape)),
        effective_height_m=effective_m,
        effective_mass_kg=float(weights.sum() ** 2 / (weights @ shape)) if tower.segments else None,
        source="the segments",
    )
