"""A streaming STA/LTA: the ratio of short-term to long-term amplitude, put to a vote."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from acquisition.band_power import BandPower
from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.filters import running_average
from towerwatch.tower.settings import TriggerSettings

# For speed alone; `benchmarks.daemon` times them, on 24 channels.
BATCH_SAMPLES, STEPPED_TICKS = 3200, 30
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


class _Averages(NamedTuple):
    """Ticks by channels."""

    short: Floats
    long: Floats
    heard_s: Floats
    can_vote: Flags


class Trigger:
    """Says when an event starts and when it has been calm for long enough to end it.

    The coda is measured against the quiet before the event. Strong shaking needs no such
    comparison, so it is recorded even when the daemon starts in the middle of it.
    """

    def __init__(self, settings: TriggerSettings, channels: int, rate_hz: float) -> None:
        self._settings = settings
        self._power = BandPower(channels, rate_hz, [(settings.band_hz, 2), (STRONG_BAND_HZ, 4)])
        self._tick_s = self._power.tick_samples / rate_hz
        self._short_share = min(self._tick_s / settings.sta_s, 1)
        self._votes = settings.votes or min(channels, max(2, channels // 3))
        self._least_long = (settings.min_rms_m_s2 / settings.on_ratio) ** 2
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
            if len(powers):
                switches += self._switches(powers, self._are_strong(sharps), is_settled)
        return switches

    def _switches(self, powers: Floats, strong: Flags, is_settled: bool) -> Iterator[Switch]:
        """The averages are followed as if nothing switched, and again from where something does."""
        while len(powers):
            averages = self._follow(powers, is_settled)
            if self.is_on:
                # A gap in all channels says nothing about whether the shaking is over.
                ticks, change = self._first_end(averages, strong | np.isnan(powers).all(axis=1))
            else:
                ticks, change = self._first_start(averages, strong)
            self._short, self._long, self._heard_s = (path[ticks - 1] for path in averages[:3])
            self._ticks, powers, strong = self._ticks + ticks, powers[ticks:], strong[ticks:]
            if change:
                self._make(change)
                yield Switch(self._ticks * self._power.tick_samples, change)

    def _make(self, change: Change) -> None:
        """After a split the long average stays where it has risen to.

        So a lasting rise becomes the background, while strong or new shaking starts the next event.
        """
        self._started = self._ticks if change == "start" else None
        if change == "start":
            self._last_loud, self._long_at_start = self._ticks, self._long
        elif change == "end":
            self._long = self._long_at_start

    def _are_strong(self, powers: Floats) -> Flags:
        is_above = powers > self._settings.strong_rms_m_s2**2
        share = self._tick_s / STRONG_MEMORY_S
        if not is_above.any() and self._strong_share.max() <= STRONG_SHARE_OF_TICKS:
            self._strong_share = self._strong_share * (1 - share) ** len(powers)
            return np.zeros(len(powers), bool)
        shares = running_average(is_above.astype(float), self._strong_share, share)
        self._strong_share = shares[-1]
        return self._are_carried(shares > STRONG_SHARE_OF_TICKS, powers > 0)

    def _follow(self, powers: Floats, is_settled: bool) -> _Averages:
        """Once all channels are known and heard, the averages are filters, which are far faster."""
        settings = self._settings
        if not is_settled or self._heard_s.min() < settings.lta_s or np.isnan(powers).any():
            return _Averages(*map(np.array, zip(*self._steps(powers, is_settled), strict=True)))
        short = running_average(powers, self._short, self._short_share)
        heard_s = np.broadcast_to(self._heard_s, short.shape)
        return _Averages(short, self._long_average(short), heard_s, short > 0)

    def _long_average(self, short: Floats) -> Floats:
        """It is a filter too, except for the ticks in which a rise is too steep to be taken in."""
        share, done = self._tick_s / self._settings.lta_s, 0
        long = np.empty((len(short) + 1, len(self._long)))
        long[0] = self._long
        while done < len(short):
            long[done + 1 :] = running_average(short[done:], long[done], share)
            is_steep = short[done:] > self._most_intake(long[done:-1])
            if not is_steep.any():
                break
            first = done + int(is_steep.any(axis=1).argmax())
            done = min(first + STEPPED_TICKS, len(short))
            for n in range(first, done):
                intake = np.minimum(short[n], self._most_intake(long[n]))
                long[n + 1] = long[n] + (intake - long[n]) * share
        return long[1:]

    def _most_intake(self, long: Floats) -> Floats:
        return MAX_LTA_INTAKE * np.maximum(long, self._least_long)

    def _steps(self, powers: Floats, is_settled: bool) -> Iterator[_Averages]:
        lta_s, short, long, heard_s = self._settings.lta_s, self._short, self._long, self._heard_s
        for power, heard in zip(powers, ~np.isnan(powers) & is_settled, strict=True):
            power = np.where(heard, power, self._long_at_start if self.is_on else long)
            short = short + (power - short) * self._short_share
            armed = heard_s >= min(ARMING_S, lta_s)
            learnt_s = (heard & armed if self.is_on else heard) * self._tick_s
            heard_s = heard_s + learnt_s
            intake = np.where(armed, np.minimum(short, self._most_intake(long)), power)
            memory_s = np.maximum(np.minimum(heard_s, lta_s), self._tick_s)
            long = long + (intake - long) * learnt_s / memory_s
            yield _Averages(short, long, heard_s, armed & heard & (short > 0))

    def _first_start(self, averages: _Averages, strong: Flags) -> tuple[int, Change | None]:
        """How many of these ticks pass until a change, or all if there is none."""
        starts = strong | self._exceed(averages, self._settings.on_ratio, averages.long)
        return (int(starts.argmax()) + 1, "start") if starts.any() else (len(starts), None)

    def _first_end(self, averages: _Averages, must_go_on: Flags) -> tuple[int, Change | None]:
        assert self._started is not None
        settings, ticks = self._settings, self._ticks + 1 + np.arange(len(must_go_on))
        loud = must_go_on | self._exceed(averages, settings.off_ratio, self._long_at_start)
        last_loud = np.maximum.accumulate(np.where(loud, ticks, self._last_loud))
        self._last_loud = int(last_loud[-1])
        ends = (ticks - last_loud) * self._tick_s >= settings.post_event_s
        stops = ends | ((ticks - self._started) * self._tick_s >= settings.max_event_s)
        if not stops.any():
            return len(stops), None
        first = int(stops.argmax())
        return first + 1, "end" if ends[first] else "split"

    def _exceed(self, averages: _Averages, ratio: float, long: Floats) -> Flags:
        in_favour = averages.short > ratio**2 * np.maximum(long, self._least_long)
        return self._are_carried(in_favour, averages.can_vote)

    def _are_carried(self, in_favour: Flags, able: Flags) -> Flags:
        """For each tick. Channels that are out of action do not count against the rest."""
        if not in_favour.any():
            return np.zeros(len(in_favour), bool)
        needed = np.clip((able & ~self.are_dead).sum(axis=1), 1, self._votes)
        return np.asarray((in_favour & able).sum(axis=1) >= needed)
