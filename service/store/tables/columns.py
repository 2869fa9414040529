"""What the tables have in common."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData()


def identity() -> sa.Column[int]:
    return sa.Column("id", sa.BigInteger, sa.Identity(), primary_key=True)


def required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def created() -> sa.Column[datetime]:
    return sa.Column("created_at", TIME, nullable=False, server_default=sa.func.now())


def inline(word: str) -> sa.ColumnElement[str]:
    """A constant that the planner sees. A parameter would hide that a partial index applies."""
    return sa.literal_column(f"'{word}'", sa.Text)


TIME = sa.DateTime(timezone=True)
