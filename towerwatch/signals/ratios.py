"""How two sensors' motions compare in one band of frequencies."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Floats, ramp

TAPER_S = 2.0
FEWEST_LINES = 5


class Ratio(NamedTuple):
    """`likeness` is their correlation in that band, from -1 to 1."""

    size: float
    likeness: float


class Ratios:
    """Of channels by samples."""

    def __init__(self, samples: Floats, rate_hz: float) -> None:
        count = samples.shape[1]
        times_s = np.arange(count) / rate_hz
        taper = ramp(times_s / TAPER_S) * ramp(times_s[::-1] / TAPER_S)
        self._duration_s, length = count / rate_hz, fft.next_fast_len(count, True)
        level = (samples - samples.mean(axis=1, keepdims=True)) * taper
        self._spectra: Complexes = fft.rfft(level, length)
        self._frequencies_hz = np.arange(length // 2 + 1) * rate_hz / length

    def of(self, row: int, to: int, low_hz: float, high_hz: float, late_s: float = 0.0) -> Ratio:
        """With `row` brought forward by `late_s`. Too narrow a band shows no likeness."""
        inside = (low_hz <= self._frequencies_hz) & (self._frequencies_hz <= high_hz)
        one, other = self._spectra[row, inside], self._spectra[to, inside]
        one = one * np.exp(2j * np.pi * self._frequencies_hz[inside] * late_s)
        sizes = float(np.linalg.norm(one)) + TINY, float(np.linalg.norm(other)) + TINY
        is_wide = (high_hz - low_hz) * self._duration_s >= FEWEST_LINES
        likeness = float((one @ other.conj()).real) / (sizes[0] * sizes[1])
        return Ratio(sizes[0] / sizes[1], likeness * is_wide)
