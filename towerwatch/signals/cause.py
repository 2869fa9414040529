"""What moved the tower: the ground, or bells, wind or a knock.

To take an earthquake for bells would hide it, so every doubt counts as an earthquake.
"""

import math

import numpy as np

from towerwatch.core.arrays import TINY, Floats, bridge, moving_mean
from towerwatch.core.record import Record
from towerwatch.signals.quality import FLAT, is_missing
from towerwatch.signals.result import Cause
from towerwatch.tower import Channel, Tower

# Set by judgement, on simulated wind, bells and knocks; `benchmarks.weather` checks them. No real
# tower's bells have been tried.
FRAME_S = 2.0
FRAMES_PER_S = 2
BAND_EDGES_HZ = (0.4, 1.7, 3.7, 7.7, 15.2)
BACKGROUND_QUANTILE = 0.3
MAX_GROUND_MISSING_S = 0.5
# The ratios below are of power, the square of amplitude.
STANDS_OUT = 30.0
GROUND_SHARE = 0.04
TOP_OVER_GROUND = 400.0
RISE_OVER_GROUNDS = 4.0

# How long a knock lasts, and how bells repeat. Set in the same way.
RINGS_S = 2.0
KNOCK_S = 8.0
REPEATS_AFTER_S = (12.0, 18.0)
MIN_REPETITION = 0.8


def cause_of(record: Record, tower: Tower) -> Cause:
    """An earthquake, unless the upper sensors moved and those on the ground did not."""
    rate_hz, on_ground = record.rate_hz, tower.ground_accelerometers
    above = tuple(channel for channel in tower.accelerometers if channel not in on_ground)
    recorded = ~np.isnan(record.data).all(axis=0)
    if not above or recorded.sum() < 2 * FRAME_S * rate_hz:
        return "earthquake"
    record = Record(record.data[:, recorded], rate_hz, record.channels)
    if not _sees_the_ground(record, on_ground):
        return "earthquake"
    upper = _motion(record, above)
    levels = Levels(_motion(record, on_ground), upper, rate_hz, tower)
    if not levels.are_local():
        return "earthquake"
    return _local_cause(upper[_sustained(levels.upper).max(axis=1).argmax()], rate_hz)


class Levels:
    """The power on the ground and above it, by channel, octave and frame.

    Each question is asked of the time from `start_s` to `end_s`.
    """

    def __init__(self, ground: Floats, upper: Floats, rate_hz: float, tower: Tower) -> None:
        self.ground, self.upper = _band_power(ground, rate_hz), _band_power(upper, rate_hz)
        self._most_local = tower.analysis.max_local_rms_m_s2**2

    def are_weak(self, start_s: float = 0, end_s: float = math.inf) -> bool:
        """Weak enough to come from bells or wind."""
        frames = self._frames(start_s, end_s)
        return bool(_sustained(self.upper[..., frames]).max() <= self._most_local)

    def are_local(self, start_s: float = 0, end_s: float = math.inf) -> bool:
        """Whether the top moved and the ground did not.

        A tower on soil drags its own base along a little. So the ground has moved only if, at some
        moment and in some octave, it stands out of its background with a fifth of the top's
        amplitude. Resonance cannot hide an earthquake from that: it never lifts every octave.
        """
        if not self.are_weak(start_s, end_s):
            return False  # too strong to dismiss on the word of a sensor that may have failed
        frames, top = self._frames(start_s, end_s), self.upper.max(axis=0)
        least = np.maximum(STANDS_OUT * _background(self.ground), GROUND_SHARE * top)
        if (self.ground > least)[..., frames].any():
            return False
        # Neither of these holds where the ground shook from the first sample to the last.
        above, below = (_sustained(power[..., frames]) for power in (self.upper, self.ground))
        rise_above = (above / _background(_sustained(self.upper))).max()
        rise_below = (below / _background(_sustained(self.ground))).max()
        is_apart = above.max() > TOP_OVER_GROUND * below.max()
        return bool(is_apart or rise_above > RISE_OVER_GROUNDS * rise_below)

    def blows(self, start_s: float) -> list[tuple[float, float]]:
        """From when to when the tower rings from a sudden blow that the ground had no part in."""
        top, apart = self.upper.max(axis=0), round(FRAME_S * FRAMES_PER_S)
        earlier = np.pad(top, ((0, 0), (2 * apart, 0)), constant_values=np.inf)
        before = np.max([earlier[:, n : n + top.shape[1]] for n in range(apart + 1)], axis=0)
        is_blow = (top > STANDS_OUT * before) & (self.ground.max(axis=0) < GROUND_SHARE * top)
        times_s = np.flatnonzero(is_blow.any(axis=0)) / FRAMES_PER_S
        return [(time_s, time_s + FRAME_S + RINGS_S) for time_s in times_s[times_s >= start_s]]

    def _frames(self, start_s: float, end_s: float) -> slice:
        """Those that lie wholly inside, or else the nearest one."""
        last = self.ground.shape[2] - 1
        first = min(math.ceil(start_s * FRAMES_PER_S), last)
        return slice(first, max(int(min((end_s - FRAME_S) * FRAMES_PER_S, last)), first) + 1)


