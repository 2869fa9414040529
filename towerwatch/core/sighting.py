"""What is kept of a record: its modes, and the conditions in which they were seen.

A sighting holds no model and no height, so it still serves when the description changes.
"""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
from pydantic import Field

from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document

LOWEST_HZ = 0.25  # below it, a sensor's drift would pass for sway
SWAY_EDGES_HZ = LOWEST_HZ * 2 ** np.arange(0, 7.1, 0.5)
SWAY_STEP_S = 0.5


class SeenMode(Document):
    frequency_hz: float
    sigma: float = Field(description="The relative error of the frequency.")
    shape: list[float | None]
    out_of_step: float = Field(
        default=0, description="The share of its motion that is no standing wave, as from a delay."
    )


class Sighting(Document):
    """The modes in one stretch of motion: an ambient record, or a window of an earthquake."""

    start_time: datetime | None
    duration_s: float
    channels: list[str]
    modes: list[SeenMode]
    temperatures_degc: dict[str, float] = Field(default={})
    offset_s: float | None = Field(default=None, description="Into its earthquake's record.")

    @property
    def is_forced(self) -> bool:
        return self.offset_s is not None

    def shapes_at(self, channels: Sequence[str]) -> Floats:
        """Modes by these channels, with NaN for one that it lacks."""
        own = np.array([[*mode.shape, None] for mode in self.modes], float)
        columns = [self.channels.index(n) if n in self.channels else -1 for n in channels]
        return own.reshape(len(self.modes), len(self.channels) + 1)[:, columns]


class Shaken(Document):
    """One earthquake: how hard the tower swayed, and its modes while that died away."""

    start_time: datetime | None
    sway: list[list[float]] = Field(
        description="The mean square velocity over the ground, by half octave and half second."
    )
    windows: list[Sighting]
