"""A particle swarm: a global search for the least of a cost with many local minima."""

from collections.abc import Callable

import numpy as np

from towerwatch.core.arrays import Floats

INERTIA = 0.7298  # with PULL, the constriction of Clerc and Kennedy (2002)
PULL = 1.49618


def minimise(
    cost: Callable[[Floats], Floats],
    lower: Floats,
    upper: Floats,
    *,
    particles: int = 40,
    steps: int = 40,
    seed: int = 0,
) -> Floats:
    """The best point found within the bounds. `cost` takes all particles at once, one in each row.

    Each particle follows the best of itself and its two neighbours in a ring, which keeps the
    swarm from settling on the first valley that it meets.

    >>> best = minimise(lambda x: ((x - 0.3) ** 2).sum(axis=1), -np.ones(2), np.ones(2))
    >>> best.round(2).tolist()
    [0.3, 0.3]
    """
    rng = np.random.default_rng(seed)
    positions = rng.uniform(lower, upper, (particles, len(lower)))
    speeds = np.zeros_like(positions)
    bests, best_costs = positions.copy(), np.full(particles, np.inf)
    rings = (np.arange(particles)[:, None] + np.array([-1, 0, 1])) % particles
    for _ in range(steps):
        costs = cost(positions)
        improved = costs < best_costs
        bests[improved], best_costs[improved] = positions[improved], costs[improved]
        leaders = bests[rings[np.arange(particles), best_costs[rings].argmin(axis=1)]]
        own, shared = PULL * rng.uniform(size=(2, *positions.shape))
        speeds = INERTIA * speeds + own * (bests - positions) + shared * (leaders - positions)
        moved = np.clip(positions + speeds, lower, upper)
        speeds, positions = moved - positions, moved
    return np.asarray(bests[best_costs.argmin()])
