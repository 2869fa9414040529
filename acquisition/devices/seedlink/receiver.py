"""The connection, in a thread of its own. Each new one goes on from the last sequence numbers."""

import json
import logging
import threading
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from queue import Empty, Full, Queue
from typing import Any, NamedTuple

import numpy as np
import pymseed
from seedlink_client import Protocol, SeedLink, SeedLinkError

from acquisition.devices.seedlink.streams import Packet
from towerwatch.formats.seismic.mseed import QUESTIONABLE_TIME, TEXT
from towerwatch.tower.seedlink import SeedLinkDevice

log = logging.getLogger(__name__)

ALL_STATIONS = "*"
ANSWER_S, KEEP_ALIVE_S = 15.0, 20.0
FIRST_WAIT_S, LONGEST_WAIT_S = 0.1, 10.0
MOST_WAITING = 5000
LAST_NUMBER_IN_V3 = 0xFFFFFF


class Place(NamedTuple):
    """The last packet of a station. A server that has lost its number goes by its time."""

    number: int
    time: str

    @classmethod
    def of(cls, number: int, start_ns: int) -> "Place":
        return cls(number, f"{datetime.fromtimestamp(start_ns // 10**9, UTC):%FT%TZ}")


class Receiver:
    """`error` says why it is not connected."""

    def __init__(
        self,
        settings: SeedLinkDevice,
        selectors: Mapping[str, list[str]] | None,
        places: Mapping[str, Place],
    ) -> None:
        self._settings, self._selectors, self._places = settings, selectors, dict(places)
        self._packets: Queue[Packet] = Queue(MOST_WAITING)
        self._stop, self._client = threading.Event(), self._new_client()
        self.error: str | None = None
        threading.Thread(target=self._keep_receiving, daemon=True).start()

    def take(self, patience_s: float) -> list[Packet]:
        try:
            first = self._packets.get(timeout=patience_s)
        except Empty:
            return []
        return [first, *(self._packets.get() for _ in range(self._packets.qsize()))]

    def close(self) -> None:
        self._stop.set()
        with suppress(Exception):  # its thread may be closing it too
            self._client.close()

    def _new_client(self) -> Any:
        return SeedLink.from_server_string(
            self._settings.server,
            timeout=ANSWER_S,
            keepalive=KEEP_ALIVE_S,
            idle_timeout=self._settings.timeout_s / 2,
            clientname="towerwatch",
        )

    def _keep_receiving(self) -> None:
        wait_s = FIRST_WAIT_S
        while not self._stop.is_set():
            self._client, cause = self._new_client(), "it ended the stream"
            try:
                with self._client as client:
                    self._subscribe(client)
                    for raw in client.collect(reconnect=False):
                        self.error, wait_s = None, FIRST_WAIT_S
                        self._hand_over(raw)
            except Exception as error:  # the client lets through errors of its socket and parser
                below = error.__cause__.strerror if isinstance(error.__cause__, OSError) else None
                cause = " ".join(f"{error}: {below}".split()) if below else str(error)
            if not self._stop.is_set():
                self.error = f"the SeedLink server at {self._settings.server} fails: {cause:.200}"
                self._stop.wait(wait_s)
                wait_s = min(2 * wait_s, LONGEST_WAIT_S)

    def _subscribe(self, client: Any) -> None:
        def from_its_place(station: str) -> dict[str, object]:
            if (place := self._places.get(station)) is None:
                return {}
            wraps = client.protocol is Protocol.V3 and place.number >= LAST_NUMBER_IN_V3
            return {"seqnum": -1 if wraps else place.number, "timestamp": place.time}

        if self._selectors is None:
            client.set_all_stations(**from_its_place(ALL_STATIONS))
        for station, selectors in (self._selectors or {}).items():
            client.add_stream(station, selectors, **from_its_place(station))

    def _hand_over(self, raw: Any) -> None:
        station = ALL_STATIONS if self._selectors is None else raw.station_id
        packet = None
        try:
            packet = _decoded(station, raw)
        except (pymseed.PymseedError, SeedLinkError, ValueError, OverflowError) as error:
            log.debug("a packet of %s is passed over: %s", raw.station_id, error)
        while packet and not self._stop.is_set():
            with suppress(Full):
                self._packets.put(packet, timeout=1)
                break
        if raw.seqnum is not None and (packet or station in self._places):
            known = Place.of(0, packet.start_ns) if packet else self._places[station]
            self._places[station] = known._replace(number=raw.seqnum)


def _decoded(station: str, raw: Any) -> Packet | None:
    record = pymseed.MS3Record.parse(raw.payload, unpack_data=True)
    if record.encoding == TEXT or not (record.numsamples and 0 < record.samprate < 1e5):
        return None
    quality = None
    with suppress(LookupError, TypeError, ValueError):
        quality = float(json.loads(record.extra)["FDSN"]["Time"]["Quality"])
    return Packet(
        station,
        raw.seqnum,
        tuple(pymseed.sourceid2nslc(record.sourceid)),
        record.starttime,
        record.samprate,
        np.array(record.np_datasamples),
        0.0 if record.flags & QUESTIONABLE_TIME else quality,
    )
