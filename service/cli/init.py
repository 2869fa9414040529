"""The init command."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from service.errors import ServiceError


def init(
    path: Annotated[Path, typer.Argument(help="The file to write.")] = Path("tower.toml"),
) -> None:
    """Write a commented tower file to start from."""
    target = path / "tower.toml" if path.is_dir() else path
    try:
        with target.open("xb") as file:
            file.write(files("service.cli").joinpath("tower.toml").read_bytes())
    except OSError as error:
        raise ServiceError(f"{target} was not written: {str(error.strerror).lower()}") from None
    typer.echo(f"Wrote {target}. Describe your tower in it, then: towerwatch run {target}")
