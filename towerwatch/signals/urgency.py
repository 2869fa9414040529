"""How hard a tower was shaken, known before any analysis. It decides which record goes first."""

from collections.abc import Sequence

from towerwatch.core.record import Record
from towerwatch.signals.likeness import ranges_of
from towerwatch.tower import Tower

MAX_AMPLIFICATION = 100.0  # beyond it, the ground's sensor has failed
USUAL_AMPLIFICATION = 4.0  # a round figure for the top of a tower; it only sets an order


def ground_peak_m_s2(record: Record, tower: Tower, known_ranges: Sequence[float] = ()) -> float:
    """A rough one. If the ground's sensors are silent, the others stand in."""
    ranges = dict(zip(record.channels, known_ranges or ranges_of(record), strict=True))
    ground = max((ranges.get(c.name, 0.0) for c in tower.ground_accelerometers), default=0.0)
    highest = max((ranges.get(c.name, 0.0) for c in tower.accelerometers), default=0.0)
    is_credible = MAX_AMPLIFICATION * ground > highest
    return (ground if is_credible else highest / USUAL_AMPLIFICATION) / 2
