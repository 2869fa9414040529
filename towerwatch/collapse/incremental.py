"""Incremental analysis of a frictional tower: each record is scaled up until the tower falls."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from towerwatch.collapse import fragility
from towerwatch.collapse.fragility import Fragility, Scatter
from towerwatch.collapse.limit import limit_analysis
from towerwatch.collapse.sliding import Crack
from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.tower.code_spectrum import CodeSpectrum

# Set by judgement; `benchmarks.nonlinear` times them.
FIRST_INPUT_G = 0.12
GROWTH = 1.5  # from one level to the next
HALVINGS = 3
STANDING = 0.99  # a piece may move further than that, and still stand
Each = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
"""`map`, or a pool's."""


@dataclass(frozen=True)
class IncrementalCurve:
    """At each level, the largest displacement so far, over that of a fall. 1 is a fall."""

    levels_g: Floats
    shares: Floats

    @classmethod
    def of(
        cls, crack: Crack, top_g: float, spectrum: CodeSpectrum | None, record: Record
    ) -> "IncrementalCurve":
        shaken = fragility.at_one_g(record, crack.tower, spectrum)
        models, (motion, _) = crack.models(), crack.motions(shaken)
        shares = dict.fromkeys(product(models, crack.signs), 0.0)

        def share_at(level_g: float) -> float:
            """The worst so far runs first, since a fall spares the others."""
            for model, sign in sorted(shares, key=lambda way: -shares[way]):
                moved = model.shake(sign * level_g * motion, shaken.rate_hz)
                share = min(np.hypot(*moved.centre_m.T).max() / crack.falls_m, STANDING)
                shares[model, sign] = 1.0 if moved.has_fallen else share
                if moved.has_fallen:
                    break
            return max(shares.values())

        found, low, high = {0.0: 0.0}, 0.0, min(FIRST_INPUT_G * G / np.abs(motion).max(), top_g)
        while found.setdefault(high, share_at(high)) < 1 and high < top_g:
            low, high = high, min(GROWTH * high, top_g)
        for _ in range(HALVINGS * (found[high] == 1)):
            middle = (low + high) / 2
            share = found[middle] = share_at(middle)
            low, high = (low, middle) if share == 1 else (middle, high)
        levels_g, reached = np.array(sorted(found.items())).T
        return cls(levels_g[levels_g <= high], np.maximum.accumulate(reached[levels_g <= high]))

    def ratios_at(self, levels_g: Floats) -> Floats:
        return np.interp(levels_g, self.levels_g, self.shares)

    def starting(self, share: float) -> float | None:
        return self.reaching(share)

    def reaching(self, share: float) -> float | None:
        if not (self.shares >= share).any():
            return None
        first = int((self.shares >= share).argmax())
        near = slice(first - 1, first + 1)
        return float(np.interp(share, self.shares[near], self.levels_g[near]))

    def knee(self) -> float | None:
        if self.shares[-1] < 1:
            return None
        below_chord = self.levels_g / self.levels_g[-1] - self.shares
        return float(np.clip(self.shares[below_chord.argmax()], fragility.LEAST_KNEE, 1))


def frictional_fragility(
    crack: Crack,
    records: Sequence[Record],
    levels_g: Floats,
    scatter: Scatter | None = None,
    *,
    spectrum: CodeSpectrum | None = None,
    each: Each = map,
) -> Fragility:
    """As `fragility`. The runs have levels of their own, and `ratios` are interpolated."""
    tower = crack.tower
    capacity = next((own for own in limit_analysis(tower) if own.name == crack.name), None)
    if capacity is None:
        raise InputError(f"tower {tower.id!r} needs [[segments]], with its limit analysis enabled")
    climbs = list(each(partial(IncrementalCurve.of, crack, levels_g[-1], spectrum), records))
    onset_m = fragility.onset_of(tower, capacity.part, crack.falls_m)
    runs, notes = fragility.runs_of(records, climbs, levels_g, (onset_m, crack.falls_m))
    return fragility.fitted(tower.id, crack.name, runs, notes, levels_g[-1], scatter)
