"""Tells a packet that is sent again, a wrong stamp and a step of the clock apart."""

from collections import deque
from dataclasses import dataclass, replace

from acquisition.devices.seedlink.streams import Packet

REMEMBERED = 2000  # packets
MOST_HELD = 5000
PACE_S = 5.0  # over which a stream is seen to run in real time
LARGEST_OVERLAP = 0.5  # of a sample


@dataclass(frozen=True)
class _Held:
    packet: Packet
    arrived_s: float


class Stamps:
    """Those of one channel. A packet that is far from the last waits to see what follows it.

    `shift_ns` is the sum of the clock's steps back. With it added, the stamps run on unbroken.
    `end_ns` is how far the stream was recorded before, if it was.
    """

    def __init__(self, lag_s: float, end_ns: int | None) -> None:
        self._lag_ns, self._end_ns = round(lag_s * 1e9), end_ns
        self._known: dict[tuple[int, int], int] = {}  # each end, by start and samples
        self._last: Packet | None = None
        self._early: Packet | None = None  # live samples may come between those of a backlog
        self._held: deque[_Held] = deque(maxlen=MOST_HELD)
        self._overlaps = False
        self.shift_ns = 0

    def take(self, packet: Packet, now_s: float) -> list[Packet]:
        """Returns the packets that can now be used, in order."""
        if _identity(packet) in self._known:
            self._held.clear()
            return []
        if self._held and self._goes_on_with(packet):
            self._held.append(_Held(packet, now_s))
            return self._release() if self._is_confirmed() else []
        astray = [own.packet for own in self._held]
        self._held.clear()
        if len(astray) == 1 and self._last:
            mended = replace(astray[0], start_ns=self._last.end_ns)
            if _follows(mended, packet):
                return self._accept([mended, packet])
            self._early = astray[0] if self._side(astray[0]) > 0 else self._early
        if self._early and _follows(self._early, packet):
            early, self._early = self._early, None
            return self._accept([early, packet])
        if self._last and _follows(self._last, packet):
            return self._accept([packet])
        self._overlaps = self._is_over_another(packet)
        if self._overlaps or (self._side(packet) and not self._fills_a_hole(packet)):
            self._held.append(_Held(packet, now_s))
            return []
        return self._accept([packet])

    def _fills_a_hole(self, packet: Packet) -> bool:
        most_ns = LARGEST_OVERLAP * 1e9 / packet.rate_hz
        return any(abs(packet.start_ns - end_ns) < most_ns for end_ns in self._known.values())

    def _side(self, packet: Packet) -> int:
        """1 if it lies far ahead, -1 if far behind."""
        if self._end_ns is None:
            return 0
        is_ahead = packet.start_ns > self._end_ns + self._lag_ns
        return is_ahead - (packet.end_ns < self._end_ns - self._lag_ns)

    def _is_over_another(self, packet: Packet) -> bool:
        least_ns = LARGEST_OVERLAP * 1e9 / packet.rate_hz
        return any(
            min(end_ns, packet.end_ns) - max(start_ns, packet.start_ns) > least_ns
            for (start_ns, _), end_ns in self._known.items()
        )

    def _goes_on_with(self, packet: Packet) -> bool:
        """Old packets that lead up to the present without a clash were only sent again."""
        last = self._held[-1].packet
        if self._side(last) > 0:
            return self._side(packet) > 0
        if not _follows(last, packet):
            return False
        self._overlaps |= self._is_over_another(packet)
        return self._overlaps or self._side(packet) < 0

    def _is_confirmed(self) -> bool:
        """A server's old packets come faster than they were measured. Live ones do not."""
        new = self._held[-1]
        if self._overlaps or self._side(new.packet) > 0:
            return True
        earlier = (own for own in reversed(self._held) if new.arrived_s - own.arrived_s >= PACE_S)
        if old := next(earlier, None):
            return new.packet.end_ns - old.packet.end_ns < 2e9 * (new.arrived_s - old.arrived_s)
        return False

    def _release(self) -> list[Packet]:
        packets = [own.packet for own in self._held]
        self._held.clear()
        assert self._end_ns is not None
        if (step_ns := self._end_ns - packets[0].start_ns) > 0:
            self.shift_ns += step_ns
            self._known, self._end_ns, self._early = {}, None, None
        return self._accept(packets)

    def _accept(self, packets: list[Packet]) -> list[Packet]:
        for packet in packets:
            self._known[_identity(packet)] = packet.end_ns
            if self._end_ns is None or packet.end_ns > self._end_ns:
                self._end_ns = packet.end_ns
            self._last = packet
        while len(self._known) > REMEMBERED:
            del self._known[next(iter(self._known))]
        return packets


def _identity(packet: Packet) -> tuple[int, int]:
    return packet.start_ns, hash(packet.samples.tobytes())


def _follows(before: Packet, packet: Packet) -> bool:
    return abs(packet.start_ns - before.end_ns) * packet.rate_hz < LARGEST_OVERLAP * 1e9
