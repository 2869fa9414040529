"""The shapes of the parts that can rock, as moments of their mass about the pivot."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.tower.mechanisms import Mechanism, MeshShape, WedgeShape
from towerwatch.tower.surfaces import METRES

SLICES = 1000


@dataclass(frozen=True)
class Body:
    """Integrals over its mass of 1, x, z, x2 and z2, where x runs inward from the pivot and z up.

    Bodies that turn through the same angle add up, each about a pivot of its own.
    """

    mass: float = 0.0
    x: float = 0.0
    z: float = 0.0
    xx: float = 0.0
    zz: float = 0.0

    def __add__(self, other: "Body") -> "Body":
        return Body(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __mul__(self, factor: float) -> "Body":
        return Body(*(factor * value for value in astuple(self)))

    @classmethod
    def of_point(cls, x: float, z: float) -> "Body":
        return cls(1, x, z, x * x, z * z)

    @classmethod
    def of_polygon(cls, corners: list[tuple[float, float]]) -> "Body":
        """Of unit mass to the area. The corners run anticlockwise."""
        total = cls()
        for (x0, z0), (x1, z1) in zip(corners, corners[1:] + corners[:1], strict=True):
            squares = (x0 * x0 + x0 * x1 + x1 * x1) / 12, (z0 * z0 + z0 * z1 + z1 * z1) / 12
            total += cls(1 / 2, (x0 + x1) / 6, (z0 + z1) / 6, *squares) * (x0 * z1 - x1 * z0)
        return total

    @classmethod
    def of_rectangle(cls, width: float, height: float) -> "Body":
        return cls.of_polygon([(0, 0), (width, 0), (width, height), (0, height)])

    def about(self, inward: float) -> "Body":
        """With the pivot moved inward."""
        xx = self.xx - 2 * inward * self.x + inward**2 * self.mass
        return Body(self.mass, self.x - inward * self.mass, self.z, xx, self.zz)

    def check_stands(self) -> None:
        if not (self.mass > 0 and self.z > 0 and self.x > 1e-3 * self.z):
            raise InputError("its centre of mass must lie above its pivot and behind it")


def body_of(mechanism: Mechanism) -> Body | None:
    """None if the tower file gives its numbers and no shape."""
    if mechanism.block:
        return Body.of_rectangle(mechanism.block.width_m, mechanism.block.height_m)
    if mechanism.wedge:
        return _wedge(mechanism.wedge)
    return placed_mesh(mechanism.mesh)[0] if mechanism.mesh else None


def _wedge(wedge: WedgeShape) -> Body:
    """Each slice is a square less the room inside the walls. It turns about its lowest point."""
    heights = (np.arange(SLICES) + 0.5) * wedge.height_m / SLICES
    outer = heights / math.tan(math.radians(wedge.crack_angle_deg))
    total = np.zeros(5)
    for sign, side in ((1, outer), (-1, (outer - wedge.wall_m).clip(0))):
        lever = math.sqrt(2) * (outer - side / 2)
        terms = np.array([1 + 0 * side, lever, heights, lever**2 + side**2 / 12, heights**2])
        total += sign * terms @ side**2
    return Body(*total.tolist())


def placed_mesh(mesh: MeshShape) -> tuple[Body, float, float]:
    """Its body, the heading toward which it falls, and the height of its axis."""
    if mesh.centroid_m is None or mesh.spread_m2 is None:
        raise InputError("its mesh has not been read; load the tower from its file")
    one, other = np.array(mesh.axis) * METRES[mesh.unit]
    offset, spread = mesh.centroid_m - (one + other) / 2, np.array(mesh.spread_m2)
    inward = np.cross(other - one, [0, 0, 1])
    inward *= math.copysign(1 / np.linalg.norm(inward), inward @ offset)
    body = Body.of_point(inward @ offset, offset[2]) + Body(
        xx=inward @ spread @ inward, zz=spread[2, 2]
    )
    return body, math.degrees(math.atan2(-inward[1], -inward[0])), (one[2] + other[2]) / 2
