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
from multiprocessing.connection import Connection, wait
from typing import Any

from service import memory
from service.processes import CAN_FORK, STOP_SIGNALS, exit_with_parent, preload

LIBRARY = ("towerwatch.verdict.analysis", "towerwatch.trends.ambient", "towerwatch.formats")
NICENESS_ASIDE = 19
REAP_S = 5.0

_template: socket.socket | None = None


@contextmanager
def forking() -> Iterator[None]:
    """Inside this, a calculator starts in milliseconds, and shares the memory of the library.

    It is forked from a template, a copy of this process as it is now. So enter this before any
    thread, loop or connection is at work.
    """
    if _template or not CAN_FORK:
        yield
        return
    with as_template() as template:
        if (pid := os.fork()) == 0:
            try:
                template.serve_alone()
            finally:
                os._exit(0)
        template.close()
        try:
            yield
        finally:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)


@contextmanager
def as_template() -> Iterator["Template"]:
    """This process forks calculators for those that it starts. It must never have a thread."""
    global _template
    preload(LIBRARY)
    asking, requests = socket.socketpair()
    with asking, requests:
        _template = asking
        try:
            yield Template(requests)
        finally:
            _template = None


class Template:
    def __init__(self, requests: socket.socket) -> None:
        self._requests, self._forked = requests, list[int]()

    def serve(self, wait_s: float | None) -> bool:
        """One request, if it comes in that time. False when nobody is left who could ask."""
        self._forked = [pid for pid in self._forked if not os.waitpid(pid, os.WNOHANG)[0]]
        if not wait([self._requests], wait_s):
            return True
        if not (descriptors := socket.recv_fds(self._requests, 1, 1)[1]):
            return False
        with Connection(descriptors[0]) as line, suppress(OSError):  # the asker sees it fail
            self._forked.append(_fork(line))
        return True

    def serve_alone(self) -> None:
        """Until the process that made this one has gone. That decides when work stops."""
        _ignore_stop_signals()
        if _template:
            _template.close()
        while self.serve(REAP_S if self._forked else None):
            pass

    def close(self) -> None:
        self._requests.close()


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


def _fork(line: Connection) -> int:
    if pid := os.fork():
        return pid
    try:
        # Others wait for the template's pipes, sockets and locks to close.
        os.closerange(3, line.fileno())
        os.closerange(line.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
        _ignore_stop_signals()
        threading.Thread(target=_exit_on_hangup, args=(line,), daemon=True).start()
        memory.keep_at_hand()
        _serve(line)
    finally:
        os._exit(0)


def _ignore_stop_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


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
