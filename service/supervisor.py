"""Runs each part in a process of its own, restarts one that dies, and stops them on a signal."""

import logging
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from service import memory
from service.errors import one_line_errors
from service.processes import CAN_FORK, STOP_SIGNALS, exit_with_parent, preload, start_logging
from service.settings import data_folder, database_url
from service.store.embedded import kept_running
from service.worker.calculators import as_template

log = logging.getLogger(__name__)

POLL_S = 0.5
MAX_WAIT_S = 30.0
SOUND_AFTER_S = 30.0
STOP_S = 30.0

SHARED = (
    "service.daemon.courier",
    "service.health.schedule",
    "service.notify.sender",
    "service.worker.ambient",
    "sqlalchemy.dialects.postgresql.asyncpg",
)

# The parts are copies of this process, and so share its memory. So it must never have a thread.
_CONTEXT: Any = multiprocessing.get_context("fork" if CAN_FORK else "spawn")


def try_apart(check: Callable[[], None]) -> None:
    """In a process of its own, so that no driver's threads are left in this one."""
    with ProcessPoolExecutor(1, _CONTEXT) as executor:
        executor.submit(check).result()


def supervise(data_dir: Path | None, parts: Mapping[str, Callable[[], None]]) -> None:
    memory.share_one_heap()
    with ExitStack() as stack:
        pass_time: Callable[[float], object] = time.sleep
        if CAN_FORK:
            preload(SHARED)
            pass_time = stack.enter_context(as_template()).serve
        if not database_url():
            stack.enter_context(kept_running(data_folder(data_dir)))
        _keep_alive(parts, pass_time)


def _keep_alive(
    parts: Mapping[str, Callable[[], None]], pass_time: Callable[[float], object]
) -> None:
    signals: list[int] = []
    for number in STOP_SIGNALS:
        signal.signal(number, lambda received, _: signals.append(received))
    children = [_Child(name, work) for name, work in parts.items()]
    try:
        while not signals:
            for child in children:
                child.keep_alive()
            pass_time(POLL_S)
    finally:
        for child in children:
            child.ask_to_stop()
        deadline = time.monotonic() + STOP_S
        while time.monotonic() < deadline and any(child.is_alive for child in children):
            pass_time(POLL_S / 10)
        for child in children:
            child.end()


class _Child:
    def __init__(self, name: str, work: Callable[[], None]) -> None:
        self._name, self._work = name, work
        self._wait_s = 0.0
        self._due_s: float | None = None
        self._start()

    @property
    def is_alive(self) -> bool:
        return bool(self._process.is_alive())

    def keep_alive(self) -> None:
        """At once the first time, then ever more slowly while it keeps dying young."""
        if self.is_alive:
            return
        now_s = time.monotonic()
        if self._due_s is None:
            wait_s = self._wait_s if now_s - self._started_s < SOUND_AFTER_S else 0.0
            self._due_s, self._wait_s = now_s + wait_s, min(max(2 * wait_s, 1), MAX_WAIT_S)
            status = self._process.exitcode
            log.error("the %s ended with status %s; restarting it", self._name, status)
        if now_s >= self._due_s:
            self.ask_to_stop()
            self._start()

    def ask_to_stop(self) -> None:
        """By a pipe, since Windows has no signal that a process could answer."""
        with suppress(OSError), self._leash:
            self._leash.send_bytes(b"stop")

    def end(self) -> None:
        if self.is_alive:
            log.error("the %s did not stop, and is killed", self._name)
            self._process.kill()
            self._process.join()

    def _start(self) -> None:
        theirs, self._leash = _CONTEXT.Pipe(duplex=False)
        self._process = _CONTEXT.Process(target=_live, args=(self._work, theirs), name=self._name)
        with theirs:
            self._process.start()
        self._started_s, self._due_s = time.monotonic(), None
        log.info("the %s is process %d", self._name, self._process.pid)


def _live(work: Callable[[], None], leash: Connection) -> None:
    def stop_when_told() -> None:
        with suppress(EOFError):
            leash.recv_bytes()
            signal.raise_signal(signal.SIGTERM)

    for number in STOP_SIGNALS:  # a copy has the supervisor's handlers
        signal.signal(number, signal.default_int_handler)
    exit_with_parent()
    start_logging()
    with suppress(KeyboardInterrupt), one_line_errors():
        threading.Thread(target=stop_when_told, daemon=True).start()
        work()
