"""Measured modes beside a model's, and the error between them (Gara and others, Eq. 4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.errors import InputError
from towerwatch.modal.result import Modes
from towerwatch.modal.shapes import mac

# Set by judgement; tests/library/test_updating.py checks them.
MOST_MEASURED = 20
TWINS, NEAR = 0.001, 0.25  # in frequency: between two of the model's; to a measured one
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
        if not channels:
            raise InputError(
                "no accelerometer lies on the model; check their places, or sensor_rows"
            )
        if not set(channels) & set(found.channels):
            raise InputError(
                f"the modes have none of the model's sensors ({', '.join(channels):.100}); find "
                "them with --tower, so that they bear its names"
            )
        modes = sorted(found.modes, key=lambda mode: mode.frequency_hz)[:MOST_MEASURED]
        for mode in modes:
            if len(mode.shape) != len(found.channels) or any(
                abs(v or 0) > 1e30 for v in mode.shape
            ):
                raise InputError("each mode's shape needs a value for each channel, under 1e30")
            if not (
                0.01 <= mode.frequency_hz <= 1e4
                and 0 <= mode.frequency_sigma_hz < mode.frequency_hz
            ):
                raise InputError(
                    "each mode needs a frequency of 0.01 to 10,000 Hz, and a lesser sigma"
                )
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
        shapes = self._with_twins_turned(frequencies_hz, shapes)
        sizes = np.linalg.norm(shapes[:, np.isfinite(self.shapes).any(axis=0)], axis=1)
        macs = mac(self.shapes, shapes) * (sizes > UNSEEN_SHARE * sizes.max())
        ratios = frequencies_hz / self.frequencies_hz[:, None]
        rows, numbers = linear_sum_assignment(1 - macs + 0.5 * np.abs(np.log(ratios)))
        error = np.log(2 + np.abs(ratios - 1) - macs)[rows, numbers].sum()
        return Pairing(
            numbers, frequencies_hz[numbers], shapes[numbers], macs[rows, numbers], float(error)
        )

    def _with_twins_turned(self, frequencies_hz: Floats, shapes: Floats) -> Floats:
        """Two modes of one frequency, as in a square tower, may lie at any angle."""
        shapes = shapes.copy()
        for first in np.flatnonzero(frequencies_hz[1:] < (1 + TWINS) * frequencies_hz[:-1]):
            twins, best, mix = shapes[first : first + 2], 0.0, np.array([1.0, 0.0])
            for shape in self.shapes[
                np.abs(self.frequencies_hz / frequencies_hz[first] - 1) < NEAR
            ]:
                known = np.isfinite(shape)
                own = np.linalg.lstsq(twins[:, known].T, shape[known], rcond=UNSEEN_SHARE)[0]
                if (
                    share := np.linalg.norm(own @ twins[:, known]) / np.linalg.norm(shape[known])
                ) > best:
                    best, mix = float(share), own / np.linalg.norm(own)
            twins[:] = np.array([mix, [-mix[1], mix[0]]]) @ twins
        return shapes
