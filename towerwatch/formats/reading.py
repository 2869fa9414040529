"""From files, in whatever format, to one record, with all that is worth knowing about them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import PurePosixPath
from types import ModuleType

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.core.files import naming
from towerwatch.core.record import Record
from towerwatch.formats import bundles, channels, scales
from towerwatch.formats.archives import cosmos, csmip, esm, geonet, keyed, peer, smc
from towerwatch.formats.bundles import Member
from towerwatch.formats.contents import RATES_HZ, NotARecordError, Options, Source, Trace
from towerwatch.formats.limits import check_bytes, check_files, check_size
from towerwatch.formats.loggers import catman, lvm, matlab, phyphox, tdms, uff
from towerwatch.formats.seismic import by_obspy, mseed, stationxml
from towerwatch.formats.seismic.stationxml import Sensitivity
from towerwatch.formats.tables import delimited
from towerwatch.formats.timing.alignment import align
from towerwatch.tower import Tower

READERS = (
    *(tdms, mseed, matlab, uff, lvm, catman),
    *(cosmos, geonet, csmip, keyed, peer, esm, smc),
    *(by_obspy, delimited),
)
MAX_OFFSET_S = 4e9
MAX_NOTES = 20
PEAK_TOLERANCE = 0.02


@dataclass(frozen=True)
class LoadedRecord:
    """A record, with what was learnt of its files while they were read.

    `date_doubt` says why a record is undated though its file has times.
    If they stand only in a title, it `may_stay_undated`. `stated_start` is the time in doubt.
    """

    record: Record
    formats: tuple[str, ...]
    notes: tuple[str, ...]
    stated_peaks: Mapping[str, float]
    date_doubt: str | None
    stated_start: datetime | None = None
    may_stay_undated: bool = False


Reading = LoadedRecord  # its released name


@dataclass
class Found:
    """The traces of one file, or of several."""

    traces: list[Trace] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sensitivities: list[Sensitivity] = field(default_factory=list)
    starts: list[phyphox.Start] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    """Tables that could not be read. They matter if a channel then proves to be missing."""


def reader_of(source: Source) -> ModuleType:
    return next(reader for reader in READERS if reader.recognises(source))


def read_file(name: str, content: bytes, tower: Tower | None, options: Options) -> Found:
    """The format is chosen by the content."""
    check_bytes(len(content))
    name, content = name.removesuffix(".gz"), bundles.gunzipped(content)
    if stationxml.recognises(content):
        return Found(sensitivities=stationxml.read(content))
    wanted = [name for c in tower.channels for name in channels.names_of(c)] if tower else None
    source = Source(name, content, options, wanted)
    if phyphox.recognises(source):
        return Found(starts=phyphox.read(source))
    reader = reader_of(source)
    with np.errstate(all="ignore"):  # a spoilt file may hold any number
        traces = [trace for trace in reader.read(source) if len(trace.samples)]
    if not traces:
        raise InputError("it holds no samples")
    traces = [scales.without_marks(trace, source.notes) for trace in traces]
    for trace in traces:
        _check(trace, source.notes)
    if len({trace.name for trace in traces}) == 1:
        traces = [replace(trace, aliases=(*trace.aliases, source.stem)) for trace in traces]
    return Found(traces, [source.form or reader.NAME], source.notes)


def read_member(member: Member, content: bytes, tower: Tower | None, options: Options) -> Found:
    """Like `read_file`, for one that may lie in a zip or be a workbook's sheet."""
    own = replace(options, encoding=None) if member.is_sheet else options
    found = read_file(member.name, content, tower, own)
    found.traces = [replace(trace, rank=trace.rank + member.rank) for trace in found.traces]
    found.formats = ["spreadsheet"] if member.is_sheet and found.formats else found.formats
    return found


