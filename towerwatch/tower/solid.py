"""The tower file's [model]: all that a solid model needs beyond the segments."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from towerwatch.tower.mechanisms import Heading, Length
from towerwatch.tower.section import Label, Positive, Section
from towerwatch.tower.structure import POISSON_RATIO
from towerwatch.tower.surfaces import LengthUnit


def _check_range(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("give [low, high], with low below high")
    return ends


Modulus = Annotated[float, Field(ge=1e6, le=1e12)]
Density = Annotated[float, Field(ge=10, le=20_000)]
Range = Annotated[tuple[float, float], AfterValidator(_check_range)]


class Opening(Section):
    """A door or a window."""

    side: Heading = Field(
        description="The wall that it goes through. `x` and `y` mean both walls that face along "
        "that axis."
    )
    bottom_m: float = Field(description="The height of its lower end.")
    top_m: float = Field(description="The height of its upper end.")
    width_m: Length = Field(description="Its width.")
    offset_m: float = Field(
        default=0.0, description="The distance of its middle from the middle of the wall."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class Floor(Section):
    """A slab that fills the shaft."""

    height_m: float = Field(description="The height of its upper face.")
    thickness_m: float = Field(ge=0.05, le=10, description="Its thickness.")
    young_modulus_pa: Modulus = Field(description="Its Young's modulus.")
    density_kg_m3: Density = Field(description="Its density.")


class AddedMass(Section):
    """A mass that adds no stiffness, such as a bell."""

    height_m: float = Field(description="The height at which the walls carry it.")
    mass_kg: float = Field(gt=0, le=1e9, description="Its mass.")
    x_m: float | None = Field(default=None, description="The position of its centre along x.")
    y_m: float | None = Field(default=None, description="The position of its centre along y.")


class Restraint(Section):
    """A neighbouring building."""

    side: Heading = Field(
        description="The wall that the neighbour touches. `x` and `y` mean both walls that face "
        "along that axis."
    )
    top_m: float = Field(description="The height up to which it touches.")
    stiffness_n_m3: Positive | None = Field(
        default=None, description="The pressure for each metre that the wall moves. Default: rigid."
    )


class BaseSprings(Section):
    """The stiffness of the ground under the tower."""

    vertical_n_m3: Positive = Field(
        description="The pressure for each metre that the underside sinks."
    )
    horizontal_n_m3: Positive | None = Field(
        default=None, description="The same for a sideways motion. Default: rigid."
    )


class Zone(Section):
    """A part of the model with one modulus: a box, a group of a mesh, or a pair of matrices."""

    name: Label = Field(
        description="A new name for a box. Or the name of what already exists: `segment 1`, "
        "`floor 1`, or a volume mesh's set, physical group or tag."
    )
    bottom_m: float | None = Field(default=None, description="The lower end of the box.")
    top_m: float | None = Field(default=None, description="The upper end of the box.")
    x_m: Range | None = Field(default=None, description="The box's extent along x, as [low, high].")
    y_m: Range | None = Field(default=None, description="The box's extent along y, as [low, high].")
    young_modulus_pa: Modulus | None = Field(
        default=None,
        description="Its own modulus. With matrices, the modulus at which `stiffness` was "
        "computed.",
    )
    density_kg_m3: Density | None = Field(default=None, description="Its own density.")
    bounds_pa: Annotated[tuple[Modulus, Modulus], AfterValidator(_check_range)] | None = Field(
        default=None,
        description="The range in which its modulus is fitted. Default: a fifth to three times "
        "its value.",
    )
    fixed: bool = Field(
        default=False,
        description="Whether to keep its modulus out of the fit. Floors are fixed unless a zone "
        "names them.",
    )
    stiffness: Label | None = Field(
        default=None, description="A Matrix Market file with its stiffness matrix."
    )
    mass: Label | None = Field(
        default=None, description="A Matrix Market file with its mass matrix."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stiffness and not (self.young_modulus_pa or self.fixed):
            raise ValueError("give the 'young_modulus_pa' at which its stiffness was computed")
        if self.bottom_m is not None and self.top_m is not None:
            self._require_below("bottom_m", "top_m")
        return self

    @property
    def is_box(self) -> bool:
        return any(end is not None for end in (self.bottom_m, self.top_m, self.x_m, self.y_m))


class ModelSettings(Section):
    """What the 3D model needs beyond the segments."""

    mesh: Label | None = Field(
        default=None,
        description="A file beside the tower file, with z up and the same heights. It is a "
        "closed STL or OBJ, or a mesh of only tetrahedra or only hexahedra that meshio reads. "
        "Default: the segments.",
    )
    unit: LengthUnit = Field(default="m", description="The unit of the mesh.")
    ground_m: float | None = Field(
        default=None,
        description="A mesh's underside is held up to this height. A mesh whose underside steps "
        "further than the default needs it. Default: 1 % of its height above its lowest point.",
    )
    element_m: float | None = Field(
        default=None,
        ge=0.005,
        le=50,
        description="The longest edge of an element. Default: chosen to suit.",
    )
    poisson_ratio: float = Field(
        default=POISSON_RATIO, ge=0, le=0.45, description="Poisson's ratio of the masonry."
    )
    young_modulus_pa: Modulus | None = Field(
        default=None, description="One modulus for the whole model. Default: that of the segments."
    )
    density_kg_m3: Density | None = Field(
        default=None, description="One density for the whole model. Default: that of the segments."
    )
    base_springs: BaseSprings | None = Field(
        default=None, description="Soft ground. Default: a fixed base."
    )
    openings: tuple[Opening, ...] = Field(
        default=(), description="Doors and windows in the segments."
    )
    floors: tuple[Floor, ...] = Field(default=(), description="Floors in the segments.")
    masses: tuple[AddedMass, ...] = Field(default=(), description="Added masses, such as bells.")
    restraints: tuple[Restraint, ...] = Field(default=(), description="Neighbouring buildings.")
    zones: tuple[Zone, ...] = Field(
        default=(),
        max_length=30,
        description="The parts whose moduli are fitted. A later zone is cut out of earlier ones. "
        "Default: each segment and floor, or the whole mesh.",
    )
    sensor_rows: dict[Label, int] = Field(
        default={},
        description="For matrices: each channel's row, counted from 1. A minus sign reverses it.",
    )
    digests: dict[str, str] = Field(
        default={}, description="Leave it out. It is computed from the files."
    )
    contents: SkipJsonSchema[dict[str, bytes]] = Field(default={}, exclude=True, repr=False)

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [zone.name for zone in self.zones]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two zones are named {twice[0]!r}")
        if self.mesh and (self.openings or self.floors):
            raise ValueError("openings and floors are cut from segments; draw them in the mesh")
        if self.ground_m is not None and not self.mesh:
            raise ValueError("'ground_m' says where a mesh stands, and there is none")
        if self.source == "matrices":
            own = ("mesh", "base_springs", "openings", "floors", "masses", "restraints")
            if extra := [name for name in own if getattr(self, name)]:
                raise ValueError(f"matrices are the whole model, so {extra[0]!r} has no place")
            if bare := [zone.name for zone in self.zones if not (zone.stiffness or zone.mass)]:
                raise ValueError(f"zone {bare[0]!r} needs its 'stiffness' or 'mass' too")
            if not any(zone.mass for zone in self.zones):
                raise ValueError("no zone has a 'mass' matrix")
        return self

    @property
    def source(self) -> Literal["segments", "mesh", "matrices"]:
        if any(zone.stiffness or zone.mass for zone in self.zones):
            return "matrices"
        return "mesh" if self.mesh else "segments"

    @property
    def files(self) -> list[str]:
        named = [self.mesh, *(name for zone in self.zones for name in (zone.stiffness, zone.mass))]
        return [name for name in dict.fromkeys(named) if name]
