"""Inspections, with their checklist and their photographs."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Path, Request, Response
from sqlalchemy.ext.asyncio import AsyncConnection

from service.api import access, bodies
from service.api.dependencies import VIEWER, Operator, Paging, Reader, TowerId, Transaction
from service.language.checklist import Spot, checklist
from service.photographs import reencoded
from service.schemas.common import Page
from service.schemas.inspections import Inspection, InspectionRequest, Photograph, PlaceToCheck
from service.store import inspections, photographs, towers
from service.tower_state import standing_of
from towerwatch import InputError
from towerwatch.verdict.checks import contradiction

router = APIRouter(prefix="/towers/{tower_id}", tags=["towers"])

MAX_PHOTOGRAPH_MB = 30
_IMAGE = {"image/jpeg": {"schema": {"type": "string", "format": "binary"}}}
_DECODING = ThreadPoolExecutor(1, "photographs")  # a large one takes a few hundred MB


@router.get("/inspections", dependencies=[VIEWER])
async def list_inspections(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[Inspection]:
    """Newest first."""
    return Page[Inspection].of(await inspections.listed(connection, tower_id, paging))


@router.post("/inspections", status_code=201)
async def record_inspection(
    connection: Transaction,
    operator: Operator,
    tower_id: TowerId,
    request: InspectionRequest,
    say: Reader,
) -> Inspection:
    """Record an inspection of the whole tower. Nothing but an inspection lifts an alarm."""
    await towers.lock(connection, tower_id)
    spots = await _checklist(connection, tower_id, request.time)
    suspects = [[own.names[say], *own.names.values()] for own in spots if own.is_suspect]
    if cause := contradiction(request.finding, request.checks, suspects):
        raise InputError(cause)
    return Inspection(**await inspections.record(connection, tower_id, operator, **dict(request)))


@router.get("/checklist", dependencies=[VIEWER])
async def get_checklist(
    connection: Transaction, tower_id: TowerId, say: Reader
) -> Page[PlaceToCheck]:
    """Where to look, with the suspect places first."""
    spots = await _checklist(connection, tower_id)
    items = [PlaceToCheck(place=own.names[say], is_suspect=own.is_suspect) for own in spots]
    return Page(items=items, next=None)


async def _checklist(
    connection: AsyncConnection, tower_id: str, time: datetime | None = None
) -> list[Spot]:
    """For an inspection at that time, which cannot answer for what came later."""
    row = await towers.get(connection, tower_id)
    concerns = [
        own for own in standing_of(row).concerns if not (time and own.since and own.since > time)
    ]
    ids = [number for own in concerns for number in own.inspection_ids]
    tower = await towers.description(connection, tower_id, row["version"])
    return checklist(tower, concerns, await inspections.places_of_damage(connection, ids))


@router.post(
    "/photographs",
    status_code=201,
    openapi_extra={"requestBody": {"required": True, "content": _IMAGE}},
)
async def add_photograph(request: Request, operator: Operator, tower_id: TowerId) -> Photograph:
    """The body is a JPEG, PNG or WebP file. Name its id in the inspection's `photograph_ids`."""
    bodies.allow(request, MAX_PHOTOGRAPH_MB)
    content = await request.body()
    jpeg = await asyncio.get_running_loop().run_in_executor(_DECODING, reencoded, content)
    async with access.transaction(request) as connection:
        return Photograph(id=await photographs.add(connection, tower_id, jpeg, operator))


@router.get(
    "/photographs/{number}",
    dependencies=[VIEWER],
    response_class=Response,
    responses={200: {"content": _IMAGE}},
)
async def get_photograph(
    connection: Transaction, tower_id: TowerId, number: Annotated[int, Path(ge=1, lt=2**63)]
) -> Response:
    jpeg = await photographs.jpeg_of(connection, tower_id, number)
    return Response(jpeg, media_type="image/jpeg")
