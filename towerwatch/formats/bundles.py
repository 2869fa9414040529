"""The files in a folder or a zip, and the sheets in a workbook. None is unpacked to disk."""

import gzip
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

from towerwatch.core.errors import InputError
from towerwatch.formats import apart, limits
from towerwatch.formats.contents import NotARecordError
from towerwatch.formats.limits import check_bytes, check_files

DEEPEST_ZIP = 4
PACKED_RANK = 10
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"

_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    ValueError,
    OverflowError,
    OSError,
)


@dataclass(frozen=True)
class Member:
    """`name` is its path inside the folder or zip, with forward slashes."""

    name: str
    size: int
    load: Callable[[], bytes]
    rank: int = 0
    """It rises with each zip or workbook around it: a loose file is read before its packed copy."""
    is_sheet: bool = False


def of_file(path: Path, name: str | None = None) -> Member:
    def load() -> bytes:
        check_bytes(size)
        return path.read_bytes()

    size = path.stat().st_size
    return Member(name or path.name, size, load)


def of_bytes(name: str, content: bytes) -> Member:
    return Member(name, len(content), lambda: content)


def in_folder(folder: Path) -> list[Member]:
    names = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return [
        of_file(p, name) for name, p in sorted(names.items()) if p.is_file() and _is_shown(name)
    ]


def gunzipped(content: bytes) -> bytes:
    if not content.startswith(b"\x1f\x8b\x08"):
        return content
    parts, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            while part := file.read(10_000_000):
                check_bytes(size := size + len(part), "unpacked, the file")
                parts.append(part)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"it cannot be unpacked: {error}") from None
    return b"".join(parts)


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_bundle(content: bytes) -> bool:
    """A zip, or a workbook."""
    return is_zip(content) or content.startswith(OLD_WORKBOOK)


@dataclass
class Allowance:
    """What has been unpacked for one file or record. Zips within zips count against one limit."""

    size: int = 0
    files: int = 0

    def take(self, sizes: Iterable[int]) -> None:
        for size in sizes:
            self.size, self.files = self.size + size, self.files + 1
        check_files(self.files)
        check_bytes(self.size, "unpacked, the zip")


def inside(member: Member, content: bytes, allowance: Allowance) -> list[Member]:
    """What a zip or workbook holds, named as if it were a folder."""
    if member.rank >= DEEPEST_ZIP * PACKED_RANK:
        raise InputError(f"it lies inside {DEEPEST_ZIP} zips, which is the limit")
    return [
        replace(own, name=f"{member.name}/{own.name}", rank=member.rank + PACKED_RANK)
        for own in in_zip(content, allowance)
    ]


def in_zip(content: bytes, allowance: Allowance | None = None) -> list[Member]:
    """Or in a workbook, whose sheets become tables of text."""
    allowance = allowance or Allowance()
    if content.startswith(OLD_WORKBOOK):
        return _sheets(content, allowance)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _ZIP_ERRORS as error:
        raise InputError(f"the zip is spoilt or cut short: {error}") from None
    files = [info for info in archive.infolist() if info.filename and not info.is_dir()]
    allowance.take(info.file_size for info in files)
    if any(info.filename in ("[Content_Types].xml", "mimetype") for info in files):
        return _sheets(content, allowance)
    members = (Member(i.filename, i.file_size, partial(_unpack, archive, i)) for i in files)
    return sorted((m for m in members if _is_shown(m.name)), key=lambda member: member.name)


def _sheets(content: bytes, allowance: Allowance) -> list[Member]:
    try:
        sheets = json.loads(apart.converted("workbook", content, limits.MAX_BYTES))
    except apart.UnreadableError as error:
        raise NotARecordError(
            f"it is an office file, but no workbook that can be read: {error}"
        ) from None
    members = [of_bytes(name, text.encode(errors="replace")) for name, text in sheets.items()]
    allowance.take(member.size for member in members)
    return [replace(member, is_sheet=True) for member in members]


def _unpack(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    # Only these two are unpacked no further than the size that was checked.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("it is packed by an unusual method; make an ordinary zip")
    try:
        with archive.open(info) as file:
            return file.read(info.file_size + 1)
    except _ZIP_ERRORS as error:
        raise InputError(f"it cannot be unpacked: {error}") from None


def _is_shown(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return not any(part.startswith((".", "__MACOSX")) and part != ".." for part in parts)
