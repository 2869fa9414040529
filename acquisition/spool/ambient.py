"""Puts ambient records on disk. Unlike events, they give way when disk or memory runs short."""

import logging
import os
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from acquisition.event import Flaw, Opening
from acquisition.spool import frames
from acquisition.spool.folder import ENDED, RUNNING, Folder, explain
from towerwatch.core.arrays import Floats

log = logging.getLogger(__name__)

MAX_SPOOL_BYTES = 1_000_000_000
LEFT_FOR_EVENTS_BYTES = 500_000_000
MAX_WAITING_FRAMES = 20_000


def ambient_folder(events: Folder) -> Folder:
    return Folder(events.path / "ambient")


@contextmanager
def spooling_ambient(folder: Folder) -> Iterator["AmbientWriter"]:
    with folder.claimed():
        writer = AmbientWriter(folder)
        try:
            yield writer
        finally:
            writer.close()


class AmbientWriter:
    """The files are those of events. One that cannot be written is given up."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._number, self._samples = folder, folder.next_number(), 0
        self._path: Path | None = None
        self._steps: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._keep_writing, daemon=True)
        self._thread.start()

    def begin(self, opening: Opening) -> None:
        self._samples = 0
        self._steps.put(partial(self._create, opening))

    def extend(self, data: Floats) -> None:
        if self._steps.qsize() < MAX_WAITING_FRAMES:  # what a hung disk misses is read as a gap
            self._steps.put(partial(self._append, frames.samples_frame(self._samples, data)))
        self._samples += data.shape[1]

    def mark(self, flaw: Flaw) -> None:
        self._steps.put(partial(self._append, frames.flaw_frame(flaw)))

    def end(self) -> None:
        self._steps.put(partial(self._append, frames.end_frame(self._samples), is_last=True))

    def close(self) -> None:
        self._steps.put(None)
        self._thread.join()

    def _keep_writing(self) -> None:
        while step := self._steps.get():
            try:
                step()
            except OSError as error:
                log.warning("%s; an ambient record is lost", explain(error, self._folder.path))
                path, self._path = self._path, None
                with suppress(OSError):
                    if path:
                        path.unlink()

    def _create(self, opening: Opening) -> None:
        self._path, place = None, self._folder.path
        waiting = sorted(place.glob(f"*{ENDED}"))
        while sum(path.stat().st_size for path in waiting) > MAX_SPOOL_BYTES:
            log.warning("%s: the spool is full; its oldest ambient record goes", opening.tower.id)
            waiting.pop(0).unlink(missing_ok=True)
        if shutil.disk_usage(place).free < LEFT_FOR_EVENTS_BYTES:
            log.warning("%s: no ambient record; the disk is kept for events", opening.tower.id)
            return
        self._path = place / f"{self._number:010}-{opening.id}{RUNNING}"
        self._number += 1
        self._append(frames.opening_frames(opening))

    def _append(self, content: bytes, *, is_last: bool = False) -> None:
        if self._path is None:
            return
        with self._path.open("ab") as file:
            file.write(content)
            if is_last:
                file.flush()
                os.fsync(file.fileno())
        if is_last:
            self._path.replace(self._path.with_suffix(ENDED))
            self._path = None
