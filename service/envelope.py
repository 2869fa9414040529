"""Long records, thinned for a plot without losing a peak."""

import math

import numpy as np

from towerwatch import Record


def envelope(record: Record, max_samples: int) -> Record:
    """Each stretch gives its lowest and its highest sample, in the order in which they came."""
    if record.samples <= max_samples:
        return record
    size = math.ceil(record.samples / (max_samples // 2))
    padded = np.pad(record.data, ((0, 0), (0, -record.samples % size)), "edge")
    stretches = padded.reshape(len(padded), -1, size)
    known = ~np.isnan(stretches)
    lowest = np.where(known, stretches, np.inf).argmin(axis=2)
    highest = np.where(known, stretches, -np.inf).argmax(axis=2)
    places = np.sort(np.stack([lowest, highest], axis=2))
    data = np.take_along_axis(stretches, places, axis=2).reshape(len(padded), -1)
    return Record(data, 2 * record.rate_hz / size, record.channels, record.units, record.start_time)
