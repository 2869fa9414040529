"""Events: their waveforms, analyses and impulse responses."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from service.api import upload
from service.api.dependencies import OPERATOR, VIEWER, Paging, RowId, TowerId, Transaction
from service.api.schemas import Event, EventAnalysis, Page, Waveform, Waveforms
from service.store import analyses, events, towers
from service.store.waveforms import PackedRecord, pack
from towerwatch import Tower, formats
from towerwatch.result import ImpulseResponses

router = APIRouter(tags=["events"])

Run = Annotated[
    int | None, Query(ge=1, lt=2**31, description="An earlier run; default the latest.")
]


@router.get("/towers/{tower_id}/events", dependencies=[VIEWER])
async def list_events(connection: Transaction, tower_id: TowerId, paging: Paging) -> Page[Event]:
    """Newest first."""
    await towers.get(connection, tower_id)
    return Page[Event].of(await events.listed(connection, tower_id, paging))


@router.post(
    "/towers/{tower_id}/events",
    dependencies=[OPERATOR],
    status_code=201,
    responses={200: {"model": Event, "description": "These samples were stored before."}},
    openapi_extra=upload.DOCUMENTED,
)
async def upload_event(
    connection: Transaction, tower_id: TowerId, request: Request, response: Response
) -> Event:
    """Store a CSV record of one earthquake and queue its analysis."""
    tower = await towers.description(connection, tower_id)
    packed = await asyncio.to_thread(_prepare, await upload.uploaded_file(request), tower)
    event, is_new = await events.add(connection, tower_id, packed, "upload")
    response.status_code = 201 if is_new else 200
    response.headers["Location"] = request.app.url_path_for("get_event", event_id=event["id"])
    return Event(**event)


def _prepare(content: bytes, tower: Tower) -> PackedRecord:
    record = formats.parse(content, tower)
    events.check_outside_record(record, tower)
    return pack(record)


@router.get("/events/{event_id}", dependencies=[VIEWER])
async def get_event(connection: Transaction, event_id: RowId) -> Event:
    return Event(**await events.get(connection, event_id))


@router.get("/events/{event_id}/analysis", dependencies=[VIEWER])
async def get_analysis(connection: Transaction, event_id: RowId, run: Run = None) -> EventAnalysis:
    """404, with the reason, while the analysis is queued or if it failed."""
    row = await analyses.get(connection, event_id, run)
    return EventAnalysis.model_validate({**row["result"], **row})


@router.post("/events/{event_id}/analysis", dependencies=[OPERATOR], status_code=202)
async def analyse_again(connection: Transaction, event_id: RowId) -> Event:
    """Queue a new run. Earlier results are kept."""
    return Event(**await events.queue_again(connection, event_id))


@router.get("/events/{event_id}/impulse-responses", dependencies=[VIEWER])
async def list_impulse_responses(
    connection: Transaction, event_id: RowId, run: Run = None
) -> Page[ImpulseResponses]:
    """One item for each line and window that could be measured."""
    row = await analyses.get(connection, event_id, run)
    return Page[ImpulseResponses](items=row["impulse_responses"], next=None)


@router.get("/events/{event_id}/waveforms", dependencies=[VIEWER])
async def get_waveforms(
    connection: Transaction,
    event_id: RowId,
    channel: Annotated[list[str] | None, Query(description="Default: all.")] = None,
) -> Waveforms:
    """The samples exactly as they were recorded, in SI units."""
    record = await events.record_of(connection, event_id)
    units = dict(zip(record.channels, record.units, strict=True))
    channels = [
        Waveform(name=name, samples=record[name].tolist(), unit=units[name])
        for name in dict.fromkeys(channel or record.channels)
    ]
    return Waveforms(
        event_id=event_id, start_time=record.start_time, rate_hz=record.rate_hz, channels=channels
    )
