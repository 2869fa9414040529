"""The script of a simulated tower."""

from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Percent, Positive, Section


class Damage(Section):
    """A lasting loss of stiffness between two heights."""

    bottom_m: float = Field(description="The height of its lower end.")
    top_m: float = Field(description="The height of its upper end.")
    loss_pct: Percent = Field(description="The stiffness loss.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        return self._require_below("bottom_m", "top_m")


class Earthquake(Section):
    """A scripted earthquake."""

    at_s: float = Field(
        ge=0, le=1e9, description="When it starts, counted from the start of the run."
    )
    pga_g: float = Field(gt=0, le=5, description="Its peak ground acceleration.")
    strong_s: float = Field(
        default=10.0, ge=1, le=600, description="The length of its strong motion."
    )
    ground_hz: float = Field(
        default=3.0, ge=0.2, le=20, description="The dominant frequency of the ground."
    )
    damage: tuple[Damage, ...] = Field(default=(), description="The damage that it does.")


class Storm(Section):
    """The mean wind rises to `wind_m_s` half way through, and falls again."""

    at_s: float = Field(
        ge=0, le=1e9, description="When it starts, counted from the start of the run."
    )
    duration_s: Positive = Field(description="How long it lasts.")
    wind_m_s: float = Field(gt=0, le=80, description="The highest mean wind speed.")


class Knock(Section):
    """A blow from the side: a door, a clock's hammer, a builder."""

    at_s: float = Field(
        ge=0, le=1e9, description="When it starts, counted from the start of the run."
    )
    every_s: float | None = Field(
        default=None, ge=1, description="The time between repeats. Default: no repeat."
    )
    force_n: Positive = Field(default=20_000.0, description="The sideways force.")
    height_m: float | None = Field(
        default=None, description="Where the force acts. Default: the top."
    )


class Peal(Knock):
    """A swinging bell. It pushes at its own rate and at odd multiples of it."""

    duration_s: Positive = Field(default=60.0, description="How long the bell swings.")
    swing_hz: float = Field(default=0.45, ge=0.1, le=2, description="The frequency of its swing.")
    force_n: Positive = Field(default=5_000.0, description="The sideways force.")


class Climate(Section):
    """The temperature of the air, and what it does to the masonry."""

    day: float = Field(
        default=120.0, ge=0, le=1e5, description="The day of the year on which the run starts."
    )
    mean_degc: float = Field(
        default=13.0, ge=-30, le=40, description="The mean temperature of the air."
    )
    seasonal_k: float = Field(
        default=10.0, ge=0, le=30, description="The amplitude of its yearly swing."
    )
    daily_k: float = Field(
        default=4.0, ge=0, le=20, description="The amplitude of its daily swing."
    )
    weather_k: float = Field(
        default=3.0, ge=0, le=10, description="The size of its changes over days and weeks."
    )
    lag_h: float = Field(
        default=6.0,
        ge=0,
        le=1000,
        description="The time constant with which the walls follow the air.",
    )
    frequency_pct_per_k: float = Field(
        default=0.15, ge=-1, le=1, description="How much the frequencies rise with warmth."
    )
    frost_pct: float = Field(
        default=3.0, ge=0, le=20, description="The most that ice raises the frequencies."
    )


class SimulatedDevice(Section):
    """Samples from a Timoshenko beam model of the segments.

    Its shaft is rigid vertically and its foundation is fixed. It ignores a channel's `delay_s`.
    """

    kind: Literal["simulated"] = Field(description="Chooses the simulator.")
    model: Literal["elastic", "cracking"] = Field(
        default="elastic",
        description="`cracking` uses the cracking model. That takes no `climate` and no scripted "
        "`damage`.",
    )
    rate_hz: float = Field(
        default=100.0, ge=20, le=10_000, description="The sampling rate of the stored records."
    )
    seed: int = Field(default=0, ge=0, description="The same seed gives the same samples.")
    speed: float = Field(
        default=1.0,
        ge=0,
        description="How many times faster than real time it runs. 0 is as fast as possible.",
    )
    duration_s: Positive | None = Field(
        default=None, description="The length of the run. Default: no end."
    )
    damping_ratio: float = Field(
        default=0.03, gt=0, le=0.2, description="The damping of every mode."
    )
    wind_m_s: float = Field(default=4.0, ge=0, le=80, description="The mean wind speed.")
    traffic_m_s2: float = Field(
        default=0.0, ge=0, le=1, description="The rms of the ground's steady tremor."
    )
    climate: Climate | None = Field(
        default=None, description="The weather. Default: a steady 15 °C."
    )
    noise_m_s2: float = Field(
        default=1e-4, ge=0, description="The rms noise of each accelerometer."
    )
    noise_strain: float = Field(
        default=2e-8, ge=0, description="The rms noise of each strain gauge."
    )
    earthquakes: tuple[Earthquake, ...] = Field(
        default=(), description="The earthquakes of the run."
    )
    storms: tuple[Storm, ...] = Field(default=(), description="The storms of the run.")
    bells: tuple[Peal, ...] = Field(default=(), description="The times at which bells ring.")
    knocks: tuple[Knock, ...] = Field(
        default=(), description="Single blows, as from a door or a hammer."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        is_scripted = self.climate or any(quake.damage for quake in self.earthquakes)
        if self.model == "cracking" and is_scripted:
            raise ValueError("a cracking tower takes no climate and no scripted damage")
        return self
