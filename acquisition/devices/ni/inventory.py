"""Finds the modules that a tower is wired to, and what each does to a signal."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from acquisition.conditioning import SignalPath
from acquisition.devices.ni.driver import Driver, ask
from acquisition.devices.ni.recovery import NotReadyError
from acquisition.devices.protocol import DeviceError
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.tower import Channel
from towerwatch.tower.daq import Module, NiDevice, Wiring

# From NI's data sheets and articles. None has been measured: docs/operation/ni.md says how.
DATA_SHEETS: dict[str, dict[str, float]] = {
    "9234": {"delay_samples": 40 + 5 / 512, "delay_s": 2.6e-6, "coupling_hz": 0.5},
    "9232": {"range_v": 30.0},
    "9237": {"delay_samples": 40 + 5 / 512, "delay_s": 4.5e-6},
    "9235": {"delay_samples": 38.2, "delay_s": 11e-6},
    "9236": {"delay_samples": 38.2, "delay_s": 11e-6},
}
DISPUTED_DELAYS = ("9235", "9236")
# For a driver that does not say.
DEFAULT_RANGE_V = 5.0
CURRENTS_A = {"9219": (0.0005,), "9232": (0.004,)}


@dataclass(frozen=True)
class Input:
    """One channel, with the module that was found behind it."""

    channel: Channel
    wiring: Wiring
    product: str
    serial: int
    chassis: str
    figures: Module
    is_delay_given: bool
    currents_a: tuple[float, ...] = ()
    """The excitations that the module offers, if they are known."""

    @property
    def identity(self) -> str:
        """What a baseline is tied to. Renaming a module, or moving it, changes nothing."""
        return f"{self.product} serial {self.serial:08X} {self.wiring.input.partition('/')[2]}"

    @property
    def range_g(self) -> float:
        assert self.wiring.sensitivity_mv_g is not None
        return 1000 * (self.figures.range_v or DEFAULT_RANGE_V) / self.wiring.sensitivity_mv_g

    @property
    def coupling_hz(self) -> float | None:
        """0 for DC coupling, and None if it is not known."""
        own_hz = self.wiring.coupling_hz
        return self.figures.coupling_hz if own_hz is None else own_hz

    def current_nearest(self, usual_a: float) -> float:
        return min(self.currents_a, key=lambda own_a: abs(own_a - usual_a), default=usual_a)

    def path(self, rate_hz: float) -> SignalPath:
        figures, wiring = self.figures, self.wiring
        delay_s = (figures.delay_samples or 0) / rate_hz + (figures.delay_s or 0)
        if self.channel.kind != "acceleration":
            return SignalPath(delay_s)
        corners_hz = self.coupling_hz or 0.0, wiring.sensor_corner_hz
        return SignalPath(delay_s, corners_hz, self.range_g * STANDARD_GRAVITY_M_S2)


def survey(driver: Driver, channels: Iterable[Channel], settings: NiDevice) -> list[Input]:
    devices = driver.system().devices
    present = {name.lower(): name for name in devices.device_names}
    return [_find(channel, devices, present, settings) for channel in channels]


def by_module(channels: Iterable[Channel]) -> dict[str, list[Channel]]:
    """Each under its first spelling, since the driver ignores case."""
    spellings: dict[str, str] = {}
    found: dict[str, list[Channel]] = {}
    for channel in channels:
        assert channel.daq is not None
        name = spellings.setdefault(channel.daq.module.lower(), channel.daq.module)
        found.setdefault(name, []).append(channel)
    return found


def in_task_order(inputs: Iterable[Input], settings: NiDevice) -> list[Input]:
    """The first chassis that is listed leads the others."""
    ranks = {chassis.name.lower(): rank for rank, chassis in enumerate(settings.chassis)}
    return sorted(inputs, key=lambda found: ranks.get(found.chassis.lower(), len(ranks)))


def doubts_about(inputs: list[Input]) -> list[str]:
    """Of the fast inputs. A delay that is unknown cancels only among modules of one type."""
    is_mixed, doubts = len({found.product for found in inputs}) > 1, []
    for found in inputs:
        module = f"{found.wiring.module} ({found.product})"
        if found.figures.delay_samples is None and found.figures.delay_s is None:
            if is_mixed:
                raise DeviceError(f"the delay of {module} is unknown; set it in [[device.modules]]")
            doubts.append(f"the delay of {module} is unknown, so times are late by that much")
        elif _model(found.product) in DISPUTED_DELAYS and not found.is_delay_given:
            doubts.append(f"NI's figures for the delay of {module} differ by 0.7 ms; measure it")
        if found.channel.kind == "acceleration" and found.coupling_hz is None:
            doubts.append(f"the coupling of {module} is unknown, so its phase is not corrected")
    return list(dict.fromkeys(doubts))


def _find(channel: Channel, devices: Any, present: Mapping[str, str], settings: NiDevice) -> Input:
    wiring = channel.daq
    assert wiring is not None
    if wiring.module.lower() not in present:
        seen = ", ".join(present.values()) or "none"
        raise NotReadyError(f"{wiring.module} of {channel.name} is missing; devices found: {seen}")
    device = devices[present[wiring.module.lower()]]
    product = device.product_type
    if device.is_simulated and not settings.allow_simulated:
        raise DeviceError(f"{wiring.module} is simulated by the driver; see device.allow_simulated")
    if wiring.input.lower() not in map(str.lower, device.ai_physical_chans.channel_names):
        raise DeviceError(
            f"{channel.name} is on {wiring.input}, but the {product} has no such input"
        )
    own = next((m for m in settings.modules if m.name.lower() == wiring.module.lower()), None)
    given = own.model_dump(exclude_none=True) if own else {"name": wiring.module}
    ranges_v = ask(device, "ai_voltage_rngs") if channel.kind == "acceleration" else None
    stated = {"range_v": max(ranges_v)} if ranges_v else {}
    figures = Module.model_validate(DATA_SHEETS.get(_model(product), {}) | stated | given)
    offered_a = filter(None, ask(device, "ai_current_int_excit_discrete_vals") or ())
    currents_a = tuple(offered_a) or CURRENTS_A.get(_model(product), ())
    holder = ask(device, "compact_daq_chassis_device")
    chassis = (holder and holder.name) or wiring.module
    is_delay_given = bool({"delay_samples", "delay_s"} & set(given))
    serial = device.serial_num
    return Input(channel, wiring, product, serial, chassis, figures, is_delay_given, currents_a)


def _model(product: str) -> str:
    """
    >>> _model("NI 9237 (DSUB)")
    '9237'
    """
    return next((word for word in product.replace("-", " ").split() if word.isdecimal()), product)
