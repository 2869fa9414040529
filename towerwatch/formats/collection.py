"""Every record in a folder or zip that may hold many, each in one file or in several."""

import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path, PurePosixPath

from towerwatch.core.errors import InputError
from towerwatch.core.files import naming
from towerwatch.core.record import Record
from towerwatch.formats import bundles
from towerwatch.formats.bundles import Member
from towerwatch.formats.channels import MissingChannelsError
from towerwatch.formats.contents import NotARecordError, Options
from towerwatch.formats.reading import Reading, assemble, read_file, read_files, span_of
from towerwatch.formats.seismic import stationxml
from towerwatch.formats.tables.delimited import SUFFIXES, TableError
from towerwatch.tower import Tower

LONGEST_BREAK_S = 1.0  # any longer, and an aftershock could be taken for the end of its main shock


@dataclass(frozen=True)
class Item:
    """A record, or why these files gave none. One that `is_passed_over` was never meant to."""

    name: str
    outcome: Reading | InputError
    is_passed_over: bool = False


def records_in(
    members: Sequence[Member],
    tower: Tower,
    options: Options,
    on_read: Callable[[Member], None] = lambda _: None,
) -> Iterator[Item]:
    """A file with all the tower's channels is a record. Others are joined by folder and time."""
    return _Search(tower, options, on_read).through(members, prefix="")


def separate_records(path: Path, tower: Tower, options: Options) -> dict[str, Reading]:
    """Those of a folder or zip, by name. Empty if it is one record, though maybe in pieces."""
    with naming(path):
        if path.is_dir():
            members = bundles.in_folder(path)
        elif zipfile.is_zipfile(path):
            members = bundles.in_zip(bundles.of_file(path).load())
        else:
            return {}
        items = [own for own in records_in(members, tower, options) if not own.is_passed_over]
        found = {own.name: own.outcome for own in items if isinstance(own.outcome, Reading)}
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
class _Search:
    tower: Tower
    options: Options
    on_read: Callable[[Member], None]

    def through(self, members: Sequence[Member], prefix: str) -> Iterator[Item]:
        known: list[stationxml.Sensitivity] = []
        parts: dict[str, list[tuple[float, float, Member]]] = defaultdict(list)
        # Station files first, since the others need them.
        for member in sorted(members, key=lambda m: not m.name.lower().endswith(".xml")):
            try:
                yield from self._of_file(member, prefix, known, parts)
            except InputError as error:
                is_table = PurePosixPath(member.name).suffix.lower() in SUFFIXES
                is_stray = isinstance(error, TableError) and not is_table
                is_other = is_stray or isinstance(error, NotARecordError | MissingChannelsError)
                yield Item(prefix + member.name, error, is_other and len(members) > 1)
            except OSError as error:
                yield Item(prefix + member.name, InputError((error.strerror or str(error)).lower()))
            if not prefix:
                self.on_read(member)
        for group in (group for own in parts.values() for group in _overlapping(own)):
            others = f" and {len(group) - 1} more" if len(group) > 1 else ""
            try:
                found = read_files(group, self.tower, self.options)
                found.sensitivities += known
                yield Item(
                    prefix + group[0].name + others, assemble(found, self.tower, self.options)
                )
            except InputError as error:
                yield Item(prefix + group[0].name + others, error)

    def _of_file(
        self,
        member: Member,
        prefix: str,
        known: list[stationxml.Sensitivity],
        parts: dict[str, list[tuple[float, float, Member]]],
    ) -> Iterator[Item]:
        if bundles.is_zip(content := member.load()):
            if prefix:
                raise NotARecordError("it is a zip inside another")
            yield from self.through(bundles.in_zip(content), f"{member.name}/")
            return
        found = read_file(member.name, content, self.tower, self.options)
        known += found.sensitivities
        if found.traces and all(trace.is_derived for trace in found.traces):
            raise NotARecordError("it holds velocity or displacement")
        found.sensitivities = known
        try:
            if found.traces:
                yield Item(prefix + member.name, assemble(found, self.tower, self.options))
        except MissingChannelsError as error:
            if not error.has_some:
                raise
            starts, ends = zip(*map(span_of, found.traces), strict=True)
            parts[str(PurePosixPath(member.name).parent)].append((min(starts), max(ends), member))


def _overlapping(parts: list[tuple[float, float, Member]]) -> list[list[Member]]:
    """A file belongs to the group in whose first half it starts, so the next hour's does not."""
    groups: list[list[Member]] = []
    middle_s = -float("inf")
    for start_s, end_s, member in sorted(parts, key=lambda part: part[0]):
        if start_s >= middle_s:
            groups.append([])
            middle_s = (start_s + end_s) / 2
        groups[-1].append(member)
    return groups
