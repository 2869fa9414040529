"""NI's TDMS, through npTDMS, which also applies the scales that DAQmx stores."""

import io
import logging
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, Literal

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.tables.cells import Column
from towerwatch.formats.tables.header import column
from towerwatch.formats.timing import timebase

NAME = "TDMS"
LEAD_IN_BYTES, BIG_ENDIAN_FLAG = 28, 1 << 6
FIRST_REAL_YEAR = 1905  # LabVIEW's clock starts in 1904, where it leaves relative times


def recognises(source: Source) -> bool:
    return source.content.startswith((b"TDSm", b"TDSh"))


def read(source: Source) -> list[Trace]:
    from nptdms import TdmsFile
    from nptdms.log import log_manager

    if source.content.startswith(b"TDSh"):
        raise NotARecordError("it is the index of a TDMS file, not the file")
    log_manager.set_level(logging.ERROR)
    try:
        with TdmsFile.open(io.BytesIO(source.content)) as file:
            channels = [channel for group in file.groups() for channel in group.channels()]
            check_size(len(channels), sum(map(len, channels)))
            if file.file_status.incomplete_final_segment:
                source.notes.append("its last segment is cut short")
        # All at once: channel by channel, an interleaved file would be read once for each.
        groups = TdmsFile.read(io.BytesIO(source.content)).groups()
        starts = _first_starts(source.content)
        traces = [trace for group in groups for trace in _of_group(source, group, starts)]
    except InputError:
        raise
    except Exception as error:  # the library names no errors of its own
        raise InputError(
            f"its TDMS cannot be read: {str(error) or type(error).__name__:.200}"
        ) from None
    if not traces and source.notes:
        raise InputError(source.notes[-1])
    counts = Counter(trace.name for trace in traces)
    return [
        replace(t, name=t.aliases[0], aliases=(t.name,)) if counts[t.name] > 1 else t
        for t in traces
    ]


def _first_starts(content: bytes) -> dict[str, Any]:
    """A later segment may overwrite a channel's start, and the library keeps only the last."""
    from nptdms import TdmsFile

    order: Literal["big", "little"] = "big" if content[4] & BIG_ENDIAN_FLAG else "little"
    first = content[: LEAD_IN_BYTES + int.from_bytes(content[12:20], order)]
    groups = TdmsFile.read_metadata(io.BytesIO(first)).groups()
    return {c.path: c.properties.get("wf_start_time") for group in groups for c in group.channels()}


def _of_group(source: Source, group: Any, first_starts: dict[str, Any]) -> Iterator[Trace]:
    filled = [channel for channel in group.channels() if len(channel)]
    clocks = (c for c in filled if c.dtype.kind == "M" or timebase.is_clock(column(c.name).name))
    clock = next((c for c in clocks if "wf_increment" not in c.properties or c.name != "T"), None)
    for channel in (c for c in filled if c is not clock and c.dtype.kind in "iuf"):
        if trace := _trace(source, channel, clock):
            yield _from_its_start(source, trace, _moment(first_starts.get(channel.path)))
        else:
            source.notes.append(
                f"channel {channel.name} has no time step, and is left out (--rate)"
            )


def _trace(source: Source, channel: Any, clock: Any) -> Trace | None:
    properties, samples = channel.properties, np.asarray(channel[:], float)
    along = str(properties.get("wf_xunit_string") or "s").lower()
    if along not in timebase.SECONDS_PER:
        return None
    start, seconds = _moment(properties.get("wf_start_time")), timebase.seconds_per(along)
    step, offset = properties.get("wf_increment", 0), properties.get("wf_start_offset", 0)
    rate_hz, offset_s = source.options.rate_hz, float(offset) * seconds
    # LabVIEW writes a step of 1 where it was given none.
    if step > 0 and (step != 1 or not (rate_hz or clock)):
        rate_hz = float(f"{1 / (step * seconds):.12g}")
    elif clock is not None and len(clock) == len(samples):
        if (times := clock[:]).dtype.kind == "M":
            start, times_s = _moment(times[0]), (times - times[0]) / np.timedelta64(1, "s")
        else:
            times_s = np.asarray(times, float) * timebase.seconds_per(_labelled(clock).unit or "s")
        rate_hz, (samples,) = timebase.spread(source, times_s, samples[None])
        offset_s = float(times_s[0])
    elif rate_hz is None:
        return None
    own, aliases = _labelled(channel), (f"{channel.group_name}/{channel.name}", channel.name)
    return Trace(own.name, samples, rate_hz, own.unit, start, offset_s, aliases)


def _labelled(channel: Any) -> Column:
    unit = channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription")
    return Column(channel.name, str(unit)) if unit else column(channel.name)


def _from_its_start(source: Source, trace: Trace, first: datetime | None) -> Trace:
    if not (first and trace.start):
        return trace
    if (trace.start - first).total_seconds() > len(trace.samples) / trace.rate_hz:
        raise InputError(
            f"{trace.name} holds recordings from {first:%F %T} and from {trace.start:%F %T} UTC, "
            "with no mark between them; save each to a file of its own"
        )
    return replace(trace, start=first)


def _moment(stamp: Any) -> datetime | None:
    moment = stamp.astype("datetime64[us]").item() if isinstance(stamp, np.datetime64) else None
    is_real = isinstance(moment, datetime) and moment.year >= FIRST_REAL_YEAR
    return moment.replace(tzinfo=UTC) if moment and is_real else None
