"""What an assessment says. Every figure in it is predicted by a model, and none is measured."""

from typing import Literal

from pydantic import Field

from towerwatch.collapse.block import Block
from towerwatch.collapse.limit import Capacity
from towerwatch.core.document import Document

State = Literal["at rest", "unknown", "lifted", "rocked", "may have fallen", "fallen"]
MILDEST_FIRST: tuple[State, ...] = (
    "at rest",
    "lifted",
    "unknown",
    "rocked",
    "may have fallen",
    "fallen",
)


class Curve(Document):
    """For a plot: the value of largest size in each step. Null once a part has overturned."""

    step_s: float
    values: list[float | None]


class MechanismResponse(Document):
    """A ratio is a rotation over the one at which the part overturns."""

    name: str
    height_m: float
    block: Block
    state: State = Field(description="The worst over the variations of the input.")
    reason: str | None = Field(default=None, description="Why it may be worse than is said.")
    peak_rotation_ratio: float | None = None
    overturned: bool | None = None
    ratio_range: tuple[float, float] | None = Field(
        default=None, description="Over the variations."
    )
    overturned_share: float | None = Field(default=None, description="Of the variations.")
    onset_s: float | None = None
    overturned_s: float | None = None
    heading_deg: float | None = Field(default=None, description="Of the worst, from x toward y.")
    input: str | None = Field(default=None, description="Where the motion at its base came from.")
    input_peak_g: float | None = None
    ratios: Curve | None = None


class HysteresisResponse(Document):
    direction: str
    peak_displacement_m: float
    residual_displacement_m: float
    peak_drift_pct: float | None = Field(description="Over the tower's height, if that is known.")
    residual_drift_pct: float | None
    ductility: float | None = Field(description="The peak over the yield displacement.")
    dissipated_energy_j: float = Field(description="By hysteresis.")
    viscous_energy_j: float
    displacements_m: Curve
    loop: list[tuple[float, float]] = Field(description="Displacement in m and force in N.")


class Assessment(Document):
    basis: Literal["predicted"] = "predicted"
    state: State = Field(description="The worst of all mechanisms.")
    summary: str
    tower_id: str
    pga_g: float | None = Field(description="Of the ground's motion, after any scaling.")
    mechanisms: list[MechanismResponse] = Field(description="Those in the tower file.")
    limit_analysis: list[Capacity]
    limit_mechanisms: list[MechanismResponse] = Field(description="One for each of those.")
    hysteresis: HysteresisResponse | None
    notes: list[str]
