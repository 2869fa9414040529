"""Every record in a folder or zip that may hold many, each in one file or in several."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path, PurePosixPath

from towerwatch.core.errors import InputError
from towerwatch.core.files import naming
from towerwatch.core.record import Record
from towerwatch.formats import bundles
from towerwatch.formats.bundles import Member
from towerwatch.formats.channels import MissingChannelsError
from towerwatch.formats.contents import NotARecordError, Options
from towerwatch.formats.loggers import phyphox
from towerwatch.formats.reading import (
    Found,
    LoadedRecord,
    assemble,
    may_be_meant,
    read_files,
    read_member,
    span_of,
)
from towerwatch.formats.seismic import stationxml
from towerwatch.formats.tables.delimited import TableError
from towerwatch.tower import Tower

LONGEST_BREAK_S = 1.0  # any longer, and an aftershock could be taken for the end of its main shock

_HELPER = re.compile(r"(?i)(\.xml|meta/time\.csv|Metadata Time)$")


@dataclass(frozen=True)
class Item:
    """A record, or why these files gave none. One that `is_passed_over` was never meant to."""

    name: str
    outcome: LoadedRecord | InputError
    is_passed_over: bool = False


def records_in(
    members: Sequence[Member],
    tower: Tower,
    options: Options,
    on_read: Callable[[Member], None] = lambda _: None,
) -> Iterator[Item]:
    """A file with all the tower's channels is a record. Others are joined by folder and time."""
    return _Search(tower, options, on_read).through(members)


def separate_records(path: Path, tower: Tower, options: Options) -> dict[str, LoadedRecord]:
    """Those of a folder or zip, by name. Empty if it is one record, though maybe in pieces."""
    with naming(path):
        if path.is_dir():
            members = bundles.in_folder(path)
        elif zipfile.is_zipfile(path):
            members = bundles.in_zip(bundles.of_file(path).load())
        else:
            return {}
        items = [own for own in records_in(members, tower, options) if not own.is_passed_over]
        found = {own.name: own.outcome for own in items if isinstance(own.outcome, LoadedRecord)}
        if len(found) < 2 or _are_pieces([reading.record for reading in found.values()]):
            return {}
        for item in items:
            if isinstance(item.outcome, InputError):
                raise InputError(f"{item.name}: {item.outcome}")
    return found


def _are_pieces(records: Sequence[Record]) -> bool:
    spans = sorted((r.start_time.timestamp(), r.duration_s) for r in records if r.start_time)
    return len(spans) == len(records) and all(
        abs(next_s - start_s - length_s) < LONGEST_BREAK_S
        for (start_s, length_s), (next_s, _) in pairwise(spans)
    )


@dataclass(frozen=True)
class _Part:
    """A file that holds some of the tower's channels, or a whole record that can wait."""

    member: Member
    start_s: float
    end_s: float
    is_dated: bool
    missing: frozenset[str] = frozenset()
    rank: int = 0

    @classmethod
    def of(cls, member: Member, found: Found, missing: frozenset[str] = frozenset()) -> "_Part":
        starts, ends = zip(*map(span_of, found.traces), strict=True)
        is_dated, rank = any(t.start for t in found.traces), max(t.rank for t in found.traces)
        return cls(member, min(starts), max(ends), is_dated, missing, rank)

    @property
    def key(self) -> tuple[PurePosixPath, str]:
        """Its folder and name, without the suffix; for a sheet, those of its workbook."""
        path = PurePosixPath(self.member.name)
        path = path.parent if self.member.is_sheet else path
        return path.parent, path.name.partition(".")[0]

    def is_copy_of(self, other: "_Part") -> bool:
        is_alike = self.key == other.key and not (self.is_dated and other.is_dated)
        overlaps = self.start_s < other.end_s and other.start_s < self.end_s
        return other.rank < self.rank and (is_alike or (self.is_dated and overlaps))


