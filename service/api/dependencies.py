"""What routes ask for: a transaction, a caller with some role, a page."""

from collections.abc import AsyncIterator, Awaitable, Callable
from typing import Annotated

from fastapi import Depends, Header, Path, Query, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy.ext.asyncio import AsyncConnection

from service.api import access
from service.language import Language, language_for
from service.roles import Role
from service.store.rows import PageRequest, Row
from towerwatch.tower.model import ID_PATTERN

MAX_LIMIT = 500

_bearer = HTTPBearer(auto_error=False, description="From `towerwatch token create`.")


async def _transaction(request: Request) -> AsyncIterator[AsyncConnection]:
    # One request must never wait for a second connection, or a crowd of them would lock the pool.
    await access.look_up(request)
    async with access.transaction(request) as connection:
        yield connection


# The scope commits before the response leaves, so a client never reads ahead of its own write.
Transaction = Annotated[AsyncConnection, Depends(_transaction, scope="function")]
Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]


def caller_with(needed: Role) -> Callable[..., Awaitable[Row]]:
    async def admitted(request: Request, _: Credentials) -> Row:
        return await access.admit(request, needed)

    return admitted


async def _language(
    response: Response, accept_language: Annotated[str | None, Header()] = None
) -> Language:
    language = language_for(accept_language)
    response.headers.update({"Content-Language": language.code, "Vary": "Accept-Language"})
    return language


async def _page(
    limit: Annotated[int, Query(ge=1, description=f"Capped at {MAX_LIMIT}.")] = 50,
    cursor: Annotated[str | None, Query(description="The `next` of the page before.")] = None,
) -> PageRequest:
    return PageRequest(min(limit, MAX_LIMIT), cursor)


VIEWER = Depends(caller_with(Role.VIEWER))
OPERATOR = Depends(caller_with(Role.OPERATOR))
ADMIN = Depends(caller_with(Role.ADMIN))
STATION = Depends(caller_with(Role.STATION))


async def _name(caller: Annotated[Row, OPERATOR]) -> str:
    return str(caller["name"])


Viewer = Annotated[Row, VIEWER]
Operator = Annotated[str, Depends(_name)]
Reader = Annotated[Language, Depends(_language)]
Paging = Annotated[PageRequest, Depends(_page)]
TowerId = Annotated[str, Path(pattern=f"^{ID_PATTERN}$")]
TowerFilter = Annotated[str | None, Query(pattern=f"^{ID_PATTERN}$")]
IdFilter = Annotated[int | None, Query(ge=0, le=2**63 - 1)]
RowId = Annotated[int, Path(ge=0, le=2**63 - 1)]
