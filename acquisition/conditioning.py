"""From a converter's samples to those of a record: coupling, delay, rate and clipping."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition.coupling import CouplingCorrection
from acquisition.decimation import Decimator
from towerwatch.core.arrays import Floats

RAIL_SHARE = 0.99


@dataclass(frozen=True)
class SignalPath:
    """What the hardware does to one channel. `limit` is where it clips, in SI units."""

    delay_s: float = 0.0
    corners_hz: tuple[float, float] = (0.0, 0.0)
    limit: float = math.inf


class Conditioner:
    """The filter would round a clipped peak off and hide it, so such samples stay at the limit."""

    def __init__(self, input_hz: float, output_hz: float, paths: Sequence[SignalPath]) -> None:
        self._delays = np.array([path.delay_s * input_hz for path in paths])
        self._limits = np.array([[path.limit] for path in paths])
        self._coupling = CouplingCorrection(input_hz, [path.corners_hz for path in paths])
        self._decimator = Decimator(input_hz, output_hz, self._delays.tolist())
        self._taken = 0
        self._pins = np.empty((3, 0), int)  # row, output and sign of clipping that is yet to come

    @property
    def next_index(self) -> float:
        """The input index at which the next output was true."""
        return self._decimator.input_index(self._decimator.produced)

    def push(self, raw: Floats) -> Floats:
        rows, columns = np.nonzero(np.abs(raw) >= RAIL_SHARE * self._limits)
        if len(rows):
            outputs = self._decimator.output_index(self._taken + columns - self._delays[rows])
            pins = np.array([rows, outputs.round(), np.sign(raw[rows, columns])], int)
            self._pins = np.hstack([self._pins, pins[:, pins[1] >= 0]])
        self._taken += raw.shape[1]
        first = self._decimator.produced
        data = self._decimator.push(self._coupling.push(raw)).clip(-self._limits, self._limits)
        is_due = self._pins[1] < self._decimator.produced
        (rows, due, signs), self._pins = self._pins[:, is_due], self._pins[:, ~is_due]
        data[rows, due - first] = signs * self._limits[rows, 0]
        return data
