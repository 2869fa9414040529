"""The documents that the API takes and gives."""

from datetime import datetime
from typing import Annotated, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from acquisition.event import Flaw
from acquisition.status import Status as Report
from service.roles import Role
from service.store.rows import Row, Rows
from towerwatch import Result, Tower
from towerwatch.result import DAMAGED, Cause, Foundation, Layer, Span, Status

Item = TypeVar("Item", bound=BaseModel)
Text = Annotated[str, Field(min_length=1, max_length=2000, pattern=r"^[^\x00]*$")]


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="Pass as `cursor` for the next page; null on the last.")

    @classmethod
    def of(cls, rows: Rows) -> Self:
        return cls.model_validate({"items": [dict(row) for row in rows.items], "next": rows.next})


class Problem(BaseModel):
    """An error, as RFC 9457 describes it."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str


class TowerState(BaseModel):
    id: str
    name: str
    version: int = Field(description="Of the tower's description.")
    status: Status = Field(
        description="That of the latest earthquake, unless the tower is not being recorded, or "
        "earlier damage, or a strong earthquake that could not be judged, has not been cleared."
    )
    summary: str
    status_event_id: int | None = Field(description="The event that gave the status.")
    last_event_id: int | None
    last_event_time: datetime | None

    @classmethod
    def of(cls, row: Row) -> "TowerState":
        status, summary, event_id = _state_of(row)
        return cls(
            id=row["id"],
            name=row["name"],
            version=row["version"],
            status=status,
            summary=summary,
            status_event_id=event_id,
            last_event_id=row["last_event_id"],
            last_event_time=row["last_event_start_time"],
        )


def _state_of(row: Row) -> tuple[Status, str, int | None]:
    if row["concern_id"]:
        return row["concern_status"], row["concern_summary"], row["concern_id"]
    latest = row["last_event_id"]
    if row["blinded_by"]:
        why = _BLINDED[row["blinded_by"]]
    elif latest is None:
        why = "no earthquake has been recorded yet"
    elif row["last_event_state"] != "analysed":
        why = f"the analysis of the latest event {_UNSETTLED[row['last_event_state']]}"
    elif row["last_event_status"] in DAMAGED:
        why = "there has been no event since the new baseline was started"
    else:
        return row["last_event_status"], row["last_event_summary"], latest
    return "inconclusive", f"Cannot tell, because {why}.", latest


_UNSETTLED = {"queued": "is still queued", "failed": "failed"}
_BLINDED = {
    "shaking": "it has been shaken, and the record has not arrived yet",
    "silent": "its daemon has fallen silent",
    "device": "its device gives no samples",
    "blind": "too many of its sensors are dead",
    "spool": "an event may not have reached the database",
}


class TowerDetail(TowerState):
    description: Tower = Field(description="The tower file, with its defaults filled in.")


class Event(BaseModel):
    id: int
    tower_id: str
    tower_version: int
    source: str = Field(description="ni, simulated, replay, upload or import.")
    cause: Cause | None = Field(description="Null until an upload has been analysed.")
    flaws: list[Flaw] = Field(description="An event with any is never learnt from.")
    start_time: datetime
    is_dated: bool = Field(description="If not, `start_time` is when it was stored.")
    is_historic: bool = Field(description="It was old when it was stored, so it raises no alert.")
    trigger_time: datetime | None
    duration_s: float
    rate_hz: float
    state: Literal["queued", "analysed", "failed"]
    failed_attempts: int
    failure: str | None = Field(description="Why the last attempt to analyse it failed.")
    status: Status | None
    summary: str | None
    pga_m_s2: float | None
    created_at: datetime


class Upload(Event):
    event_ids: list[int] = Field(description="Of all the events in the file, oldest first.")
    notes: list[str] = Field(description="Gaps, assumptions, and files that gave no record.")


class EventAnalysis(Result):
    event_id: int
    run: int = Field(description="Counts up each time the event is analysed anew.")
    tower_version: int
    baseline_version: int
    created_at: datetime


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
    overall: Span
    layers: list[Layer]


class Velocities(BaseModel):
    """The state after one event."""

    event_id: int = Field(validation_alias="id")
    start_time: datetime
    status: Status
    pga_m_s2: float | None
    baseline_version: int
    lines: list[LineVelocities]


class BaselineVersion(BaseModel):
    id: int
    tower_id: str
    version: int
    state: Literal["learning", "frozen", "replaced"]
    event_ids: list[int] = Field(description="The events it has learnt from, in order.")
    reason: str
    started_by: str | None = Field(description="Null if the service started it by itself.")
    created_at: datetime

    @classmethod
    def of(cls, row: Row, current_version: int, tower: Tower) -> Self:
        event_ids = row["event_ids"] or []
        state = "frozen" if len(event_ids) >= tower.analysis.baseline_events else "learning"
        state = state if row["version"] == current_version else "replaced"
        return cls.model_validate({**row, "event_ids": event_ids, "state": state})


class Alert(BaseModel):
    id: int
    tower_id: str | None = Field(description="Null for one about the service as a whole.")
    event_id: int | None
    kind: str = Field(description="damage, foundation, shaking, or one about the system's health.")
    subject: str | None = Field(description="What it is about, such as a channel.")
    severity: Literal["info", "warning", "alarm"]
    message: str
    peak_m_s2: float | None = Field(description="Of shaking, at the base.")
    created_at: datetime
    resolved_at: datetime | None = Field(description="When its cause had gone.")
    acknowledged_at: datetime | None
    acknowledged_by: str | None
    note: str | None


class DaemonReport(Report):
    """The last that the tower's daemon said."""

    host: str
    clock_error_s: float = Field(description="How far its host's clock is ahead of the database's.")
    reported_at: datetime


class Token(BaseModel):
    id: int
    name: str
    role: Role
    created_at: datetime
    revoked_at: datetime | None


class NewToken(Token):
    token: str = Field(description="Shown this once.")


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class BaselineRequest(Request):
    reason: Text = "An operator started it."


class Acknowledgement(Request):
    note: Text | None = None


class TokenRequest(Request):
    role: Role
    name: Text | None = None
