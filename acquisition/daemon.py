"""The read loop: from one device to a sink, until the device ends or the daemon is stopped."""

import logging
import threading
from contextlib import closing

from acquisition.ambient import AmbientRecorder
from acquisition.devices.protocol import Considerate, Device
from acquisition.event import Sink
from acquisition.recorder import Recorder
from acquisition.watch import Watch
from towerwatch import Tower

log = logging.getLogger(__name__)


def acquire(
    tower: Tower,
    device: Device,
    sink: Sink,
    stop: threading.Event,
    watch: Watch | None = None,
    ambient_sink: Sink | None = None,
) -> None:
    """An event that is cut short by a stop or a failing device is closed, and marked so."""
    ambient = AmbientRecorder(tower, device, sink, ambient_sink) if ambient_sink else None
    recorder, has_ended = Recorder(tower, device, ambient or sink), False
    considerate = device if isinstance(device, Considerate) else None
    started = device.start_time.isoformat(timespec="milliseconds")
    log.info("%s: the %s device starts at %s", tower.id, device.kind, started)
    try:
        with closing(device.blocks()) as blocks:
            for block in blocks:
                recorder.push(block, watch.dead_channels if watch else ())
                if considerate:
                    considerate.is_in_event = recorder.is_in_event
                if ambient:
                    ambient.push(block, recorder.time)
                if watch:
                    watch.see(block, recorder.time)
                if stop.is_set():
                    return
        has_ended = True
    finally:
        recorder.finish(is_cut_off=not has_ended)
        if ambient:
            ambient.finish()
    log.info(
        "%s: the %s device has no more samples; events: %d", tower.id, device.kind, recorder.events
    )
