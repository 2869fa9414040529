"""Ground motions for the benchmarks. Each is a function of a generator and a peak in g."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

import towerwatch
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G

RATE_HZ = 100
QUIET_S = 15
NOISE_M_S2 = 2e-5 * G

Motion = Callable[[np.random.Generator, float], np.ndarray]


def quake(
    rng: np.random.Generator, pga: float, rise: float, strong: float, decay: float, seconds: float
) -> np.ndarray:
    """Kanai-Tajimi noise under a rise, hold and decay envelope; `pga` in g."""
    t = np.arange(round(seconds * RATE_HZ)) / RATE_HZ
    f = np.fft.rfftfreq(len(t), 1 / RATE_HZ)
    r, low = f / rng.uniform(1.5, 6), f / 0.3
    colour = (
        (1 + 1.2j * r)
        / (1 - r**2 + 1.2j * r)
        * low**2
        / (1 - low**2 + 1.2j * low)
        / np.sqrt(1 + (f / 22) ** 8)
    )
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(len(t))) * colour, len(t))
    motion = (
        noise * np.minimum(t / rise, 1) ** 2 * np.exp(-decay * np.maximum(t - rise - strong, 0))
    )
    return motion * pga * G / abs(motion).max()


LONG: Motion = partial(quake, rise=10, strong=30, decay=0.15, seconds=70)
SHORT: Motion = partial(quake, rise=3, strong=8, decay=0.25, seconds=35)


def recorded(paths: list[Path]) -> Motion:
    """Draws from PEER AT2 files, with some quiet at each end."""
    pool = [np.pad(_read_at2(path), QUIET_S * RATE_HZ) for path in paths]

    def motion(rng: np.random.Generator, pga: float) -> np.ndarray:
        samples = pool[rng.integers(len(pool))]
        return samples / abs(samples).max() * pga * G + NOISE_M_S2 * rng.standard_normal(
            len(samples)
        )

    return motion


def _read_at2(path: Path) -> np.ndarray:
    record = towerwatch.read(path)
    ratio = Fraction(RATE_HZ / record.rate_hz).limit_denominator(100)
    return resample_poly(record.data[0], ratio.numerator, ratio.denominator)
