"""The sink that puts events on disk while they run. The read loop only ever appends to memory."""

import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from acquisition.event import Flaw, Opening
from acquisition.spool import frames
from acquisition.spool.folder import ENDED, RUNNING, Entry, Folder, explain, sync_folder
from towerwatch.core.arrays import Floats

log = logging.getLogger(__name__)

SYNC_S = 0.5
MAX_HELD_BYTES = 200_000_000


@dataclass(eq=False)
class _Draft:
    """An event that is not yet wholly on disk."""

    path: Path
    frames: list[bytes] = field(default_factory=list)
    samples: int = 0
    has_ended: bool = False
    is_unwanted: bool = False
    frames_written: int = 0
    bytes_written: int = 0
    synced_s: float | None = None

    def content(self) -> bytes:
        return b"".join(self.frames)


@contextmanager
def spooling(folder: Folder, stirred: threading.Event | None = None) -> Iterator["SpoolWriter"]:
    with folder.claimed():
        writer = SpoolWriter(folder, stirred)
        try:
            yield writer
        finally:
            writer.close()


class SpoolWriter:
    """While the disk will not take them, events are held in memory, and `entries` offers those.

    It sets `stirred` as an event begins, and as one is complete on disk.
    """

    def __init__(self, folder: Folder, stirred: threading.Event | None = None) -> None:
        self.stirred = stirred or threading.Event()
        self._folder, self._number = folder, folder.next_number()
        self._drafts: list[_Draft] = []
        self._running = _Draft(folder.path)
        self._work, self._is_closing = threading.Event(), False
        self.error: str | None = None
        self._thread = threading.Thread(target=self._keep_writing, daemon=True)
        self._thread.start()

    def begin(self, opening: Opening) -> None:
        self._running = _Draft(self._folder.path / f"{self._number:010}-{opening.id}{RUNNING}")
        self._number += 1
        self._running.frames.append(frames.opening_frames(opening))
        self._drafts.append(self._running)
        self.stirred.set()

    def extend(self, data: Floats) -> None:
        self._running.frames.append(frames.samples_frame(self._running.samples, data))
        self._running.samples += data.shape[1]
        self._work.set()

    def mark(self, flaw: Flaw) -> None:
        self._running.frames.append(frames.flaw_frame(flaw))

    def end(self) -> None:
        self._running.frames.append(frames.end_frame(self._running.samples))
        self._running.has_ended = True
        self._work.set()

    def entries(self) -> list[Entry]:
        """Those of the folder, with the fuller copy from memory where there is one."""
        drafts = list(self._drafts)  # first: one that leaves this list is in the folder by then
        found = {entry.name: entry for entry in self._folder.entries()}
        for draft in drafts:
            name = draft.path.stem
            if draft.is_unwanted:
                found.pop(name, None)
            elif name not in found or found[name].is_running:
                is_running = not (draft.has_ended and self.error)
                found[name] = Entry(name, is_running, draft.content, partial(self._drop, draft))
        return [found[name] for name in sorted(found)]

    def close(self) -> None:
        self._is_closing = True
        self._work.set()
        self._thread.join()
        if lost := sum(not draft.is_unwanted for draft in self._drafts) if self.error else 0:
            log.error("%s, so %d events are lost in whole or part", self.error, lost)

    def _drop(self, draft: _Draft) -> None:
        draft.is_unwanted = True
        self._work.set()

    def _keep_writing(self) -> None:
        is_last_round = False
        while not is_last_round:
            self._work.wait(SYNC_S if self._drafts else None)
            self._work.clear()
            is_last_round = self._is_closing
            errors = [error for draft in list(self._drafts) if (error := self._attend(draft))]
            self._report(errors[0] if errors else None)
            if errors and not is_last_round:
                self._shed()
                time.sleep(SYNC_S)

    def _attend(self, draft: _Draft) -> str | None:
        try:
            if draft.is_unwanted:
                draft.path.unlink(missing_ok=True)
            elif not _write(draft):
                return None
        except OSError as error:
            # After a failed sync the kernel may have dropped any page, so all is written again.
            draft.frames_written = draft.bytes_written = 0
            return explain(error, self._folder.path)
        self._drafts.remove(draft)
        self.stirred.set()
        return None

    def _report(self, error: str | None) -> None:
        if error and error != self.error:
            log.error("%s; events are held in memory until they can be written or stored", error)
        elif self.error and not error:
            log.info("no event is held in memory any more")
        self.error = error

    def _shed(self) -> None:
        """Running out of memory would lose them all. What reached the disk of this one stays."""
        held = sum(len(frame) for draft in self._drafts for frame in draft.frames)
        if held > MAX_HELD_BYTES and len(self._drafts) > 2:
            path = self._drafts.pop(-2).path
            log.error("memory is full too: giving up the rest of %s", path.name)
            with suppress(OSError):
                path.replace(path.with_suffix(ENDED))


def _write(draft: _Draft) -> bool:
    """Returns whether the event is now complete and safe."""
    has_ended, is_new = draft.has_ended, draft.synced_s is None
    pending = draft.frames[draft.frames_written :]
    is_due = has_ended or draft.synced_s is None or time.monotonic() - draft.synced_s >= SYNC_S
    draft.path.touch()
    with draft.path.open("r+b") as file:
        file.seek(draft.bytes_written)
        file.writelines(pending)
        file.flush()
        if is_due:
            os.fsync(file.fileno())
            draft.synced_s = time.monotonic()
        draft.frames_written += len(pending)
        draft.bytes_written = file.tell()
    if has_ended:
        draft.path.replace(draft.path.with_suffix(ENDED))
    if has_ended or is_new:
        sync_folder(draft.path.parent)
    return has_ended
