"""What the API says of a tower's predicted strength."""

from typing import Literal

from pydantic import BaseModel, Field

from towerwatch.capacity.result import Strength


class TowerStrength(BaseModel):
    state: Literal["queued", "done", "failed", "absent"] = Field(
        description="`absent` for a tower without segments."
    )
    failure: str | None = None
    result: Strength | None = None
