"""The token commands. They go straight to the database, which is how the first token is made."""

from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.options import DataDir, Json, tower_id_of
from service.roles import Role

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncConnection

app = typer.Typer(help="Create, list and revoke API tokens.")


@app.command()
def create(
    role: Annotated[Role, typer.Option(help="What the token may do.")],
    name: Annotated[str | None, typer.Option(help="Who holds it; shown on what they do.")] = None,
    data_dir: DataDir = None,
    tower: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Limit it to this tower. Give it again for more."),
    ] = None,
) -> None:
    """Print a new token. It cannot be shown again."""
    from service.store import tokens, towers
    from service.store.database import transact

    tower_ids = [tower_id_of(own) for own in tower or ()]

    async def make(connection: "AsyncConnection") -> tuple[str, list[str]]:
        _, secret = await tokens.create(connection, role, name, tower_ids)
        return secret, await towers.ids(connection)

    secret, stored = transact(data_dir, make)
    for unknown in sorted(set(tower_ids) - set(stored)):
        then = "; the station's first contact will store it" if role is Role.STATION else ""
        typer.echo(f"There is no tower {unknown!r} yet{then}.", err=True)
    typer.echo(secret)


@app.command("list")
def list_tokens(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the tokens, without their secrets."""
    from service.cli.listing import all_stored
    from service.cli.tables import console, table
    from service.schemas.common import Page
    from service.schemas.tokens import Token
    from service.store import tokens

    found = all_stored(data_dir, Page[Token], tokens.listed)
    if as_json:
        typer.echo(found.model_dump_json())
        return
    rows = table("Id", "Name", "Role", "Towers", "Created, UTC", "Revoked, UTC")
    for token in found.items:
        times = [f"{time:%F %R}" if time else "" for time in (token.created_at, token.revoked_at)]
        rows.add_row(
            str(token.id), token.name, token.role, ", ".join(token.tower_ids or ["all"]), *times
        )
    console().print(rows)


@app.command()
def revoke(
    token_id: Annotated[
        int, typer.Argument(metavar="ID", min=1, max=2**63 - 1, help="Its id in `token list`.")
    ],
    data_dir: DataDir = None,
) -> None:
    """Revoke the token that `token list` shows with this id."""
    from service.store import tokens
    from service.store.database import transact

    token = transact(data_dir, lambda connection: tokens.revoke(connection, token_id))
    typer.echo(f"Revoked token {token_id} ({token['name']}).")
