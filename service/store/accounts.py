"""Named people, their sessions, and the count of failed attempts to sign in."""

import unicodedata
from collections.abc import Sequence
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.roles import Role
from service.store import tokens
from service.store.rows import ConflictError, PageRequest, Row, Rows, one, page
from service.store.tables import accounts, sign_in_attempts
from service.store.tables import tokens as sessions
from towerwatch import InputError

ATTEMPTS_COUNT_FOR = timedelta(minutes=15)
# One stranger must not be able to lock the duty officer out, so each address has its own count.
MOST_FOR_BOTH, MOST_FROM_ADDRESS, MOST_FOR_NAME = 5, 30, 100
ATTEMPTS_LOCK = 0x7369676E696E

_SHOWN = (
    *accounts.c["id", "name", "role", "tower_ids", "created_at"],
    accounts.c.password_hash.is_(None).label("is_disabled"),
)


def login_of(name: str) -> str:
    """A phone's keyboard adds capitals, spaces and accents, so none of them counts."""
    letters = unicodedata.normalize("NFKD", " ".join(name.split()).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


async def add(
    connection: AsyncConnection, name: str, password_hash: str, role: Role, tower_ids: Sequence[str]
) -> Row:
    if role is Role.STATION:
        raise InputError("a station has a token, and no account")
    values = {"name": name.strip(), "login": login_of(name), "password_hash": password_hash}
    added = insert(accounts).values(
        **values, role=role.value, tower_ids=tokens.checked_towers(role, tower_ids)
    )
    row = (
        (await connection.execute(added.on_conflict_do_nothing().returning(*_SHOWN)))
        .mappings()
        .first()
    )
    if row is None:
        raise ConflictError(f"there is already an account named {name!r}")
    return row


async def find(connection: AsyncConnection, name: str) -> Row | None:
    query = sa.select(accounts).filter_by(login=login_of(name))
    return (await connection.execute(query)).mappings().first()


async def set_password(
    connection: AsyncConnection, account_id: int, password_hash: str | None
) -> Row:
    """None disables the account. Either way its sessions end."""
    change = sa.update(accounts).filter_by(id=account_id).values(password_hash=password_hash)
    row = await one(connection, change.returning(*_SHOWN), f"account {account_id}")
    await connection.execute(sa.delete(sessions).filter_by(account_id=account_id))
    await connection.execute(sa.delete(sign_in_attempts).filter_by(login=login_of(row["name"])))
    return row


async def listed(connection: AsyncConnection, request: PageRequest) -> Rows:
    return await page(connection, sa.select(*_SHOWN), [accounts.c.id], request)


async def may_try(connection: AsyncConnection, name: str, address: str) -> bool:
    """It is counted before the password is checked, so that attempts side by side count too."""
    await connection.execute(sa.select(sa.func.pg_advisory_xact_lock(ATTEMPTS_LOCK)))
    attempt, login = sign_in_attempts.c, login_of(name)
    is_recent = attempt.created_at.between(
        sa.func.now() - ATTEMPTS_COUNT_FOR, sa.func.now() + ATTEMPTS_COUNT_FOR
    )
    await connection.execute(sa.delete(sign_in_attempts).where(~is_recent))
    is_here, is_named = attempt.address == address, attempt.login == login
    limits = (
        (is_here & is_named, MOST_FOR_BOTH),
        (is_here, MOST_FROM_ADDRESS),
        (is_named, MOST_FOR_NAME),
    )
    is_free = sa.and_(*(sa.func.count().filter(which) < most for which, most in limits))
    if not await connection.scalar(sa.select(is_free)):
        return False
    await connection.execute(sa.insert(sign_in_attempts).values(login=login, address=address))
    return True


async def open_session(
    connection: AsyncConnection, account: Row, address: str, lasts: timedelta
) -> tuple[Row, str] | None:
    """None if the password has changed since `account` was read."""
    same = sa.select(accounts.c.id).filter_by(
        id=account["id"], password_hash=account["password_hash"]
    )
    if await connection.scalar(same.with_for_update()) is None:
        return None
    await connection.execute(
        sa.delete(sign_in_attempts).filter_by(login=account["login"], address=address)
    )
    await connection.execute(sa.delete(sessions).where(sessions.c.expires_at < sa.func.now()))
    who = Role(account["role"]), account["name"], account["tower_ids"] or ()
    return await tokens.create(
        connection, *who, account_id=account["id"], expires_at=sa.func.now() + lasts
    )
