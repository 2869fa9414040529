"""Fetching rows, one or a page at a time."""

import base64
import json
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.ext.asyncio import AsyncConnection

from service.errors import ServiceError
from towerwatch import InputError

Row = sa.RowMapping
Query = sa.Select[*tuple[Any, ...]]


class NotFoundError(ServiceError):
    """The message says what was looked for."""


class ConflictError(ServiceError):
    """The request is sound, but not in the state that things are in."""


@dataclass(frozen=True)
class PageRequest:
    limit: int = 50
    cursor: str | None = None


@dataclass(frozen=True)
class Rows:
    items: Sequence[Row]
    next: str | None


def given(name: str) -> sa.BindParameter[Any]:
    """A value that comes with each call of a statement that is built once.

    Building one takes longer than running it, which counts on the way from shaking to a message.
    """
    return sa.bindparam(name)


async def one(
    connection: AsyncConnection, statement: sa.Executable, what: str, **values: object
) -> Row:
    row = (await connection.execute(statement, values)).mappings().first()
    if row is None:
        raise NotFoundError(f"there is no {what}")
    return row


async def upsert(connection: AsyncConnection, table: sa.Table, **values: Any) -> None:
    """Add the row, or replace the one with its primary key."""
    row = insert(table).values(values)
    await connection.execute(row.on_conflict_do_update(table.primary_key, set_=row.excluded))


async def page(
    connection: AsyncConnection,
    query: Query,
    keys: Sequence[sa.Column[Any]],
    request: PageRequest,
    *,
    descending: bool = True,
) -> Rows:
    """The cursor holds the last row's keys, so pages stay fast and steady as rows arrive."""
    if request.cursor is not None:
        position, last = sa.tuple_(*keys), sa.tuple_(*_decode(request.cursor, keys))
        query = query.where(position < last if descending else position > last)
    order = [key.desc() if descending else key for key in keys]
    result = await connection.execute(query.order_by(*order).limit(request.limit + 1))
    rows = result.mappings().all()
    if len(rows) <= request.limit:
        return Rows(rows, None)
    last_keys = json.dumps([rows[-2][key] for key in keys], default=datetime.isoformat)
    return Rows(rows[:-1], base64.urlsafe_b64encode(last_keys.encode()).decode().rstrip("="))


async def every(fetch: Callable[[PageRequest], Awaitable[Rows]]) -> list[Row]:
    return list((await fetch(PageRequest(limit=2**30))).items)


def _decode(cursor: str, keys: Sequence[sa.Column[Any]]) -> list[sa.ColumnElement[Any]]:
    try:
        values = json.loads(base64.urlsafe_b64decode(cursor + "=="))
        return [_literal(value, key) for value, key in zip(values, keys, strict=True)]
    except (ValueError, TypeError, OverflowError):
        raise InputError("the cursor is not one that this list gave") from None


def _literal(value: Any, key: sa.Column[Any]) -> sa.ColumnElement[Any]:
    kind = key.type.python_type
    if kind is datetime:
        return sa.literal(datetime.fromisoformat(value).astimezone(), key.type)
    if kind is int and type(value) is int and abs(value) < 2**63:
        return sa.literal(value, sa.BigInteger)
    if kind is str and type(value) is str and value.isprintable():
        return sa.literal(value, key.type)
    raise TypeError
