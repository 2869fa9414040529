"""The commands that keep running: demo, run, acquire, worker and serve, and their probe."""

import logging
import tempfile
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import DataDir, Host, Port, Processes, Server
from service.cli.reading import load, reads_records
from service.errors import ServiceError
from service.processes import listen, start_logging
from service.settings import (
    DEFAULT_HOST,
    DEFAULT_PORT,
    check_environment,
    data_folder,
)

if TYPE_CHECKING:
    from service.daemon.sources import Sources
    from towerwatch import Tower
    from towerwatch.formats import Options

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
    """Run the whole service on three simulated towers."""
    from service.demo.running import run_demo

    _start(logging.WARNING)
    listener = None
    if port is None:
        with suppress(ServiceError):
            listener = listen(DEFAULT_HOST, DEFAULT_PORT)
    listener = listener or listen(DEFAULT_HOST, port or 0)
    with ExitStack() as stack:
        scratch = tempfile.TemporaryDirectory
        run_demo(data_dir or Path(stack.enter_context(scratch(prefix="towerwatch-"))), listener)


@reads_records
def run(
    tower_files: TowerFiles,
    replay: ReplayFile = None,
    speed: Speed = 0.0,
    host: Host = DEFAULT_HOST,
    port: Port = None,
    data_dir: DataDir = None,
    processes: Processes = 1,
    *,
    options: "Options",
) -> None:
    """Run daemon, worker and API, and restart any that dies."""
    from service import parts
    from service.supervisor import supervise, try_apart

    sources = _load(tower_files, replay, speed, options)
    _start()
    listener = listen(host, DEFAULT_PORT if port is None else port)
    if sources.with_hardware:
        # A missing driver or file is told now, and not by a part that keeps dying.
        try_apart(sources.check_hardware)
    try:
        data_folder(data_dir).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ServiceError(
            f"cannot use the data folder {error.filename}: {error.strerror}"
        ) from None
    supervise(
        data_dir,
        {
            "daemon": partial(parts.daemon, data_dir, sources, is_supervised=True),
            "worker": partial(parts.worker, data_dir, processes, is_supervised=True),
            "API": partial(parts.api, data_dir, listener, sources.towers, is_supervised=True),
        },
    )


@reads_records
def acquire(
    tower_files: TowerFiles,
    replay: ReplayFile = None,
    speed: Speed = 0.0,
    data_dir: DataDir = None,
    server: Server = None,
    *,
    options: "Options",
) -> None:
    """Run the daemon alone, until its devices end."""
    sources = _load(tower_files, replay, speed, options)
    _start()
    if not replay and not any(tower.device for tower in sources.towers):
        log.info("no tower has a [device], so they are only registered, and their spool stored")
    if server is not None:
        from service.station.running import run_station

        run_station(data_dir, sources, server)
    else:
        from service import parts

        parts.daemon(data_dir, sources)


def worker(data_dir: DataDir = None, processes: Processes = 1) -> None:
    """Analyse stored events, raise alerts and send their messages."""
    from service import parts

    _start()
    parts.worker(data_dir, processes)


def serve(host: Host = DEFAULT_HOST, port: Port = None, data_dir: DataDir = None) -> None:
    """Serve the REST API and the dashboard."""
    from service import parts

    _start()
    parts.api(data_dir, listen(host, DEFAULT_PORT if port is None else port), [])


def probe(
    part: Literal["daemon", "worker", "api"],
    host: Host = DEFAULT_HOST,
    port: Port = None,
    data_dir: DataDir = None,
) -> None:
    """Exit 0 if this part is alive on this machine, else 1. For health checks."""
    from service.probes import has_pulse, is_ready

    is_alive = is_ready(host, port or DEFAULT_PORT) if part == "api" else has_pulse(data_dir, part)
    typer.echo(f"the {part} is {'alive' if is_alive else 'not answering'}")
    raise typer.Exit(0 if is_alive else 1)


def _load(paths: list[Path], replay: Path | None, speed: float, options: "Options") -> "Sources":
    import towerwatch
    from service.daemon.sources import Sources
    from towerwatch.core.files import naming
    from towerwatch.verdict.history import check_outside_record

    towers = load_towers(paths)
    if replay is None:
        return Sources(towers, stations=options.stations)
    if len(towers) > 1:
        raise towerwatch.InputError("--replay takes one tower file")
    if not towers[0].trigger_channels:
        raise towerwatch.InputError(f"tower {towers[0].id!r} has no accelerometer to trigger on")
    record = load(replay, towers[0], options).record
    with naming(replay):
        check_outside_record(record, towers[0])
    return Sources(towers, record, speed)


def load_towers(paths: list[Path]) -> "list[Tower]":
    import towerwatch

    towers = [towerwatch.load_tower(path) for path in paths]
    ids = [tower.id for tower in towers]
    if twice := [tower_id for tower_id in ids if ids.count(tower_id) > 1]:
        raise towerwatch.InputError(f"two tower files have the id {twice[0]!r}")
    return towers


def _start(level: int = logging.INFO) -> None:
    check_environment()
    start_logging(level)
