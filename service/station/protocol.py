"""What a station and the API say to each other. Every request may be repeated."""

from pydantic import AwareDatetime, BaseModel, Field

from acquisition.event import Opening
from acquisition.shaking import Shaking
from acquisition.status import Status
from towerwatch import Tower
from towerwatch.tower.section import Label

RECORD_ID = r"^[0-9a-f]{32}$"
LARGEST_PIECE_BYTES = 1_000_000
LARGEST_PARCEL_BYTES = 256_000_000


class Greeting(BaseModel):
    tower: Tower = Field(description="It is stored only if the tower is not yet known.")


class Answer(BaseModel):
    time: AwareDatetime = Field(description="By the database's clock.")
    notice: str | None = None


class Disk(BaseModel):
    free_bytes: int = Field(ge=0, lt=2**63)
    least_bytes: int = Field(ge=0, lt=2**63)


class Health(BaseModel):
    """`run` and `number` let the server pass over a report that a later one has overtaken."""

    status: Status
    host: Label
    clock_error_s: float = Field(allow_inf_nan=False)
    disk: Disk | None = None
    run: Label
    number: int = Field(ge=0, lt=2**63)


class Notice(BaseModel):
    """Of an earthquake whose record is still to come."""

    opening: Opening
    shaking: Shaking


class Receipt(BaseModel):
    received: int = Field(description="Send the parcel on from this byte.")
    outcome: str | None = Field(default=None, description="Set once the record is stored.")
