"""What each of the driver's errors means, and what is done about it."""

from enum import Enum, auto

import grpc
from nidaqmx import errors

from acquisition.devices.protocol import DeviceError
from towerwatch.tower.daq import NiDevice

RESET_AFTER_FAILURES = 5
READ_TIMED_OUT = -200284
NO_TIME_STAMP = (-200452, -200197, -209833, -209842, -209843, -209844)
OUT_OF_SYNC = (-209838, -209836, -209859, -209861)


class NotReadyError(Exception):
    """The hardware is not all there, or gives nothing. It may come back."""


class Remedy(Enum):
    """Each but the last ends in a new task."""

    REBUILD = auto()
    SELF_TEST = auto()
    RESERVE = auto()
    RESET = auto()
    DROP_TIME_STAMP = auto()
    REPORT = auto()


_MEANINGS = (
    (Remedy.REBUILD, "samples were overwritten before they were read", (-200279,)),
    (Remedy.REBUILD, "the chassis overflowed; look at its link", (-200361, -200010)),
    (Remedy.REBUILD, "another task or program is using the device", (-50103, -200089)),
    (Remedy.REBUILD, "the chassis are not synchronised with each other", OUT_OF_SYNC),
    (
        Remedy.SELF_TEST,
        "a device has gone or does not answer",
        (-200045, -88705, -88708, -88709, -88710, -201003, -200324, -200220, -50405),
    ),
    (
        Remedy.RESERVE,
        "the network chassis cannot be reached",
        (-201390, -201250, -201251, -201252, -201253, -201401),
    ),
    (Remedy.RESERVE, "the chassis is not reserved; list it in [[device.chassis]]", (-201388,)),
    (Remedy.RESERVE, "another host has reserved the chassis", (-201420,)),
    (Remedy.RESET, "modules were changed while the chassis was away", (-201389,)),
    (Remedy.DROP_TIME_STAMP, "the device lacks a feature", NO_TIME_STAMP),
    (
        Remedy.REPORT,
        "an IEPE sensor needs AC coupling on this module; remove coupling_hz = 0 from the tower "
        "file, or set excitation_ma = 0 if the sensor has its own supply",
        (-201172,),
    ),
    (Remedy.REPORT, "the driver refuses a setting", (-200077, -200431)),
    (Remedy.REPORT, "the driver has no network chassis on this platform", (-201379,)),
)
_BY_CODE = {code: (remedy, meaning) for remedy, meaning, codes in _MEANINGS for code in codes}

FAULTS = (errors.Error, NotReadyError, DeviceError)


def diagnose(error: Exception, settings: NiDevice) -> tuple[Remedy, str]:
    """For any of `FAULTS`: the remedy, and the cause in one line."""
    detail = " ".join(str(error).split())
    match error:
        case errors.DaqError(error_code=code):
            remedy, meaning = _BY_CODE.get(code, (Remedy.REBUILD, "the driver failed"))
            is_told = code in _BY_CODE and remedy not in (Remedy.REPORT, Remedy.DROP_TIME_STAMP)
            return remedy, f"{meaning} (NI error {code})" + ("" if is_told else f": {detail:.400}")
        case errors.RpcError(rpc_code=grpc.StatusCode.DEADLINE_EXCEEDED):
            return Remedy.REBUILD, f"the NI gRPC server at {settings.server} has stalled"
        case errors.RpcError(description=why):
            return Remedy.REBUILD, f"the NI gRPC server at {settings.server} failed: {why}"
        case errors.DaqNotFoundError():
            return Remedy.REPORT, (
                "the NI-DAQmx driver is not installed; install it, or set device.server to an "
                "NI gRPC Device Server"
            )
        case errors.DaqNotSupportedError():
            return Remedy.REPORT, "NI-DAQmx does not run on this system; set device.server"
        case errors.DaqFunctionNotSupportedError():
            return Remedy.REPORT, f"the NI-DAQmx driver is too old: {detail}"
        case DeviceError():
            return Remedy.REPORT, detail
    return Remedy.REBUILD, detail
