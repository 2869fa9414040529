"""Starts the command as a real process, without the seconds that its imports take.

Each is forked from a server that has loaded the modules, and run no command. The manual's tests
and `test_start_up` start it afresh.
"""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
from functools import cache
from multiprocessing import forkserver
from pathlib import Path

LOADED = [
    __name__,
    "service",
    "service.cli.main",
    "service.cli.tables",
    "service.parts",
    "service.supervisor",
    "service.api.server",
    "service.worker.queue",
    "service.daemon.courier",
    "service.station.running",
    "service.health.schedule",
    "service.report.page",
    "acquisition.devices.simulated",
    "towerwatch.verdict.analysis",
    "towerwatch.collapse.assessment",
    "towerwatch.solid.model",
    "alembic.command",
    "tests.support.warming",
    "scipy.signal",
    "sqlalchemy.dialects.postgresql.asyncpg",
]


@cache
def _context():
    """The server finds these modules by its working folder, which a test may have changed."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(LOADED)
    with contextlib.chdir(Path(__file__).parents[2]):
        forkserver.ensure_running()
    return context


class Launched:
    """As much of `subprocess.Popen` as the tests use. Its streams are files, given by path."""

    def __init__(self, arguments, stdout, stderr=None, *, stdin=os.devnull, cwd=None, env=None):
        self.args = list(map(str, arguments))
        streams = [Path(path).absolute() for path in (stdin, stdout, stderr or stdout)]
        for path in streams[1:]:
            path.touch()
        how = self.args, streams, cwd or os.curdir, dict(os.environ if env is None else env)
        self._process = _context().Process(target=_become_the_command, args=how)
        self._process.start()
        self.pid = self._process.pid

    @property
    def returncode(self):
        return self._process.exitcode

    def poll(self):
        return self.returncode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.returncode is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.returncode

    def send_signal(self, number):
        if self.returncode is None:
            os.kill(self.pid, number)

    def terminate(self):
        self._process.terminate()

    def kill(self):
        self._process.kill()


def _become_the_command(arguments, streams, cwd, environment):
    from service.cli.main import main

    for number, path in enumerate(streams):
        os.dup2(os.open(path, os.O_WRONLY | os.O_APPEND if number else os.O_RDONLY), number)
    sys.stdin = open(0, encoding="utf-8", closefd=False)  # noqa: SIM115
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.argv = ["towerwatch", *arguments]
    main()
