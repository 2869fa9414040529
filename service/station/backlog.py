"""What waits in a station's spool, in the order in which to send it: earthquakes first."""

import logging
import time
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from acquisition.event import Event
from acquisition.shaking import Shaking
from acquisition.spool import frames
from acquisition.spool.ambient import ambient_folder
from acquisition.spool.folder import Entry, Folder
from service.station.parcel import Kind
from towerwatch import InputError

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Waiting:
    """An ended record. `shaking` is None for an ambient one."""

    tower_id: str
    entry: Entry
    shaking: Shaking | None = None
    is_announced: bool = False
    received: int = 0
    refusal: str | None = None
    due_s: float = field(default_factory=time.monotonic)

    @property
    def kind(self) -> Kind:
        return "event" if self.shaking else "ambient"

    @property
    def is_earthquake(self) -> bool:
        return self.shaking is not None and self.shaking.cause == "earthquake"

    @property
    def peak_m_s2(self) -> float:
        return (self.shaking and (self.shaking.ground_m_s2 or self.shaking.upper_m_s2)) or 0.0

    def read(self) -> Event:
        return frames.decode(self.entry.read())


class Backlog:
    def __init__(self, folders: Mapping[str, Folder]) -> None:
        self._folders = folders
        self.waiting: list[Waiting] = []
        self.stuck: set[tuple[str, str]] = set()

    def update(self, entries: Mapping[str, Sequence[Entry]]) -> None:
        """`entries` are those of the events, by tower. Each is looked into only once."""
        known = {(own.tower_id, own.entry.name): own for own in self.waiting}
        found = [own for pair in entries.items() for own in self._events(*pair, known)]
        found.sort(key=lambda own: not own.is_earthquake)
        for tower_id, folder in self._folders.items():
            ended = (entry for entry in ambient_folder(folder).entries() if not entry.is_running)
            found += [known.get((tower_id, own.name)) or Waiting(tower_id, own) for own in ended]
        self.waiting = [own for own in found if (own.tower_id, own.entry.name) not in self.stuck]

    def _events(
        self, tower_id: str, entries: Sequence[Entry], known: Mapping[tuple[str, str], Waiting]
    ) -> Iterator[Waiting]:
        for entry in (entry for entry in entries if not entry.is_running):
            if (tower_id, entry.name) in self.stuck:
                continue
            if own := known.get((tower_id, entry.name)):
                own.entry = entry  # it may have moved from memory to the disk
                yield own
                continue
            try:
                yield Waiting(tower_id, entry, Shaking.of(frames.decode(entry.read())))
            except FileNotFoundError:
                continue
            except (InputError, OSError) as error:
                set_aside = partial(self._folders[tower_id].set_aside, entry, str(error))
                self._be_done(tower_id, entry, set_aside)

    def next_due(self, tower_ids: Container[str]) -> Waiting | None:
        now_s = time.monotonic()
        return next((w for w in self.waiting if w.due_s <= now_s and w.tower_id in tower_ids), None)

    def strongest(self, tower_id: str) -> Waiting | None:
        own = (w for w in self.waiting if w.tower_id == tower_id and w.is_earthquake)
        return max(own, key=lambda waiting: waiting.peak_m_s2, default=None)

    def refusal(self, tower_id: str) -> str | None:
        own = (w.refusal for w in self.waiting if w.tower_id == tower_id)
        return next(filter(None, own), None)

    def remove(self, waiting: Waiting) -> None:
        self.waiting.remove(waiting)
        self._be_done(waiting.tower_id, waiting.entry, waiting.entry.remove)

    def _be_done(self, tower_id: str, entry: Entry, clear_away: Callable[[], None]) -> None:
        """On a disk that has turned read-only the file stays. It must not be sent for ever."""
        try:
            clear_away()
        except OSError as error:
            log.warning("%s: %s stays in the spool: %s", tower_id, entry.name, error)
            self.stuck.add((tower_id, entry.name))
