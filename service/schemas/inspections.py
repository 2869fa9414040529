"""Inspections."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, model_validator

from service.schemas.common import EventIds, Request, Text
from towerwatch.verdict.checks import Check
from towerwatch.verdict.history import InspectionFinding

FIRST_YEAR, LAST_YEAR = 1900, 2999


def _check_year(time: datetime) -> datetime:
    if not FIRST_YEAR <= time.year <= LAST_YEAR:
        raise ValueError(f"no inspection can have been made in the year {time.year}")
    return time


class InspectionRequest(Request):
    finding: InspectionFinding = Field(description="`damaged` is an alarm, and lifts nothing.")
    note: Annotated[Text, Field(description="What was seen.")]
    inspector: Text | None = Field(default=None, description="Default: the token's holder.")
    time: Annotated[AwareDatetime, AfterValidator(_check_year)] | None = Field(
        default=None, description="Default: now. It answers for the dated records before this."
    )
    event_ids: EventIds = Field(default=[], description="Undated records that it answers for.")
    starts_baseline: bool = Field(default=False, description="Learn the tower anew from then on.")
    checks: list[Check] = Field(default=[], max_length=200, description="The filled checklist.")
    photograph_ids: list[Annotated[int, Field(ge=1, lt=2**63)]] = Field(default=[], max_length=20)


class PlaceToCheck(BaseModel):
    place: str
    is_suspect: bool


class Photograph(BaseModel):
    id: int


class Inspection(BaseModel):
    id: int
    tower_id: str
    time: datetime
    inspector: str
    recorded_by: str
    finding: InspectionFinding
    note: str
    event_ids: list[int] = Field(description="The records that it names.")
    is_of_whole_tower: bool = Field(description="If not, it answers for those records alone.")
    baseline_version: int | None = Field(description="Of the baseline that it started.")
    checks: list[Check] = []
    photograph_ids: list[int] = []
    created_at: datetime

    @model_validator(mode="before")
    @classmethod
    def _name_events(cls, row: Any) -> Any:
        is_stored = isinstance(row, dict) and "named" in row
        return row | {"event_ids": sorted(map(int, row["named"]))} if is_stored else row
