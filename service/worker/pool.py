"""Numerical work runs in other processes: here it would starve the worker's heartbeat."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar, TypeVarTuple, cast

from service.worker.calculators import Calculator, starts_at_once

Outcome = TypeVar("Outcome")
Arguments = TypeVarTuple("Arguments")

IDLE_S = 20.0


class Pool:
    """Its processes start on demand, and give their memory back when they have been idle.

    Where a start is slow, those that are not `aside` stay ready for an earthquake instead.
    """

    def __init__(self, size: int, *, is_aside: bool = False) -> None:
        self._is_aside, self._stays_ready = is_aside, not (is_aside or starts_at_once())
        self._places, self._threads = asyncio.Semaphore(size), ThreadPoolExecutor(size, "pool")
        self._idle: dict[Calculator, asyncio.TimerHandle | None] = {
            Calculator(is_aside=False): None for _ in range(size * self._stays_ready)
        }

    async def run(
        self, function: Callable[[*Arguments], Outcome], *arguments: *Arguments
    ) -> Outcome:
        """If this is cancelled, the calculation is too."""
        async with self._places:
            calculator = self._take()
            call = self._threads.submit(calculator.call, function, arguments)
            try:
                return cast(Outcome, await asyncio.wrap_future(call))
            finally:
                if call.done():
                    self._put_back(calculator)
                else:
                    calculator.kill()
                    call.add_done_callback(lambda _: calculator.close())

    def close(self) -> None:
        for calculator in list(self._idle):
            self._dismiss(calculator)
        self._threads.shutdown(wait=False)

    def _take(self) -> Calculator:
        for dead in [calculator for calculator in self._idle if calculator.has_died]:
            self._dismiss(dead)
        if not self._idle:
            return Calculator(is_aside=self._is_aside)
        calculator, timer = self._idle.popitem()
        if timer:
            timer.cancel()
        return calculator

    def _put_back(self, calculator: Calculator) -> None:
        later = asyncio.get_running_loop().call_later
        self._idle[calculator] = (
            None if self._stays_ready else later(IDLE_S, self._dismiss, calculator)
        )

    def _dismiss(self, calculator: Calculator) -> None:
        if timer := self._idle.pop(calculator):
            timer.cancel()
        calculator.close()
