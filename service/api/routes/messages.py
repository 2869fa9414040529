"""Where alerts are sent, and what became of each message. For admins."""

from fastapi import APIRouter

from service.api.dependencies import ADMIN, IdFilter, Paging, RowId, Transaction
from service.notify.destinations import add
from service.schemas.common import Page
from service.schemas.messages import (
    Delivery,
    DeliveryState,
    Destination,
    DestinationRequest,
    NewDestination,
)
from service.store import destinations, outbox

router = APIRouter(tags=["messages"], dependencies=[ADMIN])


@router.get("/destinations")
async def list_destinations(connection: Transaction, paging: Paging) -> Page[Destination]:
    return Page[Destination].of(await destinations.listed(connection, paging))


@router.post("/destinations", status_code=201)
async def add_destination(connection: Transaction, request: DestinationRequest) -> NewDestination:
    return await add(connection, request)


@router.delete("/destinations/{destination_id}")
async def remove_destination(connection: Transaction, destination_id: RowId) -> Destination:
    """Its secrets are erased, and its waiting messages cancelled."""
    return Destination(**await destinations.remove(connection, destination_id))


@router.post("/destinations/{destination_id}/test", status_code=202)
async def send_test(connection: Transaction, destination_id: RowId) -> Delivery:
    """Queue a test message, which is tried once, for each recipient. Gives the first."""
    queued = await outbox.add_tests(connection, await destinations.get(connection, destination_id))
    return Delivery(**await outbox.get(connection, queued[0]))


@router.get("/deliveries")
async def list_deliveries(
    connection: Transaction,
    paging: Paging,
    destination_id: IdFilter = None,
    alert_id: IdFilter = None,
    state: DeliveryState | None = None,
) -> Page[Delivery]:
    """Newest first."""
    wanted = {"destination_id": destination_id, "alert_id": alert_id, "state": state}
    return Page[Delivery].of(await outbox.listed(connection, paging, **wanted))


@router.get("/deliveries/{delivery_id}")
async def get_delivery(connection: Transaction, delivery_id: RowId) -> Delivery:
    return Delivery(**await outbox.get(connection, delivery_id))
