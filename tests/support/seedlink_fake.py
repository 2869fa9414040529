"""A SeedLink server on loopback, written from the specifications of versions 3 and 4.

It shares no code with the client. Its records are written by ObsPy.
"""

import fnmatch
import io
import re
import socket
import socketserver
import struct
import threading
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np
import obspy

START = datetime(2024, 5, 17, 3, 20, tzinfo=UTC)
COUNTS_PER_M_S2 = 4e6


def records(name, samples, rate_hz, start_s=0.0, size=100, quality=None):
    """Of 512 bytes each, as (time, codes, content). Whole numbers are kept as counts."""
    codes = name.split(".")
    kind = "i4" if samples.dtype.kind == "i" else "f4"
    for first in range(0, len(samples), size):
        time_s = start_s + first / rate_hz
        stats = dict(zip(("network", "station", "location", "channel"), codes, strict=True))
        stats |= {"sampling_rate": rate_hz, "starttime": obspy.UTCDateTime(START) + time_s}
        stats["mseed"] = {} if quality is None else {"blkt1001": {"timing_quality": quality}}
        trace = obspy.Trace(samples[first : first + size].astype(kind), stats)
        trace.write(
            buffer := io.BytesIO(),
            "MSEED",
            reclen=512,
            encoding="INT32" if kind == "i4" else "FLOAT32",
        )
        yield time_s, codes, buffer.getvalue()


def in_counts(record, **more):
    """Each channel is a station of the network IV. All are in the order of time."""
    each = zip(record.channels, np.rint(record.data * COUNTS_PER_M_S2).astype(int), strict=True)
    found = [own for n, s in each for own in records(f"IV.{n}..HNE", s, record.rate_hz, **more)]
    return sorted(found, key=lambda own: own[0])


def station_xml(names, unit="M/S**2"):
    stations = "".join(
        f'<Station code="{name}"><Channel code="HNE" locationCode=""><Response>'
        f"<InstrumentSensitivity><Value>{COUNTS_PER_M_S2}</Value><InputUnits><Name>{unit}</Name>"
        "</InputUnits></InstrumentSensitivity></Response></Channel></Station>"
        for name in names
    )
    return f'<FDSNStationXML xmlns="x"><Network code="IV">{stations}</Network></FDSNStationXML>'


class FakeSeedLink:
    """Each station counts its own packets, unless one count `is_shared` as in a ring server."""

    def __init__(self, version=3, first_number=1, is_shared=False):
        self.version, self.commands, self.sent, self.port = version, [], 0, 0
        self._ring, self._counts = [], Counter()
        self._first_number, self._is_shared = first_number, is_shared
        self._news, self._clients = threading.Condition(), set()
        self.streaming = threading.Event()
        self.start()

    @property
    def address(self):
        return f"127.0.0.1:{self.port}"

    def start(self):
        class Server(socketserver.ThreadingTCPServer):
            allow_reuse_address = daemon_threads = True

        self._server = Server(("127.0.0.1", self.port), lambda client, *_: self._serve(client))
        self.port = self._server.server_address[1]
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()
        self.streaming.clear()
        with self._news:
            for client in self._clients:
                with suppress(OSError):
                    client.shutdown(socket.SHUT_RDWR)
            self._clients.clear()
            self._news.notify_all()

    def add(self, found):
        with self._news:
            for _, codes, content in found:
                key = "" if self._is_shared else tuple(codes[:2])
                number = self._first_number + self._counts[key]
                self._counts[key] += 1
                self._ring.append((number % 2**24 if self.version == 3 else number, codes, content))
            self._news.notify_all()

    def _serve(self, client):
        with self._news:
            self._clients.add(client)
        try:
            wanted = self._handshake(client)
            self._stream(client, wanted)
        except OSError:
            pass
        finally:
            with self._news:
                self._clients.discard(client)

    def _handshake(self, client):
        """For each pattern of stations: its selectors, and where in the ring it starts."""
        wanted, station, selectors, text = {}, None, [], b""
        while True:
            while not re.search(b"[\r\n]", text := text.lstrip()):
                text += client.recv(200) or self._gone()
            line, text = re.split(b"[\r\n]", text, maxsplit=1)
            self.commands.append(line.decode())
            word, *more = line.decode().split()
            if word == "HELLO":
                offer = "v4.0 (fake) :: SLPROTO:4.0" if self.version == 4 else "v3.1 (fake)"
                client.sendall(f"SeedLink {offer}\r\nA fake\r\n".encode())
                continue
            if word == "STATION":
                station, selectors = "_".join(more[::-1]), []
            elif word == "SELECT":
                selectors.append(more[0].replace("_", "").replace("*", ""))
            elif word == "DATA":
                wanted[station or "*"] = selectors, self._place(station or "*", more)
            if word == "END" or (word == "DATA" and station is None):
                return wanted
            known = ("STATION", "SELECT", "DATA", *("SLPROTO", "USERAGENT") * (self.version == 4))
            client.sendall(b"OK\r\n" if word in known else b"ERROR\r\n")

    def _gone(self):
        raise ConnectionError

    def _place(self, station, more):
        """The packet with that number, or else the next to come."""
        number = int(more[0], 16 if self.version == 3 else 10) if more else None
        for place, (own, codes, _) in enumerate(self._ring):
            if own == number and fnmatch.fnmatch("_".join(codes[:2]), station):
                return place
        return len(self._ring)

    def _stream(self, client, wanted):
        place = min(first for _, first in wanted.values())
        self.streaming.set()
        while True:
            with self._news:
                self._news.wait_for(
                    lambda n=place: n < len(self._ring) or client not in self._clients
                )
                if client not in self._clients:
                    return
            number, codes, content = self._ring[place]
            station, stream = "_".join(codes[:2]), "".join(codes[2:])
            if any(
                fnmatch.fnmatch(station, pattern) and place >= first
                and (not selectors or any(map(stream.endswith, selectors)))
                for pattern, (selectors, first) in wanted.items()
            ):  # fmt: skip
                client.sendall(self._head(number, station, len(content)) + content)
                self.sent += 1
            place += 1

    def _head(self, number, station, size):
        if self.version == 3:
            return b"SL%06X" % number
        return b"SE2D" + struct.pack("<IQB", size, number, len(station)) + station.encode()
