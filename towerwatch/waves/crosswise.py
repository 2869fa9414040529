"""Takes out of a line what the roof's other horizontal component explains.

A tower that twists, or sways on its diagonals, moves along x when it is shaken along y. To one
line alone that is noise. With both of the roof's components as sources, it is a second response,
and the line's own is the same for any shaking.
"""

from typing import NamedTuple

import numpy as np

from towerwatch.core.arrays import TINY, Complexes, Floats, moving_mean
from towerwatch.signals.spectra import OVERLAP

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
NEIGHBOURS = 9
BEYOND_CHANCE = 2.0
LEAST_APART = 1e-4  # of its power: a component that only repeats the source tells nothing


class Crosswise(NamedTuple):
    response: Complexes
    """Channels by frequencies. It is zero where the coupling does not stand out of the noise."""
    steering: Complexes
    """Segments by frequencies: how each one's error reaches the line's own response through it."""
    leverage: Floats


def crosswise_response(
    spectra: Complexes, across: Complexes, weights: Floats, companions: int = 0
) -> Crosswise:
    """Least squares on the two sources: the last of the `spectra`, and `across`.

    The first rows, the `companions`, have no say in whether there is any coupling.
    """

    def product(first: Complexes, second: Complexes) -> Complexes:
        return np.asarray((weights * first * second.conj()).sum(axis=-2))

    source = spectra[-1]
    power = product(source, source).real + TINY
    following = product(across, source) / power
    apart = across - following * source
    size = product(apart, apart).real + LEAST_APART * product(across, across).real + TINY
    left = spectra - (product(spectra, source) / power)[:, None] * source
    response = product(left, apart) / size
    explained = (np.abs(response[companions:]) ** 2).sum(axis=0) * size
    rest = product(left, left).real[companions:].sum(axis=0) - explained
    leverage = weights * np.abs(apart) ** 2 / size
    segments = 1 / ((leverage**2).sum(axis=0) + TINY) / (OVERLAP / 2)
    by_chance = BEYOND_CHANCE / np.maximum(np.minimum(segments, len(source) / 2) - 1, 0.25)
    share = moving_mean(explained / (explained + rest + TINY), NEIGHBOURS).clip(TINY, 1)
    trust = (1 - moving_mean(by_chance, NEIGHBOURS) * (1 - share) / share).clip(0, 1)
    steering = -trust * following * weights * apart.conj() / size
    return Crosswise(trust * response, steering, trust * leverage)
