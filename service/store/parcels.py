"""The pieces of the records that stations are sending. Hold the tower's lock."""

from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from service.store.rows import Row, one
from service.store.tables import parcel_pieces, parcels

MOST_OPEN = 8  # for each tower, so that a station cannot fill the disk with halves
KEPT_FOR = timedelta(days=30)


async def open_parcel(
    connection: AsyncConnection, tower_id: str, record_id: str, digest: str
) -> Row:
    """What has come of it so far. An unfinished one with other bytes starts again."""
    key = {"tower_id": tower_id, "record_id": record_id}
    known = (await connection.execute(sa.select(parcels).filter_by(**key))).mappings().first()
    if known and (known["outcome"] or known["digest"] == digest):
        return known
    unfinished = sa.select(parcels.c.record_id).filter_by(tower_id=tower_id, outcome=None)
    oldest = unfinished.order_by(parcels.c.touched_at.desc()).offset(MOST_OPEN - 1)
    is_given_up = parcels.c.record_id.in_(oldest) | (parcels.c.record_id == record_id)
    await connection.execute(sa.delete(parcels).filter_by(tower_id=tower_id).where(is_given_up))
    new = sa.insert(parcels).values(**key, digest=digest, received=0, touched_at=sa.func.now())
    return await one(connection, new.returning(parcels), "parcel")


async def add_piece(connection: AsyncConnection, parcel: Row, content: bytes) -> int:
    """Returns how many bytes have now come."""
    piece = {"first_byte": parcel["received"], "content": content}
    await connection.execute(sa.insert(parcel_pieces).values(_key(parcel) | piece))
    received: int = parcel["received"] + len(content)
    await _change(connection, parcel, received=received)
    return received


async def content_of(connection: AsyncConnection, parcel: Row) -> bytes:
    pieces = sa.select(parcel_pieces.c.content).filter_by(**_key(parcel))
    return b"".join(await connection.scalars(pieces.order_by(parcel_pieces.c.first_byte)))


async def close(connection: AsyncConnection, parcel: Row, outcome: str | None) -> None:
    """With no outcome, it starts again."""
    await connection.execute(sa.delete(parcel_pieces).filter_by(**_key(parcel)))
    await _change(connection, parcel, outcome=outcome, received=0)


async def is_stored(connection: AsyncConnection, tower_id: str, record_id: str) -> bool:
    outcome = sa.select(parcels.c.outcome).filter_by(tower_id=tower_id, record_id=record_id)
    return await connection.scalar(outcome) is not None


async def expire(connection: AsyncConnection) -> None:
    await connection.execute(
        sa.delete(parcels).where(parcels.c.touched_at < sa.func.now() - KEPT_FOR)
    )


def _key(parcel: Row) -> dict[str, object]:
    return {"tower_id": parcel["tower_id"], "record_id": parcel["record_id"]}


async def _change(connection: AsyncConnection, parcel: Row, **values: object) -> None:
    change = sa.update(parcels).filter_by(**_key(parcel))
    await connection.execute(change.values(touched_at=sa.func.now(), **values))
