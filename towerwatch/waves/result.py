"""What is measured of the waves. Drops and losses are positive; unknown is None, with a reason."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.core.status import Status
from towerwatch.signals.result import WindowName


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
    rests_on: Literal["waves", "modes", "demand"] = Field(
        default="waves", description="The evidence that gave the status."
    )
    wave_status: Status | None = Field(
        default=None, description="What the waves alone say, where the modes were weighed too."
    )
    wave_loss_pct: float | None = Field(default=None, description="Likewise.")
    bending_stiffness_n_m2: float | None = Field(default=None, description="EI, after the loss.")
    shear_stiffness_n: float | None = Field(default=None, description="GA, after the loss.")


class Layer(Span):
    """The span between two neighbouring sensors."""

    judged_as: Span | None = Field(
        default=None, description="The larger span that gave the status, if not the layer itself."
    )
    peak_drift_pct: float | None = Field(default=None, description="Its sway over its height.")
    peak_drift_sigma_pct: float | None = None
    tension_ratio: float | None = Field(
        default=None, description="Its greatest. Above 1, a bed joint can open."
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