def read_files(members: Sequence[Member], tower: Tower | None, options: Options) -> Found:
    """The files of one record. Those that hold something else are passed over."""
    check_files(len(members))
    check_bytes(size := sum(member.size for member in members), "the folder")
    whole, by_file, passed = Found(), dict[str, Found](), list[str]()
    waiting, allowance, values = [*reversed(members)], bundles.Allowance(size), 0
    while waiting:
        member = waiting.pop()
        with naming(member.name):
            try:
                if bundles.is_bundle(content := member.load()):
                    waiting += reversed(_inside(member, content, allowance, whole.failures))
                    continue
                found = by_file[member.name] = read_member(member, content, tower, options)
            except (NotARecordError, delimited.TableError) as error:
                passed.append(f"{member.name}: {error}")
                if may_be_meant(member) and isinstance(error, delimited.TableError):
                    whole.failures.append(passed[-1])
                continue
        check_size(0, values := values + sum(len(trace.samples) for trace in found.traces))
        whole.sensitivities += found.sensitivities
        whole.starts += found.starts
    used = _preferred({name: found.traces for name, found in by_file.items()})
    for name in used:
        whole.formats += by_file[name].formats
        whole.notes += [f"{name}: {note}" for note in by_file[name].notes]
    whole.notes += whole.failures
    whole.traces = _told_apart(used)
    if not whole.traces:
        raise InputError(f"it holds no record ({[*whole.failures, *passed, 'no files'][0]})")
    helping = sum(bool(found.sensitivities or found.starts) for found in by_file.values())
    if unused := len(passed) + len(by_file) - len(used) - helping:
        whole.notes.append(f"files passed over as holding no measured record: {unused}")
    undated = sum(any(not trace.start for trace in own) for own in used.values())
    if undated > 1 and not whole.starts:
        whole.notes.append("its files are undated, and are taken to count time from one moment")
    return whole


def may_be_meant(member: Member) -> bool:
    """Whether a file that cannot be read as a table was likely meant as one."""
    return member.is_sheet or member.name.lower().endswith((*delimited.SUFFIXES, ".mat"))


def _inside(
    member: Member, content: bytes, allowance: bundles.Allowance, failures: list[str]
) -> list[Member]:
    """One that is spoilt or too large does not keep the files beside it from being read."""
    try:
        return bundles.inside(member, content, allowance)
    except NotARecordError:
        raise
    except InputError as error:
        failures.append(f"{member.name}: {error}")
        return []


def _preferred(by_file: Mapping[str, list[Trace]]) -> dict[str, list[Trace]]:
    """Without velocities beside accelerations, and without a channel's copies of higher rank."""
    measured = {name: [t for t in own if not t.is_derived] for name, own in by_file.items()}
    by_file = measured if any(measured.values()) else by_file
    ranks: dict[str, int] = {}
    for trace in (trace for own in by_file.values() for trace in own):
        ranks[trace.name] = min(ranks.get(trace.name, trace.rank), trace.rank)
    return {
        name: own
        for name, own in by_file.items()
        if own and not any(trace.rank > ranks[trace.name] for trace in own)
    }


def assemble(found: Found, tower: Tower | None, options: Options) -> LoadedRecord:
    if not found.traces:
        raise InputError("it describes a station or a recording, and holds no samples")
    notes = list(found.notes)
    slow = [c.name for c in tower.channels if c.kind == "temperature"] if tower else []
    with np.errstate(all="ignore"):
        traces = _in_si(found, tower, options, notes)
        _check_pieces(traces)
        traces = _alike_in_dating([_in_zone(trace, options) for trace in traces], notes)
        aligned = align(traces, slow, notes)
    if options.rate_hz and abs(options.rate_hz / aligned.rate_hz - 1) > 1e-3:
        notes.append(f"it states {aligned.rate_hz:g} Hz, so --rate is not used")
    doubt = next((trace.date_doubt for trace in traces if trace.date_doubt), None)
    if aligned.start and not aligned.start.tzinfo:
        doubt = doubt or (
            "its times have no time zone; give --timezone, such as UTC or Europe/Rome (it starts "
            f"at {aligned.start:%F %T})"
        )
    units = {trace.name: trace.unit for trace in traces}
    start = None if doubt else aligned.start
    record = Record(
        aligned.data,
        aligned.rate_hz,
        aligned.names,
        [*units.values()],
        start,
        aligned.timing_errors_s,
    )
    notes = list(dict.fromkeys(scales.doubts_about_size(record) + notes + _holes_in(record, slow)))
    more = [f"and {len(notes) - MAX_NOTES} more"] if len(notes) > MAX_NOTES else []
    peaks = {trace.name: trace.stated_peak for trace in traces if trace.stated_peak is not None}
    formats = tuple(dict.fromkeys(found.formats))
    is_by_title = all(trace.is_dated_by_title for trace in traces)
    told = (*notes[:MAX_NOTES], *more)
    return LoadedRecord(record, formats, told, peaks, doubt, aligned.start, is_by_title)


def _in_si(found: Found, tower: Tower | None, options: Options, notes: list[str]) -> list[Trace]:
    traces = phyphox.dated(found.traces, found.starts)
    if tower is None and not (found.sensitivities or options.stations):
        traces = scales.left_in_counts(traces, notes)
    traces = stationxml.calibrated(traces, found.sensitivities, ("counts",))
    if options.stations:  # whoever names it says that the values are counts, whole or not
        traces = stationxml.calibrated(traces, stationxml.read(options.stations), ("counts", None))
    traces = scales.converted(traces)
    stated = ((trace.unit, *trace.title_units) for trace in traces)
    if options.unit and all(set(own) - {None, "counts"} for own in stated):
        notes.append("it states its units, so --unit is not used")
    if tower is None:
        return channels.all_in_si(traces, options.unit, notes)
    try:
        return channels.of_tower(traces, tower, options.unit, notes)
    except channels.MissingChannelsError:
        if found.failures:
            raise InputError(found.failures[0]) from None
        raise


