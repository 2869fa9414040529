"""Undoes the high-pass of AC coupling, whose phase lead is far larger than any delay."""

from collections.abc import Sequence

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.filters import Filter, bilinear

SHARED_CORNERS_HZ = {3: 0.04, 4: 0.04 * (8 / 20) ** (1 / 3)}  # by order; both give the same lead


class CouplingCorrection:
    """Replaces each channel's own one-pole corners by one high-pass that all share.

    The exact inverse would integrate, and drift. With w for its corner the shared response is
    s^(n-1) (s + nw) / (s + w)^n, whose lead falls with the cube of the frequency. Its order n is 3,
    or 4 if a channel has two corners: the module's and the sensor's. Either way a zero is left
    over, which blocks the converter's offset. A channel with no corner is left alone.
    """

    def __init__(self, rate_hz: float, corners_hz: Sequence[tuple[float, float]]) -> None:
        self._groups = []
        order = 4 if any(all(corners) for corners in corners_hz) else 3
        for corners in sorted(set(corners_hz) - {(0.0, 0.0)}):
            rows = [row for row, own in enumerate(corners_hz) if own == corners]
            zeros_hz = [*corners, order * SHARED_CORNERS_HZ[order], 0.0][:order]
            zeros, pole = np.pi * np.array(zeros_hz), np.pi * SHARED_CORNERS_HZ[order]
            sections = [bilinear([rate_hz, zero], [rate_hz, pole]) for zero in zeros]
            self._groups.append((rows, Filter(np.array(sections), len(rows))))
        self._has_two_corners = np.array([[all(corners)] for corners in corners_hz])
        self._offsets: Floats | None = None

    def push(self, data: Floats) -> Floats:
        if not data.size:
            return data
        if self._offsets is None:  # through two corners it would first swell some hundred times
            self._offsets = self._has_two_corners * data.mean(axis=1, keepdims=True)
        corrected = data - self._offsets
        for rows, correction in self._groups:
            corrected[rows] = correction.push(corrected[rows])
        return corrected
