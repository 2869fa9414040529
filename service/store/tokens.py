"""API tokens. Only a digest is kept, so a copy of the database opens nothing."""

import hashlib
import secrets

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.roles import Role
from service.store.rows import PageRequest, Row, Rows, one, page
from service.store.tables import tokens


async def create(
    connection: AsyncConnection, role: Role, name: str | None = None
) -> tuple[Row, str]:
    """The token's row, and the secret, which cannot be had again."""
    secret = f"tw_{secrets.token_urlsafe(32)}"
    token = sa.insert(tokens).values(
        name=name or role.value, role=role.value, digest=_digest(secret)
    )
    return await one(connection, token.returning(tokens), "token"), secret


async def find(connection: AsyncConnection, secret: str) -> Row | None:
    query = sa.select(tokens).where(
        tokens.c.digest == _digest(secret), tokens.c.revoked_at.is_(None)
    )
    return (await connection.execute(query)).mappings().first()


async def revoke(connection: AsyncConnection, token_id: int) -> Row:
    revoked_at = sa.func.coalesce(tokens.c.revoked_at, sa.func.now())
    change = sa.update(tokens).where(tokens.c.id == token_id).values(revoked_at=revoked_at)
    return await one(connection, change.returning(tokens), f"token {token_id}")


async def listed(connection: AsyncConnection, request: PageRequest) -> Rows:
    return await page(connection, sa.select(tokens), [tokens.c.id], request)


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
