"""What all documents share."""

from typing import Annotated, Generic, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from service.store.rows import Rows

Item = TypeVar("Item", bound=BaseModel)
Text = Annotated[str, Field(min_length=1, max_length=2000, pattern=r"^[^\x00]*$")]
EventIds = Annotated[list[Annotated[int, Field(ge=0, le=2**63 - 1)]], Field(max_length=10_000)]


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="Pass as `cursor` for the next page; null on the last.")

    @classmethod
    def of(cls, rows: Rows) -> Self:
        return cls.model_validate({"items": [dict(row) for row in rows.items], "next": rows.next})


class Problem(BaseModel):
    """An error, as RFC 9457 describes it."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Note(Request):
    note: Text | None = None