def _sees_the_ground(record: Record, channels: tuple[Channel, ...]) -> bool:
    """Whether some horizontal sensor there was alive throughout."""
    for samples in (record[c.name] for c in channels if c.direction != "z"):
        blind = is_missing(samples[1:]) | (np.abs(np.diff(samples)) < FLAT)
        if blind.sum() <= MAX_GROUND_MISSING_S * record.rate_hz:
            return True
    return False


def _motion(record: Record, channels: tuple[Channel, ...]) -> Floats:
    return np.array([bridge(record[c.name], is_missing(record[c.name])) for c in channels])


def _band_power(motion: Floats, rate_hz: float) -> Floats:
    """The mean square of each channel, in each band and each frame."""
    size = round(FRAME_S * rate_hz)
    starts = np.arange(0, motion.shape[1] - size + 1, rate_hz / FRAMES_PER_S).astype(int)
    frames = np.lib.stride_tricks.sliding_window_view(motion, size, axis=1)[:, starts]
    window = np.hanning(size)
    spectra = np.fft.rfft((frames - frames.mean(axis=2, keepdims=True)) * window)
    bands = np.digitize(np.fft.rfftfreq(size, 1 / rate_hz), BAND_EDGES_HZ)
    members = bands[:, None] == np.arange(1, len(BAND_EDGES_HZ))
    power = 2 * np.abs(spectra) ** 2 @ members / (size * (window**2).sum())
    return np.asarray(power.transpose(0, 2, 1))


def _sustained(band_power: Floats) -> Floats:
    """Of each channel, in all bands together and over three seconds."""
    return moving_mean(band_power.sum(axis=1), 3 * FRAMES_PER_S)


def _background(power: Floats) -> Floats:
    return np.asarray(np.quantile(power, BACKGROUND_QUANTILE, axis=-1, keepdims=True) + TINY)


def _local_cause(motion: Floats, rate_hz: float) -> Cause:
    """A knock is over in seconds, a bell repeats itself, and wind does neither."""
    envelope = _band_power(motion[None], rate_hz).sum(axis=1)
    if np.count_nonzero(envelope > 0.1 * envelope.max()) <= KNOCK_S * FRAMES_PER_S:
        return "knock"
    swing = motion - motion.mean()
    spectra = np.fft.rfft([swing, np.abs(swing)], 2 * len(swing))
    lags = slice(*(round(lag_s * rate_hz) for lag_s in REPEATS_AFTER_S))
    # The second is what the first would be if it repeated exactly, however short the peal.
    likeness, utmost = np.fft.irfft(np.abs(spectra) ** 2)[:, : len(swing)][:, lags]
    return "bells" if (likeness > MIN_REPETITION * utmost + TINY).any() else "wind"
