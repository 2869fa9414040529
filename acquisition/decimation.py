"""From the hardware's rate to the analysis rate, through one linear-phase filter."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from towerwatch.core.arrays import Floats

# Flat to 0.4 of the new rate, and 100 dB down from half of it (Kaiser's formulas).
CUTOFF = 0.45
HALF_WIDTH = 33  # in output samples
KAISER_BETA = 10.3
MAX_PHASES = 1000


class Decimator:
    """Every channel meets the same windowed sinc, read off at its own delay.

    So delays are removed to a fraction of a sample, and the filter adds none of its own to the
    time base: output `k` is the motion at `input_index(k)`. Delays are in input samples.
    """

    def __init__(self, input_hz: float, output_hz: float, delays: Sequence[float]) -> None:
        self._step = Fraction(input_hz / output_hz).limit_denominator(MAX_PHASES)
        half, least = HALF_WIDTH * float(self._step), math.floor(min(delays))
        self._origin = math.ceil(half) - least
        self._taps = self._origin + math.ceil(half + max(delays)) + 2
        phases = np.arange(self._step.denominator) / self._step.denominator
        centres = np.arange(self._taps) - self._origin - phases[:, None]
        self._groups = [
            (np.flatnonzero(np.equal(delays, delay)), _kernel((centres - delay) / half))
            for delay in sorted(set(delays))
        ]
        self._kept = np.empty((len(delays), 0))
        self._first_kept = 0
        self.produced = 0

    def input_index(self, output: int) -> float:
        return self._origin + float(output * self._step)

    def output_index(self, inputs: Floats) -> Floats:
        return (inputs - self._origin) / float(self._step)

    def push(self, data: Floats) -> Floats:
        """The outputs that these inputs complete, whatever the size of the block."""
        kept, (inputs, outputs) = np.hstack([self._kept, data]), self._step.as_integer_ratio()
        last_start = self._first_kept + kept.shape[1] - self._taps
        total = max(-(-(last_start + 1) * outputs // inputs), self.produced)
        places = [divmod(k * inputs, outputs) for k in range(self.produced, total + 1)]
        decimated = np.empty((len(kept), total - self.produced))
        for rows, kernels in self._groups:
            group = kept[rows]
            columns = [
                group[:, start - self._first_kept :][:, : self._taps] @ kernels[phase]
                for start, phase in places[:-1]
            ]
            decimated[rows] = np.transpose(columns) if columns else 0
        self._kept = kept[:, places[-1][0] - self._first_kept :]
        self._first_kept, self.produced = places[-1][0], total
        return decimated


def _kernel(position: Floats) -> Floats:
    """From -1 to 1. Each row sums to one, or an offset would become a ripple."""
    window = np.i0(KAISER_BETA * np.sqrt(np.maximum(1 - position**2, 0))) * (np.abs(position) <= 1)
    kernel = np.sinc(2 * CUTOFF * HALF_WIDTH * position) * window
    return np.asarray(kernel / kernel.sum(axis=1, keepdims=True))
