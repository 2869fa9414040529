"""Sources of samples, behind the one protocol in `protocol`."""

from pathlib import Path

from acquisition.devices.protocol import Device, DeviceError
from towerwatch import Tower
from towerwatch.tower.daq import NiDevice
from towerwatch.tower.seedlink import SeedLinkDevice

__all__ = ["DeviceError", "open_device"]

NI_PACKAGES = ("nidaqmx", "grpc", "hightime", "tzlocal")


def open_device(
    tower: Tower,
    *,
    is_guest: bool = False,
    folder: Path | None = None,
    stations: bytes | None = None,
) -> Device:
    """The one in the tower's `[device]` table. Nothing is read until its blocks are asked for.

    A digitiser's place is kept in `folder`, and `stations` is StationXML for its counts.
    """
    if isinstance(tower.device, SeedLinkDevice):
        from acquisition.devices.seedlink.device import SeedLinkStream

        return SeedLinkStream(tower, folder, stations, is_guest=is_guest)
    if not isinstance(tower.device, NiDevice):
        from acquisition.devices.simulated import SimulatedTower

        return SimulatedTower(tower)
    try:
        from acquisition.devices.ni.device import NiDaq
        from acquisition.devices.ni.inspection import require_driver

        require_driver(tower.device)
    except DeviceError as error:
        raise DeviceError(f"{tower.id}: {error}") from None
    except ModuleNotFoundError as error:
        if str(error.name).partition(".")[0] not in NI_PACKAGES:
            raise
        raise DeviceError(
            f"{tower.id}: NI hardware needs the extra 'ni'; install towerwatch with [ni]"
        ) from None
    return NiDaq(tower, is_guest=is_guest)
