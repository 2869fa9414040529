"""Numerical work runs in other processes: here it would starve the worker's heartbeat."""

import asyncio
import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar, TypeVarTuple

from service.processes import exit_with_parent

Outcome = TypeVar("Outcome")
Arguments = TypeVarTuple("Arguments")


class Pool:
    """Replaces its processes when one of them dies. Those of a side pool yield to all others."""

    def __init__(self, size: int, *, is_aside: bool = False) -> None:
        self._size, self._is_aside = size, is_aside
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

    def abandon(self) -> None:
        """Without waiting for work that may take minutes."""
        for process in list(vars(self._executor)["_processes"].values()):
            process.kill()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def _start(self) -> ProcessPoolExecutor:
        executor = ProcessPoolExecutor(
            self._size, multiprocessing.get_context("spawn"), _prepare, (self._is_aside,)
        )
        # Processes start on demand, and an earthquake should not wait for their imports.
        for _ in range(0 if self._is_aside else self._size):
            executor.submit(int)
        return executor


def _prepare(is_aside: bool) -> None:
    if is_aside and hasattr(os, "nice"):
        os.nice(10)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    exit_with_parent()
    import towerwatch.verdict.analysis  # noqa: F401
