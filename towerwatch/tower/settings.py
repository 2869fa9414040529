"""How a tower is analysed and triggered on."""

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
    max_leeway: float = Field(default=2.0, ge=1, le=10)
    drift_limit_pct: Percent = 1.0  # plain masonry's capacity in bending (NTC 2018, 7.8.2.2.1)
    harmless_tension_ratio: float = Field(default=0.2, ge=0, le=1)
    harmless_drift_pct: float = Field(default=0.02, ge=0, le=1)
    warning_rotation_ratio: float = Field(default=0.02, gt=0, le=1)
    max_misfit_pct: Percent = 15.0
    baseline_events: int = Field(default=8, ge=1, le=100)
    baseline_max_pga_g: Positive = 0.05
    max_local_rms_m_s2: Positive = 0.25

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
    strong_rms_m_s2: Positive = 0.05
    channels: tuple[Label, ...] | None = Field(default=None, min_length=1)
    votes: int | None = Field(default=None, ge=1)
    pre_event_s: float = Field(default=20.0, ge=0, le=600)
    post_event_s: float = Field(default=20.0, ge=1, le=600)
    max_event_s: float = Field(default=600.0, ge=30, le=3600)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_below("sta_s", "lta_s")
        return self._require_below("off_ratio", "on_ratio")


class AmbientSettings(Section):
    """The records between earthquakes, and what is learnt from them."""

    enabled: bool = True
    duration_s: float = Field(default=1800.0, ge=60, le=7200)
    every_s: float = Field(default=3600.0, ge=60, le=86_400)
    method: Literal["covariance", "data"] = "covariance"
    top_hz: Positive | None = None
    training_days: float = Field(default=365.0, ge=10, le=1100)
    least_drift_pct: Percent = 0.2

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.duration_s > self.every_s:
            raise ValueError(
                f"duration_s ({self.duration_s:g}) must not exceed every_s ({self.every_s:g})"
            )
        return self

    @property
    def shortest_s(self) -> float:
        """A record that an earthquake or a stop has cut to less is not kept."""
        return min(self.duration_s / 2, 300.0)
