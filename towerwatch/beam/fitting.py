"""Derivatives for the fits. A batch of beams costs little more than one."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from towerwatch.core.arrays import Floats

STEP = 1e-6

Number = TypeVar("Number", np.float64, np.complex128)


def with_slopes(
    function: Callable[[Floats], NDArray[Number]], point: Floats
) -> tuple[NDArray[Number], NDArray[Number]]:
    """The value at `point`, and its derivatives. `function` takes rows of points."""
    values = function(point + np.vstack([np.zeros(len(point)), STEP * np.eye(len(point))]))
    return values[0], np.asarray((values[1:] - values[0]) / STEP)
