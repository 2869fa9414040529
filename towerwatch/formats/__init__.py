"""Records from and to files. Values become SI here, once."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal

from towerwatch.core.errors import require_type
from towerwatch.core.files import naming
from towerwatch.core.record import Record
from towerwatch.formats import bundles
from towerwatch.formats.contents import Options, Source
from towerwatch.formats.reading import (
    LoadedRecord,
    Reading,
    assemble,
    read_file,
    read_files,
    reader_of,
)
from towerwatch.formats.seismic import mseed
from towerwatch.formats.tables import delimited, logbook
from towerwatch.formats.tables.logbook import Logbook
from towerwatch.tower import Tower

__all__ = [
    "LoadedRecord",
    "Options",
    "Reading",
    "encode",
    "load",
    "parse",
    "read",
    "station_file",
    "write",
]

MSEED_SUFFIXES = (".mseed", ".miniseed", ".ms")


def read(
    path: str | PathLike[str],
    tower: Tower | None = None,
    *,
    rate_hz: float | None = None,
    unit: str | None = None,
    timezone: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    encoding: str | None = None,
    columns: tuple[str, ...] | None = None,
    stations: str | PathLike[str] | None = None,
) -> Record:
    """Read a file in any known format, or a folder or zip of one record's files.

    With a `tower`, the record holds that tower's channels, and their units stand in where the
    file states none. The other arguments settle what a file leaves open. A gap, a file that is
    cut short, and anything that had to be assumed are each reported as a warning.
    """
    if tower is not None:
        require_type(tower, Tower, "load_tower")
    options = Options(
        rate_hz, unit, timezone, date_order, encoding, columns, station_file(stations)
    )
    reading = load(path, tower, options)
    for note in filter(None, (*reading.notes, reading.date_doubt)):
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return reading.record


def station_file(path: str | PathLike[str] | None) -> bytes | None:
    with naming(path or ""):
        return bundles.of_file(Path(path)).load() if path else None


def load(path: str | PathLike[str], tower: Tower | None, options: Options) -> LoadedRecord:
    with naming(path):
        if Path(path).is_dir():
            return assemble(
                read_files(bundles.in_folder(Path(path)), tower, options), tower, options
            )
        return parse(bundles.of_file(Path(path)).load(), tower, options, Path(path).name)


def parse(
    content: bytes, tower: Tower | None = None, options: Options | None = None, name: str = "record"
) -> LoadedRecord:
    """Like `load`, for the bytes of a file."""
    options = options or Options()
    if bundles.is_bundle(content := bundles.gunzipped(content)):
        return assemble(read_files(bundles.in_zip(content), tower, options), tower, options)
    return assemble(read_file(name, content, tower, options), tower, options)


def load_logbook(path: str | PathLike[str], options: Options | None = None) -> Logbook:
    """A table of results through time. Where it is no table of text, it is read as a record."""
    options = options or Options()
    with naming(path):
        if Path(path).is_file():
            content = bundles.gunzipped(bundles.of_file(Path(path)).load())
            held = bundles.in_zip(content) if bundles.is_bundle(content) else None
            if held and (len(held) == 1 or held[0].is_sheet):
                content = max(held, key=lambda member: member.size).load()
            source = Source(Path(path).name, content, options)
            if reader_of(source) is delimited and not bundles.is_bundle(content):
                return logbook.read(source)
    reading = load(path, None, replace(options, timezone=options.timezone or "UTC"))
    record = reading.record
    columns = dict(zip(record.channels, record.data, strict=True))
    units = dict(zip(record.channels, record.units, strict=True))
    return Logbook(record.times_s / 3600, columns, units, list(reading.notes))


def write(record: Record, path: str | PathLike[str]) -> None:
    """Write CSV, or miniSEED if the name ends in .mseed. `read` gives back the same samples."""
    form: Literal["csv", "mseed"] = (
        "mseed" if Path(path).suffix.lower() in MSEED_SUFFIXES else "csv"
    )
    with naming(path), Path(path).open("wb") as file:
        file.writelines(encode(record, form))


def encode(record: Record, form: Literal["csv", "mseed"]) -> Iterator[bytes]:
    return mseed.encode(record) if form == "mseed" else delimited.encode(record)
