"""miniSEED 2 and 3, through pymseed.

The format has no place for a unit. What we write has the network XX and the location SI, which mark
it as in SI units, and the channel's name as its station.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import runs
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.formats import seed
from towerwatch.formats.contents import RATES_HZ, NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.timing.blocks import stretches

NAME = "miniSEED"
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
TEXT, QUESTIONABLE_TIME = 0, 0b10  # an encoding, and a flag
INSTRUMENTS = {"m/s2": "N", "strain": "S", "degC": "K"}

_SIGNATURE = re.compile(rb"MS\x03|[\d \0]{6}[DRQM][ \0]", re.DOTALL)


def recognises(source: Source) -> bool:
    return not source.head and bool(_SIGNATURE.match(source.content))


@dataclass
class _Stream:
    """The records of one channel at one rate, in the file's order."""

    samples: bytearray = field(default_factory=bytearray)
    sizes: list[int] = field(default_factory=list)
    starts_ns: list[int] = field(default_factory=list)
    is_in_doubt: bool = False


def read(source: Source) -> list[Trace]:
    import pymseed

    try:
        return [
            piece
            for (channel, rate_hz, kind), stream in _streams(source).items()
            for piece in _pieces(source, pymseed.sourceid2nslc(channel), rate_hz, kind, stream)
        ]
    except InputError:
        raise
    except (pymseed.PymseedError, ValueError, OverflowError) as error:
        raise InputError(f"its miniSEED cannot be unpacked: {error}") from None


def _streams(source: Source) -> dict[tuple[str, float, str], _Stream]:
    """Record by record, since the library's own joining forgets all stamps but the first."""
    import pymseed

    streams: dict[tuple[str, float, str], _Stream] = defaultdict(_Stream)
    size, values, cause = 0, 0, "it is cut short"
    try:
        for record in pymseed.MS3Record.from_buffer(source.content):
            if (count := record.samplecnt) and record.samprate and record.encoding != TEXT:
                check_size(0, values := values + count)
                record.unpack_data()
                stream = streams[record.sourceid, record.samprate, record.sampletype or ""]
                stream.samples += record.datasamples
                stream.sizes.append(record.numsamples)
                stream.starts_ns.append(record.starttime)
                stream.is_in_doubt |= bool(record.flags & QUESTIONABLE_TIME)
            size += record.reclen
    except pymseed.MiniSEEDError:
        cause = "it is cut short, or spoilt from there"
    check_size(len({channel for channel, _, _ in streams}))
    if not size:
        raise InputError("it holds no whole miniSEED record")
    if not streams:
        raise NotARecordError("it holds a station's log, and no samples")
    if size < len(source.content):
        source.notes.append(f"only {size:,} of {len(source.content):,} bytes are records: {cause}")
    return streams


def _pieces(
    source: Source, codes: tuple[str, ...], rate_hz: float, kind: str, stream: _Stream
) -> list[Trace]:
    starts_ns, sizes = np.array(stream.starts_ns), np.array(stream.sizes)
    first_ns = int(starts_ns.min())
    whole = _trace(codes, np.frombuffer(stream.samples, kind), rate_hz, first_ns)
    stream.samples = bytearray()
    if not RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
        return [whole]  # to be refused by name
    if stream.is_in_doubt:
        source.notes.append(f"the digitiser marks the time of {whole.name} as questionable")
    # Version 2 keeps a tenth of a millisecond, unless a record adds its microseconds.
    resolution_s = 1e-6 if (starts_ns % 100_000).any() else 1e-4
    times_s = (starts_ns.astype(object) - first_ns).astype(float) / 1e9
    return stretches(whole, np.cumsum(sizes) - sizes, times_s, resolution_s, source.notes)


def _trace(codes: tuple[str, ...], samples: np.ndarray, rate_hz: float, start_ns: int) -> Trace:
    network, station, location, channel = codes
    start = EPOCH + timedelta(microseconds=start_ns // 1000)
    values = np.asarray(samples, float)
    if (network, location) != (seed.EXPORT_NETWORK, seed.EXPORT_LOCATION):
        name, aliases = seed.names(*codes)
        return Trace(name, values, rate_hz, seed.unit_of(samples), start, aliases=aliases)
    unit = next((unit for unit, code in INSTRUMENTS.items() if code == channel[1:2]), None)
    if start.year == EPOCH.year:  # what an undated record is written with
        return Trace(station, values, rate_hz, unit, offset_s=start_ns / 1e9)
    return Trace(station, values, rate_hz, unit, start)


def encode(record: Record) -> Iterator[bytes]:
    """Version 2, which every program reads, with every bit of each sample."""
    import pymseed

    start_us = ((record.start_time or EPOCH) - EPOCH) // timedelta(microseconds=1)
    pieces = runs(np.asarray(~np.isnan(record.data).all(axis=0))) or [(0, record.samples)]
    for name, unit, samples in zip(record.channels, record.units, record.data, strict=True):
        channel = f"{'H' if record.rate_hz >= 80 else 'B'}{INSTRUMENTS.get(unit or '', 'Y')}1"
        codes = seed.EXPORT_NETWORK, seed.station_code(name), seed.EXPORT_LOCATION, channel
        for first, stop in pieces:
            packer = pymseed.MS3Record()
            packer.sourceid, packer.samprate = pymseed.nslc2sourceid(*codes), record.rate_hz
            packer.formatversion, packer.reclen = 2, 4096
            packer.encoding = pymseed.DataEncoding.FLOAT64
            packer.starttime = 1000 * (start_us + round(1e6 * first / record.rate_hz))
            yield from packer.generate(samples[first:stop].copy(), "d")
