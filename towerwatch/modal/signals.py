"""Makes ambient vibration fit for averaging: no drift, no holes, and no overwhelming burst."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from towerwatch.core.arrays import Flags, Floats, bridge, moving_mean, runs
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.signals.quality import IMPOSSIBLE_VALUE

# Set by judgement; `benchmarks.modes` checks them in gusts.
MIN_DURATION_S = 30.0
BLOCK_S = 5.0
DRIFT_BLOCKS = 6
BURST = 2.0  # times the usual amplitude; what is louder is turned down to this
MAX_BRIDGED_S = 0.05
MIN_SHARE_OF_BEST = 0.7  # of its samples: a channel that lacks more would cost the others theirs


@dataclass(frozen=True)
class Signals:
    """Channels by samples, each divided by its `scales`, and zero in the gaps."""

    channels: tuple[str, ...]
    data: np.ndarray
    rate_hz: float
    scales: Floats
    known_share: float

    @property
    def duration_s(self) -> float:
        return self.known_share * int(self.data.shape[1]) / self.rate_hz

    def slowed(self, rate_hz: float) -> "Signals":
        """To about this rate, by cutting the spectrum off.

        A filter's slope would leave an empty band, on which a model wastes its orders.
        """
        if rate_hz >= self.rate_hz:
            return self
        length = fft.next_fast_len(self.data.shape[1], real=True)
        shorter = min(fft.next_fast_len(int(length * rate_hz / self.rate_hz), real=True), length)
        ratio = shorter / length
        data = np.empty((len(self.data), int(self.data.shape[1] * ratio)), self.data.dtype)
        for row, samples in zip(data, self.data, strict=True):
            row[:] = ratio * fft.irfft(fft.rfft(samples, length), shorter)[: len(row)]
        return Signals(self.channels, data, self.rate_hz * ratio, self.scales, self.known_share)


def prepared(record: Record, channels: Sequence[str], notes: list[str]) -> Signals:
    block = max(round(BLOCK_S * record.rate_hz), 1)
    data = np.empty((len(channels), record.samples), np.float32)
    holes, scales = np.zeros(data.shape, bool), np.zeros(len(channels))
    for row, name in enumerate(channels):
        samples, holes[row] = _steady(record[name], block, record.rate_hz)
        scales[row] = _usual_size(samples, holes[row], block)
        data[row] = samples / (scales[row] or 1)
    shares = np.where(scales > 0, 1 - holes.mean(axis=1), 0)
    works = (shares > 0) & (shares >= MIN_SHARE_OF_BEST * shares.max(initial=0))
    if not works.any():
        raise InputError("no channel of the record shows any motion")
    if not works.all():
        faulty = ", ".join(np.array(channels)[~works])
        notes.append(f"left out, being dead or full of gaps: {faulty:.300}")
        data, holes = data[works], holes[works]
    known = np.asarray(~holes.any(axis=0))
    data *= _gain(data, known, block)
    names = tuple(name for name, keep in zip(channels, works, strict=True) if keep)
    signals = Signals(names, data, record.rate_hz, scales[works], float(known.mean()))
    if signals.duration_s < MIN_DURATION_S:
        raise InputError(
            f"the record holds {signals.duration_s:.0f} s of samples, and modes need at least "
            f"{MIN_DURATION_S:g} s; half an hour is usual"
        )
    return signals


def _steady(raw: Floats, block: int, rate_hz: float) -> tuple[Floats, Flags]:
    """Without its slow drift, and with the holes that are too long to bridge."""
    missing = ~(np.abs(raw) < IMPOSSIBLE_VALUE**2)  # counts may be far beyond any SI value
    starts = np.arange(0, len(raw), block)
    counts = (
        np.add.reduceat(~missing, starts, dtype=float)
        if missing.any()
        else np.diff(starts, append=len(raw)) * 1.0
    )
    samples = np.where(missing, 0, raw - raw[missing.argmin()])
    sums = moving_mean(np.add.reduceat(samples, starts), DRIFT_BLOCKS)
    drift = sums / np.maximum(moving_mean(counts, DRIFT_BLOCKS), 1e-6)
    samples -= np.interp(np.arange(len(raw)), starts, drift)
    holes = np.zeros_like(missing)
    if missing.any():
        samples = bridge(samples, missing)
        for start, stop in runs(missing):
            holes[start:stop] = stop - start > max(MAX_BRIDGED_S * rate_hz, 1)
        samples[holes] = 0
    return samples, holes


def _usual_size(samples: Floats, holes: Flags, block: int) -> float:
    """Zero for a channel that stands still most of the time."""
    starts = np.arange(0, len(samples), block)
    is_whole = ~np.logical_or.reduceat(holes, starts)
    if not is_whole.any():
        return 0.0
    size = float(np.sqrt(np.median(np.add.reduceat(samples**2, starts)[is_whole]) / block))
    return size if size > 1e-9 * np.abs(samples).max() else 0.0


def _gain(data: np.ndarray, known: Flags, block: int) -> Floats:
    """One for all channels, and slow, so that it changes neither shapes nor frequencies."""
    starts = np.arange(0, data.shape[1], block)
    loudest = np.max([np.add.reduceat(row**2, starts) for row in data], axis=0) / block
    gains = np.minimum(BURST * np.sqrt(1 / (loudest + 1e-12)), 1)
    padded = np.pad(gains, 1, "edge")
    gains = np.minimum(np.minimum(padded[:-2], padded[2:]), gains)
    return np.asarray(np.interp(np.arange(data.shape[1]), starts + block / 2, gains) * known)
