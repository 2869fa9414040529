"""Puts channels that arrive late, or out of order, side by side, and decides how long to wait."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median_high, median_low

import numpy as np

from acquisition.devices.seedlink.lane import Lane, Piece
from towerwatch.core.arrays import Floats

BLOCK_S = 10.0
MAX_FILLED_S = 600.0
LONGEST_STEP_S = 10.0  # of the listening time, from one packet to the next
MOST_HELD_VALUES = 20_000_000


@dataclass
class _Progress:
    """How far a channel's samples have reached, by the listening time."""

    marks: deque[tuple[float, float]] = field(default_factory=deque)
    useful_s: float = -math.inf

    def note(self, listened_s: float, end_s: float, lag_s: float) -> None:
        self.marks.append((listened_s, end_s))
        while len(self.marks) > 1 and self.marks[1][0] <= listened_s - lag_s:
            self.marks.popleft()

    def end_at(self, listened_s: float) -> float:
        return max((end_s for at_s, end_s in self.marks if at_s <= listened_s), default=-math.inf)

    def is_catching_up(self, listened_s: float, lag_s: float) -> bool:
        ends_s = [end_s for at_s, end_s in self.marks if at_s > listened_s - lag_s]
        return bool(ends_s) and max(ends_s) - min(ends_s) > 2 * lag_s


class Aligner:
    """A late channel is waited for until the others have been `lag_s` ahead, or as it catches up.

    That wait is counted in listening time, which passes only while packets come. So an outage
    gives nothing up: the server sends it afterwards. `now_s` is by the monotonic clock.
    """

    def __init__(
        self, channels: Sequence[str], rate_hz: float, lag_s: float, done_ns: int | None
    ) -> None:
        self._rate_hz, self._lag_s, self._done_ns = rate_hz, lag_s, done_ns
        self._lanes = {name: Lane(rate_hz) for name in channels}
        self._progress = {name: _Progress() for name in channels}
        self._origin_ns: int | None = None
        self._next: int | None = None
        self._listened_s, self._first_s, self._last_s = 0.0, math.inf, math.inf

    @property
    def next_ns(self) -> int | None:
        """The time of the next sample to be given."""
        if self._next is None or self._origin_ns is None:
            return self._done_ns
        return self._origin_ns + round(self._next * 10**9 / self._rate_hz)

    def add(self, name: str, start_ns: int, rate_hz: float, samples: Floats, now_s: float) -> bool:
        """Returns whether any of it is still of use."""
        self._origin_ns = start_ns if self._origin_ns is None else self._origin_ns
        self._listened_s += min(max(now_s - self._last_s, 0), LONGEST_STEP_S)
        piece, self._last_s = (
            Piece((start_ns - self._origin_ns) / 1e9, rate_hz, samples, now_s),
            now_s,
        )
        self._progress[name].note(self._listened_s, piece.end_s, self._lag_s)
        if (next_ns := self.next_ns) and piece.end_s <= (next_ns - self._origin_ns) / 1e9:
            return False
        self._progress[name].useful_s, self._first_s = self._listened_s, min(self._first_s, now_s)
        self._lanes[name].add(piece)
        return True

    def silent(self) -> list[str]:
        """The channels that are no longer waited for."""
        return [
            name
            for name, own in self._progress.items()
            if self._next is not None
            and self._listened_s - own.useful_s > 2 * self._lag_s
            and not own.is_catching_up(self._listened_s, self._lag_s)
        ]

    def ready(self, now_s: float, *, is_last: bool = False) -> Iterator[tuple[int, Floats]]:
        """Blocks, each with its time. If this `is_last` for a while, nothing is waited for."""
        lanes = [lane for lane in self._lanes.values() if lane.pieces]
        is_all_here = len(lanes) == len(self._lanes) or now_s - self._first_s > self._lag_s
        if not lanes or (self._next is None and not (is_all_here or is_last)):
            return
        self._next = self._first_sample(lanes) if self._next is None else self._next
        held = sum(len(piece.samples) for lane in lanes for piece in lane.pieces)
        ends_s = [lane.pieces[-1].end_s for lane in lanes]
        if held > MOST_HELD_VALUES:
            until_s = median_low(ends_s)
        elif is_last:
            until_s = min(end_s for end_s in ends_s if end_s >= median_high(ends_s) - self._lag_s)
        else:
            until_s = self._settled_until(self._next / self._rate_hz, now_s)
        while (
            count := min(
                round(until_s * self._rate_hz) - self._next, round(BLOCK_S * self._rate_hz)
            )
        ) > 0:
            time_ns, first = self.next_ns or 0, self._next
            data = np.array([lane.values(first, count) for lane in self._lanes.values()])
            self._next += count
            for lane in lanes:
                lane.forget(self._next / self._rate_hz)
            yield time_ns, data
            resumes_s = min(
                (lane.pieces[0].start_s for lane in lanes if lane.pieces), default=until_s
            )
            self._next = max(
                self._next, round((min(resumes_s, until_s) - MAX_FILLED_S) * self._rate_hz)
            )

    def _first_sample(self, lanes: Sequence[Lane]) -> int:
        """The first that all of them have, apart from any whose clock is far out."""
        assert self._origin_ns is not None
        starts_s = [lane.pieces[0].start_s for lane in lanes]
        start_s = max(s for s in starts_s if s <= median_low(starts_s) + 2 * self._lag_s)
        if self._done_ns is not None:
            start_s = max(start_s, (self._done_ns - self._origin_ns) / 1e9)
        return math.ceil(start_s * self._rate_hz - 0.01)

    def _settled_until(self, from_s: float, now_s: float) -> float:
        then_s, silent = self._listened_s - self._lag_s, self.silent()
        ends_s = [own.end_at(then_s) for name, own in self._progress.items() if name not in silent]
        # The most must agree, so that one wrong clock cannot make the others look late.
        overdue_s = max(median_low(ends_s or [from_s]), from_s)
        limits_s = []
        for name, lane in self._lanes.items():
            own_s = lane.settled_until(from_s, now_s - self._lag_s)
            is_gaining = self._progress[name].is_catching_up(self._listened_s, self._lag_s)
            limits_s += [own_s if is_gaining else max(own_s, overdue_s)] * (name not in silent)
        return min(limits_s, default=overdue_s)
