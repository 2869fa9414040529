"""Alerts."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Header, Query, Request
from fastapi.sse import EventSourceResponse, ServerSentEvent

from service.api import alert_stream
from service.api.dependencies import (
    VIEWER,
    Credentials,
    IdFilter,
    Operator,
    Paging,
    RowId,
    TowerFilter,
    Transaction,
    Viewer,
)
from service.schemas.alerts import Alert
from service.schemas.common import Note, Page
from service.store import alerts

router = APIRouter(prefix="/alerts", tags=["alerts"])


@router.get("")
async def list_alerts(
    viewer: Viewer,
    connection: Transaction,
    paging: Paging,
    tower_id: TowerFilter = None,
    event_id: IdFilter = None,
    acknowledged: bool | None = None,
    kind: Annotated[str | None, Query(pattern=r"^[a-z]{1,40}$")] = None,
    resolved: bool | None = None,
) -> Page[Alert]:
    """Newest first."""
    rows = await alerts.listed(
        connection,
        paging,
        acknowledged,
        resolved,
        kind,
        event_id,
        viewer["tower_ids"],
        tower_id=tower_id,
    )
    return Page[Alert].of(rows)


@router.get("/stream", dependencies=[VIEWER], response_class=EventSourceResponse)
async def stream_alerts(
    request: Request,
    credentials: Credentials,
    last_event_id: Annotated[int | None, Header(ge=0, le=10**17)] = None,
    seconds: Annotated[float, Query(ge=0, le=86_400, description="Then it ends.")] = 3600,
) -> AsyncIterator[ServerSentEvent]:
    """An `alert` event whenever one is raised or changes, and `ready` once it has caught up."""
    assert credentials is not None
    state, token = request.app.state, credentials.credentials
    async for event in alert_stream.changes(
        state.database, token, last_event_id, seconds, state.stopping
    ):
        yield event


@router.get("/{alert_id}", dependencies=[VIEWER])
async def get_alert(connection: Transaction, alert_id: RowId) -> Alert:
    return Alert(**await alerts.get(connection, alert_id))


@router.post("/{alert_id}/acknowledge")
async def acknowledge_alert(
    connection: Transaction, operator: Operator, alert_id: RowId, request: Note | None = None
) -> Alert:
    """Say that someone has seen it, which ends its reminders. The tower's status stays."""
    note = request.note if request else None
    return Alert(**await alerts.acknowledge(connection, alert_id, operator, note))


@router.post("/{alert_id}/resolve")
async def resolve_alert(
    connection: Transaction, operator: Operator, alert_id: RowId, request: Note | None = None
) -> Alert:
    """Say that it has been dealt with. The tower's status stays. 409 if it `closes_itself`."""
    note = request.note if request else None
    return Alert(**await alerts.resolve_by_hand(connection, alert_id, operator, note))
