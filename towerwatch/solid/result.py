"""What a solid model says, and what its updating found."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document

Direction = Literal["x", "y", "z", "torsion", "local"]
Point = tuple[float, float, float]


class ModelMode(Document):
    """A model from matrices has no geometry, and so no masses, heights or profile."""

    frequency_hz: float
    direction: Direction
    shape: list[float | None] = Field(description="At each channel; the largest anywhere is 1.")
    effective_mass_kg: dict[str, float] | None = Field(description="Along x, y and z.")
    effective_height_m: float | None = Field(description="Of a mode along x or y.")
    profile: list[float] | None = Field(description="Its mean sway at each of the `heights_m`.")


class ModelZone(Document):
    name: str
    young_modulus_pa: float | None
    mass_kg: float | None


class ModelModes(Document):
    tower_id: str
    degrees_of_freedom: int
    elements: int | None
    element_m: float | None = Field(description="The longest edge that an element may have.")
    mass_kg: float | None
    zones: list[ModelZone]
    channels: list[str]
    heights_m: list[float]
    modes: list[ModelMode]
    notes: list[str]


class Match(Document):
    """The model's mode that is paired with a measured one."""

    number: int = Field(description="1 is the lowest.")
    frequency_hz: float
    error_pct: float
    mac: float


class Pair(Document):
    measured_hz: float
    before: Match
    after: Match
    is_used: bool = Field(description="False if the model has no mode like it.")


class UpdatedZone(Document):
    name: str
    before_pa: float
    after_pa: float
    bounds_pa: tuple[float, float]
    sigma_pct: float
    is_identifiable: bool = Field(description="Whether the modes fix it to about 10 %.")
    confounded_with: list[str] = Field(description="Zones that could make up for a change in it.")
    reason: str | None


class Update(Document):
    summary: str
    fits: bool
    zones: list[UpdatedZone]
    pairs: list[Pair]
    error_before: float
    error_after: float = Field(description="On the full model.")
    convergence: list[float] = Field(description="The least error after each step of the swarm.")
    evaluations: int = Field(description="On the reduced basis, with those that refine the best.")
    basis_size: int
    full_solves: int
    reduction_error_pct: float = Field(description="Of its frequencies, at the answer.")
    model: ModelModes = Field(description="With the updated moduli.")


class ShapeMode(Document):
    frequency_hz: float
    direction: Direction
    motion: list[Point] = Field(description="Of each point; the largest anywhere is 1.")


class Shape(Document):
    """A solid model's surface, inside and out, and how it moves in each mode."""

    points_m: list[Point]
    triangles: list[tuple[int, int, int]] = Field(description="Indices of points.")
    modes: list[ShapeMode]
