"""Signal levels between events, and the faults that show in them: dead, clipped and noisy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition.status import Level, SensorFault
from towerwatch import Tower
from towerwatch.core.arrays import TINY, Floats, bridge
from towerwatch.core.units import Kind
from towerwatch.signals.envelope import extremes
from towerwatch.signals.quality import FLAT, clipped_samples, is_missing

WINDOW_S = 5.0
TRACE_POINTS = 100
OPENS_AFTER_S: dict[SensorFault, float] = {"clipped": 0.0, "dead": 60.0, "noisy": 180.0}
CLOSES_AFTER_S = 300.0
LEARNING_S = 60.0
MEMORY_S = 86_400.0
NOISE_RATIO = 10.0
RATIO_TO_PEERS = 5.0
COLLAPSE_RATIO = 50.0  # a fall that no calm explains, even if all share it
MIN_NOISE_SHARE = 0.05  # of the rms; wind and bells put far less than this between the modes
MAX_USUAL_NOISE: dict[Kind, float] = {"acceleration": 2e-3, "strain": 2e-6}


def measure(name: str, samples: Floats) -> Level:
    """`noise` is the rms of white noise as high as the median of the spectrum."""
    missing = is_missing(samples)
    if missing.all():
        return Level(channel=name)
    whole = bridge(samples, missing)
    departure, window = whole - whole.mean(), np.hanning(len(whole))
    power = np.abs(np.fft.rfft(departure * window)[2 : round(0.4 * len(whole))]) ** 2
    return Level(
        channel=name,
        mean=whole.mean(),
        rms=departure.std(),
        peak=np.abs(departure).max(),
        noise=math.sqrt(np.median(power) / math.log(2) / (window**2).sum()),
        trace_pct=_trace_pct(departure),
    )


def _trace_pct(departure: Floats) -> tuple[int, ...]:
    """Few and small numbers, since a station reports every 5 s over a mobile link."""
    (thinned,) = extremes(departure[None], math.ceil(2 * len(departure) / TRACE_POINTS))
    shares = np.nan_to_num(thinned / (np.abs(thinned).max() + TINY))
    return tuple(np.round(100 * shares).astype(int).tolist())


def plain_fault(kind: Kind, level: Level, samples: Floats) -> SensorFault | None:
    """One that needs no history to be seen."""
    if level.mean is None or level.rms is None or level.noise is None:
        return "dead"
    if kind == "temperature":
        return None
    if level.noise < FLAT:
        return "dead"
    if clipped_samples(samples).any():
        return "clipped"
    return "noisy" if _is_hiss(level, NOISE_RATIO * MAX_USUAL_NOISE[kind]) else None


def _is_hiss(level: Level, limit: float) -> bool:
    return (level.noise or 0) > max(limit, MIN_NOISE_SHARE * (level.rms or 0))


@dataclass
class _History:
    kind: Kind
    usual_noise: float | None = None
    learnt_s: float = 0.0
    fault: SensorFault | None = None
    symptom: SensorFault | None = None
    symptom_s: float = 0.0

    def rise(self, level: Level) -> float | None:
        if self.usual_noise and level.noise and self.learnt_s >= LEARNING_S:
            return level.noise / self.usual_noise
        return None

    def note(self, symptom: SensorFault | None, level: Level) -> None:
        self.symptom_s = WINDOW_S + (self.symptom_s if symptom == self.symptom else 0)
        self.symptom = symptom
        if self.symptom_s >= (OPENS_AFTER_S[symptom] if symptom else CLOSES_AFTER_S):
            self.fault = symptom
        if not (symptom or self.fault) and level.noise and self.kind != "temperature":
            self.learnt_s = min(self.learnt_s + WINDOW_S, MEMORY_S)
            usual = self.usual_noise or level.noise
            self.usual_noise = usual * (level.noise / usual) ** (WINDOW_S / self.learnt_s)


class LevelMeter:
    """A channel is noisy, or dead, when its noise alone rises or falls tenfold."""

    def __init__(
        self, tower: Tower, channels: Sequence[str], rate_hz: float, saved: Sequence[Level] = ()
    ) -> None:
        kinds = {channel.name: channel.kind for channel in tower.channels}
        self._histories = {name: _History(kinds[name]) for name in channels}
        self.levels = tuple(level for level in saved if level.channel in channels)
        for level in self.levels:
            history = self._histories[level.channel]
            history.usual_noise, history.fault = level.usual_noise, level.fault
            history.learnt_s = MEMORY_S if level.usual_noise else 0.0
        self._size = round(WINDOW_S * rate_hz)
        self._waiting = np.empty((len(channels), 0))

    def push(self, data: Floats) -> None:
        self._waiting = np.hstack([self._waiting, data])
        while self._waiting.shape[1] >= self._size:
            self._judge(self._waiting[:, : self._size])
            self._waiting = self._waiting[:, self._size :]

    def _judge(self, window: Floats) -> None:
        histories = list(self._histories.values())
        levels = [measure(*pair) for pair in zip(self._histories, window, strict=True)]
        rises = [history.rise(level) for history, level in zip(histories, levels, strict=True)]
        for history, level, samples in zip(histories, levels, window, strict=True):
            peers = [
                rise
                for other, rise in zip(histories, rises, strict=True)
                if rise and other is not history and other.kind == history.kind
            ]
            symptom = plain_fault(history.kind, level, samples) or _change(history, level, peers)
            history.note(symptom, level)
        self.levels = tuple(
            level.model_copy(update={"usual_noise": history.usual_noise, "fault": history.fault})
            for history, level in zip(histories, levels, strict=True)
        )


def _change(history: _History, level: Level, peer_rises: list[float]) -> SensorFault | None:
    rise = history.rise(level)
    if rise is None:
        return None
    # A fault must recede by half before it ends, or one near the limit would come and go.
    slack = 2 if history.fault else 1
    alone = rise / (sorted(peer_rises)[len(peer_rises) // 2] + TINY) if peer_rises else rise
    if rise * slack > NOISE_RATIO and alone * slack > RATIO_TO_PEERS and _is_hiss(level, 0):
        return "noisy"
    is_alone = alone / slack < 1 / RATIO_TO_PEERS
    return "dead" if rise / slack < 1 / (NOISE_RATIO if is_alone else COLLAPSE_RATIO) else None
