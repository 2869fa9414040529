"""The import and export commands."""

import json
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import DataDir, Json, tower_id_of, tower_in_file
from service.cli.progress import progress_bars
from service.cli.reading import reads_records
from service.errors import ServiceError

if TYPE_CHECKING:
    from service.store.database import Database
    from towerwatch.formats import Options

TowerOption = Annotated[
    str, typer.Option("--tower", metavar="TOWER", help="A tower file, or a stored tower's id.")
]


@reads_records
def import_records(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, folders or zips.")],
    tower_name: TowerOption,
    analyze: Annotated[
        bool, typer.Option(help="Analyse them now, or leave that to a worker.")
    ] = True,
    vouched_by: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Who confirms that the tower was undamaged in them. Undated records are then "
            "learnt too.",
        ),
    ] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
    *,
    options: "Options",
) -> None:
    """Store every record in these files and folders, oldest first. A repeat adds nothing."""
    from service.cli.tables import print_import, print_standing
    from service.exchange import importing
    from service.schemas.towers import TowerState
    from service.store import baselines, towers
    from service.store.database import with_database
    from towerwatch.formats.collection import records_in

    described, members, outcome = (
        tower_in_file(tower_name),
        importing.members_of(paths),
        importing.Outcome(),
    )

    async def bring_in(database: "Database") -> tuple[int, TowerState]:
        async with database.begin() as connection:
            if described and (
                said := await towers.register(connection, described, is_station=False)
            ):
                typer.echo(said, err=True)
            tower = await towers.description(connection, described.id if described else tower_name)
        arriving = importing.Import(database, tower.id, judges=analyze, vouched_by=vouched_by)
        with progress_bars() as progress, tempfile.TemporaryFile() as scratch:
            bar = progress.add_task("Reading", total=sum(member.size for member in members))
            items = records_in(members, tower, options, lambda m: progress.advance(bar, m.size))
            count, found = importing.oldest_first(importing.sifted(items, tower, outcome), scratch)
            for name, incoming in progress.track(found, count, description="Storing"):
                await arriving.add(name, incoming)
        outcome.events = await arriving.finish()
        outcome.notes += arriving.notes
        async with database.begin() as connection:
            learnt = (await baselines.current(connection, tower.id))["event_ids"] or ()
            return len(learnt), TowerState.of(await towers.get(connection, tower.id))

    learnt, state = with_database(data_dir, bring_in)
    if not (outcome.events or outcome.notes):
        raise ServiceError(outcome.why_empty())
    for line in (*outcome.notes, *outcome.passed_over, *outcome.failures):
        typer.echo(line, err=True)
    if as_json:
        now = state.model_dump(mode="json")
        typer.echo(json.dumps({**asdict(outcome), "baseline_events": learnt, "tower": now}))
    else:
        print_import(outcome, learnt, is_vouched=bool(vouched_by))
        print_standing(state)


def export(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to write.")],
    tower_name: TowerOption,
    form: Annotated[
        Literal["csv", "mseed"], typer.Option("--format", help="The format of the records.")
    ] = "csv",
    event_ids: Annotated[
        list[int] | None,
        typer.Option("--event", metavar="ID", help="Only this event; repeat for more."),
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Write a tower's events and velocities to a folder."""
    import towerwatch
    from service.exchange.velocities import velocities_csv
    from service.store import events
    from service.store.database import with_database
    from service.store.rows import NotFoundError, every
    from towerwatch.core.files import naming

    tower_id = tower_id_of(tower_name)

    async def write_out(database: "Database") -> int:
        async with database.begin() as connection:
            history = await velocities_csv(connection, tower_id)
            rows = await every(lambda page: events.listed(connection, tower_id, page))
        if absent := set(event_ids or ()) - {row["id"] for row in rows}:
            raise ServiceError(f"tower {tower_id!r} has no event {min(absent)}")
        with naming(folder):
            (folder / "events").mkdir(parents=True, exist_ok=True)
            (folder / "velocities.csv").write_bytes(history)
        if waiting := sum(row["state"] == "queued" for row in rows):
            typer.echo(f"Events with no velocities until a worker has run: {waiting}.", err=True)
        written, wanted = 0, [row for row in rows if not event_ids or row["id"] in event_ids]
        with progress_bars() as progress:
            for row in progress.track(wanted, description="Writing"):
                try:
                    async with database.begin() as connection:
                        record = await events.as_brought(connection, row["id"])
                except NotFoundError as error:
                    progress.console.print(str(error))
                else:
                    towerwatch.write(record, folder / "events" / events.file_name(row, form))
                    written += 1
        return written

    typer.echo(f"Wrote velocities.csv and {with_database(data_dir, write_out)} events to {folder}.")
