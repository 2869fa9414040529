"""The beam's motion at any height, by propagator matrices (the paper's Eqs. 27 to 33).

The state is sway U, turn T, moment M = EI T' and shear V = kGA (U' - T). The two states that leave
the top free are carried down to the base. One wave grows exponentially on the way and, in a tall,
soft tower, would swamp the other; so the pair is made orthonormal again as it grows.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.beam.dispersion import circular, coefficients, squared_wavenumbers
from towerwatch.beam.model import Beam
from towerwatch.core.arrays import Complexes, Floats
from towerwatch.core.errors import InputError

# In e-foldings. Rounding errors grow with them, and must stay far below `fitting.STEP`.
MAX_GROWTH_PER_STEP, HARMLESS_GROWTH = 6.0, 2.0


@dataclass(frozen=True)
class Response:
    """Heights by frequencies, for a unit sway of the ground. Curvature is taken just above."""

    sway: Complexes
    turn: Complexes
    curvature: Complexes


@dataclass(frozen=True)
class _Station:
    """A pair of states. If it was made orthonormal, the triangle leads to it from the last pair."""

    height_m: float
    pair: Complexes
    triangle: tuple[Floats, Complexes, Floats] | None


def respond(beam: Beam, frequencies_hz: ArrayLike, heights_m: ArrayLike) -> Response:
    """Steady vibration under harmonic motion of the ground. Heights may lie inside layers."""
    omega, heights = circular(frequencies_hz), np.atleast_1d(np.asarray(heights_m, float))
    if heights.min() < beam.edges[0] or heights.max() > beam.edges[-1]:
        raise InputError(f"heights must lie from {beam.edges[0]:g} to {beam.edges[-1]:g} m")
    descent = _Descent(beam, omega, heights)
    sway, misturn = descent.base_conditions()
    weights = np.array([misturn[1], -misturn[0]]) / (sway[0] * misturn[1] - sway[1] * misturn[0])
    states = {}
    for station in reversed(descent.stations):
        if station.height_m in heights:
            states[station.height_m] = (station.pair * weights).sum(axis=1)
        if station.triangle:
            first, overlap, second = station.triangle
            weights = np.array(
                [(weights[0] - overlap * weights[1] / second) / first, weights[1] / second]
            )
    found = np.stack([states[height] for height in heights.tolist()], axis=-2)
    layers = np.minimum(np.searchsorted(beam.edges, heights, "right"), len(beam.edges) - 1) - 1
    length = descent.length_m
    return Response(
        found[0], found[1] / length, found[2] * descent.bend[..., layers, :] / length**2
    )


def frequency_determinant(beam: Beam, frequencies_hz: ArrayLike) -> Floats:
    """For an undamped beam: continuous, and zero at each natural frequency."""
    sway, misturn = _Descent(beam, circular(frequencies_hz), np.empty(0)).base_conditions()
    return np.asarray((sway[0] * misturn[1] - sway[1] * misturn[0]).real)


class _Descent:
    """From the top to the base, in units of the beam's length and its lowest layer's EI."""

    def __init__(self, beam: Beam, omega: Floats, heights_m: Floats) -> None:
        self.length_m = length = float(np.ptp(beam.edges))
        unit = beam.bending_stiffness_n_m2[..., :1, None]
        shear, bend, turn, sway = coefficients(beam, omega)
        self.bend = bend * unit
        scaled = (
            shear * unit / length**2,
            self.bend,
            turn * length**2 / unit,
            sway * length**4 / unit,
        )
        # The footing is damped like the layer that stands on it.
        self._rocking = (
            np.asarray(beam.rocking_rad_n_m)[..., None] * (unit * self.bend)[..., 0, :] / length
        )
        pair = np.zeros((4, 2, *self.bend.shape[:-2], len(omega)), complex)
        pair[0, 0] = pair[1, 1] = 1
        pair[3, 0] = (
            np.asarray(beam.top_mass_kg)[..., None] * omega**2 * length**3 / unit[..., 0, :]
        )
        self.stations = [_Station(float(beam.edges[-1]), pair, None)]
        heights = np.union1d(beam.edges, heights_m)[::-1]
        layers = np.searchsorted(beam.edges, heights[1:], "right") - 1
        self._descend(
            [np.moveaxis(part, -2, 0)[layers] for part in np.broadcast_arrays(*scaled)], heights
        )

    def base_conditions(self) -> tuple[Complexes, Complexes]:
        """For each of the pair: the base's sway, and its turn beyond what the footing allows."""
        sway, turn, moment, _ = self.stations[-1].pair
        return sway, turn - self._rocking * moment

    def _descend(self, layers: list[Complexes], heights_m: Floats) -> None:
        """The first axis of each coefficient runs over the stretches between the heights."""
        cubic, steps, growths = _propagators(layers, -np.diff(heights_m) / self.length_m)
        grown = 0.0
        for n, (upper_m, lower_m) in enumerate(pairwise(heights_m.tolist())):
            layer, count = [part[n] for part in layers], steps[n]
            for left in reversed(range(count)):
                pair = self.stations[-1].pair
                moved = cubic[0, n] * pair
                for term in cubic[1:]:
                    moved = _plus_derivative(term[n] * pair, moved, *layer)
                height_m, grown = lower_m + (upper_m - lower_m) * left / count, grown + growths[n]
                is_base = not left and n == len(steps) - 1
                if is_base or grown > HARMLESS_GROWTH:
                    self.stations.append(_orthonormal(height_m, moved))
                    grown = 0.0
                else:
                    self.stations.append(_Station(height_m, moved, None))


