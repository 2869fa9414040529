import os
from itertools import count
from pathlib import Path

import psycopg
import pytest
from hypothesis import settings

from service.store.database import connected, run_async
from service.store.embedded import embedded_server
from tests.support.solid import Subject

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

RECORDS = Path(__file__).parents[2] / "shared" / "data"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since tests of real processes also wait."""
    return min((os.cpu_count() or 1) + 1, 4)


def pytest_collection_modifyitems(items):
    """The long ones first, so that short ones fill the end."""
    items.sort(key=lambda item: item.path.parent.name != "service")


@pytest.fixture(scope="session")
def real_records():
    """The folder of recorded earthquakes, which belong to other people and are kept outside."""
    folder = Path(os.environ.get("REAL_RECORDS", RECORDS))
    if not folder.is_dir():
        pytest.skip(f"the real records are not at {folder}; REAL_RECORDS can name their folder")
    return folder


@pytest.fixture(scope="session")
def sciri():
    return Subject("sciri")


@pytest.fixture(scope="session")
def sciri_on_soil():
    return Subject("sciri-on-soil")


@pytest.fixture(scope="session", autouse=True)
def _no_outside_settings():
    """Tests must never reach a database that the developer's shell points at."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("TOWERWATCH_")]:
            patch.delenv(name)
        patch.setenv("TOWERWATCH_MIN_FREE_GB", "0")  # nor depend on how full this disk is
        patch.setenv("no_proxy", "127.0.0.1")
        yield


_numbers = count()


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    with embedded_server(tmp_path_factory.mktemp("server")) as url:
        yield url


@pytest.fixture(scope="session")
def migrated_template(server_url):
    async def migrate():
        async with connected(_beside(server_url, "migrated")):
            pass

    _execute(server_url, "CREATE DATABASE migrated")
    run_async(migrate())
    return "migrated"


@pytest.fixture
def database_url(request, server_url, migrated_template):
    """A database of its own on the real server: empty, unless `database` would migrate it."""
    name = f"test_{next(_numbers)}"
    template = migrated_template if "database" in request.fixturenames else "template1"
    _execute(server_url, f"CREATE DATABASE {name} TEMPLATE {template}")
    yield _beside(server_url, name)
    _execute(server_url, f"DROP DATABASE {name} WITH (FORCE)")


def _execute(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(statement)


def _beside(url, name):
    return f"{url.rpartition('/')[0]}/{name}"
