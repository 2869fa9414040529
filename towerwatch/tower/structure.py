"""The masonry: the shaft's segments."""

import math
from typing import Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Positive, Section
from towerwatch.tower.units_meant import LENGTHS, probably

POISSON_RATIO = 0.25
SHEAR_FACTOR = 0.46  # of a thick-walled square tube


class Segment(Section):
    """A length of shaft with one hollow rectangular section. It need not end at a sensor."""

    bottom_m: float = Field(description="The height of its lower end.")
    top_m: float = Field(description="The height of its upper end.")
    width_x_m: Positive = Field(description="The outer width along x.")
    width_y_m: Positive = Field(description="The outer width along y.")
    wall_m: Positive = Field(
        description="The thickness of the walls. Half the width makes it solid."
    )
    density_kg_m3: float = Field(ge=10, le=20_000, description="The density of the masonry.")
    young_modulus_pa: float = Field(
        ge=1e7, le=1e12, description="Young's modulus of the masonry. A first guess is enough."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.wall_m > (half_m := min(self.width_x_m, self.width_y_m) / 2):
            hint = probably(self.wall_m, LENGTHS, (half_m / 9, half_m), "m")
            raise ValueError(
                f"wall_m ({self.wall_m:g}) is more than half the width ({2 * half_m:g} m){hint}"
            )
        return self._require_below("bottom_m", "top_m")

    @property
    def shear_modulus_pa(self) -> float:
        return self.young_modulus_pa / (2 + 2 * POISSON_RATIO)

    @property
    def area_m2(self) -> float:
        hollow = (self.width_x_m - 2 * self.wall_m) * (self.width_y_m - 2 * self.wall_m)
        return self.width_x_m * self.width_y_m - hollow

    def width_m(self, direction: str) -> float:
        return self.width_x_m if direction == "x" else self.width_y_m

    def inertia_m4(self, direction: str) -> float:
        """Second moment of area for sway along `direction`."""
        along, across = self.width_m(direction), self.width_m("y" if direction == "x" else "x")
        walls = 2 * self.wall_m
        return (across * along**3 - (across - walls) * (along - walls) ** 3) / 12

    def cutoff_hz(self, direction: str) -> float:
        """Above this a Timoshenko beam carries a second kind of wave: sqrt(k) c_S / r_g."""
        shear_stiffness = SHEAR_FACTOR * self.shear_modulus_pa * self.area_m2
        rotary_inertia = self.density_kg_m3 * self.inertia_m4(direction)
        return math.sqrt(shear_stiffness / rotary_inertia) / (2 * math.pi)
