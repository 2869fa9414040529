"""Updates of a tower's solid model."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from service.schemas.common import Request
from towerwatch.modal.result import Modes
from towerwatch.solid.result import Update


class UpdateRequest(Request):
    measured: Modes | None = Field(
        default=None, description="As `modes --json` prints them. Default: the latest ambient ones."
    )


class ModelUpdate(BaseModel):
    id: int
    tower_id: str
    tower_version: int
    requested_by: str
    state: Literal["queued", "done", "failed"]
    failure: str | None
    summary: str | None
    fits: bool | None
    created_at: datetime


class ModelUpdateDetail(ModelUpdate):
    measured: Modes
    result: Update | None


class SolidModel(BaseModel):
    state: Literal["queued", "done", "failed"]
    failure: str | None
    update_id: int | None = Field(default=None, description="If it has that update's moduli.")
    created_at: datetime | None = None
