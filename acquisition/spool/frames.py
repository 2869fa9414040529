"""The spool file: a row of frames, each with a checksum, so that any part of it can be read.

A frame is `TWF1`, a CRC-32 of what follows, a letter for its kind, the number of its first sample,
the length of its payload, and the payload. Numbers are little-endian.

    O  the opening, as JSON; twice, since nothing can be read without it
    S  samples as float64, channel after channel
    F  the name of a flaw
    E  the end
"""

import struct
import zlib
from collections.abc import Iterator
from typing import get_args

import numpy as np
from pydantic import ValidationError

from acquisition.event import Event, Flaw, Opening
from towerwatch import InputError
from towerwatch.core.arrays import Floats

MAGIC = b"TWF1"
_CHECKSUM = struct.Struct("<I")
_HEAD = struct.Struct("<cII")


def opening_frames(opening: Opening) -> bytes:
    return 2 * _frame(b"O", 0, opening.model_dump_json(exclude_none=True).encode())


def samples_frame(first: int, data: Floats) -> bytes:
    return _frame(b"S", first, data.astype("<f8").tobytes())


def flaw_frame(flaw: Flaw) -> bytes:
    return _frame(b"F", 0, flaw.encode())


def end_frame(samples: int) -> bytes:
    return _frame(b"E", samples, b"")


def decode(content: bytes) -> Event:
    """Without its end, the event was cut off. Samples in a spoilt frame become a gap."""
    frames = list(_frames(content))
    try:
        opening = Opening.model_validate_json(next(p for kind, _, p in frames if kind == b"O"))
    except (StopIteration, ValidationError):
        raise InputError("it has no opening that this version can read") from None
    parts = [
        (first, np.frombuffer(payload, "<f8").reshape(len(opening.channels), -1))
        for kind, first, payload in frames
        if kind == b"S"
    ]
    ends = [first for kind, first, _ in frames if kind == b"E"]
    length = max([0, *ends, *(first + part.shape[1] for first, part in parts)])
    data = np.full((len(opening.channels), length), np.nan)
    for first, part in parts:
        data[:, first : first + part.shape[1]] = part
    named = {payload for kind, _, payload in frames if kind == b"F"}
    flaws: set[Flaw] = {flaw for flaw in get_args(Flaw) if flaw.encode() in named}
    if not ends:
        flaws.add("cut_off")
    if sum(part.shape[1] for _, part in parts) < length:
        flaws.add("gap")
    return Event.of(opening, data, frozenset(flaws))


def _frame(kind: bytes, first: int, payload: bytes) -> bytes:
    body = _HEAD.pack(kind, first, len(payload)) + payload
    return MAGIC + _CHECKSUM.pack(zlib.crc32(body)) + body


def _frames(content: bytes) -> Iterator[tuple[bytes, int, bytes]]:
    position, view = 0, memoryview(content)
    while (position := content.find(MAGIC, position)) >= 0:
        position += len(MAGIC)
        body = position + _CHECKSUM.size
        if body + _HEAD.size > len(content):
            return
        kind, first, length = _HEAD.unpack_from(content, body)
        stop = body + _HEAD.size + length
        if (zlib.crc32(view[body:stop]),) == _CHECKSUM.unpack_from(content, position):
            yield kind, first, content[body + _HEAD.size : stop]
            position = stop
