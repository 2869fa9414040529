"""The whole description of one tower."""

import hashlib
import math
import re
from itertools import pairwise
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from towerwatch.tower.code_spectrum import CodeSpectrum
from towerwatch.tower.daq import NiDevice
from towerwatch.tower.masonry import Masonry
from towerwatch.tower.mechanisms import (
    Belfry,
    FirstModeSettings,
    Hysteresis,
    LimitSettings,
    Mechanism,
)
from towerwatch.tower.section import Label, Section
from towerwatch.tower.seedlink import SeedLinkDevice
from towerwatch.tower.sensors import Channel, Line, form_lines
from towerwatch.tower.settings import AmbientSettings, AnalysisSettings, TriggerSettings
from towerwatch.tower.simulation import SimulatedDevice
from towerwatch.tower.site import Plan, Site
from towerwatch.tower.solid import ModelSettings
from towerwatch.tower.structure import Segment

ID_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}"


class Tower(Section):
    """A tower, its sensors and its settings, as the tower file gives them."""

    id: str = Field(
        description="Names the tower in commands and in the API. Up to 64 letters, digits, '.', "
        "'_' or '-'."
    )
    name: Label = Field(description="The name that people see.")
    channels: tuple[Channel, ...] = Field(
        min_length=1, description="The sensors, with one table for each."
    )
    segments: tuple[Segment, ...] = Field(
        default=(),
        description="The shaft from base to top, without gaps. It must reach from the lowest "
        "sensor to the highest, within a tenth of the height. Without segments there are wave "
        "velocities, but no stiffness loss.",
    )
    analysis: AnalysisSettings = Field(
        default=AnalysisSettings(), description="The thresholds and methods of a verdict."
    )
    trigger: TriggerSettings = Field(
        default=TriggerSettings(), description="When the recording of an event starts and ends."
    )
    ambient: AmbientSettings = Field(
        default=AmbientSettings(), description="The records between earthquakes."
    )
    device: SimulatedDevice | NiDevice | SeedLinkDevice | None = Field(
        default=None,
        discriminator="kind",
        description="Where the samples come from. Without a device, records arrive only by "
        "import, upload or replay.",
    )
    mechanisms: tuple[Mechanism, ...] = Field(
        default=(), description="Parts that can rock and fall, such as merlons."
    )
    hysteresis: Hysteresis | None = Field(
        default=None, description="A Bouc-Wen oscillator that stands for the whole tower."
    )
    first_mode: FirstModeSettings = Field(
        default=FirstModeSettings(), description="The tower's first mode of vibration."
    )
    limit_analysis: LimitSettings = Field(
        default=LimitSettings(), description="The ways in which the shaft itself can fall."
    )
    belfry: Belfry | None = Field(default=None, description="An open storey of piers.")
    model: ModelSettings | None = Field(
        default=None, description="What the 3D model needs beyond the segments."
    )
    code_spectrum: CodeSpectrum | None = Field(
        default=None, description="The design spectrum of the site."
    )
    site: Site | None = Field(default=None, description="Where the tower stands.")
    plan: Plan | None = Field(default=None, description="The owner's plan for an emergency.")
    masonry: Masonry = Field(
        default=Masonry(), description="How the masonry cracks, crushes and slides."
    )

    @field_validator("id")
    @classmethod
    def _check_id(cls, value: str) -> str:
        if not re.fullmatch(ID_PATTERN, value):
            raise ValueError("use up to 64 letters, digits, '.', '_' or '-'")
        return value

    @model_validator(mode="after")
    def _check_channels(self) -> Self:
        names = [channel.name for channel in self.channels]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"two channels are named {name!r}")
        form_lines(self.channels)
        for name in self.trigger.channels or ():
            if name not in [channel.name for channel in self.accelerometers]:
                raise ValueError(f"trigger.channels: {name!r} is not an accelerometer")
        if (self.trigger.votes or 0) > len(self.trigger_channels):
            raise ValueError(f"trigger.votes: only {len(self.trigger_channels)} channels can vote")
        return self

    @model_validator(mode="after")
    def _check_segments(self) -> Self:
        for number, (lower, upper) in enumerate(pairwise(self.segments), 1):
            if abs(upper.bottom_m - lower.top_m) > 1e-6:
                raise ValueError(
                    f"segment {number} ends at {lower.top_m:g} m but segment {number + 1} starts "
                    f"at {upper.bottom_m:g} m; list them from base to roof, without gaps"
                )
        if isinstance(self.device, SimulatedDevice) and not self.segments:
            raise ValueError("a simulated device needs [[segments]]")
        return self

    @model_validator(mode="after")
    def _check_wiring(self) -> Self:
        if self.device and not self.accelerometers:
            raise ValueError("a [device] needs an accelerometer to trigger on")
        if not isinstance(self.device, NiDevice):
            return self
        taken: dict[str, str] = {}
        for channel in self.channels:
            if channel.daq is None:
                raise ValueError(
                    f"channel {channel.name!r} needs its wiring, such as "
                    'daq = { input = "cDAQ1Mod1/ai0" }'
                )
            if (other := taken.setdefault(channel.daq.input.lower(), channel.name)) != channel.name:
                raise ValueError(f"{other!r} and {channel.name!r} are both on {channel.daq.input}")
        used = {channel.daq.module.lower() for channel in self.channels if channel.daq}
        for module in self.device.modules:
            if module.name.lower() not in used:
                raise ValueError(f"device.modules: no channel is wired to {module.name!r}")
        return self

    @model_validator(mode="after")
    def _check_mechanisms(self) -> Self:
        names = [mechanism.name for mechanism in self.mechanisms]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two mechanisms are named {twice[0]!r}")
        if self.belfry and not (self.segments and self.base_m < self.belfry.bottom_m < self.top_m):
            raise ValueError("a [belfry] must stand on the [[segments]], and begin below their top")
        held_m = self.first_mode.restrained_to_m
        if held_m is not None and not self.base_m <= held_m < self.top_m:
            raise ValueError("first_mode.restrained_to_m must lie between the tower's base and top")
        return self

    @property
    def base_m(self) -> float:
        """Without segments: the lowest accelerometer, if that is not above 0."""
        if self.segments:
            return self.segments[0].bottom_m
        return min([0.0, *(channel.height_m for channel in self.accelerometers)])

    @property
    def top_m(self) -> float:
        """Without segments: the stated height, or else the highest sensor or mechanism."""
        if self.segments:
            return self.segments[-1].top_m
        heights = [channel.height_m for channel in self.accelerometers]
        heights += [mechanism.height_m or 0.0 for mechanism in self.mechanisms]
        return self.first_mode.height_m or max(heights, default=0.0)

    @property
    def lines(self) -> tuple[Line, ...]:
        return form_lines(self.channels)

    @property
    def wave_lines(self) -> tuple[Line, ...]:
        """The lines of accelerometers that span at least one layer."""
        return tuple(
            line for line in self.lines if line.kind == "acceleration" and len(line.channels) > 1
        )

    @property
    def accelerometers(self) -> tuple[Channel, ...]:
        return tuple(channel for channel in self.channels if channel.kind == "acceleration")

    @property
    def ground_accelerometers(self) -> tuple[Channel, ...]:
        """Those that stand no higher than the lowest horizontal one."""
        heights = [c.height_m for c in self.accelerometers if c.direction != "z"]
        lowest = min(heights, default=math.inf)
        return tuple(channel for channel in self.accelerometers if channel.height_m <= lowest)

    @property
    def trigger_channels(self) -> tuple[str, ...]:
        return self.trigger.channels or tuple(channel.name for channel in self.accelerometers)

    def wiring(self) -> str:
        """A digest of what decides a device's samples: its channels' names, kinds and scales."""
        parts = (
            c.model_dump_json(include={"name", "kind", "daq"}, exclude_defaults=True)
            for c in self.channels
        )
        return hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()

    def wave_setup(self) -> str:
        """A digest of all that a baseline depends on: sensors, geometry, band and method.

        Defaults are left out, so that adding a setting never invalidates a stored baseline.
        So are the names of inputs: the daemon follows the modules by their serial numbers.
        """
        sensors = [c for c in self.channels if c.kind != "temperature"]
        names: dict[str, Any] = dict.fromkeys(("unit", "aliases", "corner_hz"), True)
        names["daq"] = {"input"}
        modules = self.device.modules if isinstance(self.device, NiDevice) else ()
        parts = [
            *sorted(c.model_dump_json(exclude=names, exclude_defaults=True) for c in sensors),
            *(m.model_dump_json(exclude={"name"}, exclude_defaults=True) for m in modules),
            *(segment.model_dump_json(exclude_defaults=True) for segment in self.segments),
            self.analysis.model_dump_json(
                include={"band_hz", "virtual_source", "estimator"}, exclude_defaults=True
            ),
        ]
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()
