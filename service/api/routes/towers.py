"""Towers, their velocity history, daemons, baselines, inspections and descriptions."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Path, Query, Response

from acquisition.status import Gap
from service.api import downloads
from service.api.dependencies import VIEWER, Operator, Paging, Reader, TowerId, Transaction, Viewer
from service.exchange.velocities import velocities_csv
from service.schemas.common import Page
from service.schemas.events import Velocities
from service.schemas.towers import (
    BaselineRequest,
    BaselineVersion,
    DaemonReport,
    Restoration,
    TowerDetail,
    TowerState,
    TowerVersion,
)
from service.store import analyses, baselines, inspections, reports, towers
from service.store.rows import NotFoundError
from service.tower_state import sensing_of, standing_of
from towerwatch import Result
from towerwatch.collapse.limit import Capacity, limit_analysis
from towerwatch.verdict.places import PresentLine, events_shown, present_lines

router = APIRouter(prefix="/towers", tags=["towers"])


@router.get("")
async def list_towers(
    viewer: Viewer, connection: Transaction, paging: Paging, say: Reader
) -> Page[TowerState]:
    rows = await towers.listed(connection, paging, viewer["tower_ids"])
    return Page(items=[TowerState.of(row, say) for row in rows.items], next=rows.next)


@router.get("/{tower_id}", dependencies=[VIEWER])
async def get_tower(
    connection: Transaction,
    tower_id: TowerId,
    say: Reader,
    version: Annotated[
        int | None, Query(ge=1, lt=2**31, description="For an earlier description.")
    ] = None,
) -> TowerDetail:
    state = TowerState.of(await towers.get(connection, tower_id), say)
    description = await towers.description(connection, tower_id, version or state.version)
    return TowerDetail(
        **dict(state) | {"version": version or state.version}, description=description
    )


@router.get("/{tower_id}/lines", dependencies=[VIEWER])
async def list_lines(connection: Transaction, tower_id: TowerId) -> Page[PresentLine]:
    """Each line of sensors with its layers as they stand now, the worst line first."""
    row = await towers.get(connection, tower_id)
    standing, (sensing, _) = standing_of(row), sensing_of(row)
    results = []
    for event_id in events_shown(standing):
        with suppress(NotFoundError):  # its analysis failed, or is still queued
            results.append(
                Result.model_validate((await analyses.get(connection, event_id))["result"])
            )
    is_in_doubt = bool(standing.doubt) or row["trend_state"] == "drift" or sensing == "silent"
    return Page(items=present_lines(results, is_in_doubt=is_in_doubt), next=None)


@router.get("/{tower_id}/velocities", dependencies=[VIEWER])
async def list_velocities(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[Velocities]:
    """The velocities and losses of stiffness after each analysed event, newest first."""
    await towers.get(connection, tower_id)
    return Page[Velocities].of(await analyses.history(connection, tower_id, paging))


@router.get("/{tower_id}/velocities.csv", dependencies=[VIEWER], **downloads.DOCUMENTED)
async def download_velocities(connection: Transaction, tower_id: TowerId) -> Response:
    """All of them, oldest first, with a row for each layer."""
    return downloads.as_file(
        f"{tower_id}_velocities.csv", await velocities_csv(connection, tower_id)
    )


@router.get("/{tower_id}/limit-analysis", dependencies=[VIEWER])
async def list_capacities(connection: Transaction, tower_id: TowerId) -> Page[Capacity]:
    """The ways in which the shaft can fall, from its segments alone."""
    return Page(items=limit_analysis(await towers.description(connection, tower_id)), next=None)


@router.get("/{tower_id}/daemon", dependencies=[VIEWER])
async def get_daemon(connection: Transaction, tower_id: TowerId) -> DaemonReport:
    """The device's state, its clock and each channel's level. 404 if the tower has none."""
    row = await reports.of_daemon(connection, tower_id)
    return DaemonReport.model_validate({**row["status"], **row})


@router.get("/{tower_id}/gaps", dependencies=[VIEWER])
async def list_gaps(connection: Transaction, tower_id: TowerId, paging: Paging) -> Page[Gap]:
    """The times in which the tower was not being recorded, newest first."""
    await towers.get(connection, tower_id)
    return Page[Gap].of(await reports.listed_gaps(connection, tower_id, paging))


@router.get("/{tower_id}/baselines", dependencies=[VIEWER])
async def list_baselines(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[BaselineVersion]:
    """Newest first."""
    tower = await towers.description(connection, tower_id)
    current = (await baselines.current(connection, tower_id))["version"]
    rows = await baselines.listed(connection, tower_id, paging)
    items = [BaselineVersion.of(row, current, tower) for row in rows.items]
    return Page(items=items, next=rows.next)


@router.post("/{tower_id}/baselines", status_code=201)
async def start_baseline(
    connection: Transaction,
    operator: Operator,
    tower_id: TowerId,
    request: BaselineRequest | None = None,
) -> BaselineVersion:
    """Record an inspection that accepts the tower as it now stands, and learn it anew.

    That lifts every concern from a dated record, and from the undated ones that it names.
    """
    asked = request or BaselineRequest()
    await inspections.record(
        connection,
        tower_id,
        operator,
        "sound",
        asked.reason,
        event_ids=asked.event_ids,
        starts_baseline=True,
    )
    row = await baselines.current(connection, tower_id)
    return BaselineVersion.of(row, row["version"], await towers.description(connection, tower_id))


@router.get("/{tower_id}/versions", dependencies=[VIEWER])
async def list_versions(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[TowerVersion]:
    """Of its description, newest first."""
    return Page[TowerVersion].of(await towers.versions(connection, tower_id, paging))


@router.post("/{tower_id}/versions/{version}/restore", status_code=201)
async def restore_version(
    connection: Transaction,
    operator: Operator,
    tower_id: TowerId,
    version: Annotated[int, Path(ge=1, lt=2**31)],
) -> Restoration:
    """Put an earlier description back in force, as a new version. 409 if it is in force."""
    notice = await towers.restore(connection, tower_id, version, operator)
    return Restoration(version=await towers.lock(connection, tower_id), notice=notice or "")
