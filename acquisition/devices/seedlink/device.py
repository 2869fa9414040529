"""A SeedLink server as one unbroken stream. After an outage it goes on where it stopped."""

import logging
import math
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from statistics import median_low

import numpy as np

from acquisition.devices.protocol import Block, Condition, DeviceError
from acquisition.devices.seedlink.aligner import Aligner
from acquisition.devices.seedlink.bookmark import Bookmark
from acquisition.devices.seedlink.receiver import Receiver
from acquisition.devices.seedlink.stamps import Stamps
from acquisition.devices.seedlink.streams import Packet, Streams
from towerwatch import Tower
from towerwatch.core.arrays import Floats
from towerwatch.formats.seismic.mseed import EPOCH
from towerwatch.tower.seedlink import SeedLinkDevice

log = logging.getLogger(__name__)

POLL_S = 0.1
SAVE_S = 5.0
GRACE_S = 5.0  # a shorter outage is not worth a word
FUTURE_S = 60.0
THERMOMETER_LASTS_S = 7200.0
NO_SAMPLES = "the SeedLink server has no samples of this time"


class SeedLinkStream:
    """Its place is kept in `folder`. A `guest` gives up at the first fault."""

    kind = "seedlink"

    def __init__(
        self,
        tower: Tower,
        folder: Path | None = None,
        stations: bytes | None = None,
        *,
        is_guest: bool = False,
    ) -> None:
        assert isinstance(tower.device, SeedLinkDevice)
        self._tower, self._settings, self._is_guest = tower, tower.device, is_guest
        self.channels = tuple(channel.name for channel in tower.channels)
        self.rate_hz, self.start_time = tower.device.rate_hz, datetime.now(UTC)
        self._fast = [channel.name for channel in tower.channels if channel.kind != "temperature"]
        self._streams, self._bookmark = (
            Streams(tower, stations),
            Bookmark(folder, tower.device.server),
        )
        lag_s, done_ns = self._settings.max_lag_s, self._bookmark.saved.done_ns
        self._aligner = Aligner(self._fast, self.rate_hz, lag_s, done_ns)
        self._stamps = {name: Stamps(lag_s, done_ns) for name in self._fast}
        self._latest: dict[str, Packet] = {}
        self._degc: dict[str, tuple[float, float]] = {}  # with when it came
        self._useful_s = self._stepped_s = time.monotonic()
        self._ahead: set[str] = set()
        self._cause: str | None = None

    def blocks(self) -> Generator[Block]:
        places, saved_s = self._bookmark.saved.places, time.monotonic()
        with closing(Receiver(self._settings, self._streams.selectors(), places)) as receiver:
            try:
                while True:
                    packets, now_s = receiver.take(POLL_S), time.monotonic()
                    for packet in packets:
                        self._take(packet, now_s)
                    yield from self._ready(receiver, now_s)
                    if now_s - saved_s > SAVE_S:
                        saved_s = now_s
                        self._keep_place()
            finally:
                self._keep_place()

    def _keep_place(self) -> None:
        if self._latest:
            self._bookmark.save(self._aligner.next_ns, self._shift_ns)

    def _take(self, packet: Packet, now_s: float) -> None:
        shift_ns = None
        for channel in self._streams.owners(packet):
            name, samples = channel.name, self._streams.in_si(channel, packet)
            if samples is None:
                continue
            if channel.kind == "temperature":
                self._degc[name] = float(samples[-1]), now_s
                continue
            stamps = self._stamps[name]
            before_ns, usable = (
                stamps.shift_ns,
                stamps.take(replace(packet, samples=samples), now_s),
            )
            if step_ns := stamps.shift_ns - before_ns:
                self._stepped_s = now_s
                log.warning("%s: %s's clock went back %g s", self._tower.id, name, step_ns / 1e9)
            elif now_s - self._stepped_s > 2 * self._settings.max_lag_s:
                stamps.shift_ns = self._shift_ns  # the others have not followed, so stamps decide
            for own in usable:
                self._place(name, own, now_s)
            shift_ns = None if name in self._ahead else stamps.shift_ns
        self._bookmark.note(packet, shift_ns)

    def _place(self, name: str, packet: Packet, now_s: float) -> None:
        before = self._latest.get(name)
        self._latest[name] = packet
        usual_s = median_low(own.start_ns / 1e9 for own in self._latest.values())
        has_leapt = not before or packet.start_ns - before.end_ns > FUTURE_S * 1e9
        is_future = packet.start_ns / 1e9 > max(time.time(), usual_s) + FUTURE_S
        start_ns = packet.start_ns + self._stamps[name].shift_ns
        if is_future and (has_leapt or name in self._ahead):
            self._ahead.add(name)
        elif self._aligner.add(name, start_ns, packet.rate_hz, packet.samples, now_s):
            self._useful_s = now_s
            self._ahead.discard(name)

    @property
    def _shift_ns(self) -> int:
        """How far the samples' unbroken time is ahead of what most stamps say."""
        heard = self._latest.keys() - self._aligner.silent()
        return median_low([self._stamps[name].shift_ns for name in heard] or [0])

    def _ready(self, receiver: Receiver, now_s: float) -> Iterator[Block]:
        faults, idle_s = self._streams.faults, now_s - self._useful_s
        is_break = idle_s > self._settings.timeout_s
        cause = receiver.error if idle_s > GRACE_S or self._is_guest else None
        if is_break and not cause:
            cause = f"the SeedLink server at {self._settings.server} has nothing new of this tower"
        if faults.keys() >= set(self._fast) or (self._is_guest and (faults or cause)):
            raise DeviceError(next(iter(faults.values()), cause))
        for time_ns, data in self._aligner.ready(now_s, is_last=is_break):
            yield from self._blocks_of(time_ns - self._shift_ns, data, now_s)
        if cause != self._cause:
            log.log(
                logging.WARNING if cause else logging.INFO,
                "%s: %s",
                self._tower.id,
                cause or "reading again",
            )
            self._cause = cause
        yield Block(
            np.empty((len(self.channels), 0)), condition=self._condition(cause), is_break=is_break
        )

    def _blocks_of(self, time_ns: int, fast: Floats, now_s: float) -> Iterator[Block]:
        """A stretch in which all channels lack samples is a block of its own, and a gap."""
        data = np.full((len(self.channels), fast.shape[1]), np.nan)
        data[[self.channels.index(name) for name in self._fast]] = fast
        is_gap = np.asarray(np.isnan(fast).all(axis=0))
        for name, (degc, came_s) in self._degc.items():
            data[self.channels.index(name), ~is_gap] = (
                degc if now_s - came_s < THERMOMETER_LASTS_S else math.nan
            )
        for first, stop in pairwise([0, *np.flatnonzero(np.diff(is_gap)) + 1, len(is_gap)]):
            start = EPOCH + timedelta(microseconds=time_ns // 1000, seconds=first / self.rate_hz)
            condition = self._condition(NO_SAMPLES if is_gap[first] else None)
            yield Block(data[:, first:stop], time=start, condition=condition)

    def _condition(self, error: str | None) -> Condition:
        faults = {
            name: f"{name} sends no samples, or sends them too late"
            for name in self._aligner.silent()
        }
        faults |= {name: f"the clock of {name} is in the future" for name in self._ahead}
        qualities = (own.clock_quality_pct for own in self._latest.values())
        slowest_hz = min((own.rate_hz for own in self._latest.values()), default=self.rate_hz)
        notes = [f"a stream has only {slowest_hz:g} S/s; set device.rate_hz to that"]
        next_ns = self._aligner.next_ns
        return Condition(
            error,
            notes=tuple(notes * (slowest_hz < 0.98 * self.rate_hz)),
            faults=faults | self._streams.faults,
            latency_s=round(time.time() - (next_ns - self._shift_ns) / 1e9, 2) if next_ns else None,
            clock_quality_pct=min((own for own in qualities if own is not None), default=None),
        )
