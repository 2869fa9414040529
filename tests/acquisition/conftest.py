from contextlib import ExitStack

import pytest

from acquisition.devices.ni import device as ni_device
from benchmarks.support import demo_tower
from tests.support.ni_bench import Bench


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.setattr(ni_device, "MAX_WAIT_S", 0.1)
    with ExitStack() as stack:
        yield lambda tower=None, fake=None, **device: Bench(
            stack, tower or demo_tower(), fake or {}, **device
        )
