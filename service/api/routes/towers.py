"""Towers, their velocity history, their daemons and their baselines."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from acquisition.status import Gap
from service.api import downloads
from service.api.dependencies import VIEWER, Operator, Paging, TowerId, Transaction
from service.exchange.velocities import velocities_csv
from service.schemas.common import Page
from service.schemas.events import Velocities
from service.schemas.towers import (
    BaselineRequest,
    BaselineVersion,
    DaemonReport,
    TowerDetail,
    TowerState,
)
from service.store import analyses, baselines, reports, towers
from towerwatch.collapse.limit import Capacity, limit_analysis

router = APIRouter(prefix="/towers", tags=["towers"])


@router.get("", dependencies=[VIEWER])
async def list_towers(connection: Transaction, paging: Paging) -> Page[TowerState]:
    rows = await towers.listed(connection, paging)
    return Page(items=[TowerState.of(row) for row in rows.items], next=rows.next)


@router.get("/{tower_id}", dependencies=[VIEWER])
async def get_tower(
    connection: Transaction,
    tower_id: TowerId,
    version: Annotated[
        int | None, Query(ge=1, lt=2**31, description="For an earlier description.")
    ] = None,
) -> TowerDetail:
    state = TowerState.of(await towers.get(connection, tower_id))
    description = await towers.description(connection, tower_id, version or state.version)
    return TowerDetail(
        **dict(state) | {"version": version or state.version}, description=description
    )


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
    """Accept the tower as it now stands, as after a repair. This clears its damage status."""
    tower = await towers.description(connection, tower_id, await towers.lock(connection, tower_id))
    row = await baselines.start(connection, tower, (request or BaselineRequest()).reason, operator)
    return BaselineVersion.of(row, row["version"], tower)
