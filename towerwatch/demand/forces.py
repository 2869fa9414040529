"""Shear, moment and tension up the tower, from its accelerations and its described mass."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.demand.result import Profile
from towerwatch.tower import Segment, Tower
from towerwatch.tower.structure import SHEAR_FACTOR

# Set by judgement; tests/library/test_demand.py checks the forces against a closed form.
SLICES = 36
BEYOND_SHAFT_SHARE = 0.1
# Against the bending at the top: how freely the shaft may shift, and tilt on its footing.
SHIFT, TILT = 100.0, 1e-3


@dataclass(frozen=True)
class Shaft:
    """Cut into slices, with a cut at each of the sensors' `levels_m` and each change of section."""

    tower: Tower
    direction: str
    levels_m: Floats

    @property
    def holds_sensors(self) -> bool:
        tower = self.tower
        slack_m = BEYOND_SHAFT_SHARE * (tower.top_m - tower.base_m)
        is_inside = tower.base_m < self.levels_m[-1] <= tower.top_m + slack_m
        return bool(tower.segments and is_inside and len(np.unique(self._sensors_m)) > 1)

    def profile(self, accelerations: Floats) -> tuple[Profile, Floats]:
        """With the greatest tension ratio at each moment. The top's own is zero."""
        masses = self._masses_kg[:, None] * self._spreading
        is_above = self._middles_m > self._cuts_m[:-1, None]
        arms_m = (self._middles_m - self._cuts_m[:-1, None]) * is_above
        shear, moment = (np.abs(own @ masses @ accelerations) for own in (is_above, arms_m))
        weights_n = STANDARD_GRAVITY_M_S2 * is_above @ self._masses_kg
        # At a step in the wall, the section below it may be the more strained.
        kerns_m = np.array([self._kern_m(segment) for segment in self._sections])
        kerns_m[1:] = np.minimum(kerns_m[1:], kerns_m[:-1])
        ratios = moment / (weights_n * kerns_m)[:, None]
        peaks = ([*own.max(axis=1).tolist(), 0.0] for own in (shear, moment, ratios))
        named = dict(zip(("shear_n", "moment_n_m", "tension_ratio"), peaks, strict=True))
        return Profile(heights_m=self._cuts_m.tolist(), **named), ratios.max(axis=0)

    def _kern_m(self, segment: Segment) -> float:
        """How far off centre the weight may bear before an edge lifts."""
        half_m = segment.width_m(self.direction) / 2
        return segment.inertia_m4(self.direction) / half_m / segment.area_m2

    @cached_property
    def _sensors_m(self) -> Floats:
        return np.asarray(self.levels_m.clip(self.tower.base_m, self.tower.top_m))

    @cached_property
    def _cuts_m(self) -> Floats:
        tower = self.tower
        fixed = np.union1d([tower.base_m, *(s.top_m for s in tower.segments)], self._sensors_m)
        step_m = (tower.top_m - tower.base_m) / SLICES
        parts = (np.linspace(a, b, 2 + int((b - a) / step_m)) for a, b in pairwise(fixed))
        return np.unique(np.concatenate(list(parts)))

    @cached_property
    def _middles_m(self) -> Floats:
        return (self._cuts_m[1:] + self._cuts_m[:-1]) / 2

    @cached_property
    def _sections(self) -> list[Segment]:
        tops_m = [segment.top_m for segment in self.tower.segments]
        return [self.tower.segments[n] for n in np.searchsorted(tops_m, self._middles_m)]

    @cached_property
    def _masses_kg(self) -> Floats:
        masses = np.diff(self._cuts_m) * [s.density_kg_m3 * s.area_m2 for s in self._sections]
        masses[-1] += self.tower.belfry.roof_mass_kg if self.tower.belfry else 0
        return np.asarray(masses)

    @cached_property
    def _spreading(self) -> Floats:
        """Slices by sensors: the shape through the sensors that the least load would give.

        Straight lines between four sensors would overstate a first mode's shear by about 5 %.
        """
        heights_m = np.concatenate([self._middles_m, self._sensors_m])
        lengths_m = np.diff(self._cuts_m)
        below_m = (heights_m[:, None] - self._cuts_m[:-1]).clip(0, lengths_m)
        arms_m = (heights_m[:, None] - self._middles_m).clip(0)
        bending = [s.young_modulus_pa * s.inertia_m4(self.direction) for s in self._sections]
        shear = [SHEAR_FACTOR * s.shear_modulus_pa * s.area_m2 for s in self._sections]
        slices = len(lengths_m)
        flexibility = arms_m * lengths_m / bending @ arms_m[:slices].T
        flexibility += below_m / shear @ (below_m / lengths_m)[:slices].T
        alike = flexibility * self._masses_kg @ flexibility.T
        rises = (heights_m - self._cuts_m[0]) / np.ptp(self._cuts_m)
        alike = alike / (alike.max() + TINY) + SHIFT + TILT * np.outer(rises, rises)
        among = alike[slices:, slices:] + 1e-7 * np.eye(len(self._sensors_m))
        return np.asarray(np.linalg.solve(among, alike[slices:, :slices]).T)
