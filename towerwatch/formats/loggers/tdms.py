"""NI's TDMS, through npTDMS, which also applies the scales that DAQmx stores."""

import io
import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import NotARecordError, Source, Trace
from towerwatch.formats.limits import check_size
from towerwatch.formats.loggers.labview import on_a_dated_clock, with_null_dates_filled
from towerwatch.formats.tables.cells import Column
from towerwatch.formats.tables.header import column
from towerwatch.formats.timing import timebase
from towerwatch.formats.timing.blocks import stretches

NAME = "TDMS"
FIRST_REAL_YEAR = 1905  # LabVIEW's clock starts in 1904, where it leaves relative times
RESOLUTION_S = 1e-6
TIMING = ("wf_start_time", "wf_start_offset", "wf_increment")

_SCALING = re.compile(r"unit_string|NI_Scale\[.*")


class _Stamp(NamedTuple):
    """The values of `TIMING` from the sample `first` on."""

    first: int
    start: datetime | None
    offset: float
    step: float


def recognises(source: Source) -> bool:
    return source.content.startswith((b"TDSm", b"TDSh"))


def read(source: Source) -> list[Trace]:
    from nptdms import TdmsFile
    from nptdms.log import log_manager

    if source.content.startswith(b"TDSh"):
        raise NotARecordError("it is the index of a TDMS file, not the file")
    log_manager.set_level(logging.ERROR)
    try:
        stamps = _stamps(source.content)
        # All at once: channel by channel, an interleaved file would be read once for each.
        file = TdmsFile.read(io.BytesIO(source.content))
        if file.file_status.incomplete_final_segment:
            source.notes.append("its last segment is cut short")
        found = [own for group in file.groups() for own in _of_group(source, file, group, stamps)]
    except InputError:
        raise
    except Exception as error:  # the library names no errors of its own
        raise InputError(
            f"its TDMS cannot be read: {str(error) or type(error).__name__:.200}"
        ) from None
    if not found and source.notes:
        raise InputError(source.notes[-1])
    found = [on_a_dated_clock(pieces, found) for pieces in found]
    counts = Counter(pieces[0].name for pieces in found)
    traces = [
        replace(t, name=t.aliases[0], aliases=(t.name,)) if counts[t.name] > 1 else t
        for pieces in found
        for t in pieces
    ]
    return with_null_dates_filled(source, traces)


