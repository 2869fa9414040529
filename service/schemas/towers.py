"""Towers: their state, their daemons and their baselines."""

from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field

from acquisition.status import Status as Report
from service.schemas.common import Request, Text
from service.store.rows import Row
from service.tower_state import Sensing, doubt_of, sensing_of, status_of
from towerwatch import Tower
from towerwatch.core.status import Status
from towerwatch.trends.drift import State
from towerwatch.trends.watch import Trend


class Sensors(BaseModel):
    state: Sensing = Field(description="`absent` if no daemon is meant to record the tower.")
    summary: str
    reported_at: datetime | None


class TrendState(BaseModel):
    state: State = "learning"
    summary: str = Trend().summary
    as_of: datetime | None = Field(default=None, description="The latest ambient record's start.")


class TowerState(BaseModel):
    id: str
    name: str
    version: int = Field(description="Of the tower's description.")
    status: Status = Field(
        description="That of the latest earthquake, unless the tower is not being recorded, or "
        "earlier damage, a drift, or a strong earthquake that could not be judged still stands."
    )
    summary: str
    status_event_id: int | None = Field(description="The event that gave the status.")
    status_stands: bool = Field(description="That event, or a drift, holds it until it is cleared.")
    doubt: str | None = Field(description="Why it may be worse than any verdict says.")
    last_event_id: int | None = Field(description="Of the latest earthquake.")
    last_event_time: datetime | None
    last_event_is_dated: bool | None
    last_event_pga_m_s2: float | None
    sensors: Sensors
    trend: TrendState = Field(description="What the ambient records say.")

    @classmethod
    def of(cls, row: Row) -> "TowerState":
        (status, summary, event_id), (sensing, why) = status_of(row), sensing_of(row)
        trend = {name: row[f"trend_{name}"] for name in TrendState.model_fields}
        return cls(
            trend=TrendState(**trend) if trend["state"] else TrendState(),
            id=row["id"],
            name=row["name"],
            version=row["version"],
            status=status,
            summary=summary,
            status_event_id=event_id,
            status_stands=row["concern_id"] is not None or bool(row["trend_is_dropping"]),
            doubt=doubt_of(row),
            last_event_id=row["last_event_id"],
            last_event_time=row["last_event_start_time"],
            last_event_is_dated=row["last_event_is_dated"],
            last_event_pga_m_s2=row["last_event_pga_m_s2"],
            sensors=Sensors(state=sensing, summary=why, reported_at=row["reported_at"]),
        )


class TowerDetail(TowerState):
    description: Tower = Field(description="The tower file, with its defaults filled in.")


class DaemonReport(Report):
    """The last that the tower's daemon said."""

    host: str
    clock_error_s: float = Field(description="How far its host's clock is ahead of the database's.")
    reported_at: datetime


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


class BaselineRequest(Request):
    reason: Text = "An operator started it."
