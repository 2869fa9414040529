"""Bytes and text from the files that people save."""

import codecs
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from os import PathLike

from towerwatch.core.errors import InputError

_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]")
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 932, 936, 949, 950)]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def naming(source: str | PathLike[str]) -> Iterator[None]:
    """Put the name of the file in front of any error that it causes."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except OSError as error:
        raise InputError(f"{source}: {(error.strerror or str(error)).lower()}") from None


def decode(content: bytes) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or, if it looks so, Windows-1252."""
    try:
        return _plain(content.decode(_encoding(content)))
    except UnicodeDecodeError as error:
        if _NOT_WESTERN.search(content):
            line = content.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not UTF-8; save the file as UTF-8") from None
        return _plain(content.decode("cp1252", errors="replace"))


def decode_record(
    content: bytes,
    encoding: str | None = None,
    names: Collection[str] = (),
    *,
    is_part: bool = False,
) -> tuple[str, str | None]:
    """Like `decode`, in any code page, and a doubt if that had to be guessed.

    Only a record's names depend on it, so a code page in which all the `names` appear is right.
    """
    unicode = _encoding(content)
    if encoding or is_part or unicode != "utf-8":
        try:
            return _plain(content.decode(encoding or unicode, errors="replace")), None
        except (LookupError, UnicodeError):
            raise InputError(f"{encoding!r} is not a text encoding, such as cp1251") from None
    with suppress(UnicodeDecodeError):
        return _plain(content.decode()), None
    lettered = b"\n".join(line for line in content[:100_000].splitlines() if not line.isascii())
    foreign = [name.casefold() for name in names if not name.isascii()]
    for page in _CODE_PAGES if foreign else ():
        if any(name in lettered.decode(page, errors="replace").casefold() for name in foreign):
            return _plain(content.decode(page, errors="replace")), None
    if not _NOT_WESTERN.search(lettered):
        return _plain(content.decode("cp1252", errors="replace")), None
    from charset_normalizer import from_bytes

    page = (
        best.encoding
        if (best := from_bytes(lettered, cp_isolation=_CODE_PAGES).best())
        else "utf-8"
    )
    doubt = f"its text is read as {page}; if names look wrong, give --encoding"
    return _plain(content.decode(page, errors="replace")), doubt


def _plain(text: str) -> str:
    text, _, padding = text.partition("\0")  # as a power cut or a tape leaves at a file's end
    if padding.strip("\0 \r\n\x1a"):
        raise InputError("this is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    opening = content[:400]
    if opening[1::2].count(0) > len(opening) / 3:
        return "utf-16-le"
    if opening[::2].count(0) > len(opening) / 3:
        return "utf-16-be"
    return "utf-8"
