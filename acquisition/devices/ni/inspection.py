"""Questions about driver and modules that start no task."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from acquisition.devices.ni.driver import Driver
from acquisition.devices.ni.muster import muster
from acquisition.devices.ni.recovery import FAULTS, diagnose
from acquisition.devices.protocol import DeviceError
from towerwatch import Tower
from towerwatch.tower.daq import NiDevice


def require_driver(settings: NiDevice) -> None:
    """Refuse at once what no waiting will mend. A server may still be starting."""
    with _asking(settings) as driver:
        if not settings.server:
            driver.system()


def driver_version(settings: NiDevice) -> str:
    with _asking(settings) as driver:
        version = ".".join(map(str, driver.system().driver_version))
    return f"{version} behind {settings.server}" if settings.server else version


def modules_found(tower: Tower, settings: NiDevice) -> list[str]:
    """A line for each, with the channels on it."""
    with _asking(settings) as driver:
        inputs = muster(driver, tower.channels, settings, is_guest=True).whole()
    names: dict[str, list[str]] = {}
    for found in inputs:
        module = f"{found.wiring.module}: {found.product}, serial {found.serial:08X}"
        names.setdefault(module, []).append(found.channel.name)
    return [f"{module}, with {', '.join(channels)}" for module, channels in names.items()]


@contextmanager
def _asking(settings: NiDevice) -> Iterator[Driver]:
    try:
        with closing(Driver(settings)) as driver:
            yield driver
    except FAULTS as error:
        raise DeviceError(diagnose(error, settings)[1]) from None