def _propagators(layers: list[Complexes], distances: Floats) -> tuple[Complexes, list[int], Floats]:
    """For one step in each stretch: the terms of exp(Bh), the number of steps, and their growth.

    exp(Bh) is a cubic in B (Cayley-Hamilton), whose eigenvalues are plus or minus i k. The beams of
    a fit's batch mostly differ from its first in one stretch, so the rest is worked out once.
    """
    shape = layers[0].shape
    rows = [part.reshape(len(distances), -1, shape[-1]) for part in layers]
    is_new = np.any([(part != part[:, :1]).any(axis=-1) for part in rows], axis=0)
    is_new[:, 0] = True
    places = is_new.cumsum().reshape(is_new.shape) - 1
    places = np.where(is_new, places, places[:, :1])

    first, second = squared_wavenumbers(*(part[is_new] for part in rows))
    wavenumbers = np.sqrt(np.array([first, second], complex)) + 1e-30
    growths = np.abs(wavenumbers.imag).max(axis=(0, 2))[places].max(axis=1) * distances
    steps = np.maximum(np.ceil(growths / MAX_GROWTH_PER_STEP), 1)
    each = (-distances / steps)[is_new.nonzero()[0], None]
    even, sine = _cos_and_sin(wavenumbers * each)
    odd = sine / wavenumbers
    terms = [
        odd[1] - odd[0],
        even[1] - even[0],
        first * odd[1] - second * odd[0],
        first * even[1] - second * even[0],
    ]
    cubic = (np.array(terms) * (1 / (first - second)))[:, places].reshape(4, *shape)
    return cubic, [int(count) for count in steps], growths / steps


def _cos_and_sin(phases: Complexes) -> tuple[Complexes, Complexes]:
    """The two share their real factors, which halves the time."""
    cos, sin = np.cos(phases.real), np.sin(phases.real)
    cosh, sinh = np.cosh(phases.imag), np.sinh(phases.imag)
    return cos * cosh - 1j * (sin * sinh), sin * cosh + 1j * (cos * sinh)


def _plus_derivative(
    total: Complexes,
    state: Complexes,
    shear: Complexes,
    bend: Complexes,
    turn: Complexes,
    sway: Complexes,
) -> Complexes:
    """Adds B times the state."""
    u, t, m, v = state
    total[0] += t + shear * v
    total[1] += bend * m
    total[2] -= v + turn * t
    total[3] -= sway * u
    return total


def _orthonormal(height_m: float, pair: Complexes) -> _Station:
    one, other = pair[:, 0], pair[:, 1]
    first = _norm(one)
    one *= 1 / first
    overlap = (one.conj() * other).sum(axis=0)
    other -= overlap * one
    second = _norm(other)
    other *= 1 / second
    return _Station(height_m, pair, (first, overlap, second))


def _norm(state: Complexes) -> Floats:
    return np.asarray(np.sqrt((state.real**2 + state.imag**2).sum(axis=0)))
