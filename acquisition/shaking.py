"""A first look at an event, which may still be running: what shakes the tower, and how hard."""

from collections.abc import Iterable
from dataclasses import dataclass

from acquisition.event import Event
from towerwatch.core.arrays import bridge, moving_mean
from towerwatch.signals.cause import cause_of
from towerwatch.signals.intensity import peak_acceleration
from towerwatch.signals.quality import is_missing
from towerwatch.signals.result import Cause
from towerwatch.signals.urgency import MAX_AMPLIFICATION
from towerwatch.tower import Channel

DRIFT_S = 1.5


@dataclass(frozen=True)
class Shaking:
    """The peaks are horizontal, and None where no sensor was working."""

    cause: Cause
    ground_m_s2: float | None
    upper_m_s2: float | None

    @classmethod
    def of(cls, event: Event) -> "Shaking":
        tower = event.opening.tower
        upper = [c for c in tower.accelerometers if c not in tower.ground_accelerometers]
        ground_m_s2, upper_m_s2 = _peak(event, tower.ground_accelerometers), _peak(event, upper)
        is_credible = MAX_AMPLIFICATION * (ground_m_s2 or 0) >= (upper_m_s2 or 0)
        return cls(cause_of(event.record, tower), ground_m_s2 if is_credible else None, upper_m_s2)


def _peak(event: Event, channels: Iterable[Channel]) -> float | None:
    peaks = []
    for raw in (event.record[channel.name] for channel in channels if channel.direction != "z"):
        samples = bridge(raw, is_missing(raw))
        if samples.min() < samples.max():
            if "unsettled" in event.flaws:
                samples -= moving_mean(samples, round(DRIFT_S * event.record.rate_hz))
            peaks.append(peak_acceleration(samples))
    return max(peaks, default=None)
