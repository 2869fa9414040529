"""The one block that rocks as some rigid bodies do."""

import math
from collections.abc import Iterable

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.tower.bodies import Body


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


def block_of(bodies: Iterable[Body], *, is_one_sided: bool = False) -> Block:
    """The restitution keeps angular momentum.

    Against a wall there are three impacts in a row: on the base, on the wall, and on the base.
    """
    bodies = list(bodies)
    whole = sum(bodies, Body())
    whole.check_stands()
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
