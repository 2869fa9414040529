"""A tower whose cracks close again, and the few earthquakes that all tests share."""

from functools import cache

import numpy as np

from benchmarks.cracking_tower import CrackingTower
from benchmarks.cracks import synthetic
from towerwatch import learn_baseline

SCIRI = CrackingTower()
REINFORCED = CrackingTower(uncrackable_below=32)
TOWER = SCIRI.tower


@cache
def shaken(pga, tower=SCIRI, seed=0):
    rng = np.random.default_rng(seed)
    return tower.shake(synthetic(rng, pga), rng)


def weak():
    return [shaken(0.01, seed=seed).record for seed in (1, 2, 3)]


@cache
def baseline():
    return learn_baseline(weak(), TOWER)
