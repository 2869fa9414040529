"""Array types, and the small helpers that several modules share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Matrix = Any
"""A sparse one of scipy's."""

TINY = 1e-150  # keeps a division by silence finite, even when squared


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Start and stop index of each stretch of true values.

    >>> runs(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def moving_mean(values: Floats, width: int) -> Floats:
    """Centred mean over `width` samples of the last axis, which is mirrored at its ends.

    >>> moving_mean(np.array([3.0, 0.0, 0.0, 6.0]), 3)
    array([2., 1., 2., 4.])
    """
    width = max(width, 1)
    before, after = width // 2 + 1, (width - 1) // 2
    if before > values.shape[-1]:
        padded = np.pad(values, [(0, 0)] * (values.ndim - 1) + [(before, after)], "symmetric")
    else:  # the same, in a tenth of the time
        ends = values[..., before - 1 :: -1], values[..., : -after - 1 : -1]
        padded = np.concatenate([ends[0], values, ends[1]], axis=-1)
    sums = padded.cumsum(axis=-1, dtype=float)
    return np.asarray((sums[..., width:] - sums[..., :-width]) / width)


def bridge(samples: Floats, unknown: Flags) -> Floats:
    """A copy with the unknown samples on straight lines between their neighbours."""
    if unknown.all():
        return np.zeros_like(samples)
    bridged = samples.copy()
    if unknown.any():
        known = np.flatnonzero(~unknown)
        bridged[unknown] = np.interp(np.flatnonzero(unknown), known, samples[known])
    return bridged


def ramp(position: Floats) -> Floats:
    """A smooth step from 0 at position 0 to 1 at position 1."""
    return np.sin(np.pi / 2 * np.clip(position, 0, 1)) ** 2
