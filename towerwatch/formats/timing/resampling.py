"""A sampled signal's values between its samples."""

from functools import cache

import numpy as np

from towerwatch.core.arrays import Floats, bridge

HALF_TAPS = 32
KAISER_BETA = 12.0
DEGREE = 9
BLOCK = 200_000


def values_at(samples: Floats, places: Floats) -> Floats:
    """At rising, fractional sample numbers. Next to a missing sample, the value is missing.

    It is a windowed sinc in Farrow's form, exact to a hundred-thousandth up to 0.4 of the rate.

    >>> round(float(values_at(np.sin(np.arange(200.0)), np.array([100.5]))[0]), 5)
    -0.03096
    """
    missing = ~np.isfinite(samples)
    padded = np.pad(bridge(samples, missing), HALF_TAPS, "reflect", reflect_type="odd")
    values = np.empty(len(places))
    for first in range(0, len(places), BLOCK):
        own = places[first : first + BLOCK]
        nearest = np.rint(own).clip(0, len(samples) - 1).astype(int)
        low, fractions, total = nearest.min(), own - nearest, np.zeros(len(own))
        part = padded[low : nearest.max() + 2 * HALF_TAPS + 1]
        for taps in _polynomial_taps():
            total = total * fractions + np.correlate(part, taps)[nearest - low]
        values[first : first + BLOCK] = np.where(missing[nearest], np.nan, total)
    return values


@cache
def _polynomial_taps() -> Floats:
    """Each tap as a polynomial in the fraction of a sample, highest power first."""
    fractions = 0.5 * np.cos(np.linspace(0, np.pi, 4 * DEGREE))
    places = np.arange(-HALF_TAPS, HALF_TAPS + 1) - fractions[:, None]
    taps = np.sinc(places) * np.i0(KAISER_BETA * np.sqrt(1 - (places / (HALF_TAPS + 1)) ** 2))
    return np.polyfit(fractions, taps / taps.sum(axis=1, keepdims=True), DEGREE)
