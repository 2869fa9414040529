"""What is kept of a record: its modes, and the conditions in which they were seen.

A sighting holds no model and no height, so it still serves when the description changes.
"""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from itertools import pairwise

import numpy as np
from pydantic import Field
from scipy import fft

from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.document import Document
from towerwatch.core.record import Record
from towerwatch.modal.forced import forced_modes
from towerwatch.modal.identify import DEFAULT_TOP_HZ, TOP_OF_RATE
from towerwatch.modal.result import Modes
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.spectra import resample
from towerwatch.signals.windows import Window
from towerwatch.tower import Channel, Tower
from towerwatch.waves.conditions import temperatures_in
from towerwatch.waves.recipe import USUAL_PERIOD_S_PER_M

ON_THE_GROUND = 0.05  # of the height
RATE_OVER_TOP = 2.5
TOP_OVER_USUAL_FIRST = 20.0
WINDOW_SAMPLES, MOST_WINDOWS = 450, 4
LOWEST_HZ = 0.25  # below it, a sensor's drift would pass for sway
SWAY_STEP_S = 0.5
SWAY_EDGES_HZ = LOWEST_HZ * 2 ** np.arange(0, 7.1, 0.5)


class SeenMode(Document):
    frequency_hz: float
    sigma: float = Field(description="The relative error of the frequency.")
    shape: list[float | None]


class Sighting(Document):
    """The modes in one stretch of motion: an ambient record, or a window of an earthquake."""

    start_time: datetime | None
    duration_s: float
    channels: list[str]
    modes: list[SeenMode]
    temperatures_degc: dict[str, float] = Field(default={})
    offset_s: float | None = Field(default=None, description="Into its earthquake's record.")

    @property
    def is_forced(self) -> bool:
        return self.offset_s is not None

    @classmethod
    def of(
        cls, found: Modes, start_time: datetime, duration_s: float, degc: Mapping[str, float]
    ) -> "Sighting":
        modes = [
            SeenMode(
                frequency_hz=m.frequency_hz,
                sigma=m.frequency_sigma_hz / m.frequency_hz,
                shape=m.shape,
            )
            for m in found.modes
        ]
        stretch = {"start_time": start_time, "duration_s": duration_s}
        return cls(**stretch, channels=found.channels, modes=modes, temperatures_degc=dict(degc))

    def shapes_at(self, channels: Sequence[str]) -> Floats:
        """Modes by these channels, with NaN for one that it lacks."""
        own = np.array([[*mode.shape, None] for mode in self.modes], float)
        columns = [self.channels.index(n) if n in self.channels else -1 for n in channels]
        return own.reshape(len(self.modes), len(self.channels) + 1)[:, columns]


class Shaken(Document):
    """One earthquake: how hard the tower swayed, and its modes while that died away."""

    start_time: datetime | None
    sway: list[list[float]] = Field(
        description="The mean square velocity over the ground, by half octave and half second."
    )
    windows: list[Sighting]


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
    coda: Window,
    doubted: Collection[str] = (),
) -> Shaken | None:
    """`doubted` names sensors that must not be used. None if no upper sensor is left."""

    def working(channels: Sequence[Channel]) -> list[Channel]:
        return [c for c in channels if not checked[c.name].is_dead and c.name not in doubted]

    above = sensors_above(tower)
    if not (upper := working(above)):
        return None
    on_ground = [c for c in tower.ground_accelerometers if c not in above]
    ground = [c for c in on_ground if not checked[c.name].is_dead]
    usual_hz = 1 / (USUAL_PERIOD_S_PER_M * (tower.top_m - tower.base_m))
    top_hz = tower.ambient.top_hz or min(DEFAULT_TOP_HZ, TOP_OVER_USUAL_FIRST * usual_hz)
    rate_hz = RATE_OVER_TOP * min(top_hz, TOP_OF_RATE * record.rate_hz)
    every = [*ground, *upper]
    raw = np.array([checked[c.name].samples * c.polarity for c in every])
    motion = resample(raw, record.rate_hz, rate_hz, np.array([c.delay_s for c in every]))
    trusted = np.all([checked[c.name].trusted for c in every], axis=0)
    is_trusted = np.interp(np.arange(motion.shape[1]) / rate_hz, record.times_s, trusted) == 1
    below, motion = motion[: len(ground)], motion[len(ground) :]
    windows = []
    has_input = {c.direction for c in upper} <= {c.direction for c in ground}
    for window in _windows(coda.samples(rate_hz)) if has_input else ():
        if found := forced_modes(below, motion, is_trusted, rate_hz, window):
            each = zip(found.frequencies_hz, found.sigmas, found.shapes.tolist(), strict=True)
            windows.append(
                Sighting(
                    start_time=record.start_time,
                    offset_s=window.start / rate_hz,
                    duration_s=(window.stop - window.start) / rate_hz,
                    channels=[channel.name for channel in upper],
                    modes=[
                        SeenMode(frequency_hz=hz, sigma=sigma, shape=shape)
                        for hz, sigma, shape in each
                        if LOWEST_HZ / 2 < hz < rate_hz / RATE_OVER_TOP
                    ],
                    temperatures_degc=temperatures_in(record, tower),
                )
            )
    under = {channel.direction: row for channel, row in zip(ground, below, strict=True)}
    relative = np.array(
        [row - under.get(c.direction, 0) for c, row in zip(upper, motion, strict=True)]
    )
    ways = len({channel.direction for channel in upper})
    sway = ways * _sway(relative, rate_hz)
    return Shaken(start_time=record.start_time, sway=sway.tolist(), windows=windows)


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
    for low, high in pairwise(SWAY_EDGES_HZ):
        # Neighbouring bands overlap so that their powers add up to the whole.
        share = ramp(0.5 + 2 * np.log2(frequencies_hz / low)) - ramp(
            0.5 + 2 * np.log2(frequencies_hz / high)
        )
        motion = fft.irfft(velocities * np.sqrt(share.clip(0)), length)[:, :count]
        power.append(np.add.reduceat((motion**2).mean(axis=0), starts) / step)
    return np.array(power)
