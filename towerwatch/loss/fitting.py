"""Fits a model to measured frequencies and mode shapes, without pairing them.

Each measured mode is given the model's motion that best both looks like it at the sensors and
balances at its frequency. The fit then shrinks what is left of both errors (the modified error in
constitutive relation, after Ladeveze). Twin modes may turn as they like, and need no pairing.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import linalg

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.loss.reduction import Reduced

BALANCE_ERRORS = (0.2, 0.1, 0.05, 0.03, 0.02, *[0.015] * 7)  # at each step: loose at first
SHAPE_ERROR = 0.02  # of a shape's length, at each sensor: gains and places are not exact
OUTLIER_COST = 12.0  # a mode that fits this badly has half its say
MAX_STEP = 0.7
TRIED_SHEARS = (-3.0, -2.0, -1.0, -0.5, 0.0, 0.5)
TRIED_FIRST_MODES = 2
MAX_FREQUENCY_ERROR, MIN_MAC = 0.04, 0.95


@dataclass(frozen=True)
class Motions:
    """The model's counterparts of the measured modes. `mixes` are rows, on its own modes."""

    squares: Floats
    shapes: Floats
    mixes: Floats


@dataclass(frozen=True)
class Fit:
    """`model` is fitted to modes of these `squares` of circular frequency and `measured` shapes."""

    model: Reduced
    squares: Floats
    measured: Floats
    """Modes by the model's sensors; NaN where unknown."""

    def solve(self, is_shear: Flags) -> tuple[Floats, Floats]:
        """The most probable point, and the covariance that is left. Gauss-Newton steps."""
        point, precision = self._start(is_shear), np.linalg.inv(self.model.spread)
        for error in BALANCE_ERRORS:
            left, slopes = self._linearised(point, error)
            normal = slopes.T @ slopes + precision
            step = -np.linalg.solve(normal, slopes.T @ left + precision @ (point - self.model.expected))
            point = point + step * min(1, MAX_STEP / (np.abs(step).max() + TINY))
        return point, np.linalg.inv(normal)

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

    def _start(self, is_shear: Flags) -> Floats:
        """The best of some proportions of shear to bending, each scaled to the first mode."""
        starts = []
        for shear in TRIED_SHEARS:
            point = self.model.expected + shear * np.append(is_shear, False)
            squares, shapes = self.model.modes(point)
            seen, cost = self.model.sensors @ shapes, 0.0
            change = point - self.model.expected
            cost = float(change @ np.linalg.solve(self.model.spread, change))
            for own, measured in product(squares[: TRIED_FIRST_MODES + 1], self.squares[:TRIED_FIRST_MODES]):
                modes = range(len(self.squares))
                costs = [self._expanded(n, squares * measured / own, seen, 0.15)[1] for n in modes]
                total = cost / 4 + sum(OUTLIER_COST * np.log1p(np.array(costs) / OUTLIER_COST))
                starts.append((total, point + np.append(np.full(len(is_shear), np.log(measured / own)), 0)))
        return min(starts, key=lambda start: start[0])[1]

    def _system(self, mode: int, squares: Floats, seen: Floats, error: float) -> tuple[Floats, Floats, Floats]:
        """Weights on the model's modes, its shapes at the sensors, and the measured one."""
        known = ~np.isnan(self.measured[mode])
        shape_error = SHAPE_ERROR * (error / BALANCE_ERRORS[-1]) ** 0.5
        weights = 1 / (error * np.maximum(squares, self.squares[mode]))
        return weights, seen[known] / shape_error, self.measured[mode, known] / shape_error

    def _expanded(self, mode: int, squares: Floats, seen: Floats, error: float) -> tuple[Floats, float]:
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
        return mix, float(((seen @ mix - wanted) ** 2).sum() + imbalance @ mix**2 * usual**2 / (mix @ mix + TINY))

    def _linearised(self, point: Floats, error: float) -> tuple[Floats, Floats]:
        """The errors and their slopes, after each mode's motion has followed the change."""
        squares, shapes = self.model.modes(point)
        at_sensors, factors, lefts, slopes = self.model.sensors @ shapes, np.exp(point), [], []
        found = [self._expanded(n, squares, at_sensors, error) for n in range(len(self.squares))]
        motions = shapes @ np.array([mix for mix, _ in found]).T
        forces = np.concatenate([self.model.stiffnesses @ motions, [-self.squares * (self.model.top_mass @ motions)]])
        for mode, (mix, cost) in enumerate(found):
            weights, seen, wanted = self._system(mode, squares, at_sensors, error)
            weights = weights / (np.linalg.norm(mix) + TINY)
            by_mix = np.vstack([np.diag(weights * (squares - self.squares[mode])), seen])
            by_point = weights[:, None] * (forces[:, :, mode] @ shapes).T * factors
            left = by_mix @ mix - np.concatenate([np.zeros(len(mix)), wanted])
            # The motion may change in any way but its size.
            free = by_mix @ linalg.null_space(mix[None])
            rest = np.linalg.qr(free, "complete")[0][:, free.shape[1] :].T
            say = 1 / np.sqrt(1 + cost / OUTLIER_COST)
            lefts.append(say * rest @ left)
            slopes.append(say * rest[:, : len(mix)] @ by_point)
        return np.concatenate(lefts), np.vstack(slopes)
