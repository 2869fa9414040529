"""All towers at a glance."""

from functools import partial
from urllib.parse import urlsplit

from fastapi import APIRouter

from service.api.dependencies import Reader, Transaction, Viewer
from service.schemas.alerts import Alert
from service.schemas.fleet import Fleet, FleetTower, Tiles
from service.settings import map_credit, map_tiles
from service.store import alerts, towers
from service.store.rows import every
from service.tower_state import in_order_of_inspection

router = APIRouter(tags=["towers"])


@router.get("/fleet")
async def get_fleet(viewer: Viewer, connection: Transaction, say: Reader) -> Fleet:
    """Every tower in brief, in the order in which to inspect them."""
    rows = await every(partial(towers.listed, connection, among=viewer["tower_ids"]))
    unseen, url = await alerts.unseen_by_tower(connection), map_tiles()
    of_service = await alerts.of_the_service(connection) if viewer["tower_ids"] is None else []
    return Fleet(
        towers=[
            FleetTower.of(rank, row, standing, unseen.get(row["id"], 0), say)
            for rank, (row, standing) in enumerate(in_order_of_inspection(rows), 1)
        ],
        service_alerts=[
            Alert(**{**row, "message": say.retell(row["message"])}) for row in of_service
        ],
        tiles=Tiles(url=url, credit=map_credit() or urlsplit(url).netloc) if url else None,
    )
