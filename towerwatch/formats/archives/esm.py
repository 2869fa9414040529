"""The ASCII files of the European (ESM) and Italian (ITACA) archives: `key: value`, then values.

Both now use the DYNA header. ITACA's first header, of ten lines, is read too.
"""

import re

from towerwatch.core.errors import InputError
from towerwatch.formats import seed
from towerwatch.formats.archives import fortran
from towerwatch.formats.contents import NotARecordError, Source, Trace

NAME = "ESM or ITACA ASCII"

_FIRST_VALUE = re.compile(r"(?m)^ *+[-+]?\.?\d[-+\d.Ee ]*+$")


def recognises(source: Source) -> bool:
    head = source.head
    is_dyna = head.startswith("EVENT_NAME") or "\nSAMPLING_INTERVAL_S:" in head
    return is_dyna or (head.startswith(("Event Date", "Per(s)")) and _is_old_itaca(head))


def read(source: Source) -> list[Trace]:
    text = source.text()
    body = first.start() if (first := _FIRST_VALUE.search(text)) else len(text)
    pairs = (line.partition(":") for line in text[:body].split("\n"))
    header = {key.strip(): value.strip() for key, _, value in pairs}
    if text.startswith("Per(s)") or "SPECTR" in header.get("DATA_TYPE", "").upper():
        raise NotARecordError("it is a response spectrum, not a record")
    return [(_old_itaca if text.startswith("Event Date") else _dyna)(source, header, text[body:])]


def _is_old_itaca(head: str) -> bool:
    return "\nTime Increment (s)" in head or "PSA @" in head


def _dyna(source: Source, header: dict[str, str], body: str) -> Trace:
    codes = [header.get(key, "") for key in ("NETWORK", "STATION_CODE", "LOCATION", "STREAM")]
    name, aliases = seed.names(*codes) if codes[-1] else (source.stem, ())
    start = header.get("DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS", "")
    return Trace(
        name,
        fortran.values(source, body, _count(header, "NDATA")),
        fortran.rate_of(_needed(header, "SAMPLING_INTERVAL_S")),
        header.get("UNITS") or None,
        fortran.start_of(source, start, "dmy"),
        aliases=aliases,
        stated_peak=_peak(header),
        is_derived=header.get("DATA_TYPE", "").upper().startswith(("VEL", "DIS")),
    )


def _old_itaca(source: Source, header: dict[str, str], body: str) -> Trace:
    """It gives the time of the earthquake only, which stands in for that of the first sample."""
    last = next((key for key in reversed(header) if "time series in" in key), "")
    station = header.get("Station Code / Name", "").partition("/")[0].strip()
    orientation = header.get("Orientation", "")
    return Trace(
        f"{station}.{orientation}",
        fortran.values(source, body, _count(header, "Number of Data")),
        fortran.rate_of(_needed(header, "Time Increment (s)")),
        last.rpartition(" in ")[2] or None,
        fortran.start_of(source, header.get("Event Date & Time"), "dmy"),
        aliases=(orientation,),
        stated_peak=_peak(header),
        is_derived=last.startswith(("Vel", "Dis")),
    )


def _needed(header: dict[str, str], key: str) -> str:
    if not header.get(key):
        raise InputError(f"the header lacks {key!r}")
    return header[key]


def _count(header: dict[str, str], key: str) -> int:
    if not re.fullmatch(r"[0-9]{1,12}", text := _needed(header, key)):
        raise InputError(f"{key!r} is {text!r:.40}, which is not a count")
    return int(text)


def _peak(header: dict[str, str]) -> float | None:
    keys = (key for key in header if re.match(r"PG[AVD][_ ]", key))
    return fortran.peak_of(header.get(next(keys, "PGA")))
