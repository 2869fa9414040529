"""A structure whose stiffness is a sum of parts, each of which a fit or a loss can scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from towerwatch.core.arrays import Floats, Matrix

Action = Literal["bending", "shear x", "shear y", "neighbour x", "neighbour y", "footing"]
ModelKind = Literal["solid", "beam"]

NEIGHBOURS: tuple[Action, Action] = ("neighbour x", "neighbour y")
NEIGHBOUR_REACH = 0.62  # of the height: no building is sought above it


class Part(NamedTuple):
    """`band` counts the bands of height from the base. `side` is a place in plan."""

    action: Action
    band: int
    side: int

    @property
    def is_masonry(self) -> bool:
        return self.action not in (*NEIGHBOURS, "footing")


def neighbour_heights_m(band_edges_m: Floats) -> Floats:
    """The middle of each band on which a building may lean."""
    middles = (band_edges_m[1:] + band_edges_m[:-1]) / 2
    return np.asarray(middles[middles < band_edges_m[0] + NEIGHBOUR_REACH * np.ptp(band_edges_m)])


@dataclass(frozen=True)
class Parts:
    """Each of the `strains` is a row whose square is an energy. `shares` are parts by those rows.

    `supports` is stiffness that nothing scales. `top` has rows for the sway of the top, where a
    roof or bells may add mass. `sensors` has a row for each of the `channels`.
    """

    kind: ModelKind
    parts: Sequence[Part]
    strains: Matrix
    shares: Matrix
    supports: Matrix
    mass: Matrix
    top: Matrix
    channels: Sequence[str]
    sensors: Matrix
    band_masses_kg: Floats
    bar_velocity_m_s: float
    """sqrt(E / density), which turns a velocity of sway into a strain."""
    is_described: bool = True
    """False if only the heights are known."""

    def stiffness(self, factors: Floats) -> Matrix:
        weighted = self.strains.multiply(np.asarray(self.shares.T @ factors)[:, None])
        return self.strains.T @ weighted + self.supports
