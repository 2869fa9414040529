"""What an analysis says. Drops and losses are positive; unknown is None, with a reason."""

from typing import Literal

from pydantic import Field

from towerwatch.beam.result import BeamModel, Foundation
from towerwatch.core.document import Document
from towerwatch.core.status import DAMAGED, Status
from towerwatch.demand.result import LineDemand, Spectra, Twist
from towerwatch.loss.result import ModalLoss
from towerwatch.signals.result import Cause, ChannelFault, Intensity, PermanentStrain
from towerwatch.verdict.mismatches import Mismatch
from towerwatch.verdict.stages import Stage
from towerwatch.waves.result import Allowance, Layer, MovingPoint, Span, WindowResult


class LineResult(Document):
    name: str
    kind: Literal["acceleration", "strain"]
    direction: Literal["x", "y"]
    status: Status
    reference: Literal["baseline", "own_start", "before"] | None = Field(
        default=None, description="What the state after the shaking was compared with."
    )
    wave_reference: Literal["baseline", "own_start", "before"] | None = Field(
        default=None, description="That of the waves, where the statuses rest on the modes."
    )
    basis: Literal["stiffness", "velocity"] = Field(
        default="velocity", description="What the statuses rest on."
    )
    basis_reason: str | None = Field(default=None, description="Why they do not rest on stiffness.")
    band_hz: tuple[float, float] | None = None
    allowance: Allowance | None = Field(
        default=None, description="Null until the baseline shows what conditions do."
    )
    leeway: float = Field(
        default=1.0,
        description="The factor by which its own scatter widens the thresholds of an ok.",
    )
    beam: BeamModel | None = None
    foundation: Foundation | None = None
    peak_sway_m: float | None = Field(
        default=None, description="Of its highest working sensor, against its lowest."
    )
    peak_sway_sigma_m: float | None = None
    demand: LineDemand | None = None
    overall: Span
    layers: list[Layer] = Field(description="Base first.")
    windows: list[WindowResult]
    moving: list[MovingPoint] = Field(default=[])


class Opinion(Document):
    status: Status
    summary: str


class DemandResult(Document):
    """How hard the tower was strained, and what that says by itself."""

    status: Status | None = Field(description="Null if it neither shows damage nor rules it out.")
    summary: str = Field(description="The sway, the drift and the tension, in words.")
    finding: str | None = Field(description="What gave the status, in words.")
    drift_limit_pct: float
    first_hz: float = Field(description="About the first frequency. It sets the filters.")
    twists: list[Twist]
    spectra: Spectra | None


class Result(Document):
    """The verdict on one event, and the figures behind it."""

    status: Status
    summary: str
    reason: str | None = Field(default=None, description="Why the status is inconclusive.")
    cause: Cause = Field(default="earthquake", description="Only an earthquake is judged.")
    tower_id: str
    algorithm: str
    baseline_events: int
    ground: Intensity | None = Field(description="The lowest level's strongest horizontal channel.")
    intensities: list[Intensity]
    quality: list[ChannelFault]
    mismatches: list[Mismatch] = Field(
        default=[], description="Where the tower file cannot be right. With any, it is not ok."
    )
    permanent_strains: list[PermanentStrain] = Field(default=[])
    lines: list[LineResult]
    modes: ModalLoss | None = Field(default=None, description="Null if they could not be weighed.")
    stage: Stage | None = Field(default=None, description="Null unless it is an earthquake.")
    demand: DemandResult | None = None
    stiffness: Opinion | None = Field(
        default=None, description="What the waves and the modes say, if the demand overruled it."
    )

    @property
    def is_only_harmless(self) -> bool:
        """It is ok because the shaking was weak. That says nothing of the tower's earlier state."""
        return self.status == "ok" and self.stiffness is not None

    @property
    def shows_damage(self) -> bool | None:
        """None if it cannot tell."""
        return None if self.status == "inconclusive" else self.status in DAMAGED

    @property
    def is_staged(self) -> bool:
        """Whether the ambient records after the earthquake are weighed in its verdict."""
        return bool(self.modes and (self.modes.ambient_records or self.modes.records_before))

    @property
    def softened_foundations(self) -> list[LineResult]:
        return [line for line in self.lines if line.foundation and line.foundation.has_softened]
