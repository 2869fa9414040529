"""Destinations, and the log of what was sent to them."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import AfterValidator, BaseModel, Field

from service.language import language_named
from service.schemas.common import Request
from service.store.alerts import KINDS
from service.store.outbox import Occasion
from towerwatch.core.status import Severity
from towerwatch.tower.model import ID_PATTERN

Kind = Literal["webhook", "apprise"]
DeliveryState = Literal["pending", "delivered", "failed", "cancelled"]


def _check_kind(kind: str) -> str:
    if kind not in KINDS:
        raise ValueError(f"the kinds of alert are {', '.join(KINDS)}")
    return kind


class DestinationRequest(Request):
    name: str = Field(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f]*$")
    url: str = Field(
        max_length=2000,
        pattern=r"^[^\x00-\x1f]*$",
        repr=False,
        description="http(s) for a signed webhook, or any URL of Apprise. Never shown again.",
    )
    min_severity: Severity = "warning"
    tower_ids: list[Annotated[str, Field(pattern=f"^{ID_PATTERN}$")]] | None = Field(
        default=None, min_length=1, description="Default: all."
    )
    alert_kinds: list[Annotated[str, AfterValidator(_check_kind)]] | None = Field(
        default=None, min_length=1, description="Default: all."
    )
    language: Annotated[str, AfterValidator(lambda code: language_named(code).code)] = "en"
    is_backup: bool = Field(
        default=False, description="Only for alarms that a plan passes on to it."
    )
    wants_monthly_report: bool = Field(default=False, description="Only by e-mail.")


class Destination(BaseModel):
    id: int
    name: str
    kind: Kind
    service: str = Field(description="A webhook's host, or the name of the service.")
    recipients: int
    min_severity: Severity
    tower_ids: list[str] | None
    alert_kinds: list[str] | None
    language: str
    is_backup: bool
    wants_monthly_report: bool
    failing_since: datetime | None
    created_at: datetime


class NewDestination(Destination):
    secret: str | None = Field(description="Signs a webhook's messages. Shown this once.")


class Attempt(BaseModel):
    time: datetime
    failure: str | None


class Delivery(BaseModel):
    id: int
    message_id: UUID = Field(description="The `webhook-id`, the same in every attempt.")
    destination_id: int
    destination_name: str
    recipient: int = Field(description="Counts the destination's recipients from 1.")
    alert_id: int | None
    occasion: Occasion
    state: DeliveryState
    attempts: int
    log: list[Attempt] = Field(description="The latest attempts, oldest first.")
    due_at: datetime | None = Field(description="Of the next attempt.")
    created_at: datetime
