"""The tower commands: a stored tower's standing, its inspections and its descriptions."""

import getpass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import DataDir, Json, tower_id_of
from service.errors import ServiceError

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncConnection

    from service.store.rows import Row

app = typer.Typer(help="Store a tower, show its status, and record inspections.")

TowerName = Annotated[
    str, typer.Argument(metavar="TOWER", help="A stored tower's id, or its file.")
]


@app.command()
def register(
    tower_file: Annotated[Path, typer.Argument(metavar="FILE", help="The tower file.")],
    data_dir: DataDir = None,
) -> None:
    """Store a tower file, or a changed one as a new version."""
    from service.store import towers
    from service.store.database import transact
    from towerwatch import load_tower

    tower = load_tower(tower_file)
    notice = transact(data_dir, partial(towers.register, tower=tower))
    typer.echo(notice or f"{tower.id}: this description is in force.")


@app.command()
def status(name: TowerName, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Print the tower's status, the concerns behind it, and what would lift each."""
    from service.store import towers
    from service.store.database import transact

    _print_state(transact(data_dir, partial(towers.get, tower_id=tower_id_of(name))), as_json)


@app.command()
def inspected(
    name: TowerName,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who inspected it.")],
    finding: Annotated[
        Literal["sound", "repaired", "damaged"],
        typer.Option(help="What they found. `sound` means no damage."),
    ],
    note: Annotated[str, typer.Option(metavar="TEXT", help="What they saw.")],
    time: Annotated[
        str | None, typer.Option(help="When, as 2026-03-01T14:30+01:00. Default: now.")
    ] = None,
    event_ids: Annotated[
        list[int] | None,
        typer.Option(
            "--event", metavar="ID", help="An undated event that it covers; repeat for more."
        ),
    ] = None,
    new_baseline: Annotated[
        bool, typer.Option("--new-baseline", help="Start a new baseline from then on.")
    ] = False,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Record an inspection. Unless it found damage, it lifts the concerns from before it."""
    from pydantic import ValidationError

    from service.schemas.inspections import InspectionRequest
    from service.store import inspections, towers
    from service.store.database import transact

    tower_id, given = tower_id_of(name), {"inspector": by, "finding": finding, "note": note}
    more = {"time": time, "event_ids": event_ids or [], "starts_baseline": new_baseline}
    try:
        request = InspectionRequest.model_validate(given | more)
    except ValidationError as error:
        first = error.errors()[0]
        flag = {"inspector": "by", "event_ids": "event"}.get(str(first["loc"][0]), first["loc"][0])
        raise ServiceError(f"--{flag}: {first['msg']}") from None

    async def record(connection: "AsyncConnection") -> "Row":
        await inspections.record(connection, tower_id, _user(), **dict(request))
        return await towers.get(connection, tower_id)

    _print_state(transact(data_dir, record), as_json)


@app.command("inspections")
def list_inspections(name: TowerName, data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the tower's inspections, newest first."""
    from service.cli.listing import all_stored
    from service.cli.tables import console, table
    from service.schemas.common import Page
    from service.schemas.inspections import Inspection
    from service.store import inspections

    tower_id = tower_id_of(name)
    found = all_stored(
        data_dir,
        Page[Inspection],
        lambda connection, page: inspections.listed(connection, tower_id, page),
    )
    if as_json:
        typer.echo(found.model_dump_json())
        return
    rows = table("Time, UTC", "By", "Finding", "Of", "Note")
    for each in found.items:
        named = [f"event {event_id}" for event_id in each.event_ids]
        scope = ", ".join(["the tower"] * each.is_of_whole_tower + named)
        rows.add_row(_minute(each.time), each.inspector, each.finding, scope, each.note)
    console().print(rows)


@app.command()
def versions(name: TowerName, data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the stored versions of the tower file, newest first."""
    from service.cli.listing import all_stored
    from service.cli.tables import console, table
    from service.schemas.common import Page
    from service.schemas.towers import TowerVersion
    from service.store import towers

    tower_id = tower_id_of(name)
    found = all_stored(
        data_dir,
        Page[TowerVersion],
        lambda connection, page: towers.versions(connection, tower_id, page),
    )
    if as_json:
        typer.echo(found.model_dump_json())
        return
    rows = table("Version", "Stored, UTC", "Origin")
    for each in found.items:
        restored = f"version {each.restored_from}, restored by {each.restored_by}"
        origin = restored if each.restored_from else "a tower file"
        rows.add_row(str(each.version), _minute(each.created_at), origin)
    console().print(rows)


@app.command()
def restore(
    name: TowerName,
    version: Annotated[
        int, typer.Argument(min=1, max=2**31 - 1, help="Its number in `tower versions`.")
    ],
    data_dir: DataDir = None,
) -> None:
    """Go back to an earlier tower file, as a new version."""
    from service.store import towers
    from service.store.database import transact

    tower_id = tower_id_of(name)
    typer.echo(
        transact(data_dir, partial(towers.restore, tower_id=tower_id, version=version, by=_user()))
    )


def _print_state(row: "Row", as_json: bool) -> None:
    from service.cli.tables import print_standing
    from service.schemas.towers import TowerState

    state = TowerState.of(row)
    if as_json:
        typer.echo(state.model_dump_json())
    else:
        print_standing(state)


def _minute(time: datetime) -> str:
    return f"{time.astimezone(UTC):%F %R}"


def _user() -> str:
    try:
        return f"{getpass.getuser()}, on the command line"
    except (OSError, KeyError):  # a container's user may have no name
        return "the command line"
