"""A record as a station sends it: a line of JSON, and then the samples as they are stored."""

import hashlib
import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from acquisition.event import Event, Flaw, Opening
from service import packing
from towerwatch import InputError, Record

MOST_VALUES = 100_000_000

Kind = Literal["event", "ambient"]


class _Label(BaseModel):
    kind: Kind
    opening: Opening
    flaws: list[Flaw]
    samples: int = Field(ge=1)


@dataclass(frozen=True)
class Parcel:
    record_id: str
    content: bytes

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def wrap(kind: Kind, event: Event) -> Parcel:
    """The same event always gives the same bytes, so an upload resumes after a restart."""
    record = packing.in_single_precision(event.record) if kind == "ambient" else event.record
    label = _Label(
        kind=kind, opening=event.opening, flaws=sorted(event.flaws), samples=record.samples
    )
    head = label.model_dump_json(exclude_none=True).encode()
    return Parcel(event.opening.id, head + b"\n" + packing.squeeze(record.data))


def unwrap(parcel: Parcel) -> tuple[Kind, Event]:
    head, _, samples = parcel.content.partition(b"\n")
    try:
        label = _Label.model_validate_json(head)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"the parcel's label cannot be read: {place}: {first['msg']}") from None
    opening = label.opening
    values = len(opening.channels) * label.samples
    if opening.id != parcel.record_id or not 0 < values <= MOST_VALUES:
        raise InputError(
            f"a parcel must hold the record that it names, of up to {MOST_VALUES:,} values"
        )
    try:
        shuffled = zlib.decompressobj().decompress(samples, 8 * values + 1)
    except zlib.error:
        shuffled = b""
    if len(shuffled) != 8 * values:
        raise InputError("the parcel's samples do not fit its label")
    data = packing.unshuffle(np.frombuffer(shuffled, np.uint8), len(opening.channels))
    record = Record(data, opening.rate_hz, opening.channels, opening.units, opening.start_time)
    return label.kind, Event(opening, record, frozenset(label.flaws))
