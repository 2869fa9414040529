"""Tokens."""

from datetime import datetime

from pydantic import BaseModel, Field

from service.roles import Role
from service.schemas.common import Request, Text


class Token(BaseModel):
    id: int
    name: str
    role: Role
    created_at: datetime
    revoked_at: datetime | None


class NewToken(Token):
    token: str = Field(description="Shown this once.")


class TokenRequest(Request):
    role: Role
    name: Text | None = None
