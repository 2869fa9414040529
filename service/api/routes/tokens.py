"""Tokens."""

from fastapi import APIRouter

from service.api.dependencies import ADMIN, Paging, RowId, Transaction, Viewer
from service.schemas.common import Page
from service.schemas.tokens import NewToken, Token, TokenRequest
from service.store import tokens

router = APIRouter(tags=["tokens"])


@router.get("/me")
async def get_own_token(caller: Viewer) -> Token:
    """The name and role of the token that asks."""
    return Token(**caller)


@router.get("/tokens", dependencies=[ADMIN])
async def list_tokens(connection: Transaction, paging: Paging) -> Page[Token]:
    return Page[Token].of(await tokens.listed(connection, paging))


@router.post("/tokens", dependencies=[ADMIN], status_code=201)
async def create_token(connection: Transaction, request: TokenRequest) -> NewToken:
    row, secret = await tokens.create(
        connection, request.role, request.name, request.tower_ids or ()
    )
    return NewToken(**row, token=secret)


@router.delete("/tokens/{token_id}", dependencies=[ADMIN])
async def revoke_token(connection: Transaction, token_id: RowId) -> Token:
    return Token(**await tokens.revoke(connection, token_id))
