"""The processes that do the numerical work: spawned, and forked from a template."""

import asyncio
import os
import subprocess
import sys
import time
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing

import psutil
import pytest

from service.processes import CAN_FORK
from service.worker import calculators, pool
from service.worker.pool import Pool
from tests.support.processes import eventually


def has_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


async def a_pools_life():
    pool.IDLE_S = 0.2
    with closing(Pool(1, is_aside=True)) as own:
        with pytest.raises(BrokenProcessPool):
            await own.run(os._exit, 1)
        with pytest.raises(ValueError, match="invalid literal"):
            await own.run(int, "x")
        first = await own.run(os.getpid)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(own.run(time.sleep, 600), 0.1)
        await asyncio.to_thread(eventually, lambda: has_gone(first))

        idle = await own.run(os.getpid)
        await asyncio.to_thread(eventually, lambda: has_gone(idle))
        assert await own.run(pow, 2, 5) == 32


async def with_its_template_killed():
    with closing(Pool(1)) as own:
        template = await own.run(os.getppid)
        assert template != os.getpid()
    psutil.Process(template).kill()
    eventually(lambda: has_gone(template))
    with closing(Pool(1)) as own:
        assert await own.run(os.getppid) == os.getpid()


def forked():
    with calculators.forking():
        asyncio.run(a_pools_life())
        asyncio.run(with_its_template_killed())


@pytest.mark.anyio
@pytest.mark.slow
async def test_a_spawned_process_that_died_is_replaced():
    with closing(Pool(1)) as own:
        with pytest.raises(BrokenProcessPool):
            await own.run(os._exit, 1)
        assert await own.run(pow, 2, 5) == 32


@pytest.mark.skipif(not CAN_FORK, reason="only on Linux are they forked")
@pytest.mark.slow
def test_forked_ones_are_replaced_and_end_when_cancelled_or_idle():
    """In a process of its own, since this one has threads."""
    program = "from tests.service.test_pool import forked; forked()"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
