"""The band and time scales for one line. They are chosen once and kept with its baseline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.fft import next_fast_len

from towerwatch.core.arrays import TINY, Floats, moving_mean, ramp
from towerwatch.signals.checks import check_band as check_band
from towerwatch.signals.spectra import short_time_spectra
from towerwatch.tower import Line, Tower
from towerwatch.tower.section import MIN_BAND_TOP_HZ

# Set by judgement; `benchmarks.accuracy` checks them.
FUNDAMENTAL_RANGE_HZ = (0.1, 12.0)
USUAL_PERIOD_S_PER_M = 0.02
CLEAR_GAINS = (2.0, 5.0)  # an oscillator passes these at 0.7 and 0.9 of its frequency

# Segments of about four periods gave steady travel times on a simulated solid model of the Sciri
# tower. The limits are set by judgement.
SEGMENT_PERIODS = 4.0
MIN_SEGMENT_S = 2.0
MAX_DEFAULT_TOP_HZ = 20.0
SAMPLES_PER_TOP_PERIOD = 3


@dataclass(frozen=True)
class SpectralSettings:
    """The band and the segment length of one line's spectra: its `recipe`, in a baseline.

    Records are resampled to `rate_hz`, so every measurement shares one frequency grid.
    """

    band_hz: tuple[float, float]
    fundamental_hz: float
    segment_samples: int

    @property
    def rate_hz(self) -> float:
        return SAMPLES_PER_TOP_PERIOD * self.band_hz[1]

    @property
    def segment_s(self) -> float:
        return self.segment_samples / self.rate_hz

    @property
    def shortest_window_s(self) -> float:
        return max(MIN_SEGMENT_S, self.segment_s / 4)

    @cached_property
    def frequencies_hz(self) -> Floats:
        """From zero to the top of the band."""
        return np.arange(self.segment_samples // SAMPLES_PER_TOP_PERIOD + 1) / self.segment_s

    @property
    def fundamental_index(self) -> int:
        return int(np.abs(self.frequencies_hz - self.fundamental_hz).argmin())

    @cached_property
    def taper(self) -> Floats:
        low, high = self.band_hz
        return ramp(self.frequencies_hz / low - 0.5) * ramp(4 * (1 - self.frequencies_hz / high))


Recipe = SpectralSettings  # its released name


def choose_recipe(
    tower: Tower, line: Line, base: Floats, roof: Floats, rate_hz: float
) -> SpectralSettings:
    """Scale the analysis with the first mode that this record shows."""
    height_m = line.channels[-1].height_m - line.channels[0].height_m
    usual = float(np.clip(1 / (USUAL_PERIOD_S_PER_M * height_m), *FUNDAMENTAL_RANGE_HZ))
    # Shaking with no long waves shows only the second mode, which is too fast for the height.
    fundamental = find_fundamental(base, roof, rate_hz) or usual
    if fundamental > 2.5 * usual:
        fundamental = max(usual, fundamental / 5)
    band = tower.analysis.band_hz or _default_band(tower, line, fundamental, rate_hz)
    segment_s = max(SEGMENT_PERIODS / fundamental, MIN_SEGMENT_S, 16 / band[1])
    quarter = round(segment_s * SAMPLES_PER_TOP_PERIOD * band[1] / 4)
    return SpectralSettings(band, fundamental, 4 * next_fast_len(quarter, True))


def _default_band(
    tower: Tower, line: Line, fundamental_hz: float, rate_hz: float
) -> tuple[float, float]:
    """Up to about the third bending mode, and clear of the beam's cut-off."""
    cutoffs = [0.7 * segment.cutoff_hz(line.direction) for segment in tower.segments]
    top = min(16 * fundamental_hz, MAX_DEFAULT_TOP_HZ, 0.4 * rate_hz, *cutoffs)
    top = max(top, MIN_BAND_TOP_HZ)
    return float(f"{min(fundamental_hz / 2, top / 20):.2g}"), float(f"{top:.2g}")


def find_fundamental(base: Floats, roof: Floats, rate_hz: float) -> float | None:
    """The lowest frequency at which the roof clearly amplifies the base, if there is one."""
    length = min(len(base) // 2, round(40 * rate_hz))
    # Differencing flattens the spectrum; padding gives early shaking its full weight.
    motion = np.pad(np.diff([base, roof]), ((0, 0), (length // 2, length // 2)))
    below, above = short_time_spectra(motion, length, length)
    frequencies = np.fft.rfftfreq(length, 1 / rate_hz)
    powers = moving_mean((np.abs([below, above]) ** 2).sum(axis=1), 3) + TINY
    product = (above * below.conj()).sum(axis=0)
    cross = np.hypot(moving_mean(product.real, 3), moving_mean(product.imag, 3))
    low, high = FUNDAMENTAL_RANGE_HZ
    is_candidate = (frequencies > max(low, 3 * frequencies[1])) & (frequencies < high)
    roof_power = powers[1] / np.maximum(frequencies, low) ** 2
    is_candidate &= (roof_power > 1e-3 * roof_power.max()) & (cross**2 > 0.3 * powers.prod(axis=0))
    gain = np.where(is_candidate, cross / powers[0], 0)
    # A quiet base can make a higher mode's gain so large that it would hide the first mode's.
    clear = np.flatnonzero(gain > np.clip(0.2 * gain.max(), *CLEAR_GAINS))
    if not len(clear):
        return None
    near = (frequencies >= frequencies[clear[0]]) & (frequencies < 1.4 * frequencies[clear[0]])
    return float(frequencies[np.argmax(gain * near)])
