"""The whole work of `acquire --server`."""

import logging
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

from service import memory
from service.daemon.sources import Sources
from service.daemon.station import recording, stop_all
from service.errors import ServiceError
from service.probes import PULSE_S, pulse_file
from service.processes import interrupt_once
from service.settings import spool_folder
from service.station.link import Link
from service.station.uplink import Uplink

log = logging.getLogger(__name__)

LAST_ROUND_S = 10.0


def run_station(data_dir: Path | None, sources: Sources, server: str) -> None:
    """Recording starts before the server is so much as looked for."""
    spool = spool_folder(data_dir)
    interrupt_once()
    memory.share_one_heap()
    with (
        suppress(KeyboardInterrupt),
        closing(Link(server)) as link,
        recording(spool, sources.opened(spool)) as stations,
    ):
        threading.Thread(target=_beat, args=(pulse_file(data_dir, "daemon"),), daemon=True).start()
        uplink = Uplink(link, spool, sources.towers, stations)
        try:
            uplink.keep_carrying()
        except KeyboardInterrupt:
            stop_all(stations)
            uplink.last_round(LAST_ROUND_S)
            if left := uplink.events_left:
                log.warning("events left in the spool, to be sent at the next start: %d", left)
            return
        if stations and all(station.failure for station in stations):
            raise ServiceError(stations[0].failure)


def _beat(path: Path) -> None:
    while True:
        with suppress(OSError):
            path.touch()
        time.sleep(PULSE_S)
