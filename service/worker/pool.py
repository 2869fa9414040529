"""Numerical work runs in other processes: here it would starve the worker's heartbeat."""

import asyncio
import multiprocessing
import signal
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar, TypeVarTuple

from service.processes import exit_with_parent

Outcome = TypeVar("Outcome")
Arguments = TypeVarTuple("Arguments")


class Pool:
    """Replaces its processes when one of them dies."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._executor = self._start()

    async def run(
        self, function: Callable[[*Arguments], Outcome], *arguments: *Arguments
    ) -> Outcome:
        executor = self._executor
        try:
            return await asyncio.get_running_loop().run_in_executor(executor, function, *arguments)
        except BrokenProcessPool:
            if executor is self._executor:
                self._executor = self._start()
            raise

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)

    def _start(self) -> ProcessPoolExecutor:
        executor = ProcessPoolExecutor(self._size, multiprocessing.get_context("spawn"), _prepare)
        # Processes start on demand, and an earthquake should not wait for their imports.
        for _ in range(self._size):
            executor.submit(int)
        return executor


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    exit_with_parent()
    import towerwatch  # noqa: F401
