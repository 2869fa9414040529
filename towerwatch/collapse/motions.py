"""The horizontal motion of a tower at any height, from a record."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from towerwatch.collapse.amplification import FirstMode, described_mode, measured_mode
from towerwatch.collapse.sensors import Sensed, ground_in, sensors_in
from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.solid.result import ModelModes
from towerwatch.tower import Tower

SAME_LEVEL_M, SAME_LEVEL_SHARE = 1.0, 0.04
ON_THE_GROUND_M = 3.0
MOST_G = 20.0
NO_MODE = "no sensor stands at its height, and the tower's first mode is not known"


@dataclass(frozen=True)
class Motion:
    """`doubt` is why the true motion may have been stronger."""

    samples: Floats
    origin: str
    doubt: str | None = None


@dataclass(frozen=True, eq=False)
class Shaken:
    """`sensors` are those that worked, by direction and from the ground up.

    With a single ground motion, that stands for any direction.
    """

    tower: Tower
    rate_hz: float
    sensors: Mapping[str, list[Sensed]]
    is_single: bool = False
    ambient_hz: Mapping[str, float] = field(default_factory=dict)
    solid: ModelModes | None = None
    refused: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, record: Record, tower: Tower, *, is_from_tower: bool = False) -> "Shaken":
        """A record of one channel is the ground's motion, unless it is known to be the tower's."""
        if len(record.channels) == 1 and not is_from_tower:
            ground = [ground_in(record, tower)]
            return cls(tower, record.rate_hz, {"x": ground, "y": ground}, is_single=True)
        sensors, refused = sensors_in(record, tower)
        return cls(tower, record.rate_hz, sensors, refused=refused)

    def scaled_to(self, pga_g: float) -> "Shaken":
        if not 0 < pga_g <= MOST_G:
            raise InputError(f"a peak acceleration must be above 0 and at most {MOST_G:g} g")
        if not self.pga_g:
            raise InputError("the record cannot be scaled: it shows no motion of the ground")
        factor = pga_g / self.pga_g
        sensors = {
            d: [replace(s, samples=factor * s.samples) for s in own]
            for d, own in self.sensors.items()
        }
        return replace(self, sensors=sensors)

    @cached_property
    def pga_g(self) -> float | None:
        peaks = [np.abs(ground.samples).max() for d in self.sensors if (ground := self.ground(d))]
        return float(max(peaks)) / STANDARD_GRAVITY_M_S2 if peaks else None

    def ground(self, direction: str) -> Sensed | None:
        lowest = self.sensors.get(direction, [])[:1]
        return next((s for s in lowest if s.height_m <= self.tower.base_m + ON_THE_GROUND_M), None)

    def along(self, heading_deg: float, height_m: float) -> Motion | str:
        """The motion along a heading, or why it is not known."""
        turn = math.radians(heading_deg)
        shares = {
            d: s
            for d, s in zip("xy", (math.cos(turn), math.sin(turn)), strict=True)
            if abs(s) > 0.01
        }
        nearest = max(shares, key=lambda direction: round(abs(shares[direction]), 6))
        shares = {nearest: shares[nearest]} if self.is_single else shares
        found = {direction: self._at(direction, height_m) for direction in shares}
        known = {d: own for d, own in found.items() if isinstance(own, Motion)}
        if not known:
            return found[nearest]
        length = max(len(own.samples) for own in known.values())
        if len(known) == 1:  # the one component that is known stands for the whole
            ((direction, own),) = known.items()
            why = next((other for other in found.values() if isinstance(other, str)), None)
            return Motion(
                math.copysign(1, shares[direction]) * own.samples, own.origin, own.doubt or why
            )
        samples = sum(
            shares[d] * np.pad(own.samples, (0, length - len(own.samples)))
            for d, own in known.items()
        )
        doubt = next((own.doubt for own in known.values() if own.doubt), None)
        return Motion(
            np.asarray(samples), " and ".join(own.origin for own in known.values()), doubt
        )

    def _at(self, direction: str, height_m: float) -> Motion | str:
        tower, ground = self.tower, self.ground(direction)
        reach_m = max(SAME_LEVEL_M, SAME_LEVEL_SHARE * (tower.top_m - tower.base_m))
        near = [s for s in self.sensors.get(direction, []) if abs(s.height_m - height_m) <= reach_m]
        near += [ground] if ground and height_m <= ground.height_m else []
        there = min(
            near,
            key=lambda s: (bool(s.fault), abs(s.height_m - height_m), -np.abs(s.samples).max()),
            default=None,
        )
        mode = self.first_mode(direction) if ground and (there is None or there.fault) else None
        if there and not (mode and ground and not ground.fault):
            name = "the ground's motion" if self.is_single else f"sensor {there.name}"
            return Motion(there.samples, name, there.fault)
        if ground is None:
            names = [c.name for c in tower.ground_accelerometers if c.direction == direction]
            why = [f" ({name} {self.refused[name]})" for name in names if name in self.refused]
            return f"no sensor on the ground worked along {direction}{''.join(why[:1])}"
        if mode is None:
            return NO_MODE
        origin = (
            f"{'the ground' if self.is_single else ground.name} amplified by the first mode "
            f"({mode.frequency_hz:.2f} Hz, from {mode.source})"
        )
        return Motion(mode.amplified(ground.samples, self.rate_hz, height_m), origin, ground.fault)

    def first_mode(self, direction: str) -> FirstMode | None:
        if direction not in self._modes:
            ground, found = self.ground(direction), None
            upper = [s for s in self.sensors.get(direction, []) if s is not ground and not s.fault]
            if ground and upper and not ground.fault:
                top = upper[-1]
                found = measured_mode(
                    self.tower,
                    direction,
                    ground.samples,
                    top.samples,
                    top.height_m,
                    self.rate_hz,
                    self.solid,
                )
            self._modes[direction] = found or described_mode(
                self.tower, direction, self.ambient_hz.get(direction), self.solid
            )
        return self._modes[direction]

    @cached_property
    def _modes(self) -> dict[str, FirstMode | None]:
        return {}
