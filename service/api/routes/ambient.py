"""The time between earthquakes: ambient records, their trend, and follow-ups."""

import asyncio
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from service.api import access, downloads, upload
from service.api.dependencies import STATION, VIEWER, Paging, RowId, TowerId, Transaction
from service.exchange.ambient import ambient_in
from service.exchange.importing import Outcome
from service.schemas.ambient import (
    AmbientDetail,
    AmbientRecord,
    AmbientUpload,
    DriftPeriod,
    EventFollowUp,
    TrendHistory,
)
from service.schemas.common import Page
from service.store import ambient, baselines, follow_ups, towers, trends
from towerwatch import InputError, formats
from towerwatch.formats.collection import records_in
from towerwatch.modal.result import Diagram
from towerwatch.modal.tracking import labels_of
from towerwatch.trends.ambient import without_gauges
from towerwatch.trends.history import history_of
from towerwatch.trends.watch import MEMORY_H

router = APIRouter(tags=["ambient"])


@router.get("/towers/{tower_id}/trend", dependencies=[VIEWER])
async def get_trend(
    connection: Transaction,
    tower_id: TowerId,
    days: Annotated[float, Query(gt=0, le=4000, description="Back from the latest record.")] = 30,
    baseline: Annotated[
        int | None, Query(ge=1, lt=2**31, description="A version; default the current one.")
    ] = None,
) -> TrendHistory:
    """Frequencies and velocities through time, what the weather explains, and the control chart."""
    chosen = await baselines.numbered(connection, tower_id, baseline)
    trend, tracks = await trends.load(connection, chosen["id"])
    as_of = await trends.as_of(connection, chosen["id"])
    since_h = (ambient.hour_of(as_of) if as_of else 0) - 24 * days
    ids, series = await ambient.series(connection, chosen["id"], since_h - MEMORY_H)
    history = await asyncio.to_thread(history_of, series, trend.normal, labels_of(tracks), since_h)
    first = len(ids) - len(history.doubts)
    return TrendHistory(
        **dict(history),
        state=trend.state,
        summary=trend.summary,
        as_of=as_of,
        baseline_version=chosen["version"],
        compensation=trend.normal.compensation.kind if trend.normal else None,
        days_learnt=trend.normal.days if trend.normal else 0,
        is_trained=trend.is_trained,
        drifts=[
            DriftPeriod(
                start_time=ambient.time_of(drift.start_h),
                end_time=None if drift.end_h is None else ambient.time_of(drift.end_h),
                changes_pct=drift.changes_pct,
            )
            for drift in trend.drifts
        ],
        times=[ambient.time_of(hour) for hour in series.hours[first:]],
        record_ids=ids[first:],
    )


@router.get("/towers/{tower_id}/ambient", dependencies=[VIEWER])
async def list_ambient(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[AmbientRecord]:
    """Newest first."""
    await towers.get(connection, tower_id)
    return Page[AmbientRecord].of(await ambient.listed(connection, tower_id, paging))


@router.post(
    "/towers/{tower_id}/ambient",
    dependencies=[STATION],
    status_code=201,
    responses={200: {"model": AmbientUpload, "description": "These samples were stored before."}},
    openapi_extra=upload.DOCUMENTED,
)
async def upload_ambient(
    tower_id: TowerId,
    request: Request,
    response: Response,
    options: upload.ReadOptions,
) -> AmbientUpload:
    """Store a dated record of wind and traffic, or a zip of many, and queue their analyses."""
    async with access.transaction(request) as connection:
        tower, outcome = without_gauges(await towers.description(connection, tower_id)), Outcome()
    items = records_in([await upload.uploaded_file(request)], tower, options)
    found = await asyncio.to_thread(ambient_in, items, tower, outcome)
    if not found:
        raise InputError(outcome.why_empty())
    async with access.transaction(request) as connection:
        stored = [await ambient.add(connection, tower_id, samples, "upload") for samples in found]
    response.status_code = 201 if any(is_new for _, is_new in stored) else 200
    notes = outcome.failures + outcome.notes + outcome.passed_over
    return AmbientUpload(record_ids=[row["id"] for row, _ in stored], notes=notes)


@router.get("/ambient/{record_id}", dependencies=[VIEWER])
async def get_ambient(connection: Transaction, record_id: RowId) -> AmbientDetail:
    """With its modes, their shapes, and its velocities."""
    return AmbientDetail(**await ambient.get(connection, record_id))


@router.get("/ambient/{record_id}/stabilisation", dependencies=[VIEWER])
async def get_stabilisation(connection: Transaction, record_id: RowId) -> Diagram:
    """Every pole and its fate. It expires with the samples."""
    return Diagram.model_validate(await ambient.diagram_of(connection, record_id))


@router.get("/ambient/{record_id}/waveforms.{form}", dependencies=[VIEWER], **downloads.DOCUMENTED)
async def download_ambient(
    connection: Transaction, record_id: RowId, form: Literal["csv", "mseed"]
) -> Response:
    record, head = (
        await ambient.record_of(connection, record_id),
        await ambient.get(connection, record_id),
    )
    content = await asyncio.to_thread(b"".join, formats.encode(record, form))
    name = f"{head['tower_id']}_{head['start_time']:%Y%m%dT%H%M%SZ}_ambient.{form}"
    return downloads.as_file(name, content)


@router.get("/events/{event_id}/follow-up", dependencies=[VIEWER])
async def get_follow_up(connection: Transaction, event_id: RowId) -> EventFollowUp:
    """The ambient state after this earthquake against that before it."""
    as_of, found = await follow_ups.get(connection, event_id)
    return EventFollowUp(**dict(found), event_id=event_id, as_of=as_of)
