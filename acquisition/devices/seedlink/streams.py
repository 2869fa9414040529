"""Which of a server's streams are the tower's channels, and what their numbers mean."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from towerwatch import InputError, Tower
from towerwatch.core.arrays import Floats
from towerwatch.core.files import naming
from towerwatch.core.units import find_unit
from towerwatch.formats import seed
from towerwatch.formats.seismic import stationxml
from towerwatch.tower import Channel
from towerwatch.tower.seedlink import SeedLinkDevice

FULL_NAME = re.compile(r"(\w{1,8})\.(\w{1,8})\.([\w-]{0,8})\.(\w{3})", re.ASCII)
SLOWEST_HZ = 10.0  # any slower stream is a digitiser's state of health, or a thermometer

Codes = tuple[str, ...]


@dataclass(frozen=True)
class Packet:
    """One miniSEED record, as it came. `station` is the key under which its `number` counts."""

    station: str
    number: int | None
    codes: Codes
    start_ns: int
    rate_hz: float
    samples: np.ndarray
    clock_quality_pct: float | None

    @property
    def end_ns(self) -> int:
        return self.start_ns + round(1e9 * len(self.samples) / self.rate_hz)


class Streams:
    """`faults` say, by channel, why its samples cannot be used."""

    def __init__(self, tower: Tower, stations: bytes | None) -> None:
        assert isinstance(tower.device, SeedLinkDevice)
        self._channels = tower.channels
        self._is_named = bool(stations or tower.device.stations)
        self._sensitivities = stationxml.read(stations) if stations else [*_read(tower.device)]
        self._full = {channel.name: _full_codes(channel) for channel in tower.channels}
        self._owners: dict[tuple[Codes, bool], list[Channel]] = {}
        self._seen: dict[str, set[str]] = defaultdict(set)
        self.faults: dict[str, str] = {}

    def selectors(self) -> dict[str, list[str]] | None:
        """By station. None if a channel has no full name, so that all streams must be asked for."""
        found = defaultdict(list)
        for channel in self._channels:
            if codes := self._full[channel.name]:
                found[f"{codes[0]}_{codes[1]}"].append(codes[2] + codes[3])
            elif channel.kind != "temperature":
                return None
        return found

    def owners(self, packet: Packet) -> list[Channel]:
        key = packet.codes, packet.rate_hz >= SLOWEST_HZ
        if key not in self._owners:
            self._owners[key] = [own for own in self._channels if self._is_of(own, *key)]
        return self._owners[key]

    def in_si(self, channel: Channel, packet: Packet) -> Floats | None:
        """None with a fault."""
        (seen := self._seen[channel.name]).add(".".join(packet.codes))
        try:
            if len(seen) > 1:
                raise InputError(
                    f"could be any of {', '.join(sorted(seen))}; put the right one in aliases"
                )
            factor, offset = self._scale(channel, packet)
        except InputError as error:
            self.faults[channel.name] = f"{channel.name} {error}"
            return None
        self.faults.pop(channel.name, None)
        return np.asarray(factor * packet.samples.astype(float) + offset)

    def _is_of(self, channel: Channel, codes: Codes, is_fast: bool) -> bool:
        """By the same names as in a file."""
        if full := self._full[channel.name]:
            return full == codes
        known = {name.casefold() for name in seed.names(*codes)[1]}
        own = channel.name, *channel.aliases, seed.station_code(channel.name)
        is_like = any(name.casefold() in known for name in own)
        return is_like and (is_fast or channel.kind == "temperature")

    def _scale(self, channel: Channel, packet: Packet) -> tuple[float, float]:
        name, time = ".".join(packet.codes), datetime.fromtimestamp(packet.start_ns / 1e9, UTC)
        if packet.codes[::2] == (seed.EXPORT_NETWORK, seed.EXPORT_LOCATION):
            return 1.0, 0.0
        times = time, datetime.now(UTC)  # a digitiser that has just started may say 1970
        entry = next(
            (own for t in times for own in self._sensitivities if own.covers(name, t)), None
        )
        is_counts = packet.samples.dtype.kind in "iu"
        if entry and (is_counts or self._is_named or not channel.unit):
            counts, stated = entry.counts, entry.unit
        elif channel.unit and not is_counts:
            counts, stated = 1.0, channel.unit
        else:
            raise InputError(
                f"has no sensitivity: no StationXML gives that of {name} on {time:%F}; name its "
                "file in device.stations"
            )
        unit = find_unit(stated)
        if unit is None or unit.kind != channel.kind:
            raise InputError(f"is {name}, which measures {stated!r:.30}, and not {channel.kind}")
        return unit.factor / counts, unit.offset


def _full_codes(channel: Channel) -> Codes | None:
    found = next(filter(None, map(FULL_NAME.fullmatch, (channel.name, *channel.aliases))), None)
    return tuple(code.strip("-").upper() for code in found.groups()) if found else None


def _read(settings: SeedLinkDevice) -> Iterator[stationxml.Sensitivity]:
    """The file that is named, or else any beside the tower file."""
    if settings.stations:
        with naming(f"device.stations: {settings.stations}"):
            yield from stationxml.read(
                ((settings.folder or Path()) / settings.stations).read_bytes()
            )
    elif settings.folder:
        for path in sorted(settings.folder.glob("*.xml")):
            with suppress(InputError, OSError):
                yield from stationxml.read(path.read_bytes())
