"""What the daemon asks of any device."""

import time
from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Protocol, runtime_checkable

import numpy as np

from towerwatch.core.arrays import Floats

# Each block wakes the processor, so they are long in calm. In an event they are short, for its end.
BLOCK_S, BLOCK_IN_CALM_S = 0.1, 0.5


class DeviceError(RuntimeError):
    """A fault that waiting will not mend. The message is one line that names the cause."""


@dataclass(frozen=True)
class Condition:
    """What a device knows of itself. `modules` names the converter behind each channel.

    With an `error` nothing is measured. `faults` are by the part that has failed; the rest go on.
    """

    error: str | None = None
    modules: Mapping[str, str] = field(default_factory=dict)
    hardware_rate_hz: float | None = None
    clock_drift_ppm: float | None = None
    notes: tuple[str, ...] = ()
    faults: Mapping[str, str] = field(default_factory=dict)
    latency_s: float | None = None
    clock_quality_pct: float | None = None


@dataclass(frozen=True)
class Block:
    """Channels by samples, in SI units, with NaN for what was lost.

    A lead-in was not measured: it settles the trigger and never becomes part of a record.
    Sensors that are not settled are still drifting from being switched on.
    `time` is that of the first sample, from a device that follows its clock against UTC.
    A break says that the next samples will be long in coming, so an event must not wait for them.
    """

    data: Floats
    is_lead_in: bool = False
    is_settled: bool = True
    time: datetime | None = None
    condition: Condition = field(default_factory=Condition)
    is_break: bool = False


class Device(Protocol):
    """Synchronised channels. Until a block says otherwise, sample 0 was taken at `start_time`."""

    @property
    def kind(self) -> str: ...

    @property
    def channels(self) -> tuple[str, ...]: ...

    @property
    def rate_hz(self) -> float: ...

    @property
    def start_time(self) -> datetime: ...

    def blocks(self) -> Generator[Block]:
        """Consecutive blocks of any size, until the device has no more."""


@runtime_checkable
class Considerate(Protocol):
    """A device that acts otherwise in an event: its blocks are short, and it never breaks off."""

    is_in_event: bool


def paced(
    blocks: Iterable[Block],
    rate_hz: float,
    speed: float,
    device: Considerate | None = None,
    since_s: float | None = None,
) -> Generator[Block]:
    """Hold blocks back to `speed` times real time. A speed of 0 holds nothing back.

    The first sample was taken now, or at `since_s` on the monotonic clock.
    """
    due = time.monotonic() if since_s is None else since_s
    for block in blocks:
        if not speed or block.is_lead_in:
            yield block
            continue
        left = block.data
        while left.shape[1]:
            block_s = BLOCK_IN_CALM_S if device and not device.is_in_event else BLOCK_S
            part, left = np.hsplit(left, [max(round(block_s * speed * rate_hz), 1)])
            due += part.shape[1] / rate_hz / speed
            time.sleep(max(due - time.monotonic(), 0))
            yield replace(block, data=part)
