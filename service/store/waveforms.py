"""Samples as stored: every bit kept, and packed."""

import hashlib
import json
import zlib
from dataclasses import dataclass

import numpy as np

from service.errors import ServiceError
from service.packing import squeeze, unshuffle
from towerwatch import Record
from towerwatch.core.arrays import Floats
from towerwatch.signals.likeness import ranges_of

ENCODING = "float64-le-shuffled-zlib"


@dataclass(frozen=True)
class PackedRecord:
    """A record, ready to store. Packing takes a while, so do it outside the event loop."""

    record: Record
    samples: bytes
    digest: str
    ranges: list[float]


def pack(record: Record) -> PackedRecord:
    return PackedRecord(record, squeeze(record.data), digest_of(record), ranges_of(record))


def digest_of(record: Record) -> str:
    """It leaves out the start time, which a replay or an upload may have had to make up.

    The rate is rounded, since miniSEED keeps it in single precision.
    """
    digest = hashlib.sha256(json.dumps([float(f"{record.rate_hz:.6g}"), record.channels]).encode())
    digest.update(record.data.astype("<f8", copy=False).data)
    return digest.hexdigest()


def unpack(samples: bytes, encoding: str, channels: int) -> Floats:
    if encoding != ENCODING:
        raise ServiceError(f"waveforms in the encoding {encoding!r} need a later towerwatch")
    return unshuffle(np.frombuffer(zlib.decompress(samples), np.uint8), channels)
