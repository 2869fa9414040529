"""The recording of each tower, in threads that know nothing of the database."""

import logging
import os
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from acquisition.daemon import acquire
from acquisition.devices.protocol import Device, DeviceError
from acquisition.spool.ambient import AmbientWriter, ambient_folder, spooling_ambient
from acquisition.spool.folder import Entry, Folder, SpoolError
from acquisition.spool.writer import SpoolWriter, spooling
from acquisition.status import Status
from acquisition.watch import Watch
from towerwatch import InputError, Tower

log = logging.getLogger(__name__)

BUSY_S, CALM_S = 0.1, 2.5
SAVE_S = 5.0
STOP_S = 10.0
HUNG_S = 600.0


class Station:
    """One tower. A replay is not the tower as it now stands, so it has no status."""

    def __init__(
        self,
        tower: Tower,
        device: Device,
        folder: Folder,
        writer: SpoolWriter,
        ambient: AmbientWriter | None = None,
    ) -> None:
        self.tower, self.writer, self._device, self._folder = tower, writer, device, folder
        self._ambient = ambient
        self.is_live = device.kind != "replay"
        self.watch = Watch(tower, device, folder.saved_status())
        self.failure: str | None = None
        self.is_recording = True
        self.stop = threading.Event()
        self.thread = threading.Thread(target=self._record, name=tower.id, daemon=True)

    def status(self) -> Status:
        error = self.writer.error
        if not error and (spoilt := self._folder.unreadable()):
            error = f"an event cannot be read; it is kept as {spoilt[0]}"
        waiting = sum(not entry.is_running for entry in self.writer.entries())
        spool = {"spool_error": error, "waiting_events": waiting}
        return self.watch.status().model_copy(update=spool)

    def save_status(self) -> None:
        if self.is_live:
            self._folder.save_status(self.status())

    def _record(self) -> None:
        try:
            acquire(self.tower, self._device, self.writer, self.stop, self.watch, self._ambient)
        except (DeviceError, InputError) as error:
            self.failure = f"{self.tower.id}: {error}"
            self.watch.end("failed", str(error))
            log.error("%s; this tower is not being recorded", self.failure)
        except Exception:
            log.exception("%s: the read loop failed", self.tower.id)
            _start_afresh()
        else:
            self.watch.end("stopped" if self.stop.is_set() else "finished")
        self.is_recording = False
        self.writer.stirred.set()


@contextmanager
def recording(spool: Path, sources: Sequence[tuple[Tower, Device]]) -> Iterator[list[Station]]:
    with ExitStack() as stack:
        stations, stirred = [], threading.Event()
        for tower, device in sources:
            folder = Folder(spool / tower.id)
            writer, ambient = stack.enter_context(spooling(folder, stirred)), None
            if tower.ambient.enabled and device.kind != "replay":
                try:
                    ambient = stack.enter_context(spooling_ambient(ambient_folder(folder)))
                except SpoolError as error:
                    log.error("%s: no ambient records are made: %s", tower.id, error)
            stations.append(Station(tower, device, folder, writer, ambient))
        for station in stations:
            station.thread.start()
        leaving = threading.Event()
        keeper = threading.Thread(target=_look_after, args=(stations, leaving), daemon=True)
        keeper.start()
        try:
            yield stations
        finally:
            stop_all(stations)
            leaving.set()
            keeper.join()


def spooled(stations: Sequence[Station], folders: Mapping[str, Folder]) -> dict[str, list[Entry]]:
    """By tower. A folder that another daemon writes to is left to that one."""
    found = {station.tower.id: station.writer.entries() for station in stations}
    for tower_id, folder in folders.items():
        if tower_id not in found and folder.entries() and not folder.has_writer():
            found[tower_id] = folder.entries()
    return found


def wait_for_news(stations: Sequence[Station], *, is_busy: bool) -> None:
    """Until an event begins or ends, or a device does. It also gives up after a while."""
    if not stations:
        time.sleep(BUSY_S if is_busy else 5 * BUSY_S)  # nothing would end a longer wait at a stop
        return
    stirred = stations[0].writer.stirred
    stirred.wait(BUSY_S if is_busy else CALM_S)
    stirred.clear()


def stop_all(stations: Sequence[Station]) -> None:
    """One that is stuck in its driver is left behind. What it recorded is in the spool."""
    running = [station for station in stations if not station.stop.is_set()]
    for station in running:
        station.stop.set()
    deadline = time.monotonic() + STOP_S
    for station in running:
        station.thread.join(max(deadline - time.monotonic(), 0))


def _look_after(stations: Sequence[Station], leaving: threading.Event) -> None:
    is_last_round = False
    while not is_last_round:
        is_last_round = leaving.wait(SAVE_S)
        for station in stations:
            station.save_status()
            if station.watch.hung_s > HUNG_S:
                log.error("%s: the driver has not returned for %.0f s", station.tower.id, HUNG_S)
                _start_afresh()


def _start_afresh() -> None:
    """Whatever supervises the daemon restarts it, and the spool is safe at any moment."""
    time.sleep(1)  # for the writers to catch up
    os._exit(1)
