"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from service.plots import check_target

DataDir = Annotated[
    Path | None,
    typer.Option(
        envvar="TOWERWATCH_DATA_DIR",
        help="The folder of the spool and of the embedded database.",
    ),
]
Host = Annotated[str, typer.Option(envvar="TOWERWATCH_HOST", help="The address to listen on.")]
Port = Annotated[
    int | None,
    typer.Option(
        envvar="TOWERWATCH_PORT",
        min=0,
        max=65535,
        help="The port to listen on: 8000 by default, 0 for any free one.",
    ),
]
Processes = Annotated[
    int,
    typer.Option(envvar="TOWERWATCH_PROCESSES", min=1, max=64, help="Analyses to run at once."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
Plot = Annotated[
    Path | None,
    typer.Option(metavar="FILE", callback=check_target, help="Draw to a .png, .svg or .pdf."),
]
TowerFile = Annotated[Path, typer.Option("--tower", metavar="FILE", help="The tower file.")]