def _check(trace: Trace, notes: list[str]) -> None:
    if not RATES_HZ[0] <= trace.rate_hz <= RATES_HZ[1]:
        raise InputError(f"{trace.name} cannot have been sampled at {trace.rate_hz:g} Hz")
    if not abs(trace.offset_s) < MAX_OFFSET_S or (
        trace.start and not 1900 <= trace.start.year < 2900
    ):
        raise InputError(f"the start time of {trace.name} is impossible")
    if trace.stated_peak:
        peak = float(np.fmax.reduce(np.abs(trace.samples)))
        last_digit = 10.0 ** -len(f"{trace.stated_peak:f}".rstrip("0").partition(".")[2])
        if not abs(peak - trace.stated_peak) <= max(PEAK_TOLERANCE * peak, min(last_digit, 1e-3)):
            notes.append(
                f"{trace.name} peaks at {peak:.4g}, but its header says {trace.stated_peak:.4g}"
            )


def _told_apart(by_file: Mapping[str, list[Trace]]) -> list[Trace]:
    """A name in several files is one channel if they follow each other. Else each file is one."""
    spans = defaultdict(list)
    for own in by_file.values():
        by_name = defaultdict(list)
        for trace in own:
            by_name[trace.name].append(span_of(trace))
        for name, pieces in by_name.items():
            spans[name].append((min(s for s, _ in pieces), max(e for _, e in pieces)))
    clashing = {
        name
        for name, own in spans.items()
        if any(b[0] < (a[0] + a[1]) / 2 for a, b in pairwise(sorted(own)))
    }

    alone = {file for file, own in by_file.items() if len({t.name for t in own}) == 1}

    def renamed(file: str, trace: Trace) -> Trace:
        stem = PurePosixPath(file).stem
        name = stem if file in alone else f"{stem}/{trace.name}"
        return replace(trace, name=name, aliases=(*trace.aliases, trace.name), column=None)

    return [renamed(f, t) if t.name in clashing else t for f, own in by_file.items() for t in own]


def span_of(trace: Trace) -> tuple[float, float]:
    """Its start and end in seconds, from 1970 if it is dated."""
    start = trace.start and trace.start.replace(tzinfo=trace.start.tzinfo or UTC)
    first_s = trace.offset_s + (start.timestamp() if start else 0)
    return first_s, first_s + len(trace.samples) / trace.rate_hz


def _check_pieces(traces: Sequence[Trace]) -> None:
    seen: dict[tuple[str, datetime | None, float], Trace] = {}
    for trace in traces:
        other = seen.setdefault((trace.name, trace.start, trace.offset_s), trace)
        shared = [
            own.samples[: min(len(other.samples), len(trace.samples))] for own in (other, trace)
        ]
        if other is not trace and not np.array_equal(shared[0], shared[1], equal_nan=True):
            raise InputError(f"two channels are named {trace.name!r}")


def _alike_in_dating(traces: list[Trace], notes: list[str]) -> list[Trace]:
    """Where only some files have a start in their titles, all count as undated."""
    if all(t.start for t in traces) or not any(t.start and t.is_dated_by_title for t in traces):
        return traces
    notes.append("only some of its files state a start, so they are taken to start together")
    return [replace(t, start=None, date_doubt=None) if t.is_dated_by_title else t for t in traces]


def _in_zone(trace: Trace, options: Options) -> Trace:
    if trace.start and not trace.start.tzinfo and (zone := options.zone):
        return replace(trace, start=trace.start.replace(tzinfo=zone).astimezone(UTC))
    return trace


def _holes_in(record: Record, slow: Sequence[str]) -> list[str]:
    notes, missing = [], np.isnan(record.data).sum(axis=1)
    if gaps := record.gaps if missing.all() else []:
        (start_s, end_s), total_s = gaps[0], sum(end - start for start, end in gaps)
        others = f", and {len(gaps) - 1} more, {total_s:g} s in all" if len(gaps) > 1 else ""
        notes.append(f"it has a gap from {start_s:g} to {end_s:g} s{others}")
        missing -= round(total_s * record.rate_hz)
    named = zip(record.channels, missing, strict=True)
    return notes + [
        f"{name} lacks {count} samples" for name, count in named if count and name not in slow
    ]
