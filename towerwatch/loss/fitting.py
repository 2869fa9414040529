"""Fits a model to measured frequencies and mode shapes, without pairing them.

Each measured mode is given the model's motion that best both looks like it at the sensors and
balances at its frequency. The fit then shrinks what is left of both errors (the modified error in
constitutive relation, after Ladeveze). Twin modes may turn as they like, and need no pairing.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.loss.reduction import Reduced

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
BALANCE_ERRORS = (0.2, 0.1, 0.05, 0.03, 0.02, *[0.015] * 7)  # at each step: loose at first
SHAPE_ERROR, GAIN_ERROR = 0.003, 0.02  # of a shape's length, and of each sensor's own reading
OUTLIER_COST = 25.0  # a mode that fits this badly has half its say
LEAST_SEEN = 0.25  # of the lowest modes' motion at the sensors, for the same energy
MAX_STEP = 0.7
TRIED_SHEARS = (-3.0, -2.0, -1.0, -0.5, 0.0, 0.5)
MAX_FREQUENCY_ERROR, MIN_MAC = 0.04, 0.95


@dataclass(frozen=True)
class Motions:
    """The model's counterparts of the measured modes. `mixes` are rows, on its own modes."""

    squares: Floats
    shapes: Floats
    mixes: Floats


@dataclass(frozen=True)
class Solution:
    """The most probable point, the covariance that is left, and -2 log(probability)."""

    point: Floats
    spread: Floats
    cost: float


