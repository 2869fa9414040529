"""Ambient vibration of structures whose modes are known exactly."""

from dataclasses import dataclass

import numpy as np

from towerwatch import Record


@dataclass(frozen=True)
class Structure:
    frequencies_hz: np.ndarray
    damping: np.ndarray
    shapes: np.ndarray

    @classmethod
    def random(cls, seed, channels, pair=0.04):
        """Six modes, the first two a `pair` apart, in a tower of any height."""
        rng = np.random.default_rng([seed, 7])
        first_hz = np.exp(rng.uniform(np.log(0.6), np.log(2.0)))
        ratios = np.array([1, 1 + pair, 2.7, 3.9, 5.6, 8.0]) * [1, 1, *rng.uniform(0.9, 1.1, 4)]
        shapes = rng.uniform(0.3, 1, (6, channels)) * rng.choice([-1, 1], (6, channels))
        return cls(first_hz * ratios, rng.uniform(0.007, 0.02, 6), shapes)

    def record(self, seed, seconds=1800, rate_hz=100, noise=0.1, spread=3, gusty=False):
        """Each mode has a force of its own, and a size within a factor of `spread`."""
        rng, count = np.random.default_rng(seed), round(seconds * rate_hz)
        frequencies = np.fft.rfftfreq(count, 1 / rate_hz)
        data = np.zeros((self.shapes.shape[1], count))
        gusts = np.exp(
            np.interp(np.linspace(0, 60, count), range(61), rng.normal(0, 0.6 * gusty, 61))
        )
        for own_hz, damping, shape in zip(
            self.frequencies_hz, self.damping, self.shapes, strict=True
        ):
            ratio = frequencies / own_hz
            force = np.fft.rfft(gusts * rng.standard_normal(count)) / np.hypot(
                1, gusty * frequencies / 0.3
            )
            motion = np.fft.irfft(force * ratio**2 / (1 - ratio**2 + 2j * damping * ratio), count)
            data += np.outer(shape, motion / motion.std() / spread ** rng.uniform())
        data += noise * data.std() * rng.standard_normal(data.shape)
        return Record(1e-3 * data, rate_hz, [f"A{n}" for n in range(len(data))])
