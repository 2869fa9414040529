"""How a tower is analysed, triggered on and, where it is not real, simulated."""

from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Band, Label, Percent, Positive, Section


class AnalysisSettings(Section):
    band_hz: Band | None = None
    virtual_source: Literal["roof", "base"] = "roof"
    estimator: Literal["averaged", "water_level"] = "averaged"
    warning_drop_pct: Percent = 1.5
    alarm_drop_pct: Percent = 5.0
    warning_loss_pct: Percent = 3.0
    alarm_loss_pct: Percent = 10.0
    max_misfit_pct: Percent = 15.0
    baseline_events: int = Field(default=8, ge=1, le=100)
    baseline_max_pga_g: Positive = 0.05

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_below("warning_drop_pct", "alarm_drop_pct")
        return self._require_below("warning_loss_pct", "alarm_loss_pct")


class TriggerSettings(Section):
    """The ratios compare root-mean-square amplitudes, not energies."""

    band_hz: Band = (0.5, 15.0)
    sta_s: float = Field(default=1.0, ge=0.1)
    lta_s: float = Field(default=30.0, le=3600)
    on_ratio: Positive = 3.5
    off_ratio: float = Field(default=2.0, gt=1)
    min_rms_m_s2: Positive = 1e-4
    channels: tuple[Label, ...] | None = Field(default=None, min_length=1)
    votes: int | None = Field(default=None, ge=1)
    pre_event_s: float = Field(default=20.0, ge=0, le=600)
    post_event_s: float = Field(default=20.0, ge=1, le=600)
    max_event_s: float = Field(default=600.0, ge=30, le=3600)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_below("sta_s", "lta_s")
        return self._require_below("off_ratio", "on_ratio")


class Damage(Section):
    """A lasting loss of stiffness between two heights."""

    bottom_m: float
    top_m: float
    loss_pct: Percent

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class Earthquake(Section):
    """A scripted earthquake. `at_s` counts from the start of the run."""

    at_s: float = Field(ge=0, le=1e9)
    pga_g: float = Field(gt=0, le=5)
    strong_s: float = Field(default=10.0, ge=1, le=600)
    ground_hz: float = Field(default=3.0, ge=0.2, le=20)
    damage: tuple[Damage, ...] = ()


class SimulatedDevice(Section):
    """Samples from a beam model of the tower's segments. A speed of 0 is as fast as possible."""

    kind: Literal["simulated"]
    rate_hz: float = Field(default=100.0, ge=20, le=10_000)
    seed: int = Field(default=0, ge=0)
    speed: float = Field(default=1.0, ge=0)
    duration_s: Positive | None = None
    damping_ratio: float = Field(default=0.03, gt=0, le=0.2)
    wind_m_s: float = Field(default=4.0, ge=0, le=80)
    noise_m_s2: float = Field(default=1e-4, ge=0)
    noise_strain: float = Field(default=2e-8, ge=0)
    earthquakes: tuple[Earthquake, ...] = ()
