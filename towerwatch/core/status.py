"""The four statuses, and their order."""

from collections.abc import Iterable
from typing import Literal

Status = Literal["ok", "inconclusive", "warning", "alarm"]
SEVERITY: tuple[Status, ...] = ("ok", "inconclusive", "warning", "alarm")
DAMAGED: tuple[Status, ...] = ("warning", "alarm")


def worst(statuses: Iterable[Status | None]) -> Status:
    """The gravest status. Knowing nothing is not ok."""
    known = [status for status in statuses if status]
    return max(known, key=SEVERITY.index) if known else "inconclusive"
