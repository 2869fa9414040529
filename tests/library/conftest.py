import pytest

from tests.support.shear_tower import ShearTower
from towerwatch import analyze, learn_baseline


@pytest.fixture(scope="session")
def baseline():
    shear = ShearTower()
    return learn_baseline([shear.record(seed) for seed in range(100, 108)], shear.tower())


@pytest.fixture(scope="session")
def judge(baseline):
    """The result of a record of the default shear tower against its baseline."""
    return lambda record: analyze(record, ShearTower().tower(), baseline).result
