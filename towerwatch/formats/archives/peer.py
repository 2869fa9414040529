"""PEER ground-motion files: a few lines of text, the count and the step, then the values."""

import re

from towerwatch.core.errors import InputError
from towerwatch.formats.archives import fortran
from towerwatch.formats.archives.fortran import NUMBER
from towerwatch.formats.contents import Source, Trace

NAME = "PEER AT2"
HEADER_CHARACTERS = 2000

_SIZES = (
    re.compile(rf"(?im)^ *NPTS *= *(\d{{1,12}})[ ,]*DT *= *({NUMBER}).*"),
    re.compile(rf"(?im)^ *(\d{{1,12}})[ ,]+({NUMBER}) +NPTS[ ,]+DT.*"),  # the first NGA release
)
_UNIT = re.compile(r"(?i)units +(?:of|are) +\(?([a-z/^*\d]+)")


def recognises(source: Source) -> bool:
    return _size(source.head) is not None


def read(source: Source) -> list[Trace]:
    text = source.text()
    if (size := _size(text)) is None:
        raise InputError("the line with NPTS and DT is missing")
    header = text[: size.start()]
    unit = _UNIT.search(header)
    return [
        Trace(
            source.stem,
            fortran.values(source, text[size.end() :], int(size[1])),
            fortran.rate_of(size[2]),
            unit and unit[1].lower(),
            is_derived=bool(re.search(r"(?im)^ *(velocity|displacement) time", header)),
        )
    ]


def _size(text: str) -> re.Match[str] | None:
    return next(filter(None, (form.search(text, 0, HEADER_CHARACTERS) for form in _SIZES)), None)
