"""What all jobs share."""

from collections.abc import Callable
from typing import Any, Protocol

MAX_JOB_S = 600.0


class Runner(Protocol):
    async def run(self, function: Callable[..., Any], /, *arguments: Any) -> Any: ...


class TryAgainError(Exception):
    """Asks the queue for another attempt."""
