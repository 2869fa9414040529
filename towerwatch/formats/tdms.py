"""NI's TDMS, through npTDMS, which also applies the scales that DAQmx stores."""

import io
import logging
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import numpy as np

from towerwatch.errors import InputError
from towerwatch.formats import timebase
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size

NAME = "TDMS"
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
        traces = [trace for group in groups for trace in _of_group(source, group)]
    except InputError:
        raise
    except Exception as error:  # the library names no errors of its own
        raise InputError(
            f"its TDMS cannot be read: {str(error) or type(error).__name__:.200}"
        ) from None
    counts = Counter(trace.name for trace in traces)
    return [
        replace(t, name=t.aliases[0], aliases=(t.name,)) if counts[t.name] > 1 else t
        for t in traces
    ]


def _of_group(source: Source, group: Any) -> list[Trace]:
    filled = [channel for channel in group.channels() if len(channel)]
    clock = next((c for c in filled if c.dtype.kind == "M" or timebase.is_clock(c.name)), None)
    measured = [
        channel for channel in filled if channel is not clock and channel.dtype.kind in "iuf"
    ]
    return [_trace(source, channel, clock) for channel in measured]


def _trace(source: Source, channel: Any, clock: Any) -> Trace:
    properties, samples = channel.properties, np.asarray(channel[:], float)
    start, offset_s = _moment(properties.get("wf_start_time")), properties.get("wf_start_offset", 0)
    rate_hz, step_s = source.options.rate_hz, properties.get("wf_increment", 0)
    # LabVIEW writes a step of 1 where it was given none.
    if step_s > 0 and (step_s != 1 or not (rate_hz or clock)):
        rate_hz = float(f"{1 / step_s:.12g}")
    elif clock is not None and len(clock) == len(samples):
        times = clock[:]
        if times.dtype.kind == "M":
            start, times = _moment(times[0]), (times - times[0]) / np.timedelta64(1, "s")
        rate_hz, (samples,) = timebase.spread(source, np.asarray(times, float), samples[None])
    elif rate_hz is None:
        raise InputError(f"channel {channel.name} has no time step; give the rate (--rate)")
    unit = properties.get("unit_string") or properties.get("NI_UnitDescription")
    aliases = (f"{channel.group_name}/{channel.name}",)
    return Trace(
        channel.name, samples, rate_hz, unit and str(unit), start, float(offset_s), aliases
    )


def _moment(stamp: Any) -> datetime | None:
    moment = stamp.astype("datetime64[us]").item() if isinstance(stamp, np.datetime64) else None
    is_real = isinstance(moment, datetime) and moment.year >= FIRST_REAL_YEAR
    return moment.replace(tzinfo=UTC) if moment and is_real else None
