"""What the daemon asks of any device."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from towerwatch.arrays import Floats


@dataclass(frozen=True)
class Block:
    """Channels by samples, in SI units, with NaN for what was lost.

    A lead-in was not measured: it settles the trigger and never becomes part of a record.
    """

    data: Floats
    is_lead_in: bool = False


class Device(Protocol):
    """Synchronised channels. Sample `n` of a run was taken at `start_time + n / rate_hz`."""

    @property
    def kind(self) -> str: ...

    @property
    def channels(self) -> tuple[str, ...]: ...

    @property
    def rate_hz(self) -> float: ...

    @property
    def start_time(self) -> datetime: ...

    def blocks(self) -> Iterator[Block]:
        """Consecutive blocks of any size, until the device has no more."""


def paced(blocks: Iterable[Block], rate_hz: float, speed: float) -> Iterator[Block]:
    """Hold blocks back to `speed` times real time. A speed of 0 holds nothing back."""
    due = time.monotonic()
    for block in blocks:
        if speed and not block.is_lead_in:
            due += block.data.shape[1] / rate_hz / speed
            time.sleep(max(due - time.monotonic(), 0))
        yield block
