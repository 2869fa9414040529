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
    """Through the wall that faces `side`; "x" is both that face along x."""

    side: Heading
    bottom_m: float
    top_m: float
    width_m: Length
    offset_m: float = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class Floor(Section):
    """A slab that fills the shaft, with its top at `height_m`."""

    height_m: float
    thickness_m: float = Field(ge=0.05, le=10)
    young_modulus_pa: Modulus
    density_kg_m3: Density


class AddedMass(Section):
    height_m: float
    mass_kg: float = Field(gt=0, le=1e9)
    x_m: float | None = None
    y_m: float | None = None


class Restraint(Section):
    """A neighbouring building. Without a stiffness, the face is pinned."""

    side: Heading
    top_m: float
    stiffness_n_m3: Positive | None = None


class BaseSprings(Section):
    vertical_n_m3: Positive
    horizontal_n_m3: Positive | None = None


class Zone(Section):
    """A box, or a volume mesh's group of this name, or a pair of matrices."""

    name: Label
    bottom_m: float | None = None
    top_m: float | None = None
    x_m: Range | None = None
    y_m: Range | None = None
    young_modulus_pa: Modulus | None = None
    density_kg_m3: Density | None = None
    bounds_pa: Annotated[tuple[Modulus, Modulus], AfterValidator(_check_range)] | None = None
    fixed: bool = False
    stiffness: Label | None = None
    mass: Label | None = None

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
    """Loading the tower file fills in the last two, by the name of each file."""

    mesh: Label | None = None
    unit: LengthUnit = "m"
    ground_m: float | None = None
    element_m: float | None = Field(default=None, ge=0.005, le=50)
    poisson_ratio: float = Field(default=POISSON_RATIO, ge=0, le=0.45)
    young_modulus_pa: Modulus | None = None
    density_kg_m3: Density | None = None
    base_springs: BaseSprings | None = None
    openings: tuple[Opening, ...] = ()
    floors: tuple[Floor, ...] = ()
    masses: tuple[AddedMass, ...] = ()
    restraints: tuple[Restraint, ...] = ()
    zones: tuple[Zone, ...] = Field(default=(), max_length=30)
    sensor_rows: dict[Label, int] = Field(default={})
    digests: dict[str, str] = Field(default={})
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