def _stamps(content: bytes) -> dict[str, list[_Stamp]]:
    """By channel. A segment may overwrite any property, and the library keeps only the last."""
    from nptdms.reader import TdmsReader

    stamps: dict[str, list[_Stamp]] = defaultdict(list)
    counts: dict[str, int] = {}

    class Watching(TdmsReader):  # type: ignore[misc]
        def _update_object_properties(self, changes: Any, *others: Any) -> None:
            for path, properties in (changes or {}).items():
                if counts.get(path):
                    _check_scale_stays(path, self.object_metadata[path].properties, properties)
            super()._update_object_properties(changes, *others)
            for path in changes or ():
                start, offset, step = map(self.object_metadata[path].properties.get, TIMING)
                stamp = _Stamp(counts.get(path, 0), _moment(start), offset or 0, step or 0)
                own = stamps[path]
                if not own or own[-1][1:] != stamp[1:]:
                    own[len(own) - bool(own and own[-1].first == stamp.first) :] = [stamp]
            check_size(len(self.object_metadata) // 2)
            counts.update((path, own.num_values) for path, own in self.object_metadata.items())

    Watching(io.BytesIO(content)).read_metadata()
    check_size(sum(path.count("'/'") > 0 for path in counts), sum(counts.values()))
    return stamps


def _check_scale_stays(path: str, known: Mapping[str, Any], new: list[tuple[str, Any]]) -> None:
    for name, value in new:
        if _SCALING.fullmatch(name) and known.get(name, value) != value:
            raise InputError(
                f"{name} of {path:.100} changes within the file; save each part to its own"
            )


def _of_group(
    source: Source, file: Any, group: Any, stamps: Mapping[str, list[_Stamp]]
) -> Iterator[list[Trace]]:
    """The pieces of each channel."""
    filled = [channel for channel in group.channels() if len(channel)]
    clocks = (c for c in filled if c.dtype.kind == "M" or timebase.is_clock(column(c.name).name))
    clock = next((c for c in clocks if "wf_increment" not in c.properties or c.name != "T"), None)
    for channel in (c for c in filled if c is not clock and c.dtype.kind in "iuf"):
        if scale := _unknown_scale(channel.properties, group.properties, file.properties):
            told = f"channel {channel.name} has a {scale!s:.40} scale, which cannot be applied"
            if channel.name in (source.wanted or ()):
                raise InputError(f"{told}; export its scaled values")
            source.notes.append(f"{told}, and is left out")
        elif pieces := _pieces(source, channel, clock, stamps.get(channel.path, [])):
            yield pieces
        else:
            source.notes.append(
                f"channel {channel.name} has no time step, and is left out (--rate)"
            )


def _unknown_scale(*properties: Mapping[str, Any]) -> str | None:
    """For such a one the library gives the raw values."""
    from nptdms.scaling import get_scaling

    if get_scaling(*properties) is not None:
        return None
    pending = (own for own in properties if own.get("NI_Scaling_Status") != "scaled")
    kinds = [str(v) for own in pending for k, v in own.items() if k.endswith("]_Scale_Type")]
    return " or ".join(dict.fromkeys(kinds)) or None


def _pieces(source: Source, channel: Any, clock: Any, stamps: list[_Stamp]) -> list[Trace]:
    properties, samples = channel.properties, np.asarray(channel[:], float)
    along = str(properties.get("wf_xunit_string") or "s").lower()
    if along not in timebase.SECONDS_PER:
        return []
    own, aliases = _labelled(channel), (f"{channel.group_name}/{channel.name}", channel.name)
    is_raw = channel.dtype.kind in "iu" and properties.get("NI_Scaling_Status") == "unscaled"
    stamps = _from_first_sample(stamps, len(samples))
    seconds, given_hz, step = timebase.seconds_per(along), source.options.rate_hz, stamps[0].step
    whole = Trace(
        own.name, samples, 1, "counts" if is_raw else own.unit, _real(stamps[0].start), 0, aliases
    )
    # LabVIEW writes a step of 1 where it was given none.
    if step > 0 and (step != 1 or not (given_hz or clock)):
        return _by_stamps(source, whole, stamps, seconds)
    if clock is not None and len(clock) == len(samples):
        return [_by_clock(source, whole, clock)]
    offset_s = float(stamps[0].offset) * seconds
    return [replace(whole, rate_hz=given_hz, offset_s=offset_s)] if given_hz else []


def _from_first_sample(stamps: list[_Stamp], count: int) -> list[_Stamp]:
    """Properties that were first written after the samples, as on closing, are of them all."""
    timed = [stamp for stamp in stamps if stamp.step] or stamps[-1:] or [_Stamp(0, None, 0, 0)]
    timed = [stamp for stamp in timed if _real(stamp.start)] or timed
    return [timed[0]._replace(first=0), *(stamp for stamp in timed[1:] if stamp.first < count)]


def _by_stamps(source: Source, whole: Trace, stamps: list[_Stamp], seconds: float) -> list[Trace]:
    origin, pieces = stamps[0].start, list[Trace]()
    firsts = np.array([*(stamp.first for stamp in stamps), len(whole.samples)])
    since_s = [(s.start - origin).total_seconds() if s.start and origin else 0 for s in stamps]
    times_s = np.array(since_s) + [stamp.offset * seconds for stamp in stamps]
    for step, same in groupby(range(len(stamps)), key=lambda n: stamps[n].step):
        own, rate_hz = np.array([*same]), float(f"{1 / (step * seconds):.12g}")
        if pieces and times_s[own[0]] == times_s[own[0] - 1]:  # only the step is new
            last = pieces[-1]
            times_s[own] += last.offset_s + len(last.samples) / last.rate_hz - times_s[own[0]]
        first, stop = firsts[own[0]], firsts[own[-1] + 1]
        part = replace(whole, samples=whole.samples[first:stop], rate_hz=rate_hz)
        pieces += stretches(part, firsts[own] - first, times_s[own], RESOLUTION_S, source.notes)
    held_s = sum(len(piece.samples) / piece.rate_hz for piece in pieces)
    if np.ptp(times_s) * (1 - timebase.MAX_GAP_SHARE) > held_s:
        told = (
            f"from {origin:%F %T} and from {stamps[-1].start:%F %T} UTC"
            if _real(origin)
            else "far apart"
        )
        raise InputError(f"{whole.name} holds recordings {told}; save each to a file of its own")
    return pieces


def _by_clock(source: Source, whole: Trace, clock: Any) -> Trace:
    start = whole.start
    if (times := clock[:]).dtype.kind == "M":
        start, times_s = _real(_moment(times[0])), (times - times[0]) / np.timedelta64(1, "s")
    else:
        times_s = np.asarray(times, float) * timebase.seconds_per(_labelled(clock).unit or "s")
    even = timebase.spread(source, times_s, whole.samples[None])
    timed = replace(whole, samples=even.values[0], rate_hz=even.rate_hz, course=even.course)
    return replace(timed, start=start, offset_s=float(times_s[0]))


def _labelled(channel: Any) -> Column:
    unit = channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription")
    return Column(channel.name, str(unit)) if unit else column(channel.name)


def _moment(stamp: Any) -> datetime | None:
    stamp = stamp.as_datetime64() if hasattr(stamp, "as_datetime64") else stamp
    moment = stamp.astype("datetime64[us]").item() if isinstance(stamp, np.datetime64) else None
    return moment.replace(tzinfo=UTC) if isinstance(moment, datetime) else None


def _real(moment: datetime | None) -> datetime | None:
    return moment if moment and moment.year >= FIRST_REAL_YEAR else None
