"""The account commands: named people, who sign in with a password."""

import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from service.cli.options import DataDir, Json, tower_id_of
from service.errors import ServiceError
from service.roles import Role

if TYPE_CHECKING:
    from pathlib import Path

    from sqlalchemy.ext.asyncio import AsyncConnection

app = typer.Typer(help="Add, list and disable people's accounts.")

Name = Annotated[
    str, typer.Argument(metavar="NAME", help="The person's name. It is kept with all that they do.")
]


@app.command()
def add(
    name: Name,
    role: Annotated[Literal["viewer", "operator", "admin"], typer.Option(help="What they may do.")],
    tower: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Only this tower. Give it again for more."),
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Add a person. Their password is asked for, or read from a pipe."""
    from service.store import accounts
    from service.store.database import transact

    if not (name.strip() and name.isprintable() and len(name) <= 200):
        raise ServiceError("a name must be one line of up to 200 characters")
    tower_ids, password_hash = [tower_id_of(own) for own in tower or ()], _new_password()
    transact(data_dir, lambda own: accounts.add(own, name, password_hash, Role(role), tower_ids))
    typer.echo(f"Added {name}.")


@app.command()
def password(name: Name, data_dir: DataDir = None) -> None:
    """Give a person a new password, and end their sessions."""
    _set_password(data_dir, name, _new_password())
    typer.echo(f"{name} has a new password.")


@app.command()
def disable(name: Name, data_dir: DataDir = None) -> None:
    """End a person's sessions, and keep them out until they get a new password."""
    _set_password(data_dir, name, None)
    typer.echo(f"{name} can no longer sign in.")


@app.command("list")
def list_accounts(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the accounts."""
    from service.cli.listing import all_stored
    from service.cli.tables import console, table
    from service.schemas.accounts import Account
    from service.schemas.common import Page
    from service.store import accounts

    found = all_stored(data_dir, Page[Account], accounts.listed)
    if as_json:
        typer.echo(found.model_dump_json())
        return
    rows = table("Name", "Role", "Towers", "")
    for own in found.items:
        rows.add_row(
            own.name, own.role, ", ".join(own.tower_ids or ["all"]), "disabled" * own.is_disabled
        )
    console().print(rows)


def _new_password() -> str:
    from service.passwords import hashed

    if sys.stdin.isatty():
        return hashed(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return hashed(sys.stdin.readline().rstrip("\r\n"))


def _set_password(data_dir: "Path | None", name: str, password_hash: str | None) -> None:
    from service.store import accounts
    from service.store.database import transact

    async def change(connection: "AsyncConnection") -> None:
        if (account := await accounts.find(connection, name)) is None:
            raise ServiceError(f"there is no account named {name!r}")
        await accounts.set_password(connection, account["id"], password_hash)

    transact(data_dir, change)
