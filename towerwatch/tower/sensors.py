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
    """One sensor. `delay_s` is how late its samples arrive; the analysis takes that out.

    `corner_hz` is a low-frequency corner that its records still hold.
    """

    name: Label
    kind: Kind = "acceleration"
    direction: Direction | None = None
    height_m: float = Field(default=0.0, ge=-1000, le=2000)
    unit: str | None = None
    line: Label | None = None
    polarity: Literal[1, -1] = 1
    x_m: float | None = None
    y_m: float | None = None
    delay_s: float = Field(default=0.0, ge=-1, le=1)
    corner_hz: float = Field(default=0.0, ge=0, le=5)
    daq: Wiring | None = None
    aliases: tuple[Label, ...] = ()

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
