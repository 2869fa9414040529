"""What is measured of the demand. Peaks are positive; unknown is None."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document

Response = Literal["linear", "cracking", "unclear", "weak"]


class Drift(Document):
    """Between two neighbouring sensors that worked, without the footing's measured rocking."""

    bottom_m: float
    top_m: float
    peak_pct: float
    sigma_pct: float
    least_pct: float = Field(description="What is sure of it, even if the slowest motion is false.")


class Profile(Document):
    """Peaks at each height, base first. They need not come at the same moment."""

    heights_m: list[float]
    shear_n: list[float]
    moment_n_m: list[float]
    tension_ratio: list[float] = Field(
        description="Bending stress at the edge over the stress from the weight above."
    )


class Linearity(Document):
    """Whether the tower moved as a linear one would."""

    response: Response = Field(description="It is `weak` if the demand could crack nothing.")
    unexplained_pct: float = Field(description="The motion that no linear filter predicts, in rms.")
    limit_pct: float
    usual_pct: float | None = Field(
        description="In weak shaking. Null if the limit is the default."
    )
    gives_way: bool = Field(
        default=False, description="At the peaks of its sway, if only a little."
    )
    softening_pct: float | None = Field(
        default=None, description="The share of the peak sway that came of giving way."
    )
    suspects: list[str] = Field(default=[], description="Sensors that alone moved nonlinearly.")
    onset_s: float | None = Field(default=None, description="When cracking began, in the record.")
    place_m: tuple[float, float] | None = Field(default=None, description="Its layer, if it shows.")
    reason: str | None = Field(default=None, description="Why it is `unclear`.")


class LineDemand(Document):
    levels_m: list[float] = Field(description="Of the sensors that worked, base first.")
    sway_m: list[float] = Field(description="The peak at each of those, against the lowest.")
    sway_sigma_m: float = Field(description="Of the highest.")
    rocking_sway_m: float | None = Field(
        description="What the footing's rocking added at the highest. Null if it is not measured."
    )
    corner_hz: float = Field(description="Slower motion is left out, and so is a lasting lean.")
    drifts: list[Drift]
    sure_drifts: list[Drift] = Field(description="The same between the sensors that had no fault.")
    profile: Profile | None = Field(description="Null unless the tower file has segments.")
    is_high: bool = Field(description="It could open the bed joints.")
    linearity: Linearity
    doubt: str | None = Field(description="Why the figures may be wrong.")

    @property
    def peak_drift_pct(self) -> float:
        return max(drift.peak_pct for drift in self.drifts)

    @property
    def tension_ratio(self) -> float | None:
        return max(self.profile.tension_ratio) if self.profile else None


class Twist(Document):
    """From two sensors of one direction on one level, against the same on the ground."""

    height_m: float
    channels: tuple[str, str]
    peak_difference_m: float
    sigma_m: float
    peak_rad: float | None = Field(description="Null unless both have their place in plan.")


class Spectra(Document):
    """Pseudo-spectral accelerations at 5 % damping."""

    periods_s: list[float]
    ground_m_s2: dict[str, list[float]] = Field(description="By channel.")
    code_m_s2: list[float] | None = Field(description="Null unless the tower file gives one.")
    tower_periods_s: list[float] = Field(description="Of its measured modes, longest first.")
