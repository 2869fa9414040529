"""From records to sightings of the modes."""

import logging
from collections.abc import Collection, Mapping
from datetime import datetime
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from scipy import fft

from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.errors import InputError, require_type
from towerwatch.core.record import Record
from towerwatch.core.sighting import (
    LOWEST_HZ,
    SWAY_EDGES_HZ,
    SWAY_STEP_S,
    SeenMode,
    Shaken,
    Sighting,
)
from towerwatch.modal.forced import ForcedModes, forced_modes
from towerwatch.modal.identify import DEFAULT_TOP_HZ, TOP_OF_RATE, identify_as_set
from towerwatch.modal.result import Modes
from towerwatch.signals.cause import TOP_OVER_GROUND
from towerwatch.signals.checks import check_record, without_gauges
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.result import ChannelFault
from towerwatch.signals.spectra import resample
from towerwatch.signals.windows import Window
from towerwatch.tower import Channel, Tower
from towerwatch.waves.conditions import temperatures_in
from towerwatch.waves.recipe import USUAL_PERIOD_S_PER_M

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
ON_THE_GROUND = 0.05  # of the height
RINGING_DOWN = 0.5  # the power in the second half of a window, over that in the first
RATE_OVER_TOP = 2.5
TOP_OVER_USUAL_FIRST = 20.0
# With one component of the ground unmeasured, twin modes blend. On simulated towers that sway on
# their diagonals, the true errors are then about this many times the stated ones.
ONE_WAY_ERRORS = 8.0
WINDOW_SAMPLES, MOST_WINDOWS = 450, 4

log = logging.getLogger(__name__)
# Each stage of a verdict is given the records of the stage before it again.
_SEEN: WeakKeyDictionary[Record, tuple[Tower, Sighting]] = WeakKeyDictionary()


def sighting_of(
    found: Modes, start_time: datetime, duration_s: float, temperatures_degc: Mapping[str, float]
) -> Sighting:
    modes = [
        SeenMode(
            frequency_hz=m.frequency_hz, sigma=m.frequency_sigma_hz / m.frequency_hz, shape=m.shape
        )
        for m in found.modes
    ]
    return Sighting(
        start_time=start_time,
        duration_s=duration_s,
        channels=found.channels,
        modes=modes,
        temperatures_degc=dict(temperatures_degc),
    )


def see_ambient(record: Record | Sighting, tower: Tower) -> Sighting:
    """A record in which no mode can be sought, as when all its sensors are dead, shows none."""
    if not isinstance(record, Sighting):
        require_type(record, Record, "read")
    if record.start_time is None:
        raise InputError("an ambient record needs its date and time")
    if isinstance(record, Sighting):
        return record
    if record not in _SEEN or _SEEN[record][0] != tower:
        check_record(record, without_gauges(tower))
        try:
            found: Modes = identify_as_set(record, tower)
        except InputError as error:
            log.warning("the ambient record of %s shows no mode: %s", record.start_time, error)
            found = Modes(channels=[], modes=[], auto_mac=[])
        degc = temperatures_in(record, tower)
        _SEEN[record] = tower, sighting_of(found, record.start_time, record.duration_s, degc)
    return _SEEN[record][1]


def sensors_above(tower: Tower) -> list[Channel]:
    """The horizontal accelerometers that show a mode's shape."""
    least_m = tower.base_m + ON_THE_GROUND * (tower.top_m - tower.base_m)
    horizontal = [channel for channel in tower.accelerometers if channel.direction != "z"]
    lowest_m = min((channel.height_m for channel in tower.ground_accelerometers), default=0.0)
    return [c for c in horizontal if c.height_m > (lowest_m if lowest_m <= least_m else least_m)]