@dataclass(frozen=True)
class Fit:
    """`model` is fitted to modes of these `squares` of circular frequency and `measured` shapes."""

    model: Reduced
    squares: Floats
    measured: Floats
    """Modes by the model's sensors; NaN where unknown."""

    def solve(self, is_shear: Flags) -> list[Solution]:
        """One for each height of a neighbour, the likeliest first."""
        found = (self._solved(expected, is_shear) for expected in self.model.expected)
        return sorted(found, key=lambda solution: solution.cost)

    def _solved(self, expected: Floats, is_shear: Flags) -> Solution:
        """Gauss-Newton steps."""
        point = self._start(expected, is_shear)
        for error in BALANCE_ERRORS:
            left, slopes, cost = self._linearised(point, error)
            # In the space of the errors, which is the smaller.
            told = self.model.spread @ slopes.T
            spread = slopes @ told + np.eye(len(left))
            cost += float((point - expected) @ self._precision @ (point - expected))
            step = (
                expected
                - point
                + told @ np.linalg.solve(spread, slopes @ (point - expected) - left)
            )
            point = point + step * min(1, MAX_STEP / (np.abs(step).max() + TINY))
        still_open = self.model.spread - told @ np.linalg.solve(spread, told.T)
        return Solution(point, still_open, float(cost + np.linalg.slogdet(spread)[1]))

    @cached_property
    def _precision(self) -> Floats:
        return np.asarray(np.linalg.inv(self.model.spread), float)

    def motions(self, point: Floats, error: float = BALANCE_ERRORS[-1]) -> Motions:
        squares, shapes = self.model.modes(point)
        seen = self.model.sensors @ shapes
        mixes = [self._expanded(n, squares, seen, error)[0] for n in range(len(self.squares))]
        return Motions(squares, shapes, np.array(mixes))

    def errors(self, point: Floats) -> tuple[Floats, Floats]:
        """For each mode, the model's relative error in frequency, and its MAC."""
        found = self.motions(point)
        weights = found.mixes**2 / (found.mixes**2).sum(axis=1, keepdims=True)
        apart = np.log(found.squares / self.squares[:, None]) / 2
        seen = (found.mixes * (np.abs(apart) < 0.13)) @ (self.model.sensors @ found.shapes).T
        seen, measured = np.where(np.isnan(self.measured), 0, seen), np.nan_to_num(self.measured)
        macs = (seen * measured).sum(1) ** 2 / ((seen**2).sum(1) * (measured**2).sum(1) + TINY)
        return (weights * apart).sum(axis=1), macs

    def are_seen(self, point: Floats) -> Flags:
        """False where a mode was explained by one that would hardly move the sensors."""
        found = self.motions(point)
        usual = np.linalg.norm((self.model.sensors @ found.shapes)[:, :3], axis=0).max()
        return np.asarray(LEAST_SEEN * usual * np.linalg.norm(found.mixes, axis=1) < 1)

    def _start(self, expected: Floats, is_shear: Flags) -> Floats:
        """The best of some proportions of shear to bending, each scaled to the first mode."""
        starts, is_stiffness = [], np.arange(len(expected)) < len(is_shear)
        for shear in TRIED_SHEARS:
            change = shear * np.append(is_shear, False)
            squares, shapes = self.model.modes(expected + change)
            seen = self.model.sensors @ shapes
            for scale in np.outer(self.squares[:2], 1 / squares[:2]).ravel():
                modes = range(len(self.squares))
                costs = np.array([self._expanded(n, scale * squares, seen, 0.15)[1] for n in modes])
                cost = change @ self._precision @ change / 4 + _tempered(costs)
                starts.append((cost, expected + change + np.log(scale) * is_stiffness))
        return np.asarray(min(starts, key=lambda start: start[0])[1])

    def _system(
        self, mode: int, squares: Floats, seen: Floats, error: float
    ) -> tuple[Floats, Floats, Floats]:
        """Weights on the model's modes, its shapes at the sensors, and the measured one."""
        known = ~np.isnan(self.measured[mode])
        shape_error = np.hypot(
            SHAPE_ERROR * error / BALANCE_ERRORS[-1], GAIN_ERROR * self.measured[mode, known]
        )
        weights = 1 / (error * np.maximum(squares, self.squares[mode]))
        return weights, seen[known] / shape_error[:, None], self.measured[mode, known] / shape_error

    def _expanded(
        self, mode: int, squares: Floats, seen: Floats, error: float
    ) -> tuple[Floats, float]:
        """The mix of the model's modes that stands for a measured one, and its chi-square."""
        weights, seen, wanted = self._system(mode, squares, seen, error)
        usual = np.linalg.norm(wanted) / (np.linalg.norm(seen[:, :6], axis=0).max() + TINY)
        imbalance = (weights * (squares - self.squares[mode]) / usual) ** 2 + 1e-4 / usual**2
        # In the space of the sensors, which is the smaller. The shape's own length is held.
        spread = (seen / imbalance) @ seen.T
        pull = np.linalg.solve(spread + np.eye(len(seen)), wanted)
        mix = seen.T @ pull / imbalance
        scale = wanted @ wanted / (wanted @ seen @ mix + TINY)
        mix *= scale
        return mix, float(
            ((seen @ mix - wanted) ** 2).sum() + imbalance @ mix**2 * usual**2 / (mix @ mix + TINY)
        )

    def _linearised(self, point: Floats, error: float) -> tuple[Floats, Floats, float]:
        """The errors, their slopes and their cost, once each mode's motion has followed."""
        squares, shapes = self.model.modes(point)
        at_sensors, factors, lefts, slopes = self.model.sensors @ shapes, np.exp(point), [], []
        found = [self._expanded(n, squares, at_sensors, error) for n in range(len(self.squares))]
        motions = shapes @ np.array([mix for mix, _ in found]).T
        forces = np.concatenate(
            [self.model.stiffnesses @ motions, [-self.squares * (self.model.top_mass @ motions)]]
        )
        costs = []
        for mode, (mix, _) in enumerate(found):
            weights, seen, wanted = self._system(mode, squares, at_sensors, error)
            weights = weights / (np.linalg.norm(mix) + TINY)
            by_mix = np.vstack([np.diag(weights * (squares - self.squares[mode])), seen])
            by_point = weights[:, None] * (forces[:, :, mode] @ shapes).T * factors
            left = by_mix @ mix - np.concatenate([np.zeros(len(mix)), wanted])
            # The motion may change in any way but its size.
            rest = _beyond_reach(weights * (squares - self.squares[mode]), seen, mix)
            costs.append(float(((rest @ left) ** 2).sum()))
            say = 1 / np.sqrt(1 + costs[-1] / OUTLIER_COST)
            lefts.append(say * rest @ left)
            slopes.append(say * rest[:, : len(mix)] @ by_point)
        return np.concatenate(lefts), np.vstack(slopes), _tempered(np.array(costs))


def _beyond_reach(imbalances: Floats, seen: Floats, mix: Floats) -> Floats:
    """Orthonormal rows: the errors that no change of the mix, but one of its size, can mend."""
    imbalances = np.copysign(np.maximum(np.abs(imbalances), 1e-7), imbalances)
    upper = np.column_stack([-seen.T, mix]) / imbalances[:, None]
    return np.asarray(np.linalg.qr(np.vstack([upper, np.eye(len(seen), len(seen) + 1)]))[0].T)


def _tempered(costs: Floats) -> float:
    """Their sum, in which a mode that no such model has counts for little."""
    return float(OUTLIER_COST * np.log1p(costs / OUTLIER_COST).sum())
