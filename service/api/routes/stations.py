"""What `acquire --server` calls. Every request may be repeated, and may arrive late."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request

from service.api import access
from service.api.dependencies import STATION, TowerId, Transaction
from service.exchange import stations
from service.roles import Role
from service.station.protocol import (
    LARGEST_PARCEL_BYTES,
    RECORD_ID,
    Answer,
    Greeting,
    Health,
    Notice,
    Receipt,
)
from service.store import reports, towers
from service.store.rows import Row
from towerwatch import InputError

router = APIRouter(prefix="/towers/{tower_id}/station", tags=["stations"], dependencies=[STATION])

BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@router.post("/greeting")
async def greet(
    caller: Annotated[Row, STATION], connection: Transaction, tower_id: TowerId, greeting: Greeting
) -> Answer:
    """A tower that is not yet known is stored. A stored description never changes by this."""
    if greeting.tower.id != tower_id:
        raise InputError(f"the description is of tower {greeting.tower.id!r}")
    if caller["role"] == Role.OPERATOR:  # who may not add a tower
        await towers.get(connection, tower_id)
    notice = await stations.greet(connection, greeting.tower)
    return Answer(time=await reports.time_now(connection), notice=notice)


@router.post("/health")
async def report_health(connection: Transaction, tower_id: TowerId, health: Health) -> Answer:
    if "\\u0000" in health.model_dump_json():
        raise InputError("a report cannot hold the character NUL")
    await stations.report(connection, tower_id, health)
    return Answer(time=await reports.time_now(connection))


@router.post("/shaking")
async def announce_shaking(connection: Transaction, tower_id: TowerId, notice: Notice) -> Answer:
    """Raise the `shaking` alert of an earthquake whose record is still to come."""
    await stations.announce(connection, tower_id, notice)
    return Answer(time=await reports.time_now(connection))


@router.put("/records/{record_id}", openapi_extra={"requestBody": {"content": BYTES}})
async def send_piece(
    request: Request,
    tower_id: TowerId,
    record_id: Annotated[str, Path(pattern=RECORD_ID)],
    digest: Annotated[
        str, Query(pattern="^[0-9a-f]{64}$", description="The SHA-256 of the whole record.")
    ],
    size: Annotated[
        int, Query(ge=1, le=LARGEST_PARCEL_BYTES, description="Of the whole record, in bytes.")
    ],
    first_byte: Annotated[
        int, Query(ge=0, le=LARGEST_PARCEL_BYTES, description="Where this piece begins.")
    ] = 0,
) -> Receipt:
    """Up to 1 MB of an event or an ambient record. The answer says where to go on."""
    content = await request.body()
    async with access.transaction(request) as connection:
        return await stations.take_piece(
            connection, tower_id, record_id, digest, size, first_byte, content
        )
