"""The files in a folder or a zip. Nothing is ever unpacked to disk."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from towerwatch.core.errors import InputError
from towerwatch.formats.limits import check_bytes, check_files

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


def in_zip(content: bytes) -> list[Member]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _ZIP_ERRORS as error:
        raise InputError(f"the zip is spoilt or cut short: {error}") from None
    files = [info for info in archive.infolist() if info.filename and not info.is_dir()]
    if any(info.filename in ("[Content_Types].xml", "mimetype") for info in files):
        raise InputError("it is a spreadsheet or another office file; save it as CSV")
    check_files(len(files))
    check_bytes(sum(info.file_size for info in files), "unpacked, the zip")
    members = (Member(i.filename, i.file_size, partial(_unpack, archive, i)) for i in files)
    return sorted((m for m in members if _is_shown(m.name)), key=lambda member: member.name)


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
