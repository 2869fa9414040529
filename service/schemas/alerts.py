"""Alerts."""

from datetime import datetime

from pydantic import BaseModel, Field, computed_field

from service.store import alerts
from towerwatch.core.status import Severity


class Acknowledgement(BaseModel):
    severity: Severity
    time: datetime
    by: str | None
    note: str | None


class Alert(BaseModel):
    id: int
    tower_id: str | None = Field(description="Null for one about the service as a whole.")
    event_id: int | None = Field(description="The event with which it began, or last worsened.")
    event_ids: list[int] = Field(description="All the events behind its concern, oldest first.")
    kind: str = Field(description="Such as damage, analysis, rocking or shaking, or of health.")
    subject: str | None = Field(description="What it is about, such as a channel.")
    severity: Severity
    message: str
    peak_m_s2: float | None = Field(description="Of shaking, at the base.")
    created_at: datetime
    updated_at: datetime
    acknowledged_at: datetime | None
    acknowledged_by: str | None
    note: str | None = Field(description="Of the acknowledgement.")
    earlier_acknowledgements: list[Acknowledgement] = Field(description="From before it worsened.")
    resolved_at: datetime | None
    resolved_by: str | None = Field(description="Null if it closed by itself.")
    resolution_note: str | None

    @computed_field(description="When its cause has gone; it cannot be resolved by hand.")  # type: ignore[prop-decorator]
    @property
    def closes_itself(self) -> bool:
        return alerts.closes_itself(self.kind, self.event_id)
