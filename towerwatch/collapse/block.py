"""Rigid bodies that turn about an edge, and the one block that rocks as they do."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass

from pydantic import Field

from towerwatch.errors import InputError
from towerwatch.result import Document
from towerwatch.units import STANDARD_GRAVITY_M_S2


class Block(Document):
    """All that the equation of rocking needs."""

    frequency_parameter_rad_s: float
    slenderness_rad: float = Field(description="The rotation at which it overturns.")
    restitution: float
    is_one_sided: bool = False
    is_linearised: bool = True
    first_onset_g: float = Field(default=0.0, description="Until its crack has opened.")
    effective_height_m: float | None = Field(
        default=None, description="Times the rotation, this is the spectral displacement."
    )

    @property
    def onset_g(self) -> float:
        slenderness = self.slenderness_rad
        return max(slenderness if self.is_linearised else math.tan(slenderness), self.first_onset_g)

    @property
    def arm_m(self) -> float:
        """Where no shape is known, the length of the pendulum that swings as it does."""
        upright = STANDARD_GRAVITY_M_S2 * math.cos(self.slenderness_rad)
        return self.effective_height_m or upright / self.frequency_parameter_rad_s**2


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


def block_of(bodies: Iterable[Body], *, is_one_sided: bool = False) -> Block:
    """The restitution keeps angular momentum.

    Against a wall there are three impacts in a row: on the base, on the wall, and on the base.
    """
    bodies = list(bodies)
    whole = sum(bodies, Body())
    if not (whole.mass > 0 and whole.z > 0 and whole.x > 1e-3 * whole.z):
        raise InputError("its centre of mass must lie above its pivot and behind it")
    inertia = whole.xx + whole.zz
    on_base = 1 - 2 * sum(body.x**2 / body.mass for body in bodies if body.mass) / inertia
    on_wall = 1 - 2 * sum(body.z**2 / body.mass for body in bodies if body.mass) / inertia
    moment = STANDARD_GRAVITY_M_S2 * math.hypot(whole.x, whole.z)
    return Block(
        frequency_parameter_rad_s=math.sqrt(moment / inertia),
        slenderness_rad=math.atan2(whole.x, whole.z),
        restitution=min(max(on_base, 0) ** 2 * on_wall, 0) if is_one_sided else max(on_base, 0),
        is_one_sided=is_one_sided,
        effective_height_m=whole.zz / whole.z,
    )
