"""What an analysis says. Drops and losses are positive; unknown is None, with a reason."""

from collections.abc import Iterable
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Status = Literal["ok", "inconclusive", "warning", "alarm"]
Cause = Literal["earthquake", "bells", "wind", "knock"]
WindowName = Literal["before", "during", "after"]
Fault = Literal["dead", "clipped", "gaps", "nan", "spikes", "reversed", "incoherent", "swapped"]

SEVERITY: tuple[Status, ...] = ("ok", "inconclusive", "warning", "alarm")
DAMAGED: tuple[Status, ...] = ("warning", "alarm")


def worst(statuses: Iterable[Status | None]) -> Status:
    """The gravest status. Knowing nothing is not ok."""
    known = [status for status in statuses if status]
    return max(known, key=SEVERITY.index) if known else "inconclusive"


class Document(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Span(Document):
    """The wave's passage between two heights."""

    bottom_m: float
    top_m: float
    status: Status | None = Field(default=None, description="Set for the state after the shaking.")
    reason: str | None = Field(default=None, description="Why a value or the status is unknown.")
    travel_time_s: float | None = None
    travel_time_sigma_s: float | None = None
    velocity_m_s: float | None = None
    velocity_sigma_m_s: float | None = None
    baseline_velocity_m_s: float | None = Field(
        default=None, description="The baseline, at the frequencies that this record holds."
    )
    velocity_drop_pct: float | None = None
    velocity_drop_sigma_pct: float | None = None
    detectable_drop_pct: float | None = Field(
        default=None, description="The smallest drop that would have stood out of the noise."
    )
    stiffness_loss_pct: float | None = None
    stiffness_loss_sigma_pct: float | None = None
    detectable_loss_pct: float | None = Field(
        default=None, description="The smallest loss that would have stood out of the noise."
    )
    bending_stiffness_n_m2: float | None = Field(default=None, description="EI, after the loss.")
    shear_stiffness_n: float | None = Field(default=None, description="GA, after the loss.")


class Layer(Span):
    """The span between two neighbouring sensors."""

    judged_as: Span | None = Field(
        default=None, description="The larger span that gave the status, if not the layer itself."
    )


class WindowResult(Document):
    name: WindowName
    start_s: float
    end_s: float
    overall: Span
    layers: list[Span]


class MovingPoint(Document):
    """The overall velocity in one position of the moving window."""

    start_s: float
    end_s: float
    travel_time_s: float
    travel_time_sigma_s: float
    velocity_m_s: float
    velocity_sigma_m_s: float
    velocity_drop_pct: float | None = None


class BeamLayer(Document):
    bottom_m: float
    top_m: float
    shear_velocity_m_s: float
    moduli_ratio: float = Field(description="G / E of the layer as a whole, openings and all.")
    bending_stiffness_n_m2: float
    shear_stiffness_n: float


class BeamModel(Document):
    """The beam that was calibrated on the undamaged tower."""

    fits: bool
    misfit_pct: float
    frequencies_hz: list[float]
    cutoff_hz: float
    layers: list[BeamLayer]


class Foundation(Document):
    """The footing's resistance to rocking."""

    is_measured: bool = Field(description="By vertical sensors; otherwise inferred from the sway.")
    has_softened: bool
    rocking_stiffness_n_m_rad: float
    stiffness_loss_pct: float
    stiffness_loss_sigma_pct: float
    detectable_loss_pct: float


class PermanentStrain(Document):
    channel: str
    height_m: float
    microstrain: float | None = None
    sigma_microstrain: float | None = None
    reason: str | None = None


class Allowance(Document):
    """How the baseline was brought to this event's conditions. A slope that is unused is null."""

    temperature_degc: float | None
    amplitude_m_s2: float | None = Field(description="The rms at the top, after the shaking.")
    frequency_pct_per_k: float | None
    frequency_pct_per_decade: float | None = Field(description="For ten times the amplitude.")
    frequency_change_pct: float = Field(description="What was allowed for; negative is softer.")
    beyond_baseline_pct: float = Field(
        description="What was not, because the baseline has not seen such conditions."
    )


class LineResult(Document):
    name: str
    kind: Literal["acceleration", "strain"]
    direction: Literal["x", "y"]
    status: Status
    reference: Literal["baseline", "own_start"] | None = Field(
        default=None, description="What the state after the shaking was compared with."
    )
    basis: Literal["stiffness", "velocity"] = Field(
        default="velocity", description="What the statuses rest on."
    )
    basis_reason: str | None = Field(default=None, description="Why they do not rest on stiffness.")
    band_hz: tuple[float, float] | None = None
    allowance: Allowance | None = Field(
        default=None, description="Null until the baseline shows what conditions do."
    )
    beam: BeamModel | None = None
    foundation: Foundation | None = None
    overall: Span
    layers: list[Layer] = Field(description="Base first.")
    windows: list[WindowResult]
    moving: list[MovingPoint] = []


class ChannelFault(Document):
    channel: str
    fault: Fault
    message: str


class Intensity(Document):
    """How hard one accelerometer shook. The duration runs from 5 to 95 % of the Arias intensity."""

    channel: str
    height_m: float
    pga_m_s2: float
    pgv_m_s: float
    arias_m_s: float
    duration_s: float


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
    permanent_strains: list[PermanentStrain] = []
    lines: list[LineResult]

    @property
    def softened_foundations(self) -> list[LineResult]:
        return [line for line in self.lines if line.foundation and line.foundation.has_softened]


class Trace(Document):
    """The impulse response at one level, scaled so that the source's pulse is 1."""

    channel: str
    height_m: float
    amplitude: list[float]
    pick_s: float | None
    baseline_amplitude: list[float] | None = None
    baseline_pick_s: float | None = None


class ImpulseResponses(Document):
    """The impulse responses of one line in one window."""

    line: str
    kind: Literal["acceleration", "strain"]
    window: WindowName
    source: str = Field(description="The channel that is the virtual source.")
    times_s: list[float]
    traces: list[Trace]
