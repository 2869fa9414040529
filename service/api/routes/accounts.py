"""Named people. Signing in gives a token that expires, and works like any other."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import TypeVar

from fastapi import APIRouter, HTTPException, Request

from service import passwords
from service.api import access
from service.api.dependencies import ADMIN, Paging, Reader, RowId, Transaction, Viewer
from service.language import Language
from service.schemas.accounts import Account, AccountRequest, PasswordChange, PasswordReset, SignIn
from service.schemas.common import Page
from service.schemas.tokens import NewToken, Token
from service.settings import session_hours
from service.store import accounts, tokens
from service.store.rows import ConflictError, Row

router = APIRouter(tags=["accounts"])

Outcome = TypeVar("Outcome")

_HASHING = ThreadPoolExecutor(2, "passwords")  # so that a flood of attempts starves nothing else


async def _aside(work: Callable[..., Outcome], *arguments: object) -> Outcome:
    return await asyncio.get_running_loop().run_in_executor(_HASHING, work, *arguments)


@router.post("/sessions", status_code=201)
async def sign_in(request: Request, asked: SignIn, say: Reader) -> NewToken:
    """It needs no token. After five wrong attempts it answers 429 for a quarter of an hour."""
    account = await _verified(request, asked.name, asked.password, say, 401)
    return await _session(request, account, say)


@router.delete("/sessions/current")
async def sign_out(caller: Viewer, connection: Transaction) -> Token:
    """Ends the session that asks. A token that belongs to no account stays."""
    return Token(
        **await tokens.revoke(connection, caller["id"]) if caller["account_id"] else caller
    )


@router.post("/me/password")
async def change_password(
    caller: Viewer, request: Request, asked: PasswordChange, say: Reader
) -> NewToken:
    """Ends all of this person's sessions, and gives a new one."""
    if caller["account_id"] is None:
        raise ConflictError("a token has no password")
    account = await _verified(request, caller["name"], asked.old_password, say, 422)
    password_hash = await _aside(passwords.hashed, asked.password)
    async with access.transaction(request) as connection:
        await accounts.set_password(connection, account["id"], password_hash)
        changed = await accounts.find(connection, account["name"])
    assert changed is not None
    return await _session(request, changed, say)


@router.get("/accounts", dependencies=[ADMIN])
async def list_accounts(connection: Transaction, paging: Paging) -> Page[Account]:
    return Page[Account].of(await accounts.listed(connection, paging))


@router.post("/accounts", dependencies=[ADMIN], status_code=201)
async def add_account(connection: Transaction, asked: AccountRequest) -> Account:
    password_hash = await _aside(passwords.hashed, asked.password)
    return Account(
        **await accounts.add(
            connection, asked.name, password_hash, asked.role, asked.tower_ids or ()
        )
    )


@router.post("/accounts/{account_id}/password", dependencies=[ADMIN])
async def reset_password(
    connection: Transaction, account_id: RowId, asked: PasswordReset
) -> Account:
    """Ends its sessions. A disabled account works again."""
    password_hash = await _aside(passwords.hashed, asked.password)
    return Account(**await accounts.set_password(connection, account_id, password_hash))


@router.delete("/accounts/{account_id}", dependencies=[ADMIN])
async def disable_account(connection: Transaction, account_id: RowId) -> Account:
    """Its sessions end. Its name stays on all that it did."""
    return Account(**await accounts.set_password(connection, account_id, None))


async def _verified(request: Request, name: str, password: str, say: Language, status: int) -> Row:
    async with access.transaction(request) as connection:
        may_try = await accounts.may_try(connection, name, _address(request))
        account = await accounts.find(connection, name)
    if not may_try:
        wait = {"Retry-After": f"{accounts.ATTEMPTS_COUNT_FOR.total_seconds():.0f}"}
        raise HTTPException(429, say("too many attempts; try again in 15 minutes"), wait)
    is_right = await _aside(passwords.is_right, password, account and account["password_hash"])
    if not (account and is_right):
        raise HTTPException(status, say("the name or the password is wrong"))
    return account


async def _session(request: Request, account: Row, say: Language) -> NewToken:
    async with access.transaction(request) as connection:
        opened = await accounts.open_session(
            connection, account, _address(request), timedelta(hours=session_hours())
        )
    if opened is None:
        raise HTTPException(401, say("the name or the password is wrong"))
    return NewToken(**opened[0], token=opened[1])


def _address(request: Request) -> str:
    return request.client.host if request.client else ""
