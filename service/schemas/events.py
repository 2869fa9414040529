"""Events, and what is measured in them."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, computed_field, model_validator

from acquisition.event import Flaw
from service.schemas.common import Request, Text
from service.store.history import findings_in
from towerwatch import Result
from towerwatch.beam.result import Foundation
from towerwatch.collapse.result import Assessment
from towerwatch.core.status import Status
from towerwatch.signals.origin import Earthquake
from towerwatch.signals.result import Cause
from towerwatch.verdict import places
from towerwatch.verdict.stages import Stage
from towerwatch.verdict.weighing import Verdict, verdict_on
from towerwatch.waves.result import Layer, Span


class Event(BaseModel):
    id: int
    tower_id: str
    tower_version: int
    source: str = Field(description="ni, simulated, replay, upload or import.")
    cause: Cause | None = Field(description="Null until an upload has been analysed.")
    flaws: list[Flaw] = Field(description="An event with any is never learnt from.")
    start_time: datetime
    is_dated: bool = Field(description="If not, `start_time` is when it was stored.")
    is_historic: bool = Field(description="It was over a day old when it was stored.")
    is_vouched: bool = Field(description="A person says that the tower was sound in it.")
    trigger_time: datetime | None
    duration_s: float
    rate_hz: float
    state: Literal["queued", "analysed", "failed"]
    failed_attempts: int
    failure: str | None = Field(description="Why the last attempt to analyse it failed.")
    status: Status | None = Field(description="That of its latest analysis.")
    summary: str | None
    verdict: Verdict | None = Field(description="All its evidence, weighed together.")
    stage: Stage | None = Field(default=None, description="How far its verdict has come.")
    pga_m_s2: float | None
    earthquake: Earthquake | None = Field(default=None, description="From an event service.")
    concern: Status | None = Field(
        description="The damage or doubt that it left, unless that has been cleared or dispelled."
    )
    cleared_at: datetime | None = Field(description="When an operator last cleared its finding.")
    cleared_by: str | None
    clearance_note: str | None
    created_at: datetime

    @model_validator(mode="before")
    @classmethod
    def _weigh(cls, row: Any) -> Any:
        is_stored = isinstance(row, dict) and "findings" in row
        return row | {"verdict": verdict_on(findings_in(row["findings"]))} if is_stored else row


class Upload(Event):
    event_ids: list[int] = Field(description="Of all the events in the file, oldest first.")
    notes: list[str] = Field(description="Gaps, assumptions, and files that gave no record.")


class EventAnalysis(Result):
    event_id: int
    run: int = Field(description="Counts up with each stage, and each time it is analysed anew.")
    tower_version: int
    baseline_version: int
    created_at: datetime

    @computed_field(description="The index of the line to look at first.")  # type: ignore[prop-decorator]
    @property
    def worst_line(self) -> int | None:
        return places.worst_line(self.lines)


class StageAnswer(BaseModel):
    run: int
    created_at: datetime
    status: Status
    summary: str
    stage: Stage


class EventAssessment(BaseModel):
    event_id: int
    state: Literal["queued", "assessed", "failed", "absent"] = Field(
        description="`absent` before the verdict, and if there is nothing to assess."
    )
    run: int | None = None
    tower_version: int | None = None
    failure: str | None = None
    result: Assessment | None = None


class Waveform(BaseModel):
    name: str
    unit: str | None
    samples: list[float | None] = Field(description="Null where a sample is missing.")


class Waveforms(BaseModel):
    event_id: int
    start_time: datetime | None
    rate_hz: float
    channels: list[Waveform]


class LineVelocities(BaseModel):
    name: str
    kind: str
    direction: str
    basis: str
    foundation: Foundation | None
    peak_sway_m: float | None = None
    overall: Span
    layers: list[Layer]

    @computed_field(description="The index of the worst layer, if any is damaged.")  # type: ignore[prop-decorator]
    @property
    def damaged_layer(self) -> int | None:
        return places.damaged_layer(self)


class Velocities(BaseModel):
    """The state after one event."""

    event_id: int = Field(validation_alias="id")
    start_time: datetime
    is_dated: bool
    status: Status
    pga_m_s2: float | None
    baseline_version: int
    lines: list[LineVelocities]

    @computed_field(description="The index of the line to look at first.")  # type: ignore[prop-decorator]
    @property
    def worst_line(self) -> int | None:
        return places.worst_line(self.lines)


class Clearance(Request):
    note: Annotated[Text, Field(description="Who inspected the tower, and what they found.")]
