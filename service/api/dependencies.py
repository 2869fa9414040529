"""What routes ask for: a transaction, a caller with some role, a page."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack
from typing import Annotated

from fastapi import Depends, HTTPException, Path, Query, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy.ext.asyncio import AsyncConnection

from service.roles import Role
from service.store import tokens
from service.store.database import OUTAGE_ERRORS, Database
from service.store.rows import PageRequest, Row
from towerwatch.tower.model import ID_PATTERN

MAX_LIMIT = 500

_bearer = HTTPBearer(auto_error=False, description="From `towerwatch token create`.")


async def _transaction(request: Request) -> AsyncIterator[AsyncConnection]:
    database: Database = request.app.state.database
    async with AsyncExitStack() as stack:
        try:
            connection = await stack.enter_async_context(database.begin())
        except OUTAGE_ERRORS:
            raise HTTPException(503, "the database cannot be reached") from None
        yield connection


# The scope commits before the response leaves, so a client never reads ahead of its own write.
Transaction = Annotated[AsyncConnection, Depends(_transaction, scope="function")]
Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]


async def _caller(connection: Transaction, credentials: Credentials) -> Row:
    token = await tokens.find(connection, credentials.credentials) if credentials else None
    if token is None:
        cause = "the token is unknown or revoked" if credentials else "a bearer token is needed"
        raise HTTPException(401, cause, {"WWW-Authenticate": "Bearer"})
    return token


Caller = Annotated[Row, Depends(_caller)]


def caller_with(needed: Role) -> Callable[..., Awaitable[str]]:
    async def name_of_caller(token: Caller) -> str:
        if not Role(token["role"]).includes(needed):
            raise HTTPException(403, f"this needs the role {needed}; the token has {token['role']}")
        return str(token["name"])

    return name_of_caller


async def _page(
    limit: Annotated[int, Query(ge=1, description=f"Capped at {MAX_LIMIT}.")] = 50,
    cursor: Annotated[str | None, Query(description="The `next` of the page before.")] = None,
) -> PageRequest:
    return PageRequest(min(limit, MAX_LIMIT), cursor)


VIEWER = Depends(caller_with(Role.VIEWER))
OPERATOR = Depends(caller_with(Role.OPERATOR))
ADMIN = Depends(caller_with(Role.ADMIN))

Operator = Annotated[str, OPERATOR]
Paging = Annotated[PageRequest, Depends(_page)]
TowerId = Annotated[str, Path(pattern=f"^{ID_PATTERN}$")]
TowerFilter = Annotated[str | None, Query(pattern=f"^{ID_PATTERN}$")]
IdFilter = Annotated[int | None, Query(ge=0, le=2**63 - 1)]
RowId = Annotated[int, Path(ge=0, le=2**63 - 1)]
