"""Readies a tower's chassis, and finds which of its modules can be read and which are lost."""

from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from nidaqmx.errors import DaqError

from acquisition.devices.ni.driver import Driver, ask
from acquisition.devices.ni.inventory import Input, by_module, in_task_order, survey
from acquisition.devices.ni.recovery import NotReadyError, Remedy, diagnose
from acquisition.devices.protocol import DeviceError
from towerwatch.tower import Channel
from towerwatch.tower.daq import Chassis, NiDevice


@dataclass
class Muster:
    """`lost` holds the error of each module that cannot be read."""

    inputs: list[Input] = field(default_factory=list)
    lost: dict[str, Exception] = field(default_factory=dict)

    def whole(self) -> list[Input]:
        for error in self.lost.values():
            raise error
        return self.inputs


def muster(
    driver: Driver,
    channels: Sequence[Channel],
    settings: NiDevice,
    remedy: Remedy = Remedy.REBUILD,
    *,
    is_guest: bool = False,
    in_use: Container[str] = (),
) -> Muster:
    """Adds and reserves network chassis, and applies the remedy, except to chassis `in_use`."""
    devices, found = driver.system().devices, Muster()
    failed: dict[str, Exception] = {}
    for chassis in (own for own in settings.chassis if own.name.lower() not in in_use):
        with _noting(failed, chassis.name.lower(), settings):
            _reserve(driver, chassis, remedy, may_override=not is_guest)
            _test(devices[chassis.name], remedy)
    inputs = []
    for module, own in by_module(channels).items():
        with _noting(found.lost, module, settings):
            try:
                surveyed = survey(driver, own, settings)
            except NotReadyError as missing:
                # The driver cannot say whose module it was, so a failed chassis gets the blame.
                raise next(iter(failed.values()), missing) from None
            chassis_name = surveyed[0].chassis.lower()
            if error := failed.get(chassis_name):
                raise error
            if chassis_name in in_use or not settings.chassis:
                is_busy = chassis_name in in_use and remedy is Remedy.RESET
                _test(devices[module], Remedy.SELF_TEST if is_busy else remedy)
            inputs += surveyed
    inputs.sort(key=lambda own: channels.index(own.channel))
    found.inputs = in_task_order(inputs, settings)
    return found


def one_by_one(found: Muster, settings: NiDevice, try_out: Callable[[list[Input]], None]) -> Muster:
    """A module can be listed, pass its self-test and still fail every task that it is in."""
    lost, working = dict(found.lost), []
    for module, channels in by_module([own.channel for own in found.inputs]).items():
        with _noting(lost, module, settings):
            try_out(inputs := [own for own in found.inputs if own.channel in channels])
            working += inputs
    return Muster(in_task_order([own for own in found.inputs if own in working], settings), lost)


@contextmanager
def _noting(errors: dict[str, Exception], part: str, settings: NiDevice) -> Iterator[None]:
    """A fault of the driver or its server is nobody's alone, and is raised."""
    try:
        yield
    except (DaqError, NotReadyError, DeviceError) as error:
        if isinstance(error, DaqError) and diagnose(error, settings)[0] is Remedy.REPORT:
            raise
        errors[part] = error


def _reserve(driver: Driver, chassis: Chassis, remedy: Remedy, *, may_override: bool) -> None:
    devices = driver.system().devices
    present = devices.device_names
    if chassis.address and chassis.name.lower() not in map(str.lower, present):
        same = (name for name in present if _is_at(devices[name], chassis.address))
        name = next(same, None) or driver.add_chassis(chassis.name, chassis.address)
        if name.lower() != chassis.name.lower():
            raise DeviceError(
                f"the chassis at {chassis.address} is named {name!r} in NI MAX, and not "
                f"{chassis.name!r}; use that name in [[device.chassis]] and in each input, or "
                "rename it and its modules in NI MAX"
            )
    if chassis.address or remedy is Remedy.RESERVE:
        devices[chassis.name].reserve_network_device(chassis.override_reservation and may_override)


def _is_at(device: Any, address: str) -> bool:
    own = (ask(device, attribute) or "" for attribute in ("tcpip_ethernet_ip", "tcpip_hostname"))
    return address.lower().removesuffix(".local") in [n.lower().removesuffix(".local") for n in own]


def _test(device: Any, remedy: Remedy) -> None:
    if remedy is Remedy.RESET:
        device.reset_device()
    if remedy in (Remedy.RESET, Remedy.SELF_TEST):
        device.self_test_device()
