"""The temperature and the amplitude at which a response was measured."""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.record import Record
from towerwatch.tower import Tower

PLAUSIBLE_DEGC = (-70.0, 80.0)  # beyond them, a lead is open or shorted


@dataclass(frozen=True)
class Conditions:
    """The amplitude is the rms at the top, in the window that is judged."""

    temperature_degc: float | None = None
    amplitude_m_s2: float | None = None


def temperatures_in(record: Record, tower: Tower) -> dict[str, float]:
    """The median of each thermometer that works."""
    found = {}
    for channel in tower.channels:
        if channel.kind == "temperature" and channel.name in record.channels:
            read = record[channel.name]
            if (read := read[(read > PLAUSIBLE_DEGC[0]) & (read < PLAUSIBLE_DEGC[1])]).size:
                found[channel.name] = float(np.median(read))
    return found


def temperature_of(record: Record, tower: Tower) -> float | None:
    """Of all thermometers together. Unknown if one is missing, for that would shift the mean."""
    found = temperatures_in(record, tower)
    is_whole = len(found) == sum(channel.kind == "temperature" for channel in tower.channels)
    return float(np.mean([*found.values()])) if found and is_whole else None
