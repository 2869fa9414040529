"""The read loop: from one device to a sink, until the device ends or the daemon is stopped."""

import logging
import threading
from typing import Protocol

from acquisition.devices.protocol import Device
from acquisition.recorder import Event, Recorder
from towerwatch import Tower

log = logging.getLogger(__name__)


class Sink(Protocol):
    def put(self, event: Event) -> None:
        """Take charge of an event. Called from the read loop, so it must not wait."""


def acquire(tower: Tower, device: Device, sink: Sink, stop: threading.Event) -> None:
    """An event that is cut short by a stop or a failing device still reaches the sink."""
    recorder, count = Recorder(tower, device), 0

    def hand_over(events: list[Event]) -> None:
        nonlocal count
        count += len(events)
        for event in events:
            log.info(
                "%s: triggered at %s, %.0f s recorded",
                tower.id,
                f"{event.trigger_time:%F %T} UTC",
                event.record.duration_s,
            )
            sink.put(event)

    try:
        for block in device.blocks():
            hand_over(recorder.push(block))
            if stop.is_set():
                return
    finally:
        hand_over(recorder.finish())
    log.info("%s: the %s device has no more samples; events: %d", tower.id, device.kind, count)
