"""The overall velocity in a window that moves through the shaking."""

import numpy as np

from towerwatch.signals.spectra import OVERLAP, whole_segments
from towerwatch.signals.windows import Window
from towerwatch.waves.comparison import Arrivals, Reference, weigh
from towerwatch.waves.deconvolution import fit_transfer, segment_spectra
from towerwatch.waves.motion import Motion
from towerwatch.waves.result import MovingPoint

# Set by judgement.
SEGMENTS = 5
MAX_POSITIONS = 24
MAX_RELATIVE_SIGMA = 0.1


def track_velocity(
    motion: Motion, through: Window, height_m: float, guide: Arrivals, reference: Reference | None
) -> list[MovingPoint]:
    """At each position where the pulse that `guide` picked shows."""
    recipe = motion.recipe
    length = recipe.segment_samples // 2
    hop, inside = length // OVERLAP, through.samples(recipe.rate_hz)
    whole = whole_segments(motion.trusted_in(through), length)
    spectra = segment_spectra(motion, through, length, whole)
    numbers, weights = np.flatnonzero(whole), np.ones((SEGMENTS, spectra.shape[2]))
    known = guide.pulses.transfer

    points = []
    for index in range(0, len(numbers) - SEGMENTS + 1, max(2, -(-len(whole) // MAX_POSITIONS))):
        if numbers[index + SEGMENTS - 1] - numbers[index] >= SEGMENTS:
            continue
        fitted = fit_transfer(motion, spectra[:, index : index + SEGMENTS], weights, length)
        transfer = fitted.select(known.channels, known.source)
        if reference:
            comparison = reference.compare_loosely(transfer)
            now, was = comparison.now, comparison.was.travel(0, -1)
        else:
            now, was = guide.follow(transfer, weigh(recipe, transfer)), None
        travel = now.travel(0, -1)
        if travel is None or travel[1] > MAX_RELATIVE_SIGMA * travel[0]:
            continue
        (time, sigma), begins = travel, inside.start + int(numbers[index]) * hop
        points.append(
            MovingPoint(
                start_s=begins / recipe.rate_hz,
                end_s=(begins + (SEGMENTS - 1) * hop + length) / recipe.rate_hz,
                travel_time_s=time,
                travel_time_sigma_s=sigma,
                velocity_m_s=height_m / time,
                velocity_sigma_m_s=height_m / time * sigma / time,
                velocity_drop_pct=None if was is None else 100 * (1 - was[0] / time),
            )
        )
    return points
