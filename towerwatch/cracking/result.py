"""What the cracking tower says. All of it is predicted."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document


class Level(Document):
    """Shares of one element's section. A cracked fibre has lost half its stiffness in tension."""

    bottom_m: float
    top_m: float
    cracked_pct: float
    crushed_pct: float


class Energy(Document):
    """Since the rest, against the ground."""

    input_j: float
    kinetic_j: float
    potential_j: float = Field(description="Elastic, and of its weight.")
    damping_j: float
    cracking_j: float
    crushing_j: float

    @property
    def imbalance_pct(self) -> float:
        spent_j = (
            self.kinetic_j + self.potential_j + self.damping_j + self.cracking_j + self.crushing_j
        )
        return 100 * (spent_j / self.input_j - 1) if self.input_j else 0.0


class Sway(Document):
    """Along one direction. Sways are of the top, against the ground."""

    direction: Literal["x", "y"]
    pga_g: float
    peak_sway_m: float
    collapsed_s: float | None
    frequency_before_hz: float
    frequency_after_hz: float | None = Field(description="Null after a collapse.")
    levels: list[Level] = Field(description="From the base up.")
    energy: Energy


class Cracked(Document):
    basis: Literal["predicted"] = "predicted"
    model: Literal["cracking"] = "cracking"
    tower_id: str
    pga_g: float
    peak_sway_m: float = Field(description="The largest of the directions.")
    collapsed: bool
    directions: list[Sway] = Field(description="Each is a model of its own.")
    notes: list[str]


class Pushover(Document):
    basis: Literal["predicted"] = "predicted"
    tower_id: str
    direction: Literal["x", "y"]
    frequency_hz: float
    stiffness_n_m: float = Field(description="Before it cracks.")
    cracks_at_m: float
    strength_n: float = Field(description="The largest force on the way.")
    collapsed: bool
    displacements_m: list[float]
    forces_n: list[float]
    levels: list[Level]
    notes: list[str]
