"""One tower's folder in the spool: its events in order, its lock, and its last status."""

import errno
import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import ValidationError

from acquisition.status import Status

log = logging.getLogger(__name__)

RUNNING, ENDED, UNREADABLE = ".running", ".event", ".unreadable"
HANDOVER_S = 5.0  # a daemon that is just dying, or a reader's probe, may still hold the lock


class SpoolError(RuntimeError):
    """The message is one line that names the cause."""


@dataclass(frozen=True)
class Entry:
    """An event in the spool. Names sort in the order of recording."""

    name: str
    is_running: bool
    read: Callable[[], bytes]
    remove: Callable[[], None]


def explain(error: OSError, folder: Path) -> str:
    if error.errno == errno.ENOSPC:
        return f"the disk that holds {folder} is full"
    return f"cannot write to {folder}: {(error.strerror or str(error)).lower()}"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """For the one writer. What an earlier one left running was cut off."""
        lock = self._lock(HANDOVER_S)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            for parent in self.path.parents[:2]:
                sync_folder(parent)
            lock.acquire()
            self._seal()
        except Timeout:
            raise SpoolError(f"another daemon is already recording into {self.path}") from None
        except OSError as error:
            raise SpoolError(explain(error, self.path)) from None
        try:
            yield
        finally:
            lock.release()

    def has_writer(self) -> bool:
        """If it has none, what the last one left running is closed."""
        if not self.path.exists():
            return False
        try:
            with self._lock(0):
                self._seal()
        except Timeout:
            return True
        return False

    def entries(self) -> list[Entry]:
        paths = self._events()
        if any(path.suffix == RUNNING for path in paths) and not self.has_writer():
            paths = self._events()
        return [
            Entry(p.stem, p.suffix == RUNNING, p.read_bytes, partial(p.unlink, missing_ok=True))
            for p in paths
        ]

    def next_number(self) -> int:
        numbers = [path.name.partition("-")[0] for path in self._events()]
        return 1 + max((int(number) for number in numbers if number.isdecimal()), default=0)

    def set_aside(self, entry: Entry, reason: str) -> None:
        """Out of the way of later events, but kept, unless there is nothing in it."""
        path = self.path / f"{entry.name}{ENDED}"
        if path.stat().st_size:
            log.error("%s is set aside: %s", path.replace(path.with_suffix(UNREADABLE)), reason)
        else:
            path.unlink()

    def unreadable(self) -> list[Path]:
        return sorted(self.path.glob(f"*{UNREADABLE}"))

    def saved_status(self) -> Status | None:
        with suppress(OSError, ValidationError):
            return Status.model_validate_json((self.path / "status.json").read_bytes())
        return None

    def status_age_s(self) -> float:
        return abs(time.time() - (self.path / "status.json").stat().st_mtime)

    def save_status(self, status: Status) -> None:
        draft = self.path / "status.draft"
        with suppress(OSError), draft.open("w", encoding="utf-8") as file:
            file.write(status.model_dump_json())
            file.flush()
            os.fsync(file.fileno())
            file.close()
            draft.replace(self.path / "status.json")

    def _events(self) -> list[Path]:
        return sorted(path for path in self.path.glob("*") if path.suffix in (RUNNING, ENDED))

    def _lock(self, timeout_s: float) -> FileLock:
        return FileLock(self.path / "writer.lock", timeout=timeout_s, thread_local=False)

    def _seal(self) -> None:
        for path in self.path.glob(f"*{RUNNING}"):
            path.replace(path.with_suffix(ENDED))


def sync_folder(path: Path) -> None:
    """Make a new name survive a power cut. Windows has no such call, and needs none."""
    if sys.platform != "win32":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
