"""Who is asking, and whether their role and their towers allow it."""

from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass

from fastapi import HTTPException
from fastapi.security.utils import get_authorization_scheme_param
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.ext.asyncio import AsyncConnection
from starlette.requests import HTTPConnection

from service.roles import Role
from service.store import owners, tokens
from service.store.database import OUTAGE_ERRORS, Database
from service.store.rows import Row


@asynccontextmanager
async def transaction(request: HTTPConnection) -> AsyncIterator[AsyncConnection]:
    database: Database = request.app.state.database
    async with AsyncExitStack() as stack:
        try:
            connection = await stack.enter_async_context(database.begin())
        except OUTAGE_ERRORS:
            raise HTTPException(503, "the database cannot be reached") from None
        except PoolTimeoutError:
            raise HTTPException(503, "the service is busy; try again") from None
        yield connection


@dataclass(frozen=True)
class _Asker:
    """`touched` are the towers in the address. None stands for something that has no tower."""

    caller: Row | None
    has_token: bool = False
    touched: Sequence[str | None] = ()


async def look_up(request: HTTPConnection) -> _Asker:
    """Once, in a transaction of its own, so that none is held while a body arrives."""
    if not hasattr(request.state, "asker"):
        scheme, secret = get_authorization_scheme_param(request.headers.get("authorization"))
        request.state.asker = _Asker(None)
        if scheme.lower() == "bearer" and secret:
            async with transaction(request) as connection:
                caller = await tokens.find(connection, secret)
                is_limited = caller is not None and caller["tower_ids"] is not None
                touched = await _towers_in(connection, request) if is_limited else ()
            request.state.asker = _Asker(caller, True, touched)
    asker: _Asker = request.state.asker
    return asker


async def caller_of(request: HTTPConnection) -> Row:
    asker = await look_up(request)
    if asker.caller is None:
        cause = (
            "the token is unknown or revoked, or the session has ended"
            if asker.has_token
            else "a bearer token is needed"
        )
        raise HTTPException(401, cause, {"WWW-Authenticate": "Bearer"})
    return asker.caller


async def admit(request: HTTPConnection, needed: Role) -> Row:
    """The caller, who must have that role, and every tower that the address touches."""
    caller = await caller_of(request)
    if not Role(caller["role"]).includes(needed):
        raise HTTPException(403, f"this needs the role {needed}; the token has {caller['role']}")
    allowed = caller["tower_ids"]
    if any(tower_id not in allowed for tower_id in (await look_up(request)).touched):
        raise HTTPException(403, f"the token is limited to the towers {', '.join(allowed)}")
    return caller


async def _towers_in(connection: AsyncConnection, request: HTTPConnection) -> list[str | None]:
    path: Mapping[str, str] = request.path_params
    found: list[str | None] = [*request.query_params.getlist("tower_id")]
    if "tower_id" in path:
        return [*found, path["tower_id"]]
    for name in (name for name in path if name.endswith("_id")):
        found += await owners.of(connection, name, path[name])
    return found
