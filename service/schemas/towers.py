"""Towers: their state, their daemons and their baselines."""

from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field

from acquisition.status import Status as Report
from service.language import ENGLISH, Language
from service.language.advice import in_words
from service.schemas.common import EventIds, Request, Text
from service.store.rows import Row
from service.tower_state import Sensing, advice_of, next_due_of, sensing_of, setting_of, standing_of
from towerwatch import Tower
from towerwatch.core.status import Status
from towerwatch.loss.progress import progress_of
from towerwatch.loss.result import Progress
from towerwatch.tower.site import LONGEST_ACTION, Contact, Site
from towerwatch.trends.drift import State
from towerwatch.trends.watch import Trend
from towerwatch.verdict.action import CALM, Step
from towerwatch.verdict.standing import Concern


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
        description="That of the gravest concern. With none, that of the latest dated earthquake, "
        "or of the steady ambient history since."
    )
    action: str = Field(
        max_length=LONGEST_ACTION, description="What to do now, in the reader's language."
    )
    action_code: Step = Field(
        description="The same for programs. An owner's plan does not change it."
    )
    reason: str = Field(description="Why, in one plain sentence.")
    place: str | None = Field(description="Where to look first, as people name it.")
    contact: str = Field(description="Whom to call, as a sentence.")
    contacts: list[Contact] = Field(description="From the tower file, in the order to call them.")
    next_update: str = Field(description="When more will be known, as a sentence.")
    next_update_time: datetime | None = Field(description="Null if no measurement is due.")
    language: str = Field(description="Of these sentences, but not of the engineer's `summary`.")
    site: Site
    urgency: int = Field(description="The status as a number to sort by: 0 is ok, 3 an alarm.")
    summary: str
    status_event_id: int | None = Field(description="The event that gave the status.")
    status_stands: bool = Field(description="A finding holds it, whatever the next event shows.")
    doubt: str | None = Field(description="Why it may be worse than any verdict says.")
    concerns: list[Concern] = Field(description="All that stands against it, the gravest first.")
    has_concerns: bool = Field(description="There is something to do, even if it is ok.")
    last_event_id: int | None = Field(description="Of the latest earthquake.")
    last_event_time: datetime | None
    last_event_is_dated: bool | None
    last_event_pga_m_s2: float | None
    sensors: Sensors
    trend: TrendState = Field(description="What the ambient records say.")

    @classmethod
    def of(cls, row: Row, say: Language = ENGLISH) -> "TowerState":
        standing, (sensing, why) = standing_of(row), sensing_of(row)
        trend = {name: row[f"trend_{name}"] for name in TrendState.model_fields}
        advice, setting, next_due = advice_of(row, standing), setting_of(row), next_due_of(row)
        return cls(
            **vars(in_words(advice, setting, next_due, say, is_recorded=sensing != "absent")),
            action_code=advice.step,
            contacts=setting.plan.contacts,
            next_update_time=next_due,
            language=say.code,
            site=setting.site,
            trend=TrendState(**trend) if trend["state"] else TrendState(),
            id=row["id"],
            name=row["name"],
            version=row["version"],
            status=standing.status,
            urgency=standing.urgency,
            summary=standing.summary,
            status_event_id=standing.event_id,
            status_stands=standing.stands,
            doubt=standing.doubt,
            concerns=standing.concerns,
            has_concerns=advice.step not in CALM,
            last_event_id=row["last_event_id"],
            last_event_time=row["last_event_start_time"],
            last_event_is_dated=row["last_event_is_dated"],
            last_event_pga_m_s2=row["last_event_pga_m_s2"],
            sensors=Sensors(state=sensing, summary=why, reported_at=row["reported_at"]),
        )


class TowerDetail(TowerState):
    description: Tower = Field(description="The tower file, with its defaults filled in.")


class TowerVersion(BaseModel):
    version: int
    restored_from: int | None = Field(description="The earlier version that it repeats.")
    restored_by: str | None
    created_at: datetime


class Restoration(BaseModel):
    version: int = Field(description="The new one.")
    notice: str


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
    event_ids: list[int] = Field(description="The events it has learnt from, oldest first.")
    since: datetime | None = Field(description="It serves records from then on; null for all.")
    progress: Progress = Field(description="What it has learnt of the modes.")
    reason: str
    started_by: str | None = Field(description="Null if the service started it by itself.")
    created_at: datetime

    @classmethod
    def of(cls, row: Row, current_version: int, tower: Tower) -> Self:
        event_ids = row["event_ids"] or []
        state = "frozen" if len(event_ids) >= tower.analysis.baseline_events else "learning"
        state = state if row["version"] == current_version else "replaced"
        known = {"event_ids": event_ids, "progress": row["progress"] or progress_of(None)}
        return cls.model_validate({**row, **known, "state": state})


class BaselineRequest(Request):
    reason: Text = "An operator started it."
    event_ids: EventIds = Field(default=[], description="Undated records that it answers for.")
