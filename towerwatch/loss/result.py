"""What the modes show of a loss. Losses and drops are positive."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document
from towerwatch.modal.parts import ModelKind

MARKED_PCT = 3.0
DoubtKind = Literal["softer_before", "lost_mode", "frost", "unexplained"]


class SpanLoss(Document):
    """The masonry between two levels of sensors."""

    bottom_m: float
    top_m: float
    loss_pct: float = Field(description="Lasting. For cracks, the even loss that would do as much.")
    sigma_pct: float
    most_pct: float = Field(description="A larger loss is excluded.")
    least_pct: float = Field(description="The least in any explanation that fits about as well.")
    passing_pct: float = Field(description="The passing softening just after the strong motion.")
    passing_sigma_pct: float


class RecoveryPoint(Document):
    """The mean of the frequencies against their state before, with the weather taken out."""

    after_s: float = Field(description="Since the strongest sway.")
    drop_pct: float
    sigma_pct: float


class FittedModel(Document):
    """The model that says what a loss at each height does to the modes."""

    kind: ModelKind
    frequencies_hz: list[float] = Field(description="Of the measured modes that it explains.")
    unexplained_hz: list[float] = Field(description="Of those that it does not. They are not used.")
    worst_frequency_error_pct: float
    worst_mac: float


class ModalLoss(Document):
    """The lasting change in the modes, as a loss of stiffness."""

    model: FittedModel
    spans: list[SpanLoss] = Field(description="Base first.")
    overall: SpanLoss = Field(description="The even loss that would lower the first mode as much.")
    stands_out: bool = Field(description="Some loss explains the change far better than none.")
    least_anywhere_pct: float = Field(
        description="Every explanation that fits has at least this loss in some span."
    )
    doubt: str | None = Field(description="Why the bounds may not hold.")
    doubt_kind: DoubtKind | None
    earlier_loss_pct: float = Field(
        description="The largest loss that stood out before the earthquake, against the baseline."
    )
    is_explained: bool = Field(description="Some loss, or none, accounts for all the change.")
    weather_pct: float = Field(description="The gain in stiffness that the thermometers imply.")
    ambient_records: int = Field(description="In the baseline.")
    earthquakes: int = Field(description="In the baseline.")
    records_before: int
    records_after: int
    peak_strain: float = Field(description="The largest rms strain at any height.")
    measured: list[RecoveryPoint]
    expected: list[RecoveryPoint] = Field(description="Of the sound tower's passing softening.")

    @property
    def is_unlike_baseline(self) -> bool:
        """Ambient records show the tower changed, whether or not that can be called damage."""
        has_changed = self.stands_out and max(span.loss_pct for span in self.spans) > MARKED_PCT
        is_odd = has_changed or self.doubt_kind in ("lost_mode", "unexplained")
        return self.doubt_kind == "softer_before" or (is_odd and self.records_after > 0)


class Progress(Document):
    """How far the baseline of the modes has come."""

    summary: str
    ambient_records: int = Field(default=0, description="Those that showed a mode.")
    days: float = Field(default=0, description="On which they were made.")
    temperature_range_degc: tuple[float, float] | None = None
    frequency_pct_per_k: float | None = None
    earthquakes: int = Field(default=0, description="Harmless ones, which teach passing softening.")
    softening_pct_per_decade: float | None = Field(
        default=None, description="The further drop in frequency for ten times the strain."
    )
    model: FittedModel | None = None
    detectable_loss_pct: list[float] = Field(
        default=[], description="In each span, base first, a day after an earthquake."
    )
