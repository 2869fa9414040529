"""What the commands that list stored rows share."""

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from sqlalchemy.ext.asyncio import AsyncConnection

from service.schemas.common import Item, Page
from service.store.database import transact
from service.store.rows import PageRequest, Rows, every


def all_stored(
    data_dir: Path | None,
    kind: type[Page[Item]],
    listed: Callable[[AsyncConnection, PageRequest], Awaitable[Rows]],
) -> Page[Item]:
    """Every row, as one page."""
    rows = transact(data_dir, lambda connection: every(partial(listed, connection)))
    return kind.of(Rows(rows, None))
