"""Events: their waveforms, analyses and impulse responses."""

import asyncio
import tempfile
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse

from service import displacements, report
from service.api import access, downloads, upload
from service.api.dependencies import (
    OPERATOR,
    STATION,
    VIEWER,
    Operator,
    Paging,
    Reader,
    RowId,
    TowerId,
    Transaction,
)
from service.exchange import importing, intake
from service.roles import Role
from service.schemas.common import Page
from service.schemas.events import (
    Clearance,
    Event,
    EventAnalysis,
    EventAssessment,
    StageAnswer,
    Upload,
    Waveform,
    Waveforms,
)
from service.store import analyses, assessments, events, inspections, stages, standings, towers
from service.store.concern_alerts import SignOff
from service.store.rows import Row
from towerwatch import InputError, Record, formats
from towerwatch.beam.curves import Curves, curves_of
from towerwatch.formats.collection import records_in
from towerwatch.signals.envelope import envelope
from towerwatch.waves.result import ImpulseResponses

router = APIRouter(tags=["events"])

Run = Annotated[
    int | None, Query(ge=1, lt=2**31, description="An earlier run; default the latest.")
]
MaxSamples = Annotated[
    int | None,
    Query(ge=2, lt=2**31, description="For plots: thin each channel, keeping its peaks."),
]


@router.get("/towers/{tower_id}/events", dependencies=[VIEWER])
async def list_events(
    connection: Transaction,
    tower_id: TowerId,
    paging: Paging,
    earthquakes: Annotated[bool, Query(description="Leave out bells, wind and knocks.")] = False,
) -> Page[Event]:
    """Newest first."""
    await towers.get(connection, tower_id)
    return Page[Event].of(
        await events.listed(connection, tower_id, paging, earthquakes=earthquakes)
    )


@router.post(
    "/towers/{tower_id}/events",
    status_code=201,
    responses={200: {"model": Upload, "description": "These samples were stored before."}},
    openapi_extra=upload.DOCUMENTED,
)
async def upload_event(
    caller: Annotated[Row, STATION],
    tower_id: TowerId,
    request: Request,
    response: Response,
    options: upload.ReadOptions,
    archive: Annotated[bool, Query(description="Take undated records as old too.")] = False,
    vouch: Annotated[bool, Query(description="The tower was sound in all of them.")] = False,
) -> Upload:
    """Store the events in a record file, or in a zip of many, and queue their analyses.

    The answer is the first new one, with the ids of all. A copy of a stored record adds nothing.
    """
    if vouch or archive:
        await access.admit(request, Role.OPERATOR)
    async with access.transaction(request) as connection:
        tower, outcome = await towers.description(connection, tower_id), importing.Outcome()
    items = records_in([await upload.uploaded_file(request)], tower, options)
    stored = []
    with tempfile.TemporaryFile() as scratch:
        found = importing.sifted(items, tower, outcome)
        count, ordered = await asyncio.to_thread(importing.oldest_first, found, scratch)
        if not count:
            raise InputError(outcome.why_empty())
        async with access.transaction(request) as connection:
            for name, incoming in ordered:
                stored.append(
                    await intake.store(connection, tower_id, incoming, "upload", is_archive=archive)
                )
                if note := intake.other_date(stored[-1][0], incoming):
                    outcome.notes.append(f"{name}: {note}")
            event_ids = [row["id"] for row, _ in stored]
            if vouch:
                sign_off = SignOff(caller["name"], importing.VOUCHED)
                await inspections.vouch(connection, tower_id, event_ids, sign_off)
            if any(is_new for _, is_new in stored):
                await standings.refresh(connection, tower_id)
            event, is_new = max(stored, key=lambda pair: pair[1])
            event = await events.get(connection, event["id"])
    response.status_code = 201 if is_new else 200
    response.headers["Location"] = request.app.url_path_for("get_event", event_id=event["id"])
    notes = outcome.failures + outcome.notes + outcome.passed_over
    return Upload(**event, event_ids=event_ids, notes=notes)


@router.get("/events/{event_id}", dependencies=[VIEWER])
async def get_event(connection: Transaction, event_id: RowId) -> Event:
    return Event(**await events.get(connection, event_id))


@router.get("/events/{event_id}/analysis", dependencies=[VIEWER])
async def get_analysis(connection: Transaction, event_id: RowId, run: Run = None) -> EventAnalysis:
    """404, with the reason, while the analysis is queued or if it failed."""
    row = await analyses.get(connection, event_id, run)
    return EventAnalysis.model_validate({**row["result"], **row})


@router.post("/events/{event_id}/analysis", dependencies=[OPERATOR], status_code=202)
async def analyze_again(connection: Transaction, event_id: RowId) -> Event:
    """Queue a new run. Earlier results are kept."""
    return Event(**await events.queue_again(connection, event_id))


