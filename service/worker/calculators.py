"""Processes that call one function after another, and the cheapest way to start one."""

import multiprocessing
import os
import select
import signal
import socket
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any

from service import memory
from service.processes import CAN_FORK, exit_with_parent, preload

LIBRARY = ("towerwatch.verdict.analysis", "towerwatch.trends.ambient", "towerwatch.formats")
NICENESS_ASIDE = 19

_template: socket.socket | None = None


@contextmanager
def forking() -> Iterator[None]:
    """Inside this, a calculator starts in milliseconds, and shares the memory of the library.

    It is forked from a template, a copy of this process as it is now. So enter this before any
    thread, loop or connection is at work. A process that is forked inside it may use the template.
    """
    global _template
    if _template or not CAN_FORK:
        yield
        return
    preload(LIBRARY)
    ours, theirs = socket.socketpair()
    if (pid := os.fork()) == 0:
        try:
            ours.close()
            _fork_on_request(theirs)
        finally:
            os._exit(0)
    theirs.close()
    _template = ours
    try:
        yield
    finally:
        _template = None
        ours.close()
        os.kill(pid, signal.SIGKILL)  # a part that would not stop may still hold its socket
        os.waitpid(pid, 0)


def starts_at_once() -> bool:
    return _template is not None


class Calculator:
    """One that is `aside` yields the processor to all others."""

    def __init__(self, *, is_aside: bool) -> None:
        self._line, theirs = multiprocessing.Pipe()
        self._pid: int | None = None
        self._is_killed = False
        self._spawned: multiprocessing.process.BaseProcess | None = None
        with theirs:
            if not _ask_template(theirs):
                context = multiprocessing.get_context("spawn")
                self._spawned = context.Process(target=_serve_spawned, args=(theirs,))
                self._spawned.start()
        self._line.send(is_aside)

    @property
    def has_died(self) -> bool:
        """Between calls it says nothing, so what can be read is the end of the line."""
        try:
            return self._pid is not None and self._line.poll()
        except OSError:
            return True

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """It blocks."""
        try:
            self._pid = self._pid or self._line.recv()
            if self._is_killed:  # before its id was known
                raise EOFError
            self._line.send((function, arguments))
            outcome, error, trace = self._line.recv()
        except (EOFError, OSError):
            raise BrokenProcessPool("the process that was calculating has died") from None
        if error is not None:
            raise error from RuntimeError(trace)
        return outcome

    def kill(self) -> None:
        """From any thread. A call that is under way then fails."""
        self._is_killed = True
        if self._spawned:
            self._spawned.kill()
        elif self._pid and not self.has_died:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._line.close()
        if self._spawned:
            self._spawned.join()


def _ask_template(line: Connection) -> bool:
    global _template
    try:
        return bool(_template and socket.send_fds(_template, [b"."], [line.fileno()]))
    except OSError:  # it was killed
        _template = None
        return False


def _fork_on_request(requests: socket.socket) -> None:
    """Until the process that made it has gone. That one decides when work stops, not a signal."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD):
        signal.signal(number, signal.SIG_IGN)
    while descriptors := socket.recv_fds(requests, 1, 1)[1]:
        with Connection(descriptors[0]) as line:
            if os.fork() == 0:
                requests.close()
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                threading.Thread(target=_exit_on_hangup, args=(line,), daemon=True).start()
                memory.keep_at_hand()
                _serve(line)
                return


def _exit_on_hangup(line: Connection) -> None:
    watch = select.poll()
    watch.register(line, select.POLLHUP)
    watch.poll()
    os._exit(1)


def _serve_spawned(line: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    exit_with_parent()
    preload(LIBRARY)
    _serve(line)


def _serve(line: Connection) -> None:
    with suppress(EOFError, OSError):
        if line.recv() and hasattr(os, "nice"):
            os.nice(NICENESS_ASIDE)
        line.send(os.getpid())
        while True:
            function, arguments = line.recv()
            try:
                line.send((function(*arguments), None, None))
            except Exception as error:
                line.send((None, error, traceback.format_exc()))
            del function, arguments
