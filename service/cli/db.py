"""The commands that look after the database."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import DataDir
from service.errors import ServiceError

if TYPE_CHECKING:
    from service.store.database import Database

app = typer.Typer(help="Migrate, back up and restore the database.")

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup file.")]


@app.command()
def migrate(data_dir: DataDir = None) -> None:
    """Create the tables, or bring them up to date. Every other command does this too."""
    from service.store.database import with_database

    typer.echo(f"The database is up to date, and holds {with_database(data_dir, _contents)}.")


@app.command()
def backup(
    file: File,
    replace: Annotated[bool, typer.Option("--replace", help="Replace FILE.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Write everything in the database to FILE. The service may keep running."""
    from service.store.backup import back_up
    from service.store.database import Database, with_database

    async def write(database: Database) -> str:
        contents = await _contents(database)
        if contents.startswith("0 "):
            raise ServiceError("the database is empty, so nothing is written; is --data-dir right?")
        back_up(database.url, file)
        return contents

    if file.exists() and not replace:
        raise ServiceError(f"{file} exists; --replace replaces it")
    typer.echo(f"{file} holds {with_database(data_dir, write)}.")


@app.command()
def restore(
    file: File,
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Restore even if the database holds events. They are lost."),
    ] = False,
    data_dir: DataDir = None,
) -> None:
    """Put a backup in place of what the database holds. Stop the service first."""
    from service.store import backup as backups
    from service.store.database import located, with_database

    with located(data_dir) as url:
        backups.restore(url, file, replace=replace)
        typer.echo(f"Restored {with_database(data_dir, _contents)}.")


async def _contents(database: "Database") -> str:
    import sqlalchemy as sa

    from service.store.tables import events, towers

    async with database.begin() as connection:
        counts = [
            (table.name, await connection.scalar(sa.select(sa.func.count()).select_from(table)))
            for table in (towers, events)
        ]
    return " and ".join(f"{n} {name[:-1] if n == 1 else name}" for name, n in counts)
