"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.plots import check_target

if TYPE_CHECKING:
    from towerwatch import Tower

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
Server = Annotated[
    str | None,
    typer.Option(
        metavar="URL",
        envvar="TOWERWATCH_SERVER",
        help="For a station: the API, with its token in TOWERWATCH_TOKEN. No database is used.",
    ),
]
Processes = Annotated[
    int,
    typer.Option(envvar="TOWERWATCH_PROCESSES", min=1, max=64, help="Analyses to run at once."),
]
LanguageCode = Annotated[
    str, typer.Option(metavar="CODE", help="The language, such as en, it or el.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
Plot = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", callback=check_target, help="Draw a plot to this .png, .svg or .pdf file."
    ),
]
TowerFile = Annotated[Path, typer.Option("--tower", metavar="FILE", help="The tower file.")]


def tower_in_file(name: str) -> "Tower | None":
    """None if the name is a stored tower's id."""
    import towerwatch

    return towerwatch.load_tower(name) if name.endswith(".toml") or Path(name).is_file() else None


def tower_id_of(name: str) -> str:
    return described.id if (described := tower_in_file(name)) else name
