"""All towers at a glance."""

from datetime import datetime
from typing import Self

from pydantic import BaseModel, Field

from service.language import Language
from service.language.advice import in_words
from service.schemas.alerts import Alert
from service.schemas.towers import Sensors
from service.store.rows import Row
from service.tower_state import advice_of, sensing_of, setting_of
from towerwatch.core.status import Status
from towerwatch.verdict.action import CALM, Step
from towerwatch.verdict.standing import Standing


class FleetTower(BaseModel):
    """Its fields mean the same as a tower's. All its sentences are in the reader's language."""

    rank: int = Field(description="1 is the one to inspect first.")
    id: str
    name: str
    status: Status
    urgency: int
    has_concerns: bool
    action: str
    action_code: Step
    reason: str
    place: str | None
    latitude_deg: float | None
    longitude_deg: float | None
    timezone: str | None
    last_event_id: int | None
    last_event_time: datetime | None = Field(description="Null if it has no date.")
    last_event_pga_m_s2: float | None
    sensors: Sensors = Field(description="`reported_at` is given only while they are silent.")
    unacknowledged: int = Field(description="Its warnings and alarms that nobody has seen.")

    @classmethod
    def of(cls, rank: int, row: Row, standing: Standing, unseen: int, say: Language) -> Self:
        advice, setting, (sensing, why) = advice_of(row, standing), setting_of(row), sensing_of(row)
        told = in_words(advice, setting, None, say)
        since = row["reported_at"] if sensing == "silent" else None
        return cls(
            rank=rank,
            id=row["id"],
            name=row["name"],
            status=standing.status,
            urgency=standing.urgency,
            has_concerns=advice.step not in CALM,
            action=told.action,
            action_code=advice.step,
            reason=told.reason,
            place=told.place,
            latitude_deg=setting.site.latitude_deg,
            longitude_deg=setting.site.longitude_deg,
            timezone=setting.site.timezone,
            last_event_id=row["last_event_id"],
            last_event_time=row["last_event_start_time"] if row["last_event_is_dated"] else None,
            last_event_pga_m_s2=row["last_event_pga_m_s2"],
            sensors=Sensors(state=sensing, summary=say.retell(why), reported_at=since),
            unacknowledged=unseen,
        )


class Tiles(BaseModel):
    url: str
    credit: str


class Fleet(BaseModel):
    towers: list[FleetTower] = Field(description="In the order in which to inspect them.")
    service_alerts: list[Alert] = Field(description="The open ones that belong to no tower.")
    tiles: Tiles | None = Field(description="The map's tile server, if an admin has named one.")
