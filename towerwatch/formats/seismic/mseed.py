"""miniSEED 2 and 3, through pymseed.

The format has no place for a unit. What we write has the network XX and the location SI, which mark
it as in SI units, and the channel's name as its station.
"""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import numpy as np

from towerwatch.core.arrays import runs
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.formats import seed
from towerwatch.formats.contents import Source, Trace
from towerwatch.formats.limits import check_size

NAME = "miniSEED"
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
INSTRUMENTS = {"m/s2": "N", "strain": "S", "degC": "K"}

_SIGNATURE = re.compile(rb"MS\x03|[\d \0]{6}[DRQM][ \0]", re.DOTALL)


def recognises(source: Source) -> bool:
    return not source.head and bool(_SIGNATURE.match(source.content))


def read(source: Source) -> list[Trace]:
    import pymseed

    try:
        whole = memoryview(source.content)[: _readable_bytes(source)]
        with pymseed.MS3TraceList(buffer=whole, record_list=True) as found:
            return [
                _trace(
                    pymseed.sourceid2nslc(channel.sourceid),
                    piece.create_numpy_array_from_recordlist(),
                    piece.samprate,
                    piece.starttime,
                )
                for channel in found
                for piece in channel
                if piece.samprate and piece.samplecnt and piece.sample_size_type[1] in "ifd"
            ]
    except InputError:
        raise
    except (pymseed.PymseedError, ValueError, OverflowError) as error:
        raise InputError(f"its miniSEED cannot be unpacked: {error}") from None


def _readable_bytes(source: Source) -> int:
    import pymseed

    size, values, channels, cause = 0, 0, set(), "it is cut short"
    try:
        for record in pymseed.MS3Record.from_buffer(source.content):
            size, values = size + record.reclen, values + record.samplecnt
            channels.add(record.sourceid)
    except pymseed.MiniSEEDError:
        cause = "it is cut short, or spoilt from there"
    check_size(len(channels), values)
    if not size:
        raise InputError("it holds no whole miniSEED record")
    if size < len(source.content):
        source.notes.append(f"only {size:,} of {len(source.content):,} bytes are records: {cause}")
    return size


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
