"""Cuts the scheduled records of wind and traffic out of the stream, and one after each quake."""

import math
import uuid
from datetime import datetime, timedelta

import numpy as np

from acquisition.devices.protocol import Block, Device
from acquisition.event import Flaw, Opening, Sink
from towerwatch import Record, Tower
from towerwatch.core.arrays import Floats
from towerwatch.core.units import SI_UNITS
from towerwatch.signals.cause import cause_of
from towerwatch.signals.checks import without_gauges
from towerwatch.verdict.stages import FIRST_RECORD_S


class AmbientRecorder:
    """It stands between the recorder and the events' sink, and so learns of each event.

    Bells, gusts and knocks leave a gap in a record. An earthquake ends it, since the tower may no
    longer be the same, and the next one starts when the shaking is over. That one lasts ten minutes
    at most, because the second stage of the verdict waits for it.
    """

    def __init__(self, tower: Tower, device: Device, events: Sink, sink: Sink) -> None:
        self._tower, self._device, self._events, self._sink = tower, device, events, sink
        self._channels = [c for c in without_gauges(tower).channels if c.name in device.channels]
        self._rows = [device.channels.index(channel.name) for channel in self._channels]
        self._shaking: list[Floats] | None = None
        self._is_disturbed = False  # the block now in hand holds part of an event
        self._due_in = 0  # these three count samples
        self._left = 0
        self._skipped = 0
        self._follows_quake = False

    def begin(self, opening: Opening) -> None:
        self._events.begin(opening)
        self._shaking, self._is_disturbed = [], True

    def extend(self, data: Floats) -> None:
        self._events.extend(data)
        if self._shaking is not None:
            self._shaking.append(data)

    def mark(self, flaw: Flaw) -> None:
        self._events.mark(flaw)

    def end(self) -> None:
        self._events.end()
        parts, self._shaking, device = self._shaking, None, self._device
        record = Record(np.hstack(parts), device.rate_hz, device.channels) if parts else None
        if record and cause_of(record, self._tower) == "earthquake":
            self.finish()
            self._due_in, self._follows_quake = 0, True

    def push(self, block: Block, end: datetime) -> None:
        """After the recorder has had the same block."""
        count, rate_hz = block.data.shape[1], self._device.rate_hz
        is_calm = block.is_settled and not (self._is_disturbed or block.condition.error)
        self._is_disturbed = self._shaking is not None
        if not self._left and self._due_in <= 0 and is_calm and count:
            self._open(block, end - timedelta(seconds=count / rate_hz))
        self._due_in -= count
        if taken := min(count, self._left):
            self._take(block.data[self._rows, :taken], is_calm)

    def finish(self) -> None:
        if self._left:
            self._sink.end()
        self._left = 0

    def _open(self, block: Block, start: datetime) -> None:
        settings, rate_hz = self._tower.ambient, self._device.rate_hz
        duration_s = min(settings.duration_s, FIRST_RECORD_S if self._follows_quake else math.inf)
        self._left, self._skipped, self._follows_quake = round(duration_s * rate_hz), 0, False
        self._due_in = round(settings.every_s * rate_hz)
        self._sink.begin(
            Opening(
                id=uuid.uuid4().hex,
                tower=self._tower,
                source=self._device.kind,
                channels=tuple(channel.name for channel in self._channels),
                units=tuple(SI_UNITS[channel.kind] for channel in self._channels),
                rate_hz=rate_hz,
                start_time=start,
                trigger_time=start,
                modules=dict(block.condition.modules),
            )
        )

    def _take(self, data: Floats, is_calm: bool) -> None:
        if not is_calm:
            self._skipped += data.shape[1]
        else:
            gap, self._skipped = np.full((len(data), self._skipped), np.nan), 0
            self._sink.extend(np.hstack([gap, data]))
        self._left -= data.shape[1]
        if not self._left:
            self._sink.end()
