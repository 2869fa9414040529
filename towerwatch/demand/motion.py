"""The accelerations of some sensors, and the displacements that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import fft, linalg

from towerwatch.core.arrays import Complexes, Flags, Floats, moving_mean, ramp
from towerwatch.signals.quality import CheckedChannel
from towerwatch.tower import Channel

# Set by judgement. `benchmarks.cracks` checks the sway on simulated towers, and
# tests/library/test_real_records.py against the transducers of a frame in Aachen.
SAMPLES_PER_PERIOD = 40  # of the first mode
# Shares of the first frequency. A tower that rocks on a crack sways at half of it, and lopsidedly.
CORNERS = (0.1, 0.2, 0.4)
NOISE_SHARE = 0.03  # of the sway: with more noise, the next corner is taken
QUIET_SHARE = 0.25
GAIN_ERROR = 0.02
RESOLVED = {2: 2.8, 3: 7.5}  # by the number of sensors: up to how many times the first frequency
THIRD_DIFFERENCE = np.array([-1.0, 3.0, -3.0, 1.0])


class Peak(NamedTuple):
    size: float
    sigma: float
    of_fast_part: float
    """Without the motion that is far slower than the first mode."""


@dataclass(frozen=True)
class Motion:
    """`spectra` are those of the zero-padded accelerations, up to half of `rate_hz`."""

    channels: Sequence[Channel]
    spectra: Complexes
    rate_hz: float
    samples: int
    first_hz: float

    @classmethod
    def of(
        cls,
        channels: Sequence[Channel],
        checked: Mapping[str, CheckedChannel],
        turned: set[str],
        rate_hz: float,
        first_hz: float,
    ) -> "Motion":
        """With each sensor's sign, delay and own corner put right."""
        signs = [[c.polarity * (-1 if c.name in turned else 1)] for c in channels]
        raw = np.array([checked[c.name].samples for c in channels]) * signs
        length = fft.next_fast_len(raw.shape[1] + round(4 * rate_hz / first_hz), True)
        wanted = length * min(SAMPLES_PER_PERIOD * first_hz / rate_hz, 1)
        kept = min(4 * fft.next_fast_len(int(wanted / 4), True), length // 4 * 4)
        spectra = fft.rfft(raw - raw.mean(axis=1, keepdims=True), length)[:, : kept // 2 + 1]
        frequencies_hz = np.arange(1, kept // 2 + 1) * rate_hz / length
        spectra[:, 0] = 0
        spectra[:, 1:] *= kept / length * ramp(5 * (1 - frequencies_hz / frequencies_hz[-1]))
        for row, channel in zip(spectra, channels, strict=True):
            if channel.delay_s or channel.corner_hz:
                row[1:] *= np.exp(2j * np.pi * channel.delay_s * frequencies_hz)
                row[1:] *= 1 + channel.corner_hz / (1j * frequencies_hz)
        return cls(
            channels, spectra, rate_hz * kept / length, raw.shape[1] * kept // length, first_hz
        )

    @cached_property
    def frequencies_hz(self) -> Floats:
        return np.linspace(0, self.rate_hz / 2, self.spectra.shape[1])

    @cached_property
    def accelerations(self) -> Floats:
        return self._high_passed(fft.irfft(self.spectra)[:, : self.samples], CORNERS[0])

    def resolved(self, rows: Sequence[int]) -> Floats:
        """Their accelerations, without the modes that so few sensors would take for lower ones."""
        if len(rows) not in RESOLVED:
            return self.accelerations[list(rows)]
        shares = self.frequencies_hz / self.first_hz / RESOLVED[len(rows)]
        slow = fft.irfft(self.spectra[list(rows)] * ramp(2.5 - 2 * shares))[:, : self.samples]
        return self._high_passed(slow, CORNERS[0])

    def displacements(self, corner: int) -> Floats:
        """`corner` is a place in `CORNERS`."""
        return np.asarray(self._displacements[corner])

    def corner_for(self, weights: Floats) -> int:
        """The lowest at which this sum of the displacements stands clear of the noise."""
        fast = np.abs(weights @ self._displacements[-1]).max()
        return int(self._noise(weights, 0) > NOISE_SHARE * fast)

    def peak(self, weights: Floats, corner: int) -> Peak:
        """Of a sum of the displacements. Its error comes of noise, the corners and the gains."""
        sizes = np.abs(weights @ self._displacements).max(axis=1)
        of_gains = GAIN_ERROR * weights * np.abs(self._displacements[corner]).max(axis=1)
        # A sensor's own corner is undone as if it had one pole, and it may have two.
        own_corner_hz = max(c.corner_hz for c, w in zip(self.channels, weights, strict=True) if w)
        errors = (
            self._noise(weights, corner),
            (sizes[corner] - sizes[corner + 1]) / 2,
            sizes[corner] * (own_corner_hz / self.first_hz) ** 2 / 2,
            *of_gains,
        )
        return Peak(float(sizes[corner]), float(np.linalg.norm(errors)), float(sizes[-1]))

    def _noise(self, weights: Floats, corner: int) -> float:
        """Slow motion that goes on while the tower is calm is the sensors' own."""
        slow = weights @ (self._displacements[corner] - self._displacements[-1])
        return float(np.sqrt(np.mean(slow[self.is_quiet] ** 2)))

    @cached_property
    def is_quiet(self) -> Flags:
        power = moving_mean((self.accelerations**2).sum(axis=0), 4 * SAMPLES_PER_PERIOD)
        return np.asarray(power <= np.quantile(power, QUIET_SHARE))

    @cached_property
    def _displacements(self) -> Floats:
        """Corners by channels by samples."""
        squares = (2 * np.pi * self.frequencies_hz.clip(self.frequencies_hz[1])) ** 2
        drifting = fft.irfft(-self.spectra / squares)[:, : self.samples]
        return np.array([self._high_passed(drifting, share) for share in CORNERS])

    def _high_passed(self, rows: Floats, share: float) -> Floats:
        """Less a smooth curve through them (Whittaker, 1923), so that no phase is shifted.

        Unlike a recursive filter, it does not ring where a record starts or ends in motion.
        """
        bands = np.repeat([[20.0], [-15.0], [6.0], [-1.0]], self.samples - 3, axis=1)
        bands[0] += (2 * np.pi * share * self.first_hz / self.rate_hz) ** 6
        pulls = linalg.solveh_banded(bands, np.diff(rows, 3).T, lower=True, check_finite=False)
        return np.array([np.convolve(pull, THIRD_DIFFERENCE) for pull in pulls.T])
