"""The whole service in one process, on the demo's towers."""

import socket
from functools import partial
from pathlib import Path

from service import parts
from service.api.server import address_of, serve
from service.daemon.courier import carry
from service.daemon.station import recording
from service.demo.past import recall_the_past
from service.demo.story import narrate
from service.demo.towers import Stage
from service.notify.sender import keep_sending
from service.runtime import Part, run_parts
from service.settings import spool_folder
from service.worker.calculators import forking
from service.worker.queue import work


def run_demo(folder: Path, listener: socket.socket) -> None:
    stage, spool = Stage(), spool_folder(folder)
    with forking(), recording(spool, stage.sources()) as stations:
        together: list[Part] = [
            partial(serve, listener=listener),
            partial(work, processes=1),
            keep_sending,
            partial(carry, spool=spool, described=stage.towers, stations=stations, stays=True),
            parts.health(folder),
            partial(narrate, stage=stage, address=address_of(listener)),
            partial(recall_the_past, tower=stage.towers[0], until=stage.start_time),
        ]
        run_parts(folder, stage.towers, together)