@dataclass
class _Search:
    """Through one folder or zip. A zip inside it gets a search of its own."""

    tower: Tower
    options: Options
    on_read: Callable[[Member], None]
    allowance: bundles.Allowance | None = None
    sensitivities: list[stationxml.Sensitivity] = field(default_factory=list)
    starts: dict[PurePosixPath, list[phyphox.Start]] = field(default_factory=dict)
    taken: list[_Part] = field(default_factory=list)
    waiting: list[_Part] = field(default_factory=list)
    parts: list[_Part] = field(default_factory=list)

    def through(self, members: Sequence[Member]) -> Iterator[Item]:
        yield from self._of_files(members)
        yield from map(self._of_group, _groups(self.parts))
        for part in sorted(self.waiting, key=lambda part: part.rank):
            if better := next(filter(part.is_copy_of, self.taken), None):
                why = NotARecordError(f"{better.member.name} holds the same record")
                yield Item(part.member.name, why, is_passed_over=True)
            else:
                yield self._of_group([part])

    def _of_files(self, members: Sequence[Member]) -> Iterator[Item]:
        # Station files and logs first, since the others need them.
        for member in sorted(members, key=lambda m: not _HELPER.search(m.name)):
            try:
                yield from self._of_file(member)
            except InputError as error:
                is_stray = isinstance(error, TableError) and not may_be_meant(member)
                is_other = is_stray or isinstance(error, NotARecordError | MissingChannelsError)
                yield Item(member.name, error, is_other and len(members) > 1)
            except OSError as error:
                yield Item(member.name, InputError((error.strerror or str(error)).lower()))
            if not member.rank:
                self.on_read(member)

    def _of_file(self, member: Member) -> Iterator[Item]:
        if bundles.is_bundle(content := member.load()):
            allowance = self.allowance or bundles.Allowance()
            held = bundles.inside(member, content, allowance)
            if held and held[0].is_sheet:
                yield from self._of_files(held)
            else:
                inner = _Search(self.tower, self.options, self.on_read, allowance)
                inner.sensitivities += self.sensitivities
                yield from inner.through(held)
            return
        found = read_member(member, content, self.tower, self.options)
        self.sensitivities += found.sensitivities
        if found.starts:
            self.starts[_home(member, is_log=True)] = found.starts
        if not found.traces:
            return
        if all(trace.is_derived for trace in found.traces):
            raise NotARecordError("it holds velocity or displacement")
        try:
            reading = self._assembled(found, member)
        except MissingChannelsError as error:
            if not error.has_some:
                raise
            self.parts.append(_Part.of(member, found, error.missing))
            return
        part = _Part.of(member, found)
        if member.is_sheet or part.rank > member.rank:
            self.waiting.append(part)
        else:
            self.taken.append(part)
            yield Item(member.name, reading)

    def _of_group(self, group: Sequence[_Part]) -> Item:
        members = [part.member for part in group]
        name = members[0].name + (f" and {len(group) - 1} more" if len(group) > 1 else "")
        try:
            alone = members[0] if len(group) == 1 else None
            if alone:
                found = read_member(alone, alone.load(), self.tower, self.options)
            else:
                found = read_files(members, self.tower, self.options)
            reading = self._assembled(found, members[0])
        except InputError as error:
            return Item(name, error)
        self.taken += group
        return Item(name, reading)

    def _assembled(self, found: Found, member: Member) -> LoadedRecord:
        found.sensitivities = self.sensitivities
        found.starts = self.starts.get(_home(member), [])
        return assemble(found, self.tower, self.options)


def _home(member: Member, *, is_log: bool = False) -> PurePosixPath:
    """The folder of a table. The log of a phyphox export lies in one below it."""
    folder = PurePosixPath(member.name).parent
    return folder.parent if is_log and folder.name == "meta" else folder


def _groups(parts: Sequence[_Part]) -> Iterator[list[_Part]]:
    """By folder and time. What stays incomplete joins across folders, as an SDS archive needs."""
    by_folder, loose = defaultdict(list), list[_Part]()
    for part in parts:
        by_folder[_home(part.member)].append(part)
    for group in (group for own in by_folder.values() for group in _overlapping(own)):
        if frozenset.intersection(*(p.missing for p in group)) and all(p.is_dated for p in group):
            loose += group
        else:
            yield group
    yield from _overlapping(loose)


def _overlapping(parts: Sequence[_Part]) -> list[list[_Part]]:
    """A file belongs to the group in whose first half it starts, so the next hour's does not."""
    groups: list[list[_Part]] = []
    middle_s = -float("inf")
    for part in sorted(parts, key=lambda part: part.start_s):
        if part.start_s >= middle_s:
            groups.append([])
            middle_s = (part.start_s + part.end_s) / 2
        groups[-1].append(part)
    return groups
