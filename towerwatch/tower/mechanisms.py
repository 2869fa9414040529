"""What can fail: parts that rock, the tower's cracks and belfry, and its hysteresis."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from towerwatch.tower.section import Label, Positive, Section
from towerwatch.tower.surfaces import LengthUnit

Length = Annotated[float, Field(ge=0.01, le=250)]
CrackAngle = Annotated[float, Field(ge=10, le=85)]
Point = tuple[float, float, float]
Equation = Literal["linearised", "full"]
Heading = Literal["x", "y", "+x", "-x", "+y", "-y"]


class BlockShape(Section):
    """The width is in the direction in which it rocks."""

    width_m: Length
    height_m: Length


class WedgeShape(Section):
    """A corner, cut off by a crack in each wall. They rise from one point, up to its height."""

    crack_angle_deg: CrackAngle
    height_m: Length
    wall_m: Length


class MeshShape(Section):
    """The axis is two points. Loading the tower file fills in the last two from the mesh."""

    file: Label
    axis: tuple[Point, Point]
    unit: LengthUnit = "m"
    centroid_m: Point | None = None
    spread_m2: tuple[Point, Point, Point] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        run, rise = math.dist(self.axis[0][:2], self.axis[1][:2]), self.axis[1][2] - self.axis[0][2]
        if not run > 20 * abs(rise):
            raise ValueError("the axis must be two points at one height, apart from each other")
        return self


class Mechanism(Section):
    """A part that can rock as a rigid block. A negative restitution means one-sided rocking."""

    name: Label
    frequency_parameter_rad_s: float | None = Field(default=None, ge=0.05, le=50)
    slenderness_rad: float | None = Field(default=None, ge=0.001, lt=math.pi / 2)
    restitution: float | None = Field(default=None, ge=-1, le=1)
    block: BlockShape | None = None
    wedge: WedgeShape | None = None
    mesh: MeshShape | None = None
    one_sided: bool | None = None
    height_m: float | None = Field(default=None, ge=-1000, le=2000)
    direction: Heading | float | None = None
    equation: Equation = "linearised"

    @field_validator("direction", mode="before")
    @classmethod
    def _check_direction(cls, value: Any) -> Any:
        if not isinstance(value, int | float | None) and value not in (
            "x",
            "y",
            "+x",
            "-x",
            "+y",
            "-y",
        ):
            raise ValueError('give "x", "y", "+x", "-x", "+y", "-y", or degrees from x toward y')
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        numbers = ["frequency_parameter_rad_s", "slenderness_rad", "restitution"]
        shapes = [name for name in ("block", "wedge", "mesh") if getattr(self, name)]
        given = shapes + [name for name in numbers[:2] if getattr(self, name)]
        if shapes and len(given) > 1:
            raise ValueError(f"give either {given[0]!r} or {given[1]!r}, not both")
        if not shapes and (absent := [name for name in numbers if getattr(self, name) is None]):
            raise ValueError(f"{absent[0]!r} is missing; or else give a 'block', 'wedge' or 'mesh'")
        if self.restitution and self.one_sided is (self.restitution > 0):
            raise ValueError("the restitution is negative for one-sided rocking, and only for that")
        return self


class FirstModeSettings(Section):
    """What amplifies the ground's motion, where no sensor shows it."""

    frequency_hz: float | None = Field(default=None, ge=0.05, le=30)
    damping_ratio: float = Field(default=0.05, gt=0, lt=0.5)
    height_m: Length | None = None
    restrained_to_m: float | None = None


class Belfry(Section):
    """Equal piers, which carry the segments above them and `roof_mass_kg`."""

    bottom_m: float
    top_m: float
    pier_width_m: Length
    piers: int = Field(default=4, ge=2, le=100)
    roof_mass_kg: float = Field(default=0.0, ge=0, le=1e8)

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class LimitSettings(Section):
    enabled: bool = True
    equation: Equation = "linearised"
    crack_angle_deg: CrackAngle = 70.0
    cohesion_pa: float = Field(default=1e5, ge=0, le=1e7)
    storeys: int | None = Field(default=None, ge=1, le=100)
    unit_strength_pa: float | None = Field(default=None, ge=1e5, le=1e9)
    mortar_strength_pa: float = Field(default=2e6, ge=1e4, le=1e8)


class Hysteresis(Section):
    """A Bouc-Wen oscillator that stands for the whole tower. Beta and gamma are in m^-n."""

    mass_kg: Positive
    stiffness_n_m: Positive
    damping_ratio: float = Field(ge=0, lt=1)
    alpha: float = Field(ge=0, le=1)
    n: float = Field(ge=0.5, le=25)
    beta: float
    gamma: float = Field(ge=0)
    participation: float = Field(default=1.0, ge=-10, le=10)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 0.02 <= self.frequency_hz <= 50:
            raise ValueError(
                f"mass and stiffness give {self.frequency_hz:.3g} Hz; are they in kg and N/m?"
            )
        if not 0 <= self.beta + self.gamma <= 1e5**self.n:
            raise ValueError("beta + gamma must be from 0 to that of a yield at 0.01 mm")
        return self

    @property
    def frequency_hz(self) -> float:
        return math.sqrt(self.stiffness_n_m / self.mass_kg) / (2 * math.pi)

    @property
    def yield_m(self) -> float | None:
        """None for a linear oscillator."""
        return (self.beta + self.gamma) ** (-1 / self.n) if self.beta + self.gamma else None
