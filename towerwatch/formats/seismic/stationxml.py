"""From counts to ground motion, by the overall sensitivity in a StationXML file.

That is the whole response of an accelerometer, in the band that matters here.
"""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from xml.etree import ElementTree

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.core.units import find_unit
from towerwatch.formats.contents import Trace


@dataclass(frozen=True)
class Sensitivity:
    """`counts` per `unit`, for the channel `name` from `start` until `end`."""

    name: str
    start: datetime | None
    end: datetime | None
    counts: float
    unit: str

    def applies_to(self, trace: Trace) -> bool:
        time = trace.start
        if trace.name != self.name or not (time and time.tzinfo):
            return False
        return (self.start or time) <= time and (self.end is None or time < self.end)


def recognises(content: bytes) -> bool:
    return b"<FDSNStationXML" in content[:2000]


def read(content: bytes) -> list[Sensitivity]:
    try:
        if not recognises(content) or b"<!DOCTYPE" in content:
            raise ValueError("it is some other file")
        return list(_sensitivities(ElementTree.fromstring(content)))
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"the StationXML cannot be read: {error}") from None


def calibrated(
    traces: Sequence[Trace], known: Sequence[Sensitivity], units: Container[str | None]
) -> list[Trace]:
    """Those in one of the `units`. An accelerometer's offset is removed, alike from each piece."""
    offsets: dict[str, float] = {}
    converted = []
    for trace in traces:
        found = next((entry for entry in known if entry.applies_to(trace)), None)
        if found and trace.unit in units:
            samples, unit = trace.samples / found.counts, find_unit(found.unit)
            if unit and unit.kind == "acceleration":
                samples -= offsets.setdefault(trace.name, float(np.mean(samples)))
            converted.append(replace(trace, samples=samples, unit=found.unit))
        else:
            converted.append(trace)
    return converted


def _sensitivities(root: ElementTree.Element) -> Iterator[Sensitivity]:
    for network in root.iterfind("{*}Network"):
        for station in network.iterfind("{*}Station"):
            for channel in station.iterfind("{*}Channel"):
                overall = "{*}Response/{*}InstrumentSensitivity/"
                counts = float(channel.findtext(overall + "{*}Value") or 0)
                unit = channel.findtext(overall + "{*}InputUnits/{*}Name")
                location = channel.get("locationCode", "").strip(" -")
                codes = network.get("code"), station.get("code"), location, channel.get("code")
                if counts and unit:
                    times = _time(channel.get("startDate")), _time(channel.get("endDate"))
                    yield Sensitivity(
                        ".".join(map(str, codes)), *times, counts, unit.strip().lower()
                    )


def _time(text: str | None) -> datetime | None:
    time = datetime.fromisoformat(text) if text else None
    return time and time.replace(tzinfo=time.tzinfo or UTC)
