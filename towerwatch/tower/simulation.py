"""The script of a simulated tower."""

from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Percent, Positive, Section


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


class Storm(Section):
    """The mean wind rises to `wind_m_s` half way through, and falls again."""

    at_s: float = Field(ge=0, le=1e9)
    duration_s: Positive
    wind_m_s: float = Field(gt=0, le=80)


class Knock(Section):
    """A blow from the side: a door, a clock's hammer, a builder."""

    at_s: float = Field(ge=0, le=1e9)
    every_s: float | None = Field(default=None, ge=1)
    force_n: Positive = 20_000.0
    height_m: float | None = None


class Peal(Knock):
    """A swinging bell. It pushes at its own rate and at odd multiples of it."""

    duration_s: Positive = 60.0
    swing_hz: float = Field(default=0.45, ge=0.1, le=2)
    force_n: Positive = 5_000.0


class Climate(Section):
    """The air's swings are amplitudes. `day` is the day of the year on which the run starts."""

    day: float = Field(default=120.0, ge=0, le=1e5)
    mean_degc: float = Field(default=13.0, ge=-30, le=40)
    seasonal_k: float = Field(default=10.0, ge=0, le=30)
    daily_k: float = Field(default=4.0, ge=0, le=20)
    weather_k: float = Field(default=3.0, ge=0, le=10)
    lag_h: float = Field(default=6.0, ge=0, le=1000)
    frequency_pct_per_k: float = Field(default=0.15, ge=-1, le=1)
    frost_pct: float = Field(default=3.0, ge=0, le=20)


class SimulatedDevice(Section):
    """Samples from a beam model of the tower's segments. A speed of 0 is as fast as possible."""

    kind: Literal["simulated"]
    model: Literal["elastic", "cracking"] = "elastic"
    rate_hz: float = Field(default=100.0, ge=20, le=10_000)
    seed: int = Field(default=0, ge=0)
    speed: float = Field(default=1.0, ge=0)
    duration_s: Positive | None = None
    damping_ratio: float = Field(default=0.03, gt=0, le=0.2)
    wind_m_s: float = Field(default=4.0, ge=0, le=80)
    traffic_m_s2: float = Field(default=0.0, ge=0, le=1)
    climate: Climate | None = None
    noise_m_s2: float = Field(default=1e-4, ge=0)
    noise_strain: float = Field(default=2e-8, ge=0)
    earthquakes: tuple[Earthquake, ...] = ()
    storms: tuple[Storm, ...] = ()
    bells: tuple[Peal, ...] = ()
    knocks: tuple[Knock, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        is_scripted = self.climate or any(quake.damage for quake in self.earthquakes)
        if self.model == "cracking" and is_scripted:
            raise ValueError("a cracking tower takes no climate and no scripted damage")
        return self
