"""API tokens. Only a digest is kept, so a copy of the database opens nothing."""

import hashlib
import re
import secrets
from collections.abc import Sequence

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.roles import Role
from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import tokens
from towerwatch import InputError
from towerwatch.tower.model import ID_PATTERN


async def create(
    connection: AsyncConnection,
    role: Role,
    name: str | None = None,
    tower_ids: Sequence[str] = (),
    **session: object,
) -> tuple[Row, str]:
    """The token's row, and the secret, which cannot be had again. No towers means all."""
    limited = checked_towers(role, tower_ids)
    secret = f"tw_{secrets.token_urlsafe(32)}"
    token = sa.insert(tokens).values(
        name=name or role.value,
        role=role.value,
        digest=_digest(secret),
        tower_ids=limited,
        **session,
    )
    return await one(connection, token.returning(tokens), "token"), secret


def checked_towers(role: Role, tower_ids: Sequence[str]) -> list[str] | None:
    if role is Role.STATION and not tower_ids:
        raise InputError("a station needs the tower that it records (--tower)")
    if role is Role.ADMIN and tower_ids:
        raise InputError("an admin cannot be limited to towers, since an admin can make tokens")
    if wrong := [own for own in tower_ids if not re.fullmatch(ID_PATTERN, own)]:
        raise InputError(f"{wrong[0]!r:.80} is not the id of a tower")
    return sorted(set(tower_ids)) or None


async def find(connection: AsyncConnection, secret: str) -> Row | None:
    query = sa.select(tokens).where(
        tokens.c.digest == _digest(secret), tokens.c.revoked_at.is_(None)
    )
    query = query.where(tokens.c.expires_at.is_(None) | (tokens.c.expires_at > sa.func.now()))
    return (await connection.execute(query)).mappings().first()


async def revoke(connection: AsyncConnection, token_id: int) -> Row:
    revoked_at = sa.func.coalesce(tokens.c.revoked_at, sa.func.now())
    change = sa.update(tokens).where(tokens.c.id == token_id).values(revoked_at=revoked_at)
    return await one(connection, change.returning(tokens), f"token {token_id}")


async def listed(connection: AsyncConnection, request: PageRequest) -> Rows:
    """Without people's sessions."""
    return await page(
        connection, sa.select(tokens).filter_by(account_id=None), [tokens.c.id], request
    )


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
