"""Time histories to identify an oscillator on: the ground's acceleration, and the top's sway."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from towerwatch.collapse.motions import Shaken
from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.tower import Tower

CORNER_SHARE = 0.3  # of the first frequency: slower sway is lost in an accelerometer's drift
CUT_SHARE = 3.0  # of it: faster sway belongs to higher modes


@dataclass(frozen=True)
class History:
    """`mode_hz` is set where the sway came from accelerometers, and holds only a band around it."""

    name: str
    ground_m_s2: Floats
    sway_m: Floats
    rate_hz: float
    mode_hz: float | None = None
    participation: float | None = None

    def __post_init__(self) -> None:
        if not np.isfinite(self.ground_m_s2 + self.sway_m).all():
            raise InputError("a time history must have no gaps")
        if not (self.ground_m_s2.any() and self.sway_m.any()):
            raise InputError("it shows no motion")

    @classmethod
    def recorded(cls, name: str, record: Record, tower: Tower, direction: str) -> "History":
        """From the lowest and the highest accelerometer."""
        shaken = Shaken.of(record, tower, is_from_tower=True)
        ground, sensors = shaken.ground(direction), shaken.sensors.get(direction, [])
        if ground is None or len(sensors) < 2:
            raise InputError(f"it needs working sensors along {direction}, on the ground and above")
        if fault := ground.fault or sensors[-1].fault:
            raise InputError(fault)
        mode = shaken.first_mode(direction)
        if mode is None or mode.source != "this record":
            raise InputError("no one oscillator explains the motion of its top sensor")
        sway_m = _banded(ground.samples - sensors[-1].samples, record.rate_hz, mode.frequency_hz)
        factor = mode.factor_at(sensors[-1].height_m)
        return cls(name, ground.samples, sway_m, record.rate_hz, mode.frequency_hz, factor)

    def as_seen(self, displacements_m: Floats) -> Floats:
        """A model's sway, through the same filter."""
        if self.mode_hz is None:
            return displacements_m
        bend = np.diff(
            displacements_m, 2, prepend=0, append=2 * displacements_m[-1] - displacements_m[-2]
        )
        return _banded(-bend * self.rate_hz**2, self.rate_hz, self.mode_hz)


def _banded(samples: Floats, rate_hz: float, mode_hz: float) -> Floats:
    """Over omega squared, which makes an acceleration the opposite of its displacement."""
    length = fft.next_fast_len(len(samples) + round(10 * rate_hz / mode_hz), real=True)
    ratios = np.fft.rfftfreq(length, 1 / rate_hz) / mode_hz
    gains = ramp(2 * ratios / CORNER_SHARE - 1) * ramp(3 - 3 * ratios / CUT_SHARE)
    gains /= (2 * np.pi * mode_hz * np.maximum(ratios, 1e-3)) ** 2
    return np.asarray(fft.irfft(fft.rfft(samples, length) * gains, length)[: len(samples)])
