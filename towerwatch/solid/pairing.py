"""Measured modes beside a model's, and the error between them (Gara and others, Eq. 4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from towerwatch.arrays import Flags, Floats
from towerwatch.errors import InputError
from towerwatch.modal.result import Modes
from towerwatch.modal.shapes import mac

MOST_MEASURED = 20
UNSEEN_SHARE = 0.03  # of the best seen mode's amplitude: below it, a shape at the sensors is noise


@dataclass(frozen=True)
class Pairing:
    """For each measured mode, its partner in the model."""

    numbers: np.ndarray
    frequencies_hz: Floats
    shapes: Floats
    macs: Floats
    error: float


@dataclass(frozen=True)
class Measured:
    """Shapes are rows, on the model's channels, with NaN where they are not known."""

    frequencies_hz: Floats
    sigmas: Floats
    shapes: Floats

    @classmethod
    def of(cls, found: Modes, channels: Sequence[str]) -> "Measured":
        if not set(channels) & set(found.channels):
            raise InputError(
                f"the modes have none of the model's sensors ({', '.join(channels):.100}); find "
                "them with --tower, so that they bear its names"
            )
        modes = sorted(found.modes, key=lambda mode: mode.frequency_hz)[:MOST_MEASURED]
        if any(len(m.shape) != len(found.channels) or m.frequency_hz <= 0 for m in modes):
            raise InputError("each mode needs a positive frequency, and a value for each channel")
        named = [dict(zip(found.channels, mode.shape, strict=True)) for mode in modes]
        shapes = np.array([[own.get(name) for name in channels] for own in named], float)
        frequencies_hz = np.array([mode.frequency_hz for mode in modes])
        whole = cls(
            frequencies_hz, np.array([m.frequency_sigma_hz for m in modes]) / frequencies_hz, shapes
        )
        if not (modes and (has_shape := np.nan_to_num(shapes).any(axis=1)).any()):
            raise InputError("there is no measured mode with a shape")
        return whole.only(np.asarray(has_shape))

    def only(self, kept: Flags) -> "Measured":
        return Measured(self.frequencies_hz[kept], self.sigmas[kept], self.shapes[kept])

    def paired_with(self, frequencies_hz: Floats, shapes: Floats) -> Pairing:
        """By MAC. Few sensors see several modes alike, and then frequency decides."""
        if len(frequencies_hz) < len(self.frequencies_hz):
            raise InputError("the model has fewer modes than were measured")
        sizes = np.linalg.norm(shapes[:, np.isfinite(self.shapes).any(axis=0)], axis=1)
        macs = mac(self.shapes, shapes) * (sizes > UNSEEN_SHARE * sizes.max())
        ratios = frequencies_hz / self.frequencies_hz[:, None]
        rows, numbers = linear_sum_assignment(1 - macs + 0.5 * np.abs(np.log(ratios)))
        error = np.log(2 + np.abs(ratios - 1) - macs)[rows, numbers].sum()
        return Pairing(
            numbers, frequencies_hz[numbers], shapes[numbers], macs[rows, numbers], float(error)
        )
