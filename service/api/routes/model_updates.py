"""A tower's models: its strength, its solid model, and the updates to the measured modes."""

from fastapi import APIRouter, Response

from service.api.dependencies import VIEWER, Operator, Paging, RowId, TowerId, Transaction
from service.schemas.common import Page
from service.schemas.model_updates import ModelUpdate, ModelUpdateDetail, SolidModel, UpdateRequest
from service.schemas.strengths import TowerStrength
from service.store import ambient, model_updates, solid_models, strengths, towers
from service.store.rows import ConflictError
from towerwatch import Tower
from towerwatch.modal.result import Modes
from towerwatch.solid.pairing import Measured
from towerwatch.solid.result import Shape

router = APIRouter(tags=["solid model"])


@router.get("/towers/{tower_id}/strength", dependencies=[VIEWER])
async def get_strength(connection: Transaction, tower_id: TowerId) -> TowerStrength:
    """The shaking at which it is predicted to crack and to fall. The worker finds them once."""
    row = await strengths.wanted(connection, tower_id)
    return TowerStrength(**row) if row else TowerStrength(state="absent")


@router.get("/towers/{tower_id}/solid-model", dependencies=[VIEWER])
async def get_solid_model(connection: Transaction, tower_id: TowerId) -> SolidModel:
    """The first request for a description has the worker build and solve it."""
    tower = await towers.description(connection, tower_id)
    if lack := _lack_of(tower):
        return SolidModel(state="failed", failure=lack)
    return SolidModel(**await solid_models.wanted(connection, tower))


@router.get("/towers/{tower_id}/solid-model/shape", dependencies=[VIEWER], response_model=Shape)
async def get_solid_shape(connection: Transaction, tower_id: TowerId) -> Response:
    """Its surface and its modes, for a 3D view. 404 until it is solved."""
    return Response(await solid_models.shape(connection, tower_id), media_type="application/json")


def _lack_of(tower: Tower) -> str | None:
    if tower.segments or (tower.model and tower.model.files):
        return None
    return f"tower {tower.id!r} has no segments, mesh or matrices to model"


@router.post("/towers/{tower_id}/model-updates", status_code=202)
async def request_model_update(
    connection: Transaction,
    operator: Operator,
    tower_id: TowerId,
    request: UpdateRequest | None = None,
) -> ModelUpdate:
    """Queue a fit of the zones' moduli. Earlier ones are kept."""
    tower = await towers.description(connection, tower_id)
    if lack := _lack_of(tower):
        raise ConflictError(lack)
    measured = (request and request.measured) or await ambient.present_modes(connection, tower_id)
    names = [channel.name for channel in tower.accelerometers]
    Measured.of(measured, names)
    channels = [name if name in names else "" for name in measured.channels]
    kept = Modes(channels=channels, modes=measured.modes, auto_mac=[])
    return ModelUpdate(**await model_updates.request(connection, tower_id, kept, operator))


@router.get("/towers/{tower_id}/model-updates", dependencies=[VIEWER])
async def list_model_updates(
    connection: Transaction, tower_id: TowerId, paging: Paging
) -> Page[ModelUpdate]:
    """Newest first."""
    await towers.get(connection, tower_id)
    return Page[ModelUpdate].of(await model_updates.listed(connection, tower_id, paging))


@router.get("/model-updates/{update_id}", dependencies=[VIEWER])
async def get_model_update(connection: Transaction, update_id: RowId) -> ModelUpdateDetail:
    return ModelUpdateDetail(**await model_updates.get(connection, update_id))
