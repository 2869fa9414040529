"""The read loop with its events kept in memory, which finds those in a long record."""

import threading

import numpy as np

from acquisition.daemon import acquire
from acquisition.devices.protocol import Device
from acquisition.event import Event, Flaw, Opening
from acquisition.watch import Watch
from towerwatch import Tower
from towerwatch.core.arrays import Floats


class Collector:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self._parts: list[Floats] = []
        self._flaws: set[Flaw] = set()

    def begin(self, opening: Opening) -> None:
        self._opening, self._parts, self._flaws = opening, [], set()

    def extend(self, data: Floats) -> None:
        self._parts.append(data)

    def mark(self, flaw: Flaw) -> None:
        self._flaws.add(flaw)

    def end(self) -> None:
        self.events.append(Event.of(self._opening, np.hstack(self._parts), frozenset(self._flaws)))


def recorded(tower: Tower, device: Device, watch: Watch | None = None) -> list[Event]:
    sink = Collector()
    acquire(tower, device, sink, threading.Event(), watch)
    return sink.events
