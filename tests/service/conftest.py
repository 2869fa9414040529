import pytest

from service.store.database import connected
from tests.support.service import Service
from tests.support.shear_tower import ShearTower


@pytest.fixture
async def database(database_url):
    async with connected(database_url) as database:
        yield database


@pytest.fixture
async def service(database):
    service = Service(database)
    await service.register(ShearTower().tower(baseline_events=3))
    return service


@pytest.fixture
async def api(service):
    return await service.client("operator")
