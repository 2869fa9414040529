"""The outcome of one check."""

from typing import Literal, NamedTuple

Outcome = Literal["ok", "warning", "failed", "skipped"]


class Check(NamedTuple):
    name: str
    status: Outcome
    detail: str
    tower_id: str | None = None
