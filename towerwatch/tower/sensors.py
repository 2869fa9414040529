"""Channels, and the vertical lines that they form."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.core.units import Kind, find_unit, unit_names
from towerwatch.tower.daq import Wiring
from towerwatch.tower.section import Label, Section

Direction = Literal["x", "y", "z"]


class Channel(Section):
    """One sensor. Its samples are stored as they come; the analysis applies polarity and delay."""

    name: Label = Field(description="The name of its column in record files.")
    kind: Kind = Field(default="acceleration", description="What the sensor measures.")
    direction: Direction | None = Field(
        default=None,
        description="The axis along which it points. For a strain gauge, the sway that it "
        "senses. Only a thermometer may leave it out.",
    )
    height_m: float = Field(
        default=0.0,
        ge=-1000,
        le=2000,
        description="Its height. Only a thermometer may leave it out.",
    )
    unit: str | None = Field(
        default=None,
        description="The unit for files that state none. Acceleration: m/s2, cm/s2, mm/s2, "
        "um/s2, nm/s2, gal, g, mg, in/s2, ft/s2. Strain: strain, microstrain. Temperature: degC, "
        "degF, K.",
    )
    line: Label | None = Field(
        default=None,
        description="The name of its line. It keeps apart two lines of one direction. A strain "
        "gauge goes with the accelerometer line of this name, or else with the first of its "
        "direction. Default: the direction.",
    )
    polarity: Literal[1, -1] = Field(
        default=1, description="Give -1 for a sensor that is mounted the other way round."
    )
    x_m: float | None = Field(
        default=None,
        description="Its position in plan along x, from the shaft's axis. The 3D model needs it "
        "to see torsion. Vertical base sensors need it to measure rocking. If two of those have "
        "none, and all lines have one direction, they are taken to stand on opposite faces.",
    )
    y_m: float | None = Field(default=None, description="Its position in plan along y.")
    delay_s: float = Field(
        default=0.0,
        ge=-1,
        le=1,
        description="How late its samples arrive. The analysis corrects for that.",
    )
    corner_hz: float = Field(
        default=0.0,
        ge=0,
        le=5,
        description="The corner frequency of a high-pass filter that its records still hold. The "
        "sway is corrected for it. Records from the NI daemon need none.",
    )
    daq: Wiring | None = Field(default=None, description="Its wiring to NI hardware.")
    aliases: tuple[Label, ...] = Field(
        default=(), description="Other names that files give it, such as `NP.1103.BE.HN2`."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind != "temperature":
            if self.direction is None:
                raise ValueError("'direction' is missing")
            if "height_m" not in self.model_fields_set:
                raise ValueError("'height_m' is missing")
        if self.unit is not None:
            unit = find_unit(self.unit)
            if unit is None or unit.kind != self.kind:
                known = ", ".join(unit_names(self.kind))
                raise ValueError(f"{self.unit!r:.40} is not a unit of {self.kind}; use {known}")
        if self.daq is not None:
            self.daq.check_for(self.kind)
        return self


@dataclass(frozen=True)
class Line:
    """Sensors of one kind and direction above one another, base first."""

    name: str
    kind: Kind
    direction: Direction
    channels: tuple[Channel, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(channel.name for channel in self.channels)

    def height_of(self, name: str) -> float:
        return self.channels[self.names.index(name)].height_m


def form_lines(channels: Iterable[Channel]) -> tuple[Line, ...]:
    """Group the horizontal sensors into lines, in the order of their first mention."""
    groups: dict[tuple[str, Kind], list[Channel]] = defaultdict(list)
    for channel in channels:
        if channel.kind != "temperature" and channel.direction in ("x", "y"):
            groups[channel.line or str(channel.direction), channel.kind].append(channel)
    return tuple(_line(name, kind, members) for (name, kind), members in groups.items())


def _line(name: str, kind: Kind, members: list[Channel]) -> Line:
    ordered = sorted(members, key=lambda channel: channel.height_m)
    for lower, upper in pairwise(ordered):
        pair = f"channels {lower.name!r} and {upper.name!r} of line {name!r}"
        if lower.direction != upper.direction:
            raise ValueError(f"{pair} have different directions")
        if lower.height_m == upper.height_m:
            raise ValueError(
                f"{pair} are both at {lower.height_m:g} m; correct a height or give one "
                "of them its own 'line'"
            )
    return Line(name, kind, "x" if ordered[0].direction == "x" else "y", tuple(ordered))
