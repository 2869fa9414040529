"""Tokens, for admins."""

from fastapi import APIRouter

from service.api.dependencies import ADMIN, Paging, RowId, Transaction
from service.api.schemas import NewToken, Page, Token, TokenRequest
from service.store import tokens

router = APIRouter(prefix="/tokens", tags=["tokens"], dependencies=[ADMIN])


@router.get("")
async def list_tokens(connection: Transaction, paging: Paging) -> Page[Token]:
    return Page[Token].of(await tokens.listed(connection, paging))


@router.post("", status_code=201)
async def create_token(connection: Transaction, request: TokenRequest) -> NewToken:
    row, secret = await tokens.create(connection, request.role, request.name)
    return NewToken(**row, token=secret)


@router.delete("/{token_id}")
async def revoke_token(connection: Transaction, token_id: RowId) -> Token:
    return Token(**await tokens.revoke(connection, token_id))
