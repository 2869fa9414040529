"""What the daemon reports of one tower."""

from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

SensorFault = Literal["dead", "clipped", "noisy"]
State = Literal["starting", "reading", "stopped", "finished", "failed"]


_FAULTS = {"dead": "is dead", "clipped": "is clipped", "noisy": "is noisy"}


def fault_in_words(channel: str, fault: SensorFault) -> str:
    return f"{channel} {_FAULTS[fault]}"


class _Report(BaseModel):
    model_config = ConfigDict(frozen=True)


class Level(_Report):
    """One channel over the last few seconds, in SI units."""

    channel: str
    mean: float | None = None
    rms: float | None = None
    peak: float | None = None
    noise: float | None = Field(default=None, description="The rms of the spectrum's floor.")
    usual_noise: float | None = None
    fault: SensorFault | None = None
    trace_pct: tuple[Annotated[int, Field(ge=-100, le=100)], ...] = Field(
        default=(),
        max_length=1000,
        description="Its course, thinned without losing a peak, in percent of `peak`.",
    )


class Gap(_Report):
    """A time of which there are no samples."""

    start_time: AwareDatetime
    end_time: AwareDatetime | None = Field(default=None, description="Null while it lasts.")
    reason: str


class Status(_Report):
    source: str
    state: State = "reading"
    last_sample_time: AwareDatetime | None = None
    idle_s: float = Field(default=0.0, description="Since the device last gave a sample.")
    error: str | None = None
    blindness: str | None = Field(default=None, description="Why earthquakes may go unseen.")
    spool_error: str | None = None
    waiting_events: int = Field(default=0, description="In the spool, not yet in the database.")
    hardware_rate_hz: float | None = None
    clock_drift_ppm: float | None = Field(default=None, description="Of the sample clock.")
    setup: str | None = Field(default=None, description="A digest of the sensors' description.")
    wiring: str | None = Field(default=None, description="The same of their names and scales.")
    modules: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    faults: dict[str, str] = Field(default={}, description="By part. The other parts still record.")
    latency_s: float | None = Field(default=None, description="How late a digitiser's samples are.")
    clock_quality_pct: float | None = Field(default=None, description="As its worst one states it.")
    levels: tuple[Level, ...] = ()
    gaps: tuple[Gap, ...] = Field(default=(), description="The latest, oldest first.")
