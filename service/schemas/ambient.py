"""Ambient records, the trend through them, and the follow-ups of earthquakes."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from service.schemas.towers import TrendState
from towerwatch.trends.ambient import AmbientResult
from towerwatch.trends.follow_up import FollowUp
from towerwatch.trends.history import History


class AmbientRecord(BaseModel):
    id: int
    tower_id: str
    baseline_id: int
    source: str = Field(description="ni, simulated or upload.")
    start_time: datetime
    duration_s: float
    rate_hz: float
    state: Literal["queued", "analysed", "failed"]
    failure: str | None
    created_at: datetime


class AmbientDetail(AmbientRecord):
    result: AmbientResult | None = Field(description="Null unless it is analysed.")


class AmbientUpload(BaseModel):
    record_ids: list[int] = Field(description="Oldest first.")
    notes: list[str] = Field(description="Gaps, assumptions, and files that gave no record.")


class DriftPeriod(BaseModel):
    start_time: datetime = Field(description="When it had lasted long enough to count.")
    end_time: datetime | None
    changes_pct: dict[str, float] = Field(description="By the name of the quantity.")


class TrendHistory(History, TrendState):
    baseline_version: int
    compensation: Literal["regression", "components"] | None
    days_learnt: float
    is_trained: bool = Field(description="The training period is over.")
    drifts: list[DriftPeriod]
    times: list[datetime]
    record_ids: list[int]


class EventFollowUp(FollowUp):
    event_id: int
    as_of: datetime | None = Field(description="The start of the latest record behind it.")
