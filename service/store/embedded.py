"""A private PostgreSQL server in the data folder, shared by all processes that use the folder.

The first process to arrive starts it and the last to leave stops it. Each holds a lock while it
stays, so one that was killed is not waited for.
"""

import logging
import os
import secrets
import shutil
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from service.errors import ServiceError
from service.store.binaries import Postgres

log = logging.getLogger(__name__)

USER = "towerwatch"
LOOPBACK = "127.0.0.1"
START_ATTEMPTS = 3
WATCH_S = 2.0
# The system's own cache serves as well as large buffers, and gives its memory back.
SMALL_SERVER = ("shared_buffers=16MB", "io_method=sync", "max_logical_replication_workers=0")


@contextmanager
def embedded_server(data_dir: Path) -> Iterator[str]:
    """The URL of the folder's server, which is created and started as needed."""
    try:
        server = _Server(data_dir.resolve())
        with server.start_lock:
            url = server.ensure_running()
            presence = server.join()
    except OSError as error:
        raise ServiceError(f"cannot use the data folder {data_dir}: {error.strerror}") from None
    leaving = threading.Event()
    watchdog = threading.Thread(target=server.keep_running, args=(leaving,), daemon=True)
    watchdog.start()
    try:
        yield url
    finally:
        leaving.set()
        watchdog.join()
        server.leave(presence)


@contextmanager
def kept_running(data_dir: Path) -> Iterator[None]:
    """A server that others start meanwhile outlasts them. If it cannot start, they will say why."""
    with ExitStack() as stack:
        with suppress(OSError, ServiceError):
            server = _Server(data_dir.resolve())
            stack.callback(server.leave, server.join())
        yield


class _Server:
    def __init__(self, data_dir: Path) -> None:
        self._home = data_dir / "postgres"
        self._cluster = self._home / "cluster"
        self._password = self._home / "password"
        self._port = 0
        self.users = data_dir / "locks"
        self.users.mkdir(parents=True, exist_ok=True)
        self.start_lock = FileLock(data_dir / "start.lock")
        self._postgres = Postgres(self._home, log=data_dir / "postgres.log")

    def ensure_running(self) -> str:
        if not (self._cluster / "PG_VERSION").exists():
            self._create()
        self._port = self._running_port() or self._start()
        return f"postgresql://{USER}:{self._password.read_text()}@{LOOPBACK}:{self._port}/postgres"

    def keep_running(self, leaving: threading.Event) -> None:
        """Start a server that has died again, on the port that its clients know."""
        while not leaving.wait(WATCH_S):
            if _bind(self._port):
                log.warning("the embedded PostgreSQL has stopped; starting it again")
                with suppress(OSError), self.start_lock:
                    if _bind(self._port):
                        self._start_on(self._port)

    def join(self) -> BaseFileLock:
        presence = FileLock(self.users / f"{os.getpid()}-{secrets.token_hex(4)}.lock")
        presence.acquire()
        return presence

    def leave(self, presence: BaseFileLock) -> None:
        with self.start_lock:
            presence.release()
            still_here = [path for path in self.users.glob("*.lock") if _is_held(path)]
            if not still_here and self._cluster.exists():
                options = "stop", "--mode=fast", "--wait", "--timeout=20"
                self._postgres.succeeds("pg_ctl", self._cluster, *options)

    def _create(self) -> None:
        """Under another name first, so that an interrupted attempt leaves no half-made cluster."""
        draft = self._home / "draft"
        _make_private(self._home)
        shutil.rmtree(draft, ignore_errors=True)
        _make_private(draft)
        self._password.unlink(missing_ok=True)
        self._password.touch(mode=0o600, exist_ok=False)
        self._password.write_text(secrets.token_hex(24))
        self._postgres.hand_over(self._home, draft, self._password)
        self._postgres.run(
            "initdb",
            draft,
            f"--username={USER}",
            "--pwfile=../password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            f"--set=listen_addresses={LOOPBACK}",
            "--set=unix_socket_directories=",
            *(f"--set={setting}" for setting in SMALL_SERVER),
        )
        draft.rename(self._cluster)

    def _last_port(self) -> int | None:
        with suppress(OSError, IndexError, ValueError):
            return int((self._cluster / "postmaster.pid").read_text().splitlines()[3])
        return None

    def _running_port(self) -> int | None:
        """After a power cut another process may have the old id, so the port is checked too."""
        port = self._last_port()
        if port and not _bind(port) and self._postgres.succeeds("pg_ctl", self._cluster, "status"):
            return port
        return None

    def _start(self) -> int:
        for _ in range(START_ATTEMPTS):
            port = _bind(self._last_port() or 0) or _bind(0) or 0
            if self._start_on(port):
                return port
        raise self._postgres.failure("did not start")

    def _start_on(self, port: int) -> bool:
        options = ("start", "--wait", "--timeout=600", f"--options=-p {port}")
        return self._postgres.succeeds("pg_ctl", self._cluster, *options)


def _make_private(folder: Path) -> None:
    """On Windows it inherits its rights: mode 0o700 would shut out the service's account."""
    folder.mkdir(mode=0o777 if sys.platform == "win32" else 0o700, exist_ok=True)


def _bind(port: int) -> int | None:
    """The port that a server could listen on, or None if it is taken. Zero picks a free one."""
    with suppress(OSError), closing(socket.create_server((LOOPBACK, port))) as probe:
        return int(probe.getsockname()[1])
    return None


def _is_held(path: Path) -> bool:
    try:
        with FileLock(path, timeout=0):
            pass
    except Timeout:
        return True
    path.unlink(missing_ok=True)
    return False
