"""The motion of one line's sensors, made ready for deconvolution."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from towerwatch.core.arrays import TINY, Flags, Floats, runs
from towerwatch.signals.checks import check_band
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.spectra import resample, short_time_spectra
from towerwatch.signals.windows import Window
from towerwatch.tower import Channel
from towerwatch.waves.recipe import SpectralSettings

FAULT_MARGIN_S = 0.3  # the filters spread a fault about this far
MAX_NOISE_RATIO = 100.0


@dataclass(frozen=True)
class Motion:
    """Channels by samples at the recipe's rate, base first. `noise` is each one's relative rms."""

    recipe: SpectralSettings
    channels: tuple[str, ...]
    samples: Floats
    trusted: Flags
    noise: Floats
    companions: int = 0
    """How many of the first channels are not accelerometers of the line."""
    may_be_local: bool = False
    """Whether it is so weak that wind or bells could be much of it."""
    crosswise: Mapping[str, "Motion"] = field(default_factory=dict)
    """By channel, the motion at right angles to it on its own level, where that is measured."""

    def across(self, window: Window) -> Floats | None:
        """The other horizontal component at the highest channel, if it can be used throughout."""
        other = self.crosswise.get(self.channels[-1])
        if other is None or (self.trusted_in(window) & ~other.trusted_in(window)).any():
            return None
        return np.asarray(other.samples[0])

    def select(self, channels: Sequence[str]) -> Self:
        rows = [self.channels.index(name) for name in channels]
        return replace(
            self,
            channels=tuple(channels),
            samples=self.samples[rows],
            trusted=self.trusted[rows],
            noise=self.noise[rows],
        )

    def with_companions(self, other: "Motion") -> "Motion":
        return Motion(
            self.recipe,
            other.channels + self.channels,
            np.vstack([other.samples, self.samples]),
            np.vstack([other.trusted, self.trusted]),
            np.concatenate([other.noise, self.noise]),
            len(other.channels),
            self.may_be_local,
            self.crosswise,
        )

    def trusted_in(self, window: Window) -> Flags:
        """For each sample of the window, whether all channels can be used."""
        return np.asarray(self.trusted[:, window.samples(self.recipe.rate_hz)].all(axis=0))

    def without(self, windows: Iterable[Window]) -> Self:
        trusted = self.trusted.copy()
        for window in windows:
            trusted[:, window.samples(self.recipe.rate_hz)] = False
        return replace(self, trusted=trusted)

    def reverse(self, channels: Sequence[str]) -> Self:
        signs = np.where(np.isin(self.channels, channels), -1.0, 1.0)
        return replace(self, samples=self.samples * signs[:, None])


def prepare_motion(
    channels: Sequence[Channel],
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    recipe: SpectralSettings,
) -> Motion:
    """Apply each channel's polarity and delay, and resample."""
    check_band(recipe.band_hz, rate_hz)
    raw = np.array([checked[channel.name].samples * channel.polarity for channel in channels])
    delays = np.array([channel.delay_s for channel in channels])
    samples = resample(raw, rate_hz, recipe.rate_hz, delays)
    trusted = np.ones(samples.shape, bool)
    for row, channel in zip(trusted, channels, strict=True):
        for start, stop in runs(~checked[channel.name].trusted):
            first = int(max(start / rate_hz - FAULT_MARGIN_S, 0) * recipe.rate_hz)
            row[first : int((stop / rate_hz + FAULT_MARGIN_S) * recipe.rate_hz) + 1] = False
    names = tuple(channel.name for channel in channels)
    return Motion(recipe, names, samples, trusted, _relative_noise(samples, recipe))


def _relative_noise(samples: Floats, recipe: SpectralSettings) -> Floats:
    """How much noisier than the typical channel each is, judged at its quietest. At least 1."""
    length = min(recipe.segment_samples, samples.shape[1])
    spectra = short_time_spectra(np.diff(samples, prepend=0), length, recipe.segment_samples)
    levels = np.median(np.abs(spectra[..., : len(recipe.frequencies_hz)]), axis=2)
    quietest = np.quantile(levels, 0.1, axis=1) + 1e-6 * levels.max() + TINY
    typical = np.sort(quietest)[(len(quietest) - 1) // 2]
    return np.asarray(np.clip(quietest / typical, 1, MAX_NOISE_RATIO))
