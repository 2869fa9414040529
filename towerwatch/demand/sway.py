"""The sway of one line against its base, with the footing's rocking kept apart."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.demand.motion import Motion, Peak
from towerwatch.demand.result import Drift
from towerwatch.tower import Channel

# Set by judgement.
MIN_ROCKING_LIKENESS = 0.5
SLOW_PART = 1.5  # a true drift is seldom more than this times its part near the first mode


@dataclass(frozen=True)
class Sway:
    """`own` are the line's rows of the motion, base first. `rocking` weighs vertical sensors."""

    motion: Motion
    own: Sequence[int]
    rocking: Mapping[Channel, float]

    @cached_property
    def levels_m(self) -> Floats:
        return np.array([self.motion.channels[row].height_m for row in self.own])

    @cached_property
    def corner(self) -> int:
        return self.motion.corner_for(self._apart(self.own[0], self.own[-1]))

    def weights(self, lower: int, upper: int) -> Floats:
        """For the bending and shear between two rows."""
        rise_m = self.motion.channels[upper].height_m - self.motion.channels[lower].height_m
        return self._apart(lower, upper) - rise_m * self._turn

    def history(self, lower: int, upper: int) -> Floats:
        return np.asarray(self.weights(lower, upper) @ self.motion.displacements(self.corner))

    def peak(self, lower: int, upper: int, sound: Collection[int]) -> Peak:
        """With a sensor that is not `sound`, the whole of it may be false."""
        found = self.motion.peak(self.weights(lower, upper), self.corner)
        is_sure = lower in sound and upper in sound
        return found if is_sure else found._replace(sigma=max(found.sigma, found.size / 2))

    @property
    def rocking_history(self) -> Floats | None:
        """At the highest sensor. None if it is not measured."""
        turned = self._turn @ self.motion.displacements(self.corner)
        return np.ptp(self.levels_m) * turned if self._turn.any() else None

    def drifts(self, rows: Sequence[int], sound: Collection[int]) -> list[Drift]:
        found = []
        for lower, upper in pairwise(rows):
            bottom_m, top_m = (self.motion.channels[row].height_m for row in (lower, upper))
            peak = self.peak(lower, upper, sound)
            size, sigma, fast = (100 * own / (top_m - bottom_m) for own in peak)
            least = max(min(size - 2 * sigma, SLOW_PART * fast), 0)
            found.append(
                Drift(
                    bottom_m=bottom_m, top_m=top_m, peak_pct=size, sigma_pct=sigma, least_pct=least
                )
            )
        return found

    def _apart(self, lower: int, upper: int) -> Floats:
        rows = np.eye(len(self.motion.channels))
        return np.asarray(rows[upper] - rows[lower])

    @cached_property
    def _turn(self) -> Floats:
        """A footing leans with the sway above it, and less. Sensors that disagree are not used.

        That also gives the sign, where the tower file does not say on which side each stands.
        """
        weights = np.array([self.rocking.get(channel, 0.0) for channel in self.motion.channels])
        moved = self.motion.displacements(-1)
        leaning = np.ptp(self.levels_m) * weights @ moved
        swaying = self._apart(self.own[0], self.own[-1]) @ moved
        sizes = np.linalg.norm([leaning, swaying], axis=1)
        likeness = leaning @ swaying / (sizes.prod() + TINY)
        is_rocking = abs(likeness) > MIN_ROCKING_LIKENESS and sizes[0] < 1.1 * sizes[1]
        return np.asarray(weights * np.sign(likeness) * is_rocking)
