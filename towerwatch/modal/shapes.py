"""Comparing mode shapes. Each is a row."""

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.core.arrays import TINY, Complexes, Floats


def mac(shapes: ArrayLike, others: ArrayLike | None = None) -> Floats:
    """The modal assurance criterion of each shape with each other one; alone, the AutoMAC.

    It is 1 for shapes that differ only in scale, and 0 for orthogonal ones. A channel that either
    of a pair lacks (NaN) is left out for that pair.

    >>> mac([[1, 2], [2, -1]], [[-2, -4]]).round(6).tolist()
    [[1.0], [0.0]]
    """
    first = np.atleast_2d(np.asarray(shapes))
    second = first if others is None else np.atleast_2d(np.asarray(others))
    has_first, has_second = 1.0 * ~np.isnan(first), 1.0 * ~np.isnan(second)
    first, second = np.nan_to_num(first), np.nan_to_num(second)
    sizes = (np.abs(first) ** 2 @ has_second.T) * (has_first @ np.abs(second.T) ** 2)
    return np.asarray(np.minimum(np.abs(first.conj() @ second.T) ** 2 / (sizes + TINY), 1))


def collinearity(shapes: Complexes) -> Floats:
    """1 if all channels move in step or in opposition, as in a standing wave; 0 if they circle."""
    return np.asarray((np.abs((shapes**2).sum(-1)) / ((np.abs(shapes) ** 2).sum(-1) + TINY)) ** 2)


def made_real(shapes: Complexes) -> Floats:
    """Each turned to its best real line and scaled to unit length, all with the first's sign."""
    real = (shapes * np.exp(-0.5j * np.angle((shapes**2).sum(-1, keepdims=True)))).real
    real /= np.linalg.norm(real, axis=-1, keepdims=True) + TINY
    return np.asarray(real * np.where(real @ real[0] < 0, -1, 1)[:, None])


def peak_of(shape: Floats) -> float:
    """Divide by this to make the largest component +1."""
    return float(shape[np.nanargmax(np.abs(shape))]) or 1.0
