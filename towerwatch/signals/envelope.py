"""Long records, thinned for a plot without losing a peak."""

import math

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.record import Record


def envelope(record: Record, max_samples: int) -> Record:

    if record.samples <= max_samples:
        return record
    size = math.ceil(record.samples / (max_samples // 2))
    data = extremes(record.data, size)
    return Record(data, 2 * record.rate_hz / size, record.channels, record.units, record.start_time)


def extremes(rows: Floats, size: int) -> Floats:
    """Each stretch of `size` gives its lowest and its highest sample, in the order they came."""
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % size)), "edge")
    stretches = padded.reshape(len(padded), -1, size)
    known = ~np.isnan(stretches)
    lowest = np.where(known, stretches, np.inf).argmin(axis=2)
    highest = np.where(known, stretches, -np.inf).argmax(axis=2)
    places = np.sort(np.stack([lowest, highest], axis=2))
    return np.take_along_axis(stretches, places, axis=2).reshape(len(padded), -1)
