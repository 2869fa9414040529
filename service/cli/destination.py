"""The destination commands: where alerts are sent."""

import sys
from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import DataDir, Json, LanguageCode, tower_id_of
from service.errors import ServiceError

if TYPE_CHECKING:
    from service.store.database import Database
    from service.store.rows import Row

app = typer.Typer(help="Send alerts to webhooks, e-mail and chat.")

Id = Annotated[
    int, typer.Argument(metavar="ID", min=1, max=2**63 - 1, help="Its id in `destination list`.")
]


@app.command()
def add(
    name: Annotated[str, typer.Argument(metavar="NAME", help="What people call it.")],
    url: Annotated[
        str | None,
        typer.Argument(
            metavar="URL",
            help="https://... for a signed webhook, or a URL of Apprise. Leave it out to be asked, "
            "or to pipe it in: other users can read a command line.",
        ),
    ] = None,
    min_severity: Annotated[
        Literal["info", "warning", "alarm"],
        typer.Option(help="Send only alerts that are at least this serious."),
    ] = "warning",
    towers: Annotated[
        list[str] | None,
        typer.Option("--tower", metavar="FILE|ID", help="Only this tower; repeat for more."),
    ] = None,
    kinds: Annotated[
        list[str] | None,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="Only alerts of this kind, such as damage; repeat for more.",
        ),
    ] = None,
    data_dir: DataDir = None,
    language: LanguageCode = "en",
    is_backup: Annotated[
        bool, typer.Option("--backup", help="Only for alarms that a tower's plan passes on to it.")
    ] = False,
    monthly: Annotated[
        bool,
        typer.Option("--monthly-report", help="Also send the monthly report. For e-mail only."),
    ] = False,
) -> None:
    """Add a destination. A webhook's signing secret is printed, alone and this once."""
    from pydantic import ValidationError

    from service.notify import destinations
    from service.schemas.messages import DestinationRequest
    from service.store.database import transact

    if url is None:
        asks = sys.stdin.isatty()
        url = typer.prompt("URL", hide_input=True, err=True) if asks else sys.stdin.readline()
    try:
        request = DestinationRequest(
            name=name,
            url=url.strip(),
            min_severity=min_severity,
            tower_ids=[tower_id_of(name) for name in towers] if towers else None,
            alert_kinds=kinds,
            language=language,
            is_backup=is_backup,
            wants_monthly_report=monthly,
        )
    except ValidationError as error:
        first = error.errors()[0]
        raise ServiceError(f"{first['loc'][0]}: {first['msg']}") from None
    added = transact(data_dir, partial(destinations.add, request=request))
    typer.echo(f"Added destination {added.id} ({added.service}).", err=True)
    if added.secret:
        typer.echo(added.secret)


@app.command("list")
def list_destinations(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the destinations, without their secrets."""
    from service.cli.listing import all_stored
    from service.cli.tables import console, table
    from service.schemas.common import Page
    from service.schemas.messages import Destination
    from service.store import destinations

    found = all_stored(data_dir, Page[Destination], destinations.listed)
    if as_json:
        typer.echo(found.model_dump_json())
        return
    rows = table(
        "Id",
        "Name",
        "Sent to",
        "Language",
        "Least severity",
        "Towers",
        "Kinds",
        "Failing since, UTC",
    )
    for to in found.items:
        wanted = (", ".join(some or ["all"]) for some in (to.tower_ids, to.alert_kinds))
        least = "backup" if to.is_backup else to.min_severity
        failing = f"{to.failing_since:%F %R}" if to.failing_since else ""
        rows.add_row(str(to.id), to.name, to.service, to.language, least, *wanted, failing)
    console().print(rows)


@app.command("test")
def send_test(destination_id: Id, data_dir: DataDir = None) -> None:
    """Send a test message from this machine. Exit 2, with the cause, if it fails."""
    import asyncio

    from service.notify.sender import deliver
    from service.store import destinations, outbox
    from service.store.database import with_database

    async def send(database: "Database") -> "list[Row]":
        async with database.begin() as connection:
            destination = await destinations.get(connection, destination_id)
            queued = await outbox.add_tests(connection, destination)
            claimed = [await outbox.hold(connection, number) for number in queued]
        await asyncio.gather(*(deliver(database, each) for each in claimed))
        async with database.begin() as connection:
            return [await outbox.get(connection, number) for number in queued]

    sent = with_database(data_dir, send)
    for delivery in sent:
        if delivery["state"] != "delivered":
            why = delivery["log"][-1]["failure"] if delivery["log"] else "it was removed"
            which = f", recipient {delivery['recipient']}," if len(sent) > 1 else ""
            raise ServiceError(f"the test to {delivery['destination_name']}{which} failed: {why}")
    typer.echo(f"A test message was delivered to {sent[0]['destination_name']}.")


@app.command()
def remove(destination_id: Id, data_dir: DataDir = None) -> None:
    """Remove the destination that `destination list` shows with this id."""
    from service.store import destinations
    from service.store.database import transact

    removed = transact(data_dir, lambda connection: destinations.remove(connection, destination_id))
    typer.echo(f"Removed destination {destination_id} ({removed['name']}).")
