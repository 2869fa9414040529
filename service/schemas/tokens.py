"""Tokens."""

from datetime import datetime

from pydantic import BaseModel, Field

from service.roles import Role
from service.schemas.common import Request, Text


class Token(BaseModel):
    id: int
    name: str
    role: Role
    tower_ids: list[str] | None = Field(default=None, description="Null for all towers.")
    created_at: datetime
    revoked_at: datetime | None
    expires_at: datetime | None = Field(default=None, description="Only a person's session does.")


class NewToken(Token):
    token: str = Field(description="Shown this once.")


class TokenRequest(Request):
    role: Role
    name: Text | None = None
    tower_ids: list[Text] | None = Field(
        default=None, min_length=1, max_length=10_000, description="Limit it to these towers."
    )
