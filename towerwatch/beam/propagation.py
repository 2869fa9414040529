"""The beam's motion at any height, by propagator matrices (the paper's Eqs. 27 to 33).

The state is sway U, turn T, moment M = EI T' and shear V = kGA (U' - T). The two states that leave
the top free are carried down to the base. One wave grows exponentially on the way and, in a tall,
soft tower, would swamp the other; so the pair is made orthonormal again after each step.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.beam.dispersion import circular, coefficients, squared_wavenumbers
from towerwatch.beam.model import Beam
from towerwatch.core.arrays import Complexes, Floats
from towerwatch.core.errors import InputError

MAX_GROWTH_PER_STEP = 6.0  # in e-foldings


@dataclass(frozen=True)
class Response:
    """Heights by frequencies, for a unit sway of the ground. Curvature is taken just above."""

    sway: Complexes
    turn: Complexes
    curvature: Complexes


@dataclass(frozen=True)
class _Station:
    """An orthonormal pair of states, and the triangle that leads from the last station's pair."""

    height_m: float
    pair: Complexes
    triangle: tuple[Complexes, Complexes, Complexes] | None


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
        for upper, lower in pairwise(np.union1d(beam.edges, heights_m)[::-1].tolist()):
            layer = np.searchsorted(beam.edges, lower, "right") - 1
            self._cross(tuple(part[..., layer, :] for part in scaled), upper, lower)

    def base_conditions(self) -> tuple[Complexes, Complexes]:
        """For each of the pair: the base's sway, and its turn beyond what the footing allows."""
        sway, turn, moment, _ = self.stations[-1].pair
        return sway, turn - self._rocking * moment

    def _cross(self, layer: tuple[Complexes, ...], upper_m: float, lower_m: float) -> None:
        """exp(Bh) is a cubic in B (Cayley-Hamilton), whose eigenvalues are plus or minus i k."""
        first, second = squared_wavenumbers(*layer)
        wavenumbers = np.sqrt(np.array([first, second], complex)) + 1e-30
        distance = (upper_m - lower_m) / self.length_m
        steps = math.ceil(np.abs(wavenumbers.imag).max() * distance / MAX_GROWTH_PER_STEP) or 1
        even, sine = _cos_and_sin(wavenumbers * (-distance / steps))
        odd = sine / wavenumbers
        cubic = [
            term / (first - second)
            for term in (
                odd[1] - odd[0],
                even[1] - even[0],
                first * odd[1] - second * odd[0],
                first * even[1] - second * even[0],
            )
        ]
        for height in np.linspace(upper_m, lower_m, steps + 1)[1:].tolist():
            pair = self.stations[-1].pair
            moved = cubic[0] * pair
            for term in cubic[1:]:
                moved = _derivative(moved, *layer) + term * pair
            self.stations.append(_orthonormal(height, moved))


def _cos_and_sin(phases: Complexes) -> tuple[Complexes, Complexes]:
    """The two share their real factors, which halves the time."""
    cos, sin = np.cos(phases.real), np.sin(phases.real)
    cosh, sinh = np.cosh(phases.imag), np.sinh(phases.imag)
    return cos * cosh - 1j * (sin * sinh), sin * cosh + 1j * (cos * sinh)


def _derivative(
    state: Complexes, shear: Complexes, bend: Complexes, turn: Complexes, sway: Complexes
) -> Complexes:
    """B times the state."""
    u, t, m, v = state
    return np.array([t + shear * v, bend * m, -v - turn * t, -sway * u])


def _orthonormal(height_m: float, pair: Complexes) -> _Station:
    first = np.linalg.norm(pair[:, 0], axis=0)
    pair[:, 0] /= first
    overlap = (pair[:, 0].conj() * pair[:, 1]).sum(axis=0)
    pair[:, 1] -= overlap * pair[:, 0]
    second = np.linalg.norm(pair[:, 1], axis=0)
    pair[:, 1] /= second
    return _Station(height_m, pair, (first, overlap, second))
