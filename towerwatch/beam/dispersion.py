"""How the speed of waves in a Timoshenko beam depends on frequency."""

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.beam.model import Beam
from towerwatch.core.arrays import Complexes, Floats

LOWEST_HZ = 1e-4  # at rest the two waves coincide, and the formulas divide by their difference


def circular(frequencies_hz: ArrayLike) -> Floats:
    frequencies: Floats = np.atleast_1d(np.asarray(frequencies_hz, float))
    return np.asarray(2 * np.pi * frequencies.clip(LOWEST_HZ))


def coefficients(beam: Beam, omega: Floats) -> tuple[Complexes, ...]:
    """1 / kGA, 1 / EI, rho I omega^2 and rho A omega^2, each layers by frequencies."""
    damping = beam.damping(omega)
    return tuple(
        np.broadcast_arrays(
            1 / (beam.shear_factor * beam.shear_stiffness_n[..., None] * damping),
            1 / (beam.bending_stiffness_n_m2[..., None] * damping),
            beam.rotary_inertia_kg_m[..., None] * omega**2 + 0j,
            beam.mass_kg_m[..., None] * omega**2 + 0j,
        )
    )


def squared_wavenumbers(
    shear: Complexes, bend: Complexes, turn: Complexes, sway: Complexes
) -> tuple[Complexes, Complexes]:
    """The roots of the dispersion relation (the paper's Eq. 15), from `coefficients`.

    The first wave always travels. The second is evanescent below the cut-off.
    """
    mean = (shear * sway + bend * turn) / 2
    spread = np.sqrt(((shear * sway - bend * turn) / 2) ** 2 + bend * sway)
    return mean + spread, mean - spread


def phase_velocity(beam: Beam, frequencies_hz: ArrayLike) -> Floats:
    """Of the first wave, in m/s: layers by frequencies."""
    omega = circular(frequencies_hz)
    first, _ = squared_wavenumbers(*coefficients(beam, omega))
    return np.asarray(omega / np.sqrt(first).real)


def group_velocity(beam: Beam, frequencies_hz: ArrayLike) -> Floats:
    """d omega / dk of the first wave, in m/s: layers by frequencies."""
    omega, step = circular(frequencies_hz), 1e-5
    below, above = (
        np.sqrt(squared_wavenumbers(*coefficients(beam, omega * side))[0]).real
        for side in (1 - step, 1 + step)
    )
    return np.asarray(2 * step * omega / (above - below))
