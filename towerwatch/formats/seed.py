"""The names that seismologists give to channels."""

import base64
import hashlib
import re

import numpy as np

EXPORT_NETWORK, EXPORT_LOCATION = "XX", "SI"


def names(network: str, station: str, location: str, channel: str) -> tuple[str, tuple[str, ...]]:
    """The full name, and the shorter ones by which a tower file may call it.

    >>> names("CI", "MIKB", "", "HNE")
    ('CI.MIKB..HNE', ('HNE', 'MIKB', 'MIKB.HNE'))
    """
    parts = [channel], [station], [location], [station, channel], [location, channel]
    aliases = [".".join(part) for part in parts if all(part)]
    aliases += [f"{station}.{location}.{channel}"] if location else []
    return f"{network}.{station}.{location}.{channel}", tuple(aliases)


def names_in(comments: str) -> tuple[str, tuple[str, ...]] | None:
    """From the tag that USGS programs leave among a file's comments."""
    if found := re.search(r"<SCNL>(\w{1,9})\.(\w{1,9})\.(\w{1,9})\.(\w{0,9})", comments):
        station, channel, network, location = found.groups()
        return names(network, station, location, channel)
    return None


def station_code(name: str) -> str:
    """miniSEED 2 has five letters for it, so any other name becomes a digest."""
    if re.fullmatch(r"[A-Za-z0-9]{1,5}", name):
        return name
    return base64.b32encode(hashlib.sha256(name.encode()).digest())[:5].decode()


def unit_of(samples: np.ndarray) -> str | None:
    """Whole numbers are counts. So are large ones in a format that keeps them as floats."""
    if samples.dtype.kind in "iu":
        return "counts"
    is_large = max(samples.max(initial=0), -samples.min(initial=0)) > 100
    return "counts" if is_large and (samples == samples.round()).all() else None
