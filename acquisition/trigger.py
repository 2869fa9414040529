"""A streaming STA/LTA: the ratio of short-term to long-term amplitude, put to a vote."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from towerwatch import InputError
from towerwatch.arrays import Flags, Floats
from towerwatch.quality import is_missing
from towerwatch.tower.settings import TriggerSettings

TICK_S = 0.1
ARMING_S = 10.0
MAX_LTA_INTAKE = 4.0  # times the long average, so that a slow onset cannot hide by raising it


@dataclass(frozen=True)
class Switch:
    """An event starts, or ends, just before this sample of the run."""

    sample: int
    is_start: bool


class BandPower:
    """The power of each channel in the band, for each tick.

    Ticks are counted from the first sample, so they do not depend on how blocks are cut.
    """

    def __init__(self, channels: int, rate_hz: float, band_hz: tuple[float, float]) -> None:
        low, high = band_hz[0], min(band_hz[1], 0.45 * rate_hz)
        if low >= high:
            raise InputError(f"trigger.band_hz starts above what {rate_hz:g} Hz sampling can hold")
        self.tick_samples = max(round(TICK_S * rate_hz), 1)
        self._sos = signal.butter(2, (low, high), "bandpass", fs=rate_hz, output="sos")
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

    The long average is frozen during an event, so the coda is measured against the quiet before.
    """

    def __init__(self, settings: TriggerSettings, channels: int, rate_hz: float) -> None:
        self._settings = settings
        self._power = BandPower(channels, rate_hz, settings.band_hz)
        self._tick_s = self._power.tick_samples / rate_hz
        self._votes = settings.votes or min(channels, max(2, channels // 3))
        self._floor = (settings.min_rms_m_s2 / settings.on_ratio) ** 2
        self._short, self._long = np.zeros(channels), np.zeros(channels)
        self._heard_s = np.zeros(channels)
        self._ticks = 0
        self._started: int | None = None
        self._last_loud = 0

    def push(self, data: Floats) -> list[Switch]:
        switches = []
        for power in self._power.push(data):
            self._ticks += 1
            was_on = self._started is not None
            self._step(power)
            if was_on != (self._started is not None):
                switches.append(Switch(self._ticks * self._power.tick_samples, not was_on))
        return switches

    def _step(self, power: Floats) -> None:
        settings, heard = self._settings, ~np.isnan(power)
        power = np.where(heard, power, self._short)
        self._short += (power - self._short) * min(self._tick_s / settings.sta_s, 1)
        armed = self._heard_s >= min(ARMING_S, settings.lta_s)
        background = np.maximum(self._long, self._floor)
        able = armed & heard & (self._short > 0)
        if self._started is None:
            if self._is_carried(self._short > settings.on_ratio**2 * background, able):
                self._started = self._last_loud = self._ticks
                return
            self._heard_s += heard * self._tick_s
            intake = np.where(armed, np.minimum(self._short, MAX_LTA_INTAKE * background), power)
            memory_s = np.clip(self._heard_s, self._tick_s, settings.lta_s)
            self._long += heard * (intake - self._long) * self._tick_s / memory_s
            return
        # A gap in all channels says nothing about whether the shaking is over.
        if (
            self._is_carried(self._short > settings.off_ratio**2 * background, able)
            or not heard.any()
        ):
            self._last_loud = self._ticks
        if (self._ticks - self._started) * self._tick_s >= settings.max_event_s:
            # No earthquake lasts this long: the background itself has risen.
            self._long, self._started = np.maximum(self._long, self._short), None
        elif (self._ticks - self._last_loud) * self._tick_s >= settings.post_event_s:
            self._started = None

    def _is_carried(self, in_favour: Flags, able: Flags) -> bool:
        """Channels that are out of action do not count against the rest."""
        return bool((in_favour & able).sum() >= max(min(self._votes, able.sum()), 1))
