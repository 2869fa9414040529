"""Bytes and text from the files that people save."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike

from towerwatch.errors import InputError

_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]")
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


def decode(content: bytes, *, exact: bool = False) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or else Windows-1252.

    With `exact`, a file whose letters do not look Western in Windows-1252 is refused.
    """
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        if exact and _NOT_WESTERN.search(content):
            line = content.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not UTF-8; save the file as UTF-8") from None
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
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
