"""Undoes the high-pass of AC coupling, whose phase lead is far larger than any delay."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from towerwatch.core.arrays import Floats

FLOOR_HZ = 0.04


class CouplingCorrection:
    """Replaces each channel's own one-pole corners by one high-pass that all share.

    The exact inverse would integrate, and drift. With w for `FLOOR_HZ` the shared response is
    s^2 (s + 3w) / (s + w)^3, whose lead falls as 8 (w / omega)^3: 0.03 degrees at 1 Hz.
    A channel has two corners, the module's and the sensor's; one with neither is left alone.
    """

    def __init__(self, rate_hz: float, corners_hz: Sequence[tuple[float, float]]) -> None:
        self._groups = []
        for corners in sorted(set(corners_hz) - {(0.0, 0.0)}):
            rows = [row for row, own in enumerate(corners_hz) if own == corners]
            zeros, poles = -2 * np.pi * np.array([[*corners, 3 * FLOOR_HZ], [FLOOR_HZ] * 3])
            sos = signal.zpk2sos(*signal.bilinear_zpk(zeros, poles, 1, rate_hz))
            self._groups.append((rows, sos, np.zeros((len(sos), len(rows), 2))))

    def push(self, data: Floats) -> Floats:
        corrected = data.copy()
        for rows, sos, state in self._groups if data.size else ():
            corrected[rows], state[:] = signal.sosfilt(sos, data[rows], zi=state)
        return corrected