@router.get("/events/{event_id}/stages", dependencies=[VIEWER])
async def list_stages(connection: Transaction, event_id: RowId) -> Page[StageAnswer]:
    """The last answer at each stage so far, oldest first."""
    await events.get(connection, event_id)
    answers = [StageAnswer(**row) for row in await stages.given(connection, event_id)]
    return Page[StageAnswer](items=answers, next=None)


@router.get("/events/{event_id}/assessment", dependencies=[VIEWER])
async def get_assessment(
    connection: Transaction, event_id: RowId, run: Run = None
) -> EventAssessment:
    """What models predict that it did to merlons, corners and the like. None of it is measured."""
    await events.get(connection, event_id)
    row = await assessments.latest(connection, event_id, run)
    return EventAssessment(**row) if row else EventAssessment(event_id=event_id, state="absent")


@router.get("/events/{event_id}/curves", dependencies=[VIEWER])
async def get_curves(connection: Transaction, event_id: RowId) -> Page[Curves]:
    """For each line, the described beam's transfer function and dispersion, and the measured."""
    event = await events.get(connection, event_id)
    tower = await towers.description(connection, event["tower_id"], event["tower_version"])
    record = await events.record_for(connection, event_id, tower)
    return Page[Curves](items=await asyncio.to_thread(curves_of, record, tower), next=None)


@router.post("/events/{event_id}/clear")
async def clear_event(
    connection: Transaction, operator: Operator, event_id: RowId, request: Clearance
) -> Event:
    """Record an inspection that answers for this event alone, and lifts what it holds.

    The baseline stays, so real damage shows again in the next earthquake. 409 if it holds nothing.
    """
    await inspections.clear(connection, event_id, SignOff(operator, request.note))
    return Event(**await events.get(connection, event_id))


@router.post("/events/{event_id}/vouch")
async def vouch_for_event(
    connection: Transaction, operator: Operator, event_id: RowId, request: Clearance
) -> Event:
    """Say that the tower was sound in this record, so that it may be learnt even if undated."""
    tower_id = (await events.get(connection, event_id))["tower_id"]
    await inspections.vouch(connection, tower_id, [event_id], SignOff(operator, request.note))
    return Event(**await events.get(connection, event_id))


@router.get("/events/{event_id}/report", dependencies=[VIEWER], response_class=HTMLResponse)
async def get_report(
    request: Request, connection: Transaction, event_id: RowId, say: Reader, run: Run = None
) -> HTMLResponse:
    """One printable page that needs no other file, in the reader's language."""
    subject = await report.stored(connection, event_id, run, say)
    headers = {
        "Content-Language": say.code,
        "Content-Security-Policy": report.POLICY,
        "Content-Disposition": f'inline; filename="{subject.file_name}"',
    }
    return HTMLResponse(await request.app.state.apart(report.render, subject), headers=headers)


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
    max_samples: MaxSamples = None,
) -> Waveforms:
    """The samples exactly as they were recorded, in SI units."""
    record = await events.record_of(connection, event_id)
    return await _as_waveforms(event_id, record, channel, max_samples)


@router.get("/events/{event_id}/displacements", dependencies=[VIEWER])
async def get_displacements(
    connection: Transaction, event_id: RowId, run: Run = None, max_samples: MaxSamples = None
) -> Waveforms:
    """The sway of each upper sensor against its line's lowest, in metres."""
    record = await displacements.of_event(connection, event_id, run)
    return await _as_waveforms(event_id, record, None, max_samples)


@router.get("/events/{event_id}/displacements.csv", dependencies=[VIEWER], **downloads.DOCUMENTED)
async def download_displacements(
    connection: Transaction, event_id: RowId, run: Run = None
) -> Response:
    """The same as a file."""
    record = await displacements.of_event(connection, event_id, run)
    content = await asyncio.to_thread(b"".join, formats.encode(record, "csv"))
    name = events.file_name(await events.get(connection, event_id), "sway.csv")
    return downloads.as_file(name, content)


async def _as_waveforms(
    event_id: int, record: Record, channel: list[str] | None, max_samples: int | None
) -> Waveforms:
    if max_samples:
        record = await asyncio.to_thread(envelope, record, max_samples)
    units = dict(zip(record.channels, record.units, strict=True))
    channels = [
        Waveform(name=name, samples=record[name].tolist(), unit=units[name])
        for name in dict.fromkeys(channel or record.channels)
    ]
    return Waveforms(
        event_id=event_id, start_time=record.start_time, rate_hz=record.rate_hz, channels=channels
    )


@router.get("/events/{event_id}/waveforms.{form}", dependencies=[VIEWER], **downloads.DOCUMENTED)
async def download_waveforms(
    connection: Transaction, event_id: RowId, form: Literal["csv", "mseed"]
) -> Response:
    """The same as a file, which reads back exactly."""
    record = await events.as_brought(connection, event_id)
    content = await asyncio.to_thread(b"".join, formats.encode(record, form))
    return downloads.as_file(
        events.file_name(await events.get(connection, event_id), form), content
    )
