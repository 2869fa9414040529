"""How a tower is analysed and triggered on."""

from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Band, Label, Percent, Positive, Section


class AnalysisSettings(Section):
    """The thresholds and methods of a verdict."""

    band_hz: Band | None = Field(
        default=None,
        description="The frequency band of the waves, as [low, high]. If it is not given, it "
        "reaches 16 times the first frequency. It then ends at 20 Hz, 0.4 of the sampling rate "
        "or 0.7 of the shaft's cut-off frequency, if one of those is lower. The baseline keeps "
        "it. Default: from the first record.",
    )
    virtual_source: Literal["roof", "base"] = Field(
        default="roof", description="The sensor by which the others are deconvolved."
    )
    estimator: Literal["averaged", "water_level"] = Field(
        default="averaged",
        description="How transfer functions are estimated. `water_level` is the method of "
        "García-Macías and Ubertini. It is for comparison: it scatters too much for a verdict.",
    )
    warning_drop_pct: Percent = Field(
        default=1.5, description="The velocity drop from which a layer gets a warning."
    )
    alarm_drop_pct: Percent = Field(
        default=5.0, description="The velocity drop from which a layer gets an alarm."
    )
    warning_loss_pct: Percent = Field(
        default=3.0, description="The stiffness loss from which a layer gets a warning."
    )
    alarm_loss_pct: Percent = Field(
        default=10.0, description="The stiffness loss from which a layer gets an alarm."
    )
    max_leeway: float = Field(
        default=2.0,
        ge=1,
        le=10,
        description="The largest factor by which the tower's own scatter may widen the limits "
        "for `ok`. 1 turns that off.",
    )
    # plain masonry's capacity in bending (NTC 2018, 7.8.2.2.1)
    drift_limit_pct: Percent = Field(
        default=1.0,
        description="A larger drift in a layer is never `ok`. Twice this drift is an alarm.",
    )
    harmless_tension_ratio: float = Field(
        default=0.2,
        ge=0,
        le=1,
        description="Shaking is too weak to do harm if it stays under this tension ratio and "
        "under `harmless_drift_pct`. 0 turns that rule off.",
    )
    harmless_drift_pct: float = Field(
        default=0.02, ge=0, le=1, description="The drift for that rule. 0 turns it off."
    )
    warning_rotation_ratio: float = Field(
        default=0.02,
        gt=0,
        le=1,
        description="A part that is predicted to rock by this rotation ratio raises a warning. "
        "Less is only `info`.",
    )
    max_misfit_pct: Percent = Field(
        default=15.0, description="A beam model that misses the baseline by more is not used."
    )
    baseline_events: int = Field(
        default=8, ge=1, le=100, description="How many clean earthquakes the baseline learns from."
    )
    baseline_max_pga_g: Positive = Field(
        default=0.05,
        description="Stronger shaking counts as strong. Its `shaking` alert is a warning, and it "
        "is not learnt if it is `inconclusive`.",
    )
    max_local_rms_m_s2: Positive = Field(
        default=0.25,
        description="Motion above this rms, over 3 s, is never taken for bells or wind.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_below("warning_drop_pct", "alarm_drop_pct")
        return self._require_below("warning_loss_pct", "alarm_loss_pct")


class TriggerSettings(Section):
    """An STA/LTA trigger on each accelerometer. Its ratios compare amplitudes, not energies."""

    band_hz: Band = Field(
        default=(0.5, 15.0), description="The band-pass filter before the trigger, as [low, high]."
    )
    sta_s: float = Field(default=1.0, ge=0.1, description="The length of the short-term average.")
    lta_s: float = Field(default=30.0, le=3600, description="The length of the long-term average.")
    on_ratio: Positive = Field(
        default=3.5,
        description="The ratio of the two averages that starts an event. It is armed 10 s after "
        "the sensors have settled.",
    )
    off_ratio: float = Field(
        default=2.0,
        gt=1,
        description="The ratio that keeps an event going. It uses the long-term average from "
        "before the event.",
    )
    min_rms_m_s2: Positive = Field(default=1e-4, description="Weaker motion never triggers.")
    strong_rms_m_s2: Positive = Field(
        default=0.05,
        description="Motion above this always triggers, if it lies between 2 and 15 Hz and lasts "
        "2 s. That also holds just after a start, and however long it lasts.",
    )
    channels: tuple[Label, ...] | None = Field(
        default=None,
        min_length=1,
        description="The channels that vote. Default: all accelerometers.",
    )
    votes: int | None = Field(
        default=None,
        ge=1,
        description="How many channels must trigger. Fewer are enough while some have failed. "
        "Default: a third, and at least 2.",
    )
    pre_event_s: float = Field(
        default=20.0,
        ge=0,
        le=600,
        description="How much is kept from before the trigger. With much less, bells are harder "
        "to tell from an earthquake.",
    )
    post_event_s: float = Field(
        default=20.0,
        ge=1,
        le=600,
        description="So much calm ends an event. Shaking within that time belongs to the same "
        "event.",
    )
    max_event_s: float = Field(
        default=600.0,
        ge=30,
        le=3600,
        description="An event is closed after this time. Strong or new shaking then starts the "
        "next. A lasting rise becomes the background.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_below("sta_s", "lta_s")
        return self._require_below("off_ratio", "on_ratio")


class AmbientSettings(Section):
    """The records between earthquakes, and what is learnt from them."""

    enabled: bool = Field(default=True, description="Whether the daemon makes ambient records.")
    duration_s: float = Field(
        default=1800.0, ge=60, le=7200, description="The length of each record."
    )
    every_s: float = Field(
        default=3600.0,
        ge=60,
        le=86_400,
        description="The time from the start of one record to the next.",
    )
    method: Literal["covariance", "data"] = Field(
        default="covariance",
        description="The kind of stochastic subspace identification. `data` is SSI-PC, and is "
        "slower.",
    )
    top_hz: Positive | None = Field(
        default=None,
        description="The highest frequency at which modes are sought. Default: 20, and at most "
        "0.4 of the sampling rate.",
    )
    training_days: float = Field(
        default=365.0, ge=10, le=1100, description="Learning stops after so many days of records."
    )
    least_drift_pct: Percent = Field(
        default=0.2,
        description="The control chart's limit for a change in frequency is never narrower than "
        "this.",
    )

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
