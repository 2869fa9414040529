"""What moved the tower: the ground, or bells, wind or a knock.

To take an earthquake for bells would hide it, so every doubt counts as an earthquake.
"""

import numpy as np

from towerwatch.arrays import TINY, Floats, bridge, moving_mean
from towerwatch.quality import is_missing
from towerwatch.record import Record
from towerwatch.result import Cause
from towerwatch.tower import Channel, Tower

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

KNOCK_S = 8.0
REPEATS_AFTER_S = (12.0, 18.0)
MIN_REPETITION = 0.6


def cause_of(record: Record, tower: Tower) -> Cause:
    """An earthquake, unless the upper sensors moved and those on the ground did not.

    A tower on soil drags its own base along a little. So the ground has moved only if, at some
    moment and in some octave, it stands out of its background with a fifth of the top's amplitude.
    Resonance cannot hide an earthquake from that, for it never lifts every octave at once.
    """
    rate_hz, on_ground = record.rate_hz, tower.ground_accelerometers
    above = tuple(channel for channel in tower.accelerometers if channel not in on_ground)
    if not above or record.duration_s < 2 * FRAME_S or not _sees_the_ground(record, on_ground):
        return "earthquake"
    upper_motion = _motion(record, above)
    if not could_be_local(upper_motion, rate_hz, tower):
        return "earthquake"  # too strong to dismiss on the word of a sensor that may have failed
    ground = _band_power(_motion(record, on_ground), rate_hz)
    upper = _band_power(upper_motion, rate_hz)
    top, sustained, below = upper.max(axis=0), _sustained(upper), _sustained(ground)
    background = np.quantile(ground, BACKGROUND_QUANTILE, axis=2, keepdims=True)
    has_moved = ((ground > STANDS_OUT * background) & (ground > GROUND_SHARE * top)).any()
    # Neither holds where the ground shook from the first sample to the last.
    is_apart = sustained.max() > TOP_OVER_GROUND * below.max()
    if has_moved or not (is_apart or _rise(sustained) > RISE_OVER_GROUNDS * _rise(below)):
        return "earthquake"
    liveliest = int(sustained.max(axis=1).argmax())
    return _local_cause(upper_motion[liveliest], upper[liveliest].sum(axis=0), rate_hz)


def could_be_local(motion: Floats, rate_hz: float, tower: Tower) -> bool:
    """Whether these accelerations are weak enough to come from bells or wind."""
    if motion.shape[1] < FRAME_S * rate_hz:
        return True
    strongest = _sustained(_band_power(motion, rate_hz)).max()
    return bool(strongest <= tower.analysis.max_local_rms_m_s2**2)


def _sees_the_ground(record: Record, channels: tuple[Channel, ...]) -> bool:
    """Whether some horizontal sensor there was alive throughout."""
    for samples in (record[c.name] for c in channels if c.direction != "z"):
        blind = is_missing(samples[1:]) | (np.diff(samples) == 0)
        if blind.sum() <= MAX_GROUND_MISSING_S * record.rate_hz:
            return True
    return False


def _motion(record: Record, channels: tuple[Channel, ...]) -> Floats:
    return np.array([bridge(record[c.name], is_missing(record[c.name])) for c in channels])


def _band_power(motion: Floats, rate_hz: float) -> Floats:
    """The mean square of each channel, in each band and each frame."""
    size, hop = round(FRAME_S * rate_hz), round(rate_hz / FRAMES_PER_S)
    frames = np.lib.stride_tricks.sliding_window_view(motion, size, axis=1)[:, ::hop]
    window = np.hanning(size)
    spectra = np.fft.rfft((frames - frames.mean(axis=2, keepdims=True)) * window)
    bands = np.digitize(np.fft.rfftfreq(size, 1 / rate_hz), BAND_EDGES_HZ)
    members = bands[:, None] == np.arange(1, len(BAND_EDGES_HZ))
    power = 2 * np.abs(spectra) ** 2 @ members / (size * (window**2).sum())
    return np.asarray(power.transpose(0, 2, 1))


def _sustained(band_power: Floats) -> Floats:
    """Of each channel, in all bands together and over three seconds."""
    return moving_mean(band_power.sum(axis=1), 3 * FRAMES_PER_S)


def _rise(power: Floats) -> float:
    """Of the channel whose peak stands highest over its own background."""
    return float((power.max(axis=1) / (np.quantile(power, BACKGROUND_QUANTILE, 1) + TINY)).max())


def _local_cause(motion: Floats, envelope: Floats, rate_hz: float) -> Cause:
    """A knock is over in seconds, a bell repeats itself, and wind does neither."""
    if np.count_nonzero(envelope > 0.1 * envelope.max()) <= KNOCK_S * FRAMES_PER_S:
        return "knock"
    spectrum = np.fft.rfft(motion - motion.mean(), 2 * len(motion))
    likeness = np.fft.irfft(np.abs(spectrum) ** 2)[: len(motion)]
    later = likeness[slice(*(round(lag_s * rate_hz) for lag_s in REPEATS_AFTER_S))]
    return "bells" if later.max(initial=0) > MIN_REPETITION * likeness[0] + TINY else "wind"
