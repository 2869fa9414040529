"""A streaming STA/LTA: the ratio of short-term to long-term amplitude, put to a vote."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import signal

from towerwatch import InputError
from towerwatch.arrays import Flags, Floats
from towerwatch.quality import is_missing
from towerwatch.tower.settings import TriggerSettings

TICK_S = 0.1
ARMING_S = 10.0
MAX_LTA_INTAKE = 4.0  # times the long average, so that a slow onset cannot hide by raising it
# A sensor that was just switched on drifts and jolts, but does not keep swinging above 2 Hz.
STRONG_BAND_HZ = (2.0, 15.0)
STRONG_MEMORY_S = 2.0
STRONG_SHARE_OF_TICKS = 0.65


Change = Literal["start", "end", "split"]


@dataclass(frozen=True)
class Switch:
    """What happens just before this sample of the run. A split ends an event that is too long."""

    sample: int
    kind: Change


class BandPower:
    """The power of each channel in the band, for each tick.

    Ticks are counted from the first sample, so they do not depend on how blocks are cut.
    """

    def __init__(
        self, channels: int, rate_hz: float, band_hz: tuple[float, float], order: int
    ) -> None:
        low, high = band_hz[0], min(band_hz[1], 0.45 * rate_hz)
        if low >= high:
            raise InputError(f"trigger.band_hz starts above what {rate_hz:g} Hz sampling can hold")
        self.tick_samples = max(round(TICK_S * rate_hz), 1)
        self._sos = signal.butter(order, (low, high), "bandpass", fs=rate_hz, output="sos")
        self._state = np.zeros((len(self._sos), channels, 2))
        self._waiting = np.empty((channels, 0))
        self._last = np.full((channels, 1), np.nan)
        self._level = np.zeros((channels, 1))

    def push(self, data: Floats) -> Floats:
        """Ticks by channels, NaN where a channel had no sample."""
        data = np.hstack([self._waiting, data])
        whole = data.shape[1] - data.shape[1] % self.tick_samples
        data, self._waiting = data[:, :whole], data[:, whole:]
        if not whole:
            return np.empty((0, len(data)))
        missing = is_missing(data)
        data = np.where(missing, np.nan, data)
        # Summing the steps between known samples drops the offset, and any jump across a hole.
        steps = np.nan_to_num(np.diff(data, prepend=self._last), copy=False)
        steps[:, :1] += self._level
        levels = steps.cumsum(axis=1)
        self._last, self._level = data[:, -1:], levels[:, -1:]
        filtered, self._state = signal.sosfilt(self._sos, levels, zi=self._state)
        shape = len(data), -1, self.tick_samples
        power = np.where(missing, 0, filtered**2).reshape(shape).sum(axis=2)
        known = (~missing).reshape(shape).sum(axis=2)
        return np.asarray(power / np.where(known, known, np.nan)).T


class Trigger:
    """Says when an event starts and when it has been calm for long enough to end it.

    The coda is measured against the quiet before the event. Strong shaking needs no such
    comparison, so it is recorded even when the daemon starts in the middle of it.
    """

    def __init__(self, settings: TriggerSettings, channels: int, rate_hz: float) -> None:
        self._settings = settings
        self._power = BandPower(channels, rate_hz, settings.band_hz, order=2)
        self._sharp_power = BandPower(channels, rate_hz, STRONG_BAND_HZ, order=4)
        self._tick_s = self._power.tick_samples / rate_hz
        self._votes = settings.votes or min(channels, max(2, channels // 3))
        self._floor = (settings.min_rms_m_s2 / settings.on_ratio) ** 2
        self._short, self._long = np.zeros(channels), np.zeros(channels)
        self._heard_s, self._strong_share = np.zeros(channels), np.zeros(channels)
        self._long_at_start = self._long
        self._ticks = 0
        self._started: int | None = None
        self._last_loud = 0

    def push(self, data: Floats, *, is_settled: bool = True) -> list[Switch]:
        """Sensors that are not settled can report strong shaking, and nothing else."""
        switches = []
        for power, sharp in zip(self._power.push(data), self._sharp_power.push(data), strict=True):
            self._ticks += 1
            is_strong = self._is_strong(sharp)
            able = self._follow(power, is_settled)
            if self._started is None:
                switch = self._start(is_strong, able)
            else:
                # A gap in all channels says nothing about whether the shaking is over.
                switch = self._end(is_strong or bool(np.isnan(power).all()), able)
            if switch:
                switches.append(Switch(self._ticks * self._power.tick_samples, switch))
        return switches

    def _is_strong(self, power: Floats) -> bool:
        is_above = power > self._settings.strong_rms_m_s2**2
        self._strong_share += (is_above - self._strong_share) * self._tick_s / STRONG_MEMORY_S
        return self._is_carried(self._strong_share > STRONG_SHARE_OF_TICKS, power > 0)

    def _follow(self, power: Floats, is_settled: bool) -> Flags:
        """Bring both averages up to date. Returns the channels that can vote."""
        settings, heard = self._settings, ~np.isnan(power) & is_settled
        power = np.where(heard, power, self._long_at_start if self._started else self._long)
        self._short += (power - self._short) * min(self._tick_s / settings.sta_s, 1)
        armed = self._heard_s >= min(ARMING_S, settings.lta_s)
        learns = heard & (armed | (self._started is None))
        self._heard_s += learns * self._tick_s
        most = MAX_LTA_INTAKE * np.maximum(self._long, self._floor)
        intake = np.where(armed, np.minimum(self._short, most), power)
        memory_s = np.maximum(np.minimum(self._heard_s, settings.lta_s), self._tick_s)
        self._long = self._long + learns * (intake - self._long) * self._tick_s / memory_s
        return np.asarray(armed & heard & (self._short > 0))

    def _start(self, is_strong: bool, able: Flags) -> Change | None:
        if not (is_strong or self._exceeds(self._settings.on_ratio, self._long, able)):
            return None
        self._started = self._last_loud = self._ticks
        self._long_at_start = self._long
        return "start"

    def _end(self, must_go_on: bool, able: Flags) -> Change | None:
        assert self._started is not None
        settings = self._settings
        if must_go_on or self._exceeds(settings.off_ratio, self._long_at_start, able):
            self._last_loud = self._ticks
        if (self._ticks - self._last_loud) * self._tick_s >= settings.post_event_s:
            self._long, self._started = self._long_at_start, None
            return "end"
        if (self._ticks - self._started) * self._tick_s >= settings.max_event_s:
            # The long average has followed, so a lasting rise is now the background, while
            # shaking that is strong or new starts the next event at once.
            self._started = None
            return "split"
        return None

    def _exceeds(self, ratio: float, long: Floats, able: Flags) -> bool:
        return self._is_carried(self._short > ratio**2 * np.maximum(long, self._floor), able)

    def _is_carried(self, in_favour: Flags, able: Flags) -> bool:
        """Channels that are out of action do not count against the rest."""
        needed = max(min(self._votes, int(np.count_nonzero(able))), 1)
        return bool(np.count_nonzero(in_favour & able) >= needed)
