"""The commands that keep running: demo, run, acquire, worker and serve."""

import logging
import tempfile
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import DataDir, Host, Port, Processes, Rate
from service.errors import ServiceError
from service.settings import DEFAULT_HOST, DEFAULT_PORT

if TYPE_CHECKING:
    from acquisition.devices.protocol import Device
    from service.runtime import Part
    from towerwatch import Tower

log = logging.getLogger(__name__)

TowerFiles = Annotated[list[Path], typer.Argument(metavar="TOWER...", help="Tower files.")]
ReplayFile = Annotated[
    Path | None, typer.Option(metavar="RECORD", help="Play this record in place of the device.")
]
Speed = Annotated[
    float,
    typer.Option(min=0, help="Replay at this many times real time; 0 is as fast as possible."),
]


def demo(
    port: Port = None,
    data_dir: Annotated[
        Path | None, typer.Option(help="Keep the data in this folder, not in a temporary one.")
    ] = None,
) -> None:
    """Run the whole service on a simulated tower."""
    from service.api.server import address_of, listen, serve
    from service.demo import demo_source, narrate
    from service.runtime import acquire_all, run_parts

    _start_logging(logging.WARNING)
    listener = None
    if port is None:
        with suppress(ServiceError):
            listener = listen(DEFAULT_HOST, DEFAULT_PORT)
    listener = listener or listen(DEFAULT_HOST, port or 0)
    tower, device = demo_source()
    parts: list[Part] = [
        partial(serve, listener=listener),
        _worker(1),
        partial(acquire_all, sources=[(tower, device)]),
        partial(narrate, tower=tower, address=address_of(listener)),
    ]
    with ExitStack() as stack:
        folder = data_dir or stack.enter_context(tempfile.TemporaryDirectory(prefix="towerwatch-"))
        run_parts(Path(folder), [tower], parts)


def run(
    tower_files: TowerFiles,
    replay: ReplayFile = None,
    speed: Speed = 0.0,
    rate: Rate = None,
    host: Host = DEFAULT_HOST,
    port: Port = None,
    data_dir: DataDir = None,
    processes: Processes = 1,
) -> None:
    """Run the daemon, the worker and the API on this machine."""
    from service.runtime import acquire_all, run_parts

    towers, sources = _load(tower_files, replay, speed, rate)
    _start_logging()
    parts = [_api(host, port), _worker(processes)]
    if sources:
        parts.append(partial(acquire_all, sources=sources))
    run_parts(data_dir, towers, parts)


def acquire(
    tower_files: TowerFiles,
    replay: ReplayFile = None,
    speed: Speed = 0.0,
    rate: Rate = None,
    data_dir: DataDir = None,
) -> None:
    """Run the daemon alone, until its devices end."""
    from service.runtime import acquire_all, run_parts

    towers, sources = _load(tower_files, replay, speed, rate)
    _start_logging()
    if not sources:
        log.info("no tower has a [device], so they are only registered")
    run_parts(data_dir, towers, [partial(acquire_all, sources=sources)] if sources else [])


def worker(data_dir: DataDir = None, processes: Processes = 1) -> None:
    """Analyse stored events and raise alerts."""
    from service.runtime import run_parts

    _start_logging()
    run_parts(data_dir, [], [_worker(processes)])


def serve(host: Host = DEFAULT_HOST, port: Port = None, data_dir: DataDir = None) -> None:
    """Serve the REST API."""
    from service.runtime import run_parts

    _start_logging()
    run_parts(data_dir, [], [_api(host, port)])


def _api(host: str, port: int | None) -> "Part":
    from service.api import server

    listener = server.listen(host, DEFAULT_PORT if port is None else port)
    return partial(server.serve, listener=listener)


def _worker(processes: int) -> "Part":
    from service.worker.queue import work

    return partial(work, processes=processes)


def _load(
    paths: list[Path], replay: Path | None, speed: float, rate_hz: float | None
) -> "tuple[list[Tower], list[tuple[Tower, Device]]]":
    """The towers, and those that have a source of samples with their devices."""
    import towerwatch
    from acquisition.devices.replay import Replay
    from acquisition.devices.simulated import SimulatedTower
    from service.store.events import check_outside_record
    from towerwatch.files import naming

    towers = [towerwatch.load_tower(path) for path in paths]
    ids = [tower.id for tower in towers]
    if twice := [tower_id for tower_id in ids if ids.count(tower_id) > 1]:
        raise towerwatch.InputError(f"two tower files have the id {twice[0]!r}")
    if replay is None:
        return towers, [(tower, SimulatedTower(tower)) for tower in towers if tower.device]
    if len(towers) > 1:
        raise towerwatch.InputError("--replay takes one tower file")
    record = towerwatch.read(replay, towers[0], rate_hz=rate_hz)
    with naming(replay):
        check_outside_record(record, towers[0])
    return towers, [(towers[0], Replay(record, speed))]


def _start_logging(level: int = logging.INFO) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    for package in ("acquisition", "service"):
        logging.getLogger(package).setLevel(level)
    # The queue's notes on retries and on its own set-up only repeat ours.
    logging.getLogger("procrastinate").setLevel(logging.ERROR)