def see_shaking(
    record: Record,
    tower: Tower,
    checked: Mapping[str, CheckedChannel],
    coda: Window | None,
    faults: Collection[ChannelFault] = (),
) -> Shaken | None:
    """Without a `coda`, only the sway. None if no upper sensor is left after these `faults`."""
    above = sensors_above(tower)
    lost = {name for name, channel in checked.items() if channel.is_dead}
    lost |= {fault.channel for fault in faults if fault.fault != "reversed"}
    turned = {fault.channel for fault in faults} - lost
    # The baseline may or may not have a reversed sensor the same way round.
    if not (upper := [c for c in above if c.name not in lost | turned]):
        return None
    ground = [c for c in tower.ground_accelerometers if c not in above and c.name not in lost]
    usual_hz = 1 / (USUAL_PERIOD_S_PER_M * (tower.top_m - tower.base_m))
    top_hz = tower.ambient.top_hz or min(DEFAULT_TOP_HZ, TOP_OVER_USUAL_FIRST * usual_hz)
    rate_hz = RATE_OVER_TOP * min(top_hz, TOP_OF_RATE * record.rate_hz)
    every = [*ground, *upper]
    signs = np.array([[c.polarity * (-1 if c.name in turned else 1)] for c in every])
    raw = signs * np.array([checked[c.name].samples for c in every])
    motion = resample(raw, record.rate_hz, rate_hz, np.array([c.delay_s for c in every]))
    trusted = np.all([checked[c.name].trusted for c in every], axis=0)
    is_trusted = np.interp(np.arange(motion.shape[1]) / rate_hz, record.times_s, trusted) == 1
    below, motion = motion[: len(ground)], motion[len(ground) :]
    has_input = {c.direction for c in upper} <= {c.direction for c in ground}
    errors = 1.0 if {"x", "y"} <= {c.direction for c in ground} else ONE_WAY_ERRORS
    windows = [
        Sighting(
            start_time=record.start_time,
            offset_s=window.start / rate_hz,
            duration_s=(window.stop - window.start) / rate_hz,
            channels=[channel.name for channel in upper],
            modes=modes,
            temperatures_degc=temperatures_in(record, tower),
        )
        for window in (_windows(coda.samples(rate_hz)) if coda and has_input else ())
        if (found := forced_modes(below, motion, is_trusted, rate_hz, window))
        if _is_of_the_earthquake(below[:, window], motion[:, window])
        if (modes := _seen(found, rate_hz, errors))
    ]
    under = {channel.direction: row for channel, row in zip(ground, below, strict=True)}
    relative = motion - np.array([under.get(c.direction, 0 * motion[0]) for c in upper])
    sway = len({channel.direction for channel in upper}) * _sway(relative, rate_hz)
    return Shaken(start_time=record.start_time, sway=sway.tolist(), windows=windows)


def _is_of_the_earthquake(ground: Floats, upper: Floats) -> bool:
    """The ground drives the tower, or the tower rings down. Otherwise bells or wind are at work."""
    first, last = (half.var(axis=1).max() for half in np.array_split(upper, 2, axis=1))
    is_driven = upper.var(axis=1).max() < TOP_OVER_GROUND * ground.var(axis=1).max()
    return bool(is_driven or last < RINGING_DOWN * first)


def _seen(found: ForcedModes, rate_hz: float, errors: float) -> list[SeenMode]:
    each = zip(*vars(found).values(), strict=True)
    return [
        SeenMode(
            frequency_hz=hz, sigma=errors * sigma, shape=shape.tolist(), out_of_step=out_of_step
        )
        for hz, sigma, shape, out_of_step in each
        if LOWEST_HZ / 2 < hz < rate_hz / RATE_OVER_TOP
    ]


def _windows(coda: slice) -> list[slice]:
    length = coda.stop - coda.start
    count = int(np.clip(length // WINDOW_SAMPLES, 1, MOST_WINDOWS))
    step = min(length // count, 2 * WINDOW_SAMPLES) if count < MOST_WINDOWS else WINDOW_SAMPLES
    return [slice(start, start + step) for start in coda.start + step * np.arange(count)]


def _sway(accelerations: Floats, rate_hz: float) -> Floats:
    count, step = accelerations.shape[1], SWAY_STEP_S * rate_hz
    length = fft.next_fast_len(count + round(10 * rate_hz), real=True)
    frequencies_hz = np.fft.rfftfreq(length, 1 / rate_hz).clip(1e-3)
    velocities = fft.rfft(accelerations, length) / (2j * np.pi * frequencies_hz)
    starts = np.arange(0, count - 1, step).astype(int)
    power = []
    # Neighbouring bands overlap so that their powers add up to the whole.
    above = (ramp(0.5 + 2 * np.log2(frequencies_hz / edge)) for edge in SWAY_EDGES_HZ)
    for above_low, above_high in pairwise(above):
        share = above_low - above_high
        motion = fft.irfft(velocities * np.sqrt(share.clip(0)), length)[:, :count]
        power.append(np.add.reduceat((motion**2).mean(axis=0), starts) / step)
    return np.array(power)
