"""The four statuses of a tower, the three severities of an alert, and their order."""

from collections.abc import Iterable
from typing import Literal

Status = Literal["ok", "inconclusive", "warning", "alarm"]
Severity = Literal["info", "warning", "alarm"]

SEVERITY: tuple[Status, ...] = ("ok", "inconclusive", "warning", "alarm")
DAMAGED: tuple[Status, ...] = ("warning", "alarm")
LOUDNESS: dict[Severity | None, int] = {None: 0, "info": 1, "warning": 2, "alarm": 3}
INSISTENT: tuple[Severity, ...] = ("alarm",)
"""People are reminded of these until someone acknowledges them."""


def worst(statuses: Iterable[Status | None]) -> Status:
    """The gravest status. Knowing nothing is not ok."""
    known = [status for status in statuses if status]
    return max(known, key=SEVERITY.index) if known else "inconclusive"


def is_damage(status: Status | None) -> bool:
    return status in DAMAGED


def is_louder(severity: Severity | None, than: Severity | None) -> bool:
    return LOUDNESS[severity] > LOUDNESS[than]
