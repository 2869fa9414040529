"""When to look again at an event that is still running: often at first, and then less."""

import time
from collections.abc import Mapping, Sequence

from acquisition.spool.folder import Entry

FIRST_LOOK_S = 1.0
MAX_LOOK_S = 5.0


class Looks:
    def __init__(self) -> None:
        self._times: dict[str, tuple[float, float]] = {}  # by event: first seen, and next look

    def due(self, entries: Mapping[str, Sequence[Entry]]) -> list[tuple[str, Entry]]:
        """Of these, by tower."""
        running = [
            (id_, entry) for id_, own in entries.items() for entry in own if entry.is_running
        ]
        now_s, found = time.monotonic(), []
        first_look = now_s, now_s + FIRST_LOOK_S
        self._times = {entry.name: self._times.get(entry.name, first_look) for _, entry in running}
        for tower_id, entry in running:
            first_s, due_s = self._times[entry.name]
            if now_s >= due_s:
                wait_s = min(max((now_s - first_s) / 4, FIRST_LOOK_S), MAX_LOOK_S)
                self._times[entry.name] = first_s, now_s + wait_s
                found.append((tower_id, entry))
        return found
