"""Solid finite-element towers, which share no theory with the analysis."""

from functools import cached_property

import numpy as np

from benchmarks import motions, towers
from towerwatch import analyze, learn_baseline


class Subject:
    def __init__(self, name):
        self.solid = towers.TOWERS[name]()
        self.tower = towers.described(self.solid)

    def record(self, seed, *losses, pga=0.15):
        """The losses are shares, from the bottom layer up and then the footing."""
        rng = np.random.default_rng(seed)
        state = (*losses, *self.solid.intact[len(losses) :])
        return towers.shaken(self.solid, motions.LONG(rng, pga), state, rng)

    @cached_property
    def small_events(self):
        return [self.record(100 + seed, pga=0.02) for seed in range(8)]

    @cached_property
    def baseline(self):
        return learn_baseline(self.small_events, self.tower)

    def judge(self, record, **changes):
        """With `changes` to the tower file."""
        return analyze(record, self.tower.model_copy(update=changes), self.baseline).result
