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
    """A rectangular block."""

    width_m: Length = Field(description="Its width, in the direction in which it rocks.")
    height_m: Length = Field(description="Its own height.")


class WedgeShape(Section):
    """A corner, cut off by a crack in each wall. Both cracks rise from one point."""

    crack_angle_deg: CrackAngle = Field(description="The angle of the cracks to the horizontal.")
    height_m: Length = Field(description="Its own height.")
    wall_m: Length = Field(description="The thickness of the walls.")


class MeshShape(Section):
    """Any shape, from a file. The file is read together with the tower file."""

    file: Label = Field(description="A closed STL or OBJ file beside the tower file, with z up.")
    axis: tuple[Point, Point] = Field(
        description="Two points on the axis about which it rocks, as [[x, y, z], [x, y, z]]."
    )
    unit: LengthUnit = Field(default="m", description="The unit of the mesh and the axis.")
    centroid_m: Point | None = Field(
        default=None, description="Leave it out. It is computed from the mesh."
    )
    spread_m2: tuple[Point, Point, Point] | None = Field(
        default=None, description="Leave it out. It is computed from the mesh."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        run, rise = math.dist(self.axis[0][:2], self.axis[1][:2]), self.axis[1][2] - self.axis[0][2]
        if not run > 20 * abs(rise):
            raise ValueError("the axis must be two points at one height, apart from each other")
        return self


class Mechanism(Section):
    """A part that can rock as a rigid block."""

    name: Label = Field(description="What people call the part.")
    frequency_parameter_rad_s: float | None = Field(
        default=None,
        ge=0.05,
        le=50,
        description="The frequency parameter p of the block. Give it with the next two keys, or "
        "else give a shape.",
    )
    slenderness_rad: float | None = Field(
        default=None,
        ge=0.001,
        lt=math.pi / 2,
        description="The rotation at which the block overturns.",
    )
    restitution: float | None = Field(
        default=None,
        ge=-1,
        le=1,
        description="The share of its speed that it keeps at an impact. A negative one means "
        "one-sided rocking. Default: from the shape.",
    )
    block: BlockShape | None = Field(default=None, description="A rectangular shape.")
    wedge: WedgeShape | None = Field(default=None, description="The shape of a corner.")
    mesh: MeshShape | None = Field(default=None, description="A shape from a file.")
    one_sided: bool | None = Field(
        default=None,
        description="Whether it rebounds from a wall. A two-sided part is taken as symmetric. "
        "Default: true only for a wedge.",
    )
    height_m: float | None = Field(
        default=None,
        ge=-1000,
        le=2000,
        description="The height of its pivot. Default: the base, or a mesh's axis.",
    )
    direction: Heading | float | None = Field(
        default=None,
        description="The axis along which it rocks, or the side to which it falls. A number "
        "gives that side in degrees from x toward y. Default: the worse of x and y, a wedge's "
        "diagonals, or a mesh's own.",
    )
    equation: Equation = Field(default="linearised", description="The equation of motion.")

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
    """The mode that amplifies the ground's motion, where no sensor shows it."""

    frequency_hz: float | None = Field(
        default=None,
        ge=0.05,
        le=30,
        description="A measured first frequency. Default: from the segments.",
    )
    damping_ratio: float = Field(
        default=0.05, gt=0, lt=0.5, description="The damping of that mode."
    )
    height_m: Length | None = Field(
        default=None,
        description="The height of a tower that has no segments. Default: that of the highest "
        "sensor or mechanism.",
    )
    restrained_to_m: float | None = Field(
        default=None,
        description="Neighbouring buildings hold the tower still up to this height. Default: the "
        "base.",
    )


class Belfry(Section):
    """An open storey of equal piers."""

    bottom_m: float = Field(description="The height of the piers' feet.")
    top_m: float = Field(description="The height of the piers' tops.")
    pier_width_m: Length = Field(description="The width of each square pier.")
    piers: int = Field(default=4, ge=2, le=100, description="How many piers there are.")
    roof_mass_kg: float = Field(
        default=0.0,
        ge=0,
        le=1e8,
        description="A mass that they carry beside the segments above them.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class LimitSettings(Section):
    """The ways in which the shaft itself can fall."""

    enabled: bool = Field(default=True, description="Whether these mechanisms are assessed.")
    equation: Equation = Field(
        default="linearised", description="The equation of motion for their rocking."
    )
    crack_angle_deg: CrackAngle = Field(
        default=70.0,
        description="The angle of the diagonal crack to the horizontal. The default is an upper "
        "limit for brickwork, and 45 is average.",
    )
    cohesion_pa: float = Field(
        default=1e5, ge=0, le=1e7, description="The cohesion on the vertical crack."
    )
    storeys: int | None = Field(
        default=None,
        ge=1,
        le=100,
        description="How many storeys the tower has. Default: one for each 4.5 m.",
    )
    unit_strength_pa: float | None = Field(
        default=None,
        ge=1e5,
        le=1e9,
        description="The compressive strength of the stones. Default: nothing crushes.",
    )
    mortar_strength_pa: float = Field(
        default=2e6, ge=1e4, le=1e8, description="The compressive strength of the mortar."
    )


class Hysteresis(Section):
    """A Bouc-Wen oscillator that stands for the whole tower."""

    mass_kg: Positive = Field(description="The oscillator's mass.")
    stiffness_n_m: Positive = Field(description="Its stiffness before it yields.")
    damping_ratio: float = Field(ge=0, lt=1, description="Its viscous damping.")
    alpha: float = Field(
        ge=0, le=1, description="Its stiffness after it yields, as a share of that before."
    )
    n: float = Field(
        ge=0.5, le=25, description="The exponent. A larger one makes the yield sharper."
    )
    beta: float = Field(description="The parameter of the loop that dissipates no energy, in m^-n.")
    gamma: float = Field(
        ge=0, description="The parameter of the loop that dissipates energy, in m^-n."
    )
    participation: float = Field(
        default=1.0, ge=-10, le=10, description="The factor on the ground's acceleration."
    )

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
