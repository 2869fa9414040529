"""Cuts events out of the stream of blocks, with the buffers before and after them."""

from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from acquisition.devices.protocol import Block, Device
from acquisition.trigger import Trigger
from towerwatch import InputError, Record, Tower
from towerwatch.arrays import Floats
from towerwatch.units import SI_UNITS


@dataclass(frozen=True)
class Event:
    """One shaking. `source` is the kind of device that it came from."""

    tower_id: str
    record: Record
    trigger_time: datetime
    source: str


class Recorder:
    def __init__(self, tower: Tower, device: Device) -> None:
        if not tower.trigger_channels:
            raise InputError(f"tower {tower.id!r} has no accelerometer to trigger on")
        self._tower, self._device = tower, device
        units = {channel.name: SI_UNITS[channel.kind] for channel in tower.channels}
        self._units = [units.get(name) for name in device.channels]
        self._voters = [device.channels.index(name) for name in tower.trigger_channels]
        self._trigger = Trigger(tower.trigger, len(self._voters), device.rate_hz)
        self._pre_event = round(tower.trigger.pre_event_s * device.rate_hz)
        self._kept: deque[Floats] = deque()
        self._first_kept = self._seen = 0
        self._first_free = 0  # earlier samples are a lead-in, or part of the last event
        self._triggered: int | None = None

    def push(self, block: Block) -> list[Event]:
        """The events that end in this block."""
        self._kept.append(block.data)
        self._seen += block.data.shape[1]
        if block.is_lead_in:
            self._first_free = self._seen
        events = []
        for switch in self._trigger.push(block.data[self._voters]):
            if switch.is_start:
                self._triggered = switch.sample
            else:
                events += self._close(switch.sample)
        oldest_needed = (self._triggered or self._seen) - self._pre_event
        while self._kept and self._first_kept + self._kept[0].shape[1] <= oldest_needed:
            self._first_kept += self._kept.popleft().shape[1]
        return events

    def finish(self) -> list[Event]:
        """The event that is still running when the samples end, if there is one."""
        return self._close(self._seen)

    def _close(self, end: int) -> list[Event]:
        triggered, self._triggered = self._triggered, None
        if triggered is None:
            return []
        start = max(triggered - self._pre_event, self._first_free)
        if start >= end:
            return []
        self._first_free, device = end, self._device
        data = np.hstack(self._kept)[:, start - self._first_kept : end - self._first_kept]
        record = Record(data, device.rate_hz, device.channels, self._units, self._time_of(start))
        return [Event(self._tower.id, record, self._time_of(triggered), device.kind)]

    def _time_of(self, sample: int) -> datetime:
        return self._device.start_time + timedelta(seconds=sample / self._device.rate_hz)
