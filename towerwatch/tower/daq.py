"""NI DAQ hardware, and how each sensor is wired to it."""

import re
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from towerwatch.core.units import Kind
from towerwatch.tower.section import Label, Positive, Section

Bridge = Literal["quarter_i", "quarter_ii", "half_i", "half_ii", "full_i", "full_ii", "full_iii"]
Thermometer = Literal["pt100", "pt1000", "type_j", "type_k", "type_t"]

# For each kind of sensor, the keys that it needs and those that it may have.
_KEYS: dict[Kind, tuple[set[str], set[str]]] = {
    "acceleration": ({"sensitivity_mv_g"}, {"excitation_ma", "coupling_hz", "sensor_corner_hz"}),
    "strain": (
        {"bridge", "gauge_factor", "resistance_ohm", "excitation_v"},
        {"poisson_ratio", "lead_ohm", "zero_v", "range_microstrain"},
    ),
    "temperature": ({"sensor"}, {"wires"}),
}


class Wiring(Section):
    """One sensor's input. Nothing that scales its readings has a default."""

    input: str = Field(description="The analogue input, such as `cDAQ1Mod1/ai0`.")
    sensitivity_mv_g: Positive | None = Field(
        default=None, description="The sensitivity. An accelerometer needs it."
    )
    excitation_ma: float = Field(
        default=2.0,
        ge=0,
        le=20,
        description="An accelerometer's IEPE current. The module's nearest is used. Give 0 for a "
        "sensor with its own supply.",
    )
    coupling_hz: float | None = Field(
        default=None,
        ge=0,
        le=5,
        description="The corner frequency of an accelerometer's AC coupling. 0 means DC "
        "coupling. Default: the module's.",
    )
    sensor_corner_hz: float = Field(
        default=0.0, ge=0, le=5, description="The accelerometer's own low corner frequency."
    )
    bridge: Bridge | None = Field(
        default=None, description="The type of bridge. A strain gauge needs it."
    )
    gauge_factor: Positive | None = Field(
        default=None, description="The gauge factor. A strain gauge needs it."
    )
    resistance_ohm: Positive | None = Field(
        default=None, description="The nominal resistance. A strain gauge needs it."
    )
    excitation_v: Positive | None = Field(
        default=None, description="The bridge's supply. A strain gauge needs it."
    )
    poisson_ratio: float = Field(
        default=0.3,
        ge=0,
        le=0.5,
        description="Poisson's ratio of the material under a strain gauge.",
    )
    lead_ohm: float = Field(
        default=0.0, ge=0, description="The resistance of a strain gauge's lead wire."
    )
    zero_v: float = Field(default=0.0, description="The output of the unloaded bridge.")
    range_microstrain: Positive = Field(
        default=5000.0, description="The largest strain that is expected."
    )
    sensor: Thermometer | None = Field(
        default=None, description="The type of thermometer. A thermometer needs it."
    )
    wires: Literal[3, 4] = Field(default=3, description="How many wires a Pt100 or Pt1000 has.")

    @field_validator("input")
    @classmethod
    def _check_input(cls, value: str) -> str:
        if not re.fullmatch(r"[\w-]+/ai\d+", value):
            raise ValueError(f"{value!r} is not one analogue input, such as 'cDAQ1Mod1/ai0'")
        return value

    @property
    def module(self) -> str:
        return self.input.partition("/")[0]

    def check_for(self, kind: Kind) -> None:
        needed, allowed = _KEYS[kind]
        given = set(self.model_dump(exclude={"input"}, exclude_defaults=True))
        if stray := sorted(given - needed - allowed):
            raise ValueError(f"daq: {stray[0]!r} does not apply to {kind}")
        if missing := sorted(needed - given):
            raise ValueError(f"daq: {' and '.join(map(repr, missing))} must be given for {kind}")


class Chassis(Section):
    """A CompactDAQ chassis."""

    name: Label = Field(description="Its name in the driver.")
    address: Label | None = Field(
        default=None,
        description="The address of a network chassis. The daemon adds and reserves it.",
    )
    override_reservation: bool = Field(
        default=False, description="Whether to take it from another computer that has reserved it."
    )


class Module(Section):
    """Figures that replace the data sheet's. The delay is `delay_samples / rate + delay_s`."""

    name: Label = Field(description="Its name in the driver.")
    delay_samples: float | None = Field(
        default=None,
        ge=0,
        le=200,
        description="The part of its delay that counts in samples at the hardware's rate. "
        "Default: the data sheet's.",
    )
    delay_s: float | None = Field(
        default=None,
        ge=-0.01,
        le=0.1,
        description="The fixed part of its delay. Default: the data sheet's.",
    )
    coupling_hz: float | None = Field(
        default=None,
        ge=0,
        le=5,
        description="The corner frequency of its AC coupling. Default: the data sheet's.",
    )
    range_v: Positive | None = Field(
        default=None, description="Its input range. Default: what the module reports."
    )


class NiDevice(Section):
    """The driver on this machine, or with `server`, the one behind NI's gRPC Device Server."""

    kind: Literal["ni"] = Field(description="Chooses NI hardware.")
    rate_hz: float = Field(
        default=100.0, ge=20, le=1000, description="The sampling rate of the stored records."
    )
    hardware_rate_hz: float = Field(
        default=2560.0,
        ge=20,
        le=12_800,
        description="The rate that is asked of the modules. The driver rounds it up, and the "
        "true rate is read back.",
    )
    server: str | None = Field(
        default=None,
        description="The `host:port` of an NI gRPC Device Server. Default: this computer's driver.",
    )
    server_ca_file: Label | None = Field(
        default=None,
        description="The full path of the PEM file that verifies the server. Without it there is "
        "no TLS.",
    )
    client_cert_file: Label | None = Field(
        default=None, description="The full path of the daemon's own PEM certificate."
    )
    client_key_file: Label | None = Field(
        default=None, description="The full path of that certificate's key."
    )
    settle_s: float = Field(
        default=60.0,
        ge=0,
        le=600,
        description="How long IEPE sensors need to settle after each start.",
    )
    timeout_s: float = Field(
        default=5.0,
        ge=0.1,
        le=30,
        description="How long to wait for samples or an answer. A commit, self-test or reset "
        "gets six times as long.",
    )
    allow_simulated: bool = Field(
        default=False, description="Whether to accept devices that the driver only simulates."
    )
    chassis: tuple[Chassis, ...] = Field(
        default=(), description="The chassis. List first the one whose clock leads."
    )
    modules: tuple[Module, ...] = Field(
        default=(), description="Figures that replace a module's data sheet."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.server and not re.fullmatch(r"([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}", self.server):
            raise ValueError("give server as host and port, such as 'localhost:31763'")
        if bool(self.client_cert_file) != bool(self.client_key_file):
            raise ValueError("client_cert_file and client_key_file go together")
        if self.client_cert_file and not self.server_ca_file:
            raise ValueError("a client certificate needs server_ca_file too")
        if self.hardware_rate_hz < self.rate_hz:
            raise ValueError("hardware_rate_hz must be at least rate_hz")
        return self
