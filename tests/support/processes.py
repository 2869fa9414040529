"""The real command, in real processes."""

import re
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import psycopg

from benchmarks.commands import COMMAND
from tests.support.launcher import Launched

HANG_S = 400


def towerwatch(*arguments, input="", timeout=None, **options):  # noqa: A002
    with tempfile.TemporaryDirectory() as folder:
        given, printed, logged = (Path(folder, name) for name in ("in", "out", "err"))
        given.write_text(input, "utf-8")
        process = Launched(arguments, printed, logged, stdin=given, **options)
        try:
            process.wait(timeout)
        finally:
            process.kill()
        said = printed.read_text("utf-8"), logged.read_text("utf-8")
    return subprocess.CompletedProcess(process.args, process.returncode, *said)


def afresh(*arguments, **options):
    """In a new interpreter, for what is settled as one starts."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def eventually(probe):
    """The first true value of `probe`. The limit only ends a hang; it is not a speed target."""
    started = time.monotonic()
    while not (value := probe()):
        waited_s = time.monotonic() - started
        assert waited_s < HANG_S, "gave up waiting"
        time.sleep(min(0.05 + waited_s / 10, 0.5))  # asking takes time from what is awaited
    return value


@contextmanager
def running(log, *arguments):
    """A command in the background, with its output in the file `log`."""
    log.write_text("")
    process = Launched(arguments, log)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(40)
        finally:
            process.kill()


def everything_in(url):
    """Every row of every table, as text."""
    with psycopg.connect(url, options="-c timezone=UTC") as connection:
        tables = connection.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        return {
            name: sorted(connection.execute(f"SELECT row::text FROM {name} AS row"))
            for (name,) in tables.fetchall()
        }


def api_client(log, data_dir, role="operator"):
    """A client for the service that writes to `log`, once it answers."""
    address = eventually(lambda: re.search(r"http://127\.0\.0\.1:\d+", log.read_text()))[0]
    token = towerwatch("token", "create", "--role", role, "--data-dir", data_dir).stdout.strip()
    headers = {"Authorization": f"Bearer {token}"}
    return httpx.Client(base_url=f"{address}/api/v1", headers=headers, timeout=30, trust_env=False)
