"""Follows a sample clock against the host's UTC. No sample is ever added or dropped for it."""

import statistics
from collections import deque
from datetime import datetime

RECENT_SIGHTINGS = 30
SPAN_S = 60.0
SPANS_KEPT = 60
SPANS_APART = 3
MIN_SPANS = 10
MAX_LATENCY_S = 0.5


def ahead_s(before: datetime, theirs: datetime, after: datetime) -> float:
    """How far our clock is ahead of theirs, at the least: a slow answer is not a wrong clock."""
    return (min(max(theirs, before), after) - theirs).total_seconds()


class SampleClock:
    """A sighting pairs the number of samples acquired with the host's time, in POSIX seconds.

    Each implies a time for sample 0. It can only be late, so the earliest of several is taken.
    A hardware time stamp of the first sample shows how late even those are.
    """

    def __init__(self, rate_hz: float, first_sample_s: float | None = None) -> None:
        self._rate_hz, self._stamp_s = rate_hz, first_sample_s
        self._recent: deque[float] = deque(maxlen=RECENT_SIGHTINGS)
        self._spans: deque[tuple[int, float]] = deque(maxlen=SPANS_KEPT + 1)
        self._latency_s = 0.0

    def sight(self, acquired: int, host_s: float) -> None:
        origin_s = host_s - acquired / self._rate_hz
        self._recent.append(origin_s)
        if self._stamp_s is not None and len(self._recent) < RECENT_SIGHTINGS:
            late_s = min(self._recent) - self._stamp_s
            self._latency_s = late_s if 0 <= late_s <= MAX_LATENCY_S else 0.0
        span = int(acquired / self._rate_hz // SPAN_S)
        if self._spans and self._spans[-1][0] == span:
            origin_s = min(origin_s, self._spans.pop()[1])
        self._spans.append((span, origin_s))

    def time_s(self, index: float) -> float:
        return min(self._recent) - self._latency_s + index / self._rate_hz

    @property
    def drift_ppm(self) -> float | None:
        """Positive if the sample clock is fast. A median, so a step of the host's is not drift."""
        spans = list(self._spans)[:-1]
        if len(spans) < MIN_SPANS:
            return None
        return 1e6 * statistics.median(
            (early_s - late_s) / ((late - early) * SPAN_S)
            for (early, early_s), (late, late_s) in zip(spans, spans[SPANS_APART:], strict=False)
        )
