"""A streaming STA/LTA: the ratio of short-term to long-term amplitude, put to a vote."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import signal

from acquisition.band_power import BandPower
from towerwatch.core.arrays import Flags, Floats
from towerwatch.tower.settings import TriggerSettings

BATCH_SAMPLES = 2000
MIN_LEAP_TICKS = 4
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


class Trigger:
    """Says when an event starts and when it has been calm for long enough to end it.

    The coda is measured against the quiet before the event. Strong shaking needs no such
    comparison, so it is recorded even when the daemon starts in the middle of it.
    """

    def __init__(self, settings: TriggerSettings, channels: int, rate_hz: float) -> None:
        self._settings = settings
        self._power = BandPower(channels, rate_hz, [(settings.band_hz, 2), (STRONG_BAND_HZ, 4)])
        self._tick_s = self._power.tick_samples / rate_hz
        self._votes = settings.votes or min(channels, max(2, channels // 3))
        self._floor = (settings.min_rms_m_s2 / settings.on_ratio) ** 2
        self._short, self._long = np.zeros(channels), np.zeros(channels)
        self._heard_s, self._strong_share = np.zeros(channels), np.zeros(channels)
        self._long_at_start = self._long
        self.are_dead = np.zeros(channels, bool)
        """Set by the caller. Their hiss would otherwise count as a vote against."""
        self._ticks = 0
        self._started: int | None = None
        self._last_loud = 0

    @property
    def is_on(self) -> bool:
        return self._started is not None

    def push(self, data: Floats, *, is_settled: bool = True) -> list[Switch]:
        """Sensors that are not settled can report strong shaking, and nothing else."""
        switches: list[Switch] = []
        for first in range(0, data.shape[1], BATCH_SAMPLES):
            powers, sharps = self._power.push(data[:, first : first + BATCH_SAMPLES])
            if not (is_settled and self._leap_over_calm(powers, sharps)):
                switches += self._step_through(powers, sharps, is_settled)
        return switches

    def _leap_over_calm(self, powers: Floats, sharps: Floats) -> bool:
        """In calm both averages are linear filters, far faster than steps. False if it is not."""
        settings = self._settings
        is_learnt = self._heard_s.min() >= settings.lta_s
        if self._started is not None or len(powers) < MIN_LEAP_TICKS or not is_learnt:
            return False
        short = _averaged(powers, self._short, min(self._tick_s / settings.sta_s, 1))
        long = _averaged(short, self._long, self._tick_s / settings.lta_s)
        before = np.maximum(np.vstack([self._long, long[:-1]]), self._floor)
        is_calm = (short <= min(MAX_LTA_INTAKE, settings.on_ratio**2) * before).all()
        if not (is_calm and sharps.max() <= settings.strong_rms_m_s2**2):
            return False
        self._short, self._long = short[-1], long[-1]
        self._strong_share *= (1 - self._tick_s / STRONG_MEMORY_S) ** len(powers)
        self._ticks += len(powers)
        return True

    def _step_through(self, powers: Floats, sharps: Floats, is_settled: bool) -> Iterator[Switch]:
        for power, sharp in zip(powers, sharps, strict=True):
            self._ticks += 1
            is_strong = self._is_strong(sharp)
            able = self._follow(power, is_settled)
            if self._started is None:
                switch = self._start(is_strong, able)
            else:
                # A gap in all channels says nothing about whether the shaking is over.
                switch = self._end(is_strong or bool(np.isnan(power).all()), able)
            if switch:
                yield Switch(self._ticks * self._power.tick_samples, switch)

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
        needed = max(min(self._votes, int(np.count_nonzero(able & ~self.are_dead))), 1)
        return bool(np.count_nonzero(in_favour & able) >= needed)


def _averaged(values: Floats, last: Floats, share: float) -> Floats:
    """The running average that takes in this share of each row, carrying on from `last`."""
    state = (1 - share) * last[None]
    return np.asarray(signal.lfilter([share], [1, share - 1], values, axis=0, zi=state)[0])
