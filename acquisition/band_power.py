"""The power of streaming channels in frequency bands, tick by tick."""

from collections.abc import Sequence

import numpy as np

from towerwatch import InputError
from towerwatch.core.arrays import Floats
from towerwatch.core.filters import FilterBank, band_pass
from towerwatch.signals.quality import is_missing

TICK_S = 0.1


class BandPower:
    """Each band is its edges and the order of its Butterworth filter.

    Ticks are counted from the first sample, so they do not depend on how blocks are cut.
    """

    def __init__(
        self, channels: int, rate_hz: float, bands: Sequence[tuple[tuple[float, float], int]]
    ) -> None:
        self.tick_samples = max(round(TICK_S * rate_hz), 1)
        self._bands = len(bands)
        self._filters = FilterBank([_sections(*band, rate_hz) for band in bands], channels)
        self._waiting = np.empty((channels, 0))
        self._last = np.full((channels, 1), np.nan)
        self._level = np.zeros((channels, 1))

    def push(self, data: Floats) -> Floats:
        """Bands by ticks by channels, NaN where a channel had no sample."""
        data = np.hstack([self._waiting, data]) if self._waiting.size else data
        whole = data.shape[1] - data.shape[1] % self.tick_samples
        data, self._waiting = data[:, :whole], data[:, whole:].copy()
        power = np.empty((self._bands, whole // self.tick_samples, len(data)))
        if not whole:
            return power
        has_holes = is_missing(np.array([data.min(), data.max()])).any()
        missing = is_missing(data) if has_holes else np.zeros(data.shape, bool)
        shape = len(data), -1, self.tick_samples
        if has_holes or np.isnan(self._last).any():
            # Summing the steps between known samples drops the offset, and any jump across a hole.
            data = np.where(missing, np.nan, data)
            levels = self._level + np.nan_to_num(np.diff(data, prepend=self._last)).cumsum(axis=1)
        else:
            levels = data + (self._level - self._last)
        self._last, self._level = data[:, -1:].copy(), levels[:, -1:]
        known = self.tick_samples - (missing.reshape(shape).sum(axis=2).T if has_holes else 0)
        for band, filtered in enumerate(self._filters.push(levels)):
            ticks = (np.where(missing, 0, filtered) if has_holes else filtered).reshape(shape)
            power[band] = (np.square(ticks, out=ticks) @ np.ones(self.tick_samples)).T
        return np.asarray(power / np.where(known, known, np.nan))


def _sections(band_hz: tuple[float, float], order: int, rate_hz: float) -> Floats:
    low, high = band_hz[0], min(band_hz[1], 0.45 * rate_hz)
    if low >= high:
        raise InputError(f"trigger.band_hz starts above what {rate_hz:g} Hz sampling can hold")
    return band_pass(order, (low, high), rate_hz)
