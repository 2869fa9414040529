"""Alerts."""

from typing import Annotated

from fastapi import APIRouter, Query

from service.api.dependencies import TOWER_ID_PATTERN, VIEWER, Operator, Paging, RowId, Transaction
from service.api.schemas import Acknowledgement, Alert, Page
from service.store import alerts

router = APIRouter(prefix="/alerts", tags=["alerts"])


@router.get("", dependencies=[VIEWER])
async def list_alerts(
    connection: Transaction,
    paging: Paging,
    tower_id: Annotated[str | None, Query(pattern=TOWER_ID_PATTERN)] = None,
    acknowledged: bool | None = None,
    kind: Annotated[str | None, Query(pattern=r"^[a-z]{1,40}$")] = None,
    resolved: bool | None = None,
) -> Page[Alert]:
    """Newest first."""
    rows = await alerts.listed(connection, paging, tower_id, acknowledged, kind, resolved)
    return Page[Alert].of(rows)


@router.get("/{alert_id}", dependencies=[VIEWER])
async def get_alert(connection: Transaction, alert_id: RowId) -> Alert:
    return Alert(**await alerts.get(connection, alert_id))


@router.post("/{alert_id}/acknowledge")
async def acknowledge_alert(
    connection: Transaction,
    operator: Operator,
    alert_id: RowId,
    request: Acknowledgement | None = None,
) -> Alert:
    """Say that someone has seen it. The tower's status does not change."""
    note = request.note if request else None
    return Alert(**await alerts.acknowledge(connection, alert_id, operator, note))
