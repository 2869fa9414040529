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

    input: str
    sensitivity_mv_g: Positive | None = None
    excitation_ma: float = Field(default=2.0, ge=0, le=20)
    coupling_hz: float | None = Field(default=None, ge=0, le=5)
    sensor_corner_hz: float = Field(default=0.0, ge=0, le=5)
    bridge: Bridge | None = None
    gauge_factor: Positive | None = None
    resistance_ohm: Positive | None = None
    excitation_v: Positive | None = None
    poisson_ratio: float = Field(default=0.3, ge=0, le=0.5)
    lead_ohm: float = Field(default=0.0, ge=0)
    zero_v: float = 0.0
    range_microstrain: Positive = 5000.0
    sensor: Thermometer | None = None
    wires: Literal[3, 4] = 3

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
    """One with an `address` is on the network, and is added and reserved as needed."""

    name: Label
    address: Label | None = None
    override_reservation: bool = False


class Module(Section):
    """Figures that replace the data sheet's. The delay is `delay_samples / rate + delay_s`."""

    name: Label
    delay_samples: float | None = Field(default=None, ge=0, le=200)
    delay_s: float | None = Field(default=None, ge=-0.01, le=0.1)
    coupling_hz: float | None = Field(default=None, ge=0, le=5)
    range_v: Positive | None = None


class NiDevice(Section):
    """The driver on this machine, or with `server`, the one behind NI's gRPC Device Server."""

    kind: Literal["ni"]
    rate_hz: float = Field(default=100.0, ge=20, le=1000)
    hardware_rate_hz: float = Field(default=2560.0, ge=20, le=12_800)
    server: str | None = None
    server_ca_file: Label | None = None
    client_cert_file: Label | None = None
    client_key_file: Label | None = None
    settle_s: float = Field(default=60.0, ge=0, le=600)
    timeout_s: float = Field(default=5.0, ge=0.1, le=30)
    allow_simulated: bool = False
    chassis: tuple[Chassis, ...] = ()
    modules: tuple[Module, ...] = ()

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
