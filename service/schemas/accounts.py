"""Accounts and sessions."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from service.roles import Role
from service.schemas.common import Request, Text
from towerwatch.tower.section import Label

Password = Annotated[str, Field(max_length=1000, repr=False)]


class Account(BaseModel):
    id: int
    name: str
    role: Role
    tower_ids: list[str] | None = Field(description="Null for all towers.")
    is_disabled: bool
    created_at: datetime


class SignIn(Request):
    name: Label
    password: Password


class AccountRequest(SignIn):
    role: Role
    tower_ids: list[Text] | None = Field(default=None, min_length=1, max_length=10_000)


class PasswordReset(Request):
    password: Password


class PasswordChange(PasswordReset):
    old_password: Password
