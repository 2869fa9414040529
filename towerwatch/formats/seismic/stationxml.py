"""From counts to ground motion, by the overall sensitivity in a StationXML file.

That is the whole response of an accelerometer, in the band that matters here.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from xml.etree import ElementTree

from towerwatch.core.errors import InputError
from towerwatch.formats.contents import Calibration, Trace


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
        return bool(time and time.tzinfo and self.covers(trace.name, time))

    def covers(self, name: str, time: datetime) -> bool:
        is_open = (self.start or time) <= time and (self.end is None or time < self.end)
        return name == self.name and is_open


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
    """Those in one of the `units` get its calibration, in place of any from their own header."""
    by_name = defaultdict(list)
    for entry in known:
        by_name[entry.name].append(entry)

    def with_calibration(trace: Trace) -> Trace:
        found = next((entry for entry in by_name[trace.name] if entry.applies_to(trace)), None)
        if found is None or trace.unit not in units:
            return trace
        return replace(trace, calibration=Calibration(1 / found.counts, found.unit))

    return [*map(with_calibration, traces)]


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
