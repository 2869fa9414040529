"""Records from and to files. Values become SI here, once."""

from os import PathLike
from pathlib import Path

from towerwatch.files import decode, naming
from towerwatch.formats import delimited
from towerwatch.formats.channels import to_si
from towerwatch.record import Record
from towerwatch.tower import Tower


def read(
    path: str | PathLike[str], tower: Tower | None = None, *, rate_hz: float | None = None
) -> Record:
    """Read a record file.

    With a `tower`, the record holds that tower's channels, and their units stand in where the
    file states none. `rate_hz` is for a file without a time column.
    """
    with naming(path):
        return parse(Path(path).read_bytes(), tower, rate_hz=rate_hz)


def parse(content: bytes, tower: Tower | None = None, *, rate_hz: float | None = None) -> Record:
    """Like `read`, for the bytes of a file."""
    needed = [channel.name for channel in tower.channels] if tower else None
    return to_si(delimited.parse(decode(content), rate_hz, needed), tower)


def write(record: Record, path: str | PathLike[str]) -> None:
    """Write a record as CSV, from which `read` gives back the same samples."""
    with naming(path), Path(path).open("w", encoding="utf-8", newline="") as file:
        delimited.write(record, file)
