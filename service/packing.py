"""Samples in few bytes, for the store and for a station's link."""

import zlib

import numpy as np

from towerwatch import Record
from towerwatch.core.arrays import Floats


def squeeze(data: Floats) -> bytes:
    """Every bit is kept. Like bytes of all samples are put side by side, which packs far better."""
    return zlib.compress(data.astype("<f8").view(np.uint8).reshape(-1, 8).T.tobytes(), 1)


def unshuffle(shuffled: np.ndarray, channels: int) -> Floats:
    return np.ascontiguousarray(shuffled.reshape(8, -1).T).view("<f8").reshape(channels, -1)


def in_single_precision(record: Record) -> Record:
    """That is finer than any converter, and packs into half the room."""
    with np.errstate(over="ignore"):
        data = record.data.astype(np.float32)
    return Record(data, record.rate_hz, record.channels, record.units, record.start_time)
