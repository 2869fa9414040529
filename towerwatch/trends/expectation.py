"""What each result should have been."""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Flags, Floats

# Set by judgement; `benchmarks.drift` checks it.
LEEWAY = 0.1  # of what rests on the part of a model that is hardest to learn
TOO_FEW_MODES = "too few modes were found to tell the weather from a change"


@dataclass(frozen=True)
class Expectation:
    """`percents` is times by names, in the units of `Series.percents`.

    `leeway` is alike, and widens the limits where much rests on what is hardest to learn.
    `widening` is a factor on them, for a time at which less is known than usual.
    """

    percents: Floats
    leeway: Floats
    doubts: np.ndarray
    is_frosty: Flags
    widening: Floats | None = None
    seasonal: Floats | None = None
    """From the time of year alone, where the rest is from the other modes."""
