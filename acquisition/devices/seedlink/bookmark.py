"""How far the stream has been recorded, on disk, so that a restart of the daemon loses nothing."""

import os
from collections import defaultdict, deque
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel, ValidationError

from acquisition.devices.seedlink.receiver import Place
from acquisition.devices.seedlink.streams import Packet
from acquisition.trigger import ARMING_S

FARTHEST_NS = 86_400 * 10**9  # a packet that is further ahead has a wrong stamp


class _Saved(BaseModel):
    server: str
    done_ns: int | None = None
    places: dict[str, Place] = {}


class Bookmark:
    """Each station's place lies before the first packet that has not been recorded."""

    def __init__(self, folder: Path | None, server: str) -> None:
        self._path, self.saved = folder and folder / "seedlink.json", _Saved(server=server)
        with suppress(OSError, ValidationError):
            if (
                self._path
                and (own := _Saved.model_validate_json(self._path.read_bytes())).server == server
            ):
                self.saved = own
        self._open: dict[str, deque[tuple[Place, int]]] = defaultdict(deque)

    def note(self, packet: Packet, shift_ns: int | None) -> None:
        """`shift_ns` is how far its clock has stepped back, and None if nothing waits for it."""
        if packet.number is not None:
            if packet.number:
                self.saved.places.setdefault(
                    packet.station, Place.of(packet.number - 1, packet.start_ns)
                )
            end_ns = 0 if shift_ns is None else packet.end_ns + shift_ns
            self._open[packet.station].append((Place.of(packet.number, packet.start_ns), end_ns))

    def save(self, next_ns: int | None, shift_ns: int) -> None:
        """The last seconds will be read again, so that the trigger is armed where it stopped."""
        if next_ns is None:
            return
        done_ns = next_ns - round(ARMING_S * 1e9)
        self.saved.done_ns = done_ns - shift_ns
        for station, packets in self._open.items():
            while packets and not done_ns < packets[0][1] < next_ns + FARTHEST_NS:
                self.saved.places[station] = packets.popleft()[0]
        if self._path:
            draft = self._path.with_suffix(".draft")
            with suppress(OSError):
                with draft.open("w", encoding="utf-8") as file:
                    file.write(self.saved.model_dump_json())
                    file.flush()
                    os.fsync(file.fileno())
                draft.replace(self._path)
