"""What sensors on a beam would show: natural frequencies, transfer functions, impulse responses."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.beam.dispersion import circular
from towerwatch.beam.model import Beam
from towerwatch.beam.propagation import frequency_determinant, respond
from towerwatch.core.arrays import Complexes, Floats

SCAN_RATIO = 1.004  # between trial frequencies: closer modes than this would be missed


def natural_frequencies(beam: Beam, count: int = 3) -> Floats:
    """The lowest modes of one beam without its damping, in Hz."""
    undamped = beam.undamped()
    trials = _below_first_mode(beam) * SCAN_RATIO ** np.arange(600)
    brackets: list[Floats] = []
    while len(brackets) < count:
        signs = frequency_determinant(undamped, trials) > 0
        brackets += [trials[n : n + 2] for n in np.flatnonzero(np.diff(signs))]
        trials = trials * trials[-1] / trials[0]
    low, high = np.array(brackets[:count]).T
    for _ in range(4):  # secant steps; over so short a stretch the determinant is nearly straight
        at_low, at_high = frequency_determinant(undamped, np.append(low, high)).reshape(2, -1)
        slope = np.where(at_low == at_high, np.inf, at_high - at_low)
        low, high = high, high - at_high * (high - low) / slope
    return np.asarray(high)


def mode_shapes(beam: Beam, heights_m: ArrayLike, count: int = 3) -> Floats:
    """Modes by heights, each with a sway of 1 at the top."""
    undamped = replace(beam.undamped(), loss_factor=1e-9)
    shapes = transfer_functions(undamped, natural_frequencies(beam, count), heights_m)
    return shapes.real.T


def transfer_functions(
    beam: Beam,
    frequencies_hz: ArrayLike,
    heights_m: ArrayLike,
    *,
    source_m: float | None = None,
    strain_arm_m: ArrayLike | None = None,
) -> Complexes:
    """Heights by frequencies: acceleration over that at `source_m`, by default the top.

    With `strain_arm_m`, the numerator is instead the vertical strain that far from the axis, on
    the side that positive acceleration points to.
    """
    source = beam.edges[-1] if source_m is None else source_m
    response = respond(beam, frequencies_hz, np.append(heights_m, source))
    reference = response.sway[..., -1:, :]
    if strain_arm_m is None:
        return response.sway[..., :-1, :] / reference
    arms = np.asarray(strain_arm_m, float)[..., None]
    return np.asarray(
        arms * response.curvature[..., :-1, :] / (circular(frequencies_hz) ** 2 * reference)
    )


def impulse_responses(
    beam: Beam,
    times_s: ArrayLike,
    heights_m: ArrayLike,
    band_hz: tuple[float, float],
    *,
    source_m: float | None = None,
    strain_arm_m: ArrayLike | None = None,
) -> Floats:
    """Heights by times: `transfer_functions` over a flat band, with the source's pulse at 1."""
    times, (low, high) = np.asarray(times_s, float), band_hz
    count = max(2000, round(20 * np.abs(times).max() * (high - low)))
    frequencies = low + (np.arange(count) + 0.5) * (high - low) / count
    transfers = transfer_functions(
        beam, frequencies, heights_m, source_m=source_m, strain_arm_m=strain_arm_m
    )
    return np.asarray((transfers @ np.exp(2j * np.pi * np.outer(frequencies, times))).real / count)


def _below_first_mode(beam: Beam) -> float:
    """The frequency with all the mass at the top, which is lower than the true one."""
    lengths, above = np.diff(beam.edges), beam.edges[-1] - beam.edges
    flexibility = (
        (-np.diff(above**3) / 3 / beam.bending_stiffness_n_m2).sum()
        + (lengths / (beam.shear_factor * beam.shear_stiffness_n)).sum()
        + np.asarray(beam.rocking_rad_n_m) * above[0] ** 2
    )
    mass = (beam.mass_kg_m + 4 * beam.rotary_inertia_kg_m / above[0] ** 2) @ lengths
    mass += max(float(np.asarray(beam.top_mass_kg)), 0)
    return float(1 / np.sqrt(flexibility * mass) / (2 * np.pi))
