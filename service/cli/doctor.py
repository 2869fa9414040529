"""The doctor command."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import DataDir, Json, Server
from service.cli.reading import load_each, reads_records
from service.cli.running import load_towers
from service.settings import check_environment, spool_folder

if TYPE_CHECKING:
    from towerwatch.formats import Options

COLOURS = {"ok": "green", "warning": "yellow", "failed": "red", "skipped": "dim"}


@reads_records
def doctor(
    tower_files: Annotated[
        list[Path] | None, typer.Argument(metavar="[TOWER...]", help="Tower files.")
    ] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 if a check fails.")] = False,
    record_files: Annotated[
        list[Path] | None,
        typer.Option(
            "--record", metavar="RECORD", help="Also compare the tower file with this record."
        ),
    ] = None,
    server: Server = None,
    *,
    options: "Options",
) -> None:
    """Check the tower file, hardware, signals, disk and database."""
    from rich.text import Text

    from acquisition.spool.folder import Folder
    from service.cli.tables import console, table
    from service.doctor.check import Check
    from service.doctor.description import check_records
    from service.doctor.sensors import check_tower
    from service.doctor.server import check_server
    from service.doctor.storage import check_database, check_disk
    from towerwatch.signals.checks import without_gauges

    check_environment()
    towers = load_towers(tower_files or [])
    if record_files and len(towers) != 1:
        raise typer.BadParameter(
            "name the one tower file that it belongs to", param_hint="--record"
        )
    checks: list[Check] = []
    if record_files:
        brought = load_each(record_files, without_gauges(towers[0]), options)
        checks += check_records(towers[0], {str(path): record for path, record in brought})
    for tower in towers:
        if tower.device and tower.device.kind == "ni":
            wait = f"sensors that are switched on now take {tower.device.settle_s:g} s to settle"
            typer.echo(f"Checking {tower.id}; {wait}.", err=True)
        checks += check_tower(tower, Folder(spool_folder(data_dir) / tower.id), options.stations)
    if not towers:
        checks.append(Check("driver", "skipped", "name a tower file to check its hardware"))
    checks += check_disk(data_dir)
    checks += check_server(server, towers) if server else check_database(data_dir, towers)
    is_sound = all(check.status != "failed" for check in checks)
    if as_json:
        typer.echo(json.dumps({"ok": is_sound, "checks": [check._asdict() for check in checks]}))
    else:
        rows = table("Tower", "Check", "Result", "Detail")
        for column in rows.columns:
            column.justify, column.overflow = "left", "fold"
        for name, status, detail, tower_id in checks:
            rows.add_row(tower_id, name, Text(status, COLOURS[status]), detail)
        console().print(rows)
    raise typer.Exit(1 if strict and not is_sound else 0)
