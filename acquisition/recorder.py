"""Cuts events out of the stream of blocks, and hands them to a sink as they happen."""

import logging
import uuid
from collections import deque
from collections.abc import Container
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from acquisition.band_power import TICK_S
from acquisition.devices.protocol import Block, Device
from acquisition.event import Flaw, Opening, Sink
from acquisition.trigger import Trigger
from towerwatch import InputError, Tower
from towerwatch.core.units import SI_UNITS

log = logging.getLogger(__name__)


class Recorder:
    """The seconds before a trigger are kept even where the event before holds them too."""

    def __init__(self, tower: Tower, device: Device, sink: Sink) -> None:
        if not tower.trigger_channels:
            raise InputError(f"tower {tower.id!r} has no accelerometer to trigger on")
        self._tower, self._device, self._sink = tower, device, sink
        self._voter_names = tower.trigger_channels
        self._voters = [device.channels.index(name) for name in self._voter_names]
        self._trigger = Trigger(tower.trigger, len(self._voters), device.rate_hz)
        self._pre_event = round(tower.trigger.pre_event_s * device.rate_hz)
        self._kept: deque[tuple[int, Block]] = deque()  # each with the number of its first sample
        self._seen = 0
        self._anchor = 0, device.start_time
        self._handed: int | None = None  # how far the running event has reached the sink
        self._flaws: set[Flaw] = set()
        self.events = 0

    @property
    def time(self) -> datetime:
        """That of the next sample."""
        return self._time_of(self._seen)

    @property
    def is_in_event(self) -> bool:
        return self._handed is not None

    def push(self, block: Block, dead_channels: Container[str] = ()) -> None:
        self._trigger.are_dead[:] = [name in dead_channels for name in self._voter_names]
        if block.time is not None:
            self._anchor = self._seen, block.time
        if block.data.size and not block.is_lead_in:
            self._kept.append((self._seen, block))
        if self._trigger.is_on and not self.is_in_event and not np.isnan(block.data).all():
            self._begin(self._seen, block)  # the shaking goes on after a break
        self._seen += block.data.shape[1]
        for switch in self._trigger.push(block.data[self._voters], is_settled=block.is_settled):
            if switch.kind == "start":
                self._begin(switch.sample, block)
            else:
                self._end(switch.sample, "split" if switch.kind == "split" else None)
        self._hand_over(self._seen)
        if block.is_break:
            self._end(self._seen, "cut_off")
        oldest_needed = self._seen - self._pre_event - TICK_S * self._device.rate_hz
        while len(self._kept) > 1 and self._kept[1][0] <= oldest_needed:
            self._kept.popleft()

    def finish(self, *, is_cut_off: bool) -> None:
        """Close the event that is still running when the samples end, if there is one."""
        self._end(self._seen, "cut_off" if is_cut_off else None)

    def _begin(self, triggered: int, block: Block) -> None:
        first_measured = self._kept[0][0] if self._kept else self._seen
        start, device = max(triggered - self._pre_event, first_measured), self._device
        units = {channel.name: SI_UNITS[channel.kind] for channel in self._tower.channels}
        opening = Opening(
            id=uuid.uuid4().hex,
            tower=self._tower,
            source=device.kind,
            channels=device.channels,
            units=tuple(map(units.get, device.channels)),
            rate_hz=device.rate_hz,
            start_time=self._time_of(start),
            trigger_time=self._time_of(max(triggered, start)),
            modules=dict(block.condition.modules),
        )
        self._sink.begin(opening)
        self._handed, self._flaws = start, set()
        self.events += 1
        log.info("%s: triggered at %s UTC", self._tower.id, f"{opening.trigger_time:%F %T}")

    def _hand_over(self, stop: int) -> None:
        if self._handed is None:
            return
        parts = []
        for first, block in reversed(self._kept):
            if first + block.data.shape[1] <= self._handed:
                break
            data = block.data[:, max(self._handed - first, 0) : max(stop - first, 0)]
            if data.size:
                parts.append(replace(block, data=data))
        if parts:
            if not all(part.is_settled for part in parts):
                self._mark("unsettled")
            if any(part.condition.error for part in parts):
                self._mark("gap")
            self._sink.extend(np.hstack([part.data for part in reversed(parts)]))
            self._handed = stop

    def _mark(self, flaw: Flaw) -> None:
        if flaw not in self._flaws:
            self._flaws.add(flaw)
            self._sink.mark(flaw)

    def _end(self, stop: int, flaw: Flaw | None) -> None:
        if self._handed is None:
            return
        self._hand_over(stop)
        if flaw:
            self._mark(flaw)
        self._sink.end()
        self._handed = None

    def _time_of(self, sample: int) -> datetime:
        known, time = self._anchor
        return time + timedelta(seconds=(sample - known) / self._device.rate_hz)
