"""The way to the driver, local or remote, with a deadline on every remote call."""

from collections import namedtuple
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import grpc
import nidaqmx
import nidaqmx.system

from acquisition.devices.protocol import DeviceError
from towerwatch.tower.daq import NiDevice

QUICK_CALLS = ("Read", "Get", "Clear", "Wait")
SLOW_CALL_FACTOR = 6  # commits, self-tests and resets take seconds on real chassis
MAX_MESSAGE_BYTES = 64_000_000
LOST_SERVER = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)

_CallDetails = namedtuple("_CallDetails", "method timeout metadata credentials")


class _Deadlines(grpc.UnaryUnaryClientInterceptor):  # type: ignore[misc]
    """nidaqmx sets none, so a stalled server would hold a read for ever."""

    def __init__(self, timeout_s: float) -> None:
        self._timeout_s = timeout_s

    def intercept_unary_unary(self, call: Callable[..., Any], details: Any, request: Any) -> Any:
        is_quick = details.method.rpartition("/")[2].startswith(QUICK_CALLS)
        allowed_s = self._timeout_s * (1 if is_quick else SLOW_CALL_FACTOR)
        allowed_s += getattr(request, "timeout", 0)
        limited = _CallDetails(details.method, allowed_s, details.metadata, details.credentials)
        return call(limited, request)


class Driver:
    """One connection. After any failure, close it and make another."""

    def __init__(self, settings: NiDevice) -> None:
        self._channel = _open_channel(settings) if settings.server else None

    def system(self) -> nidaqmx.system.System:
        return nidaqmx.system.System(self._options(""))

    def add_chassis(self, name: str, address: str) -> str:
        """Returns the name that the driver gave it."""
        add = nidaqmx.system.Device.add_network_device
        return str(add(address, name, grpc_options=self._options("")).name)

    def new_task(self, name: str) -> nidaqmx.Task:
        if self._channel is None:
            return nidaqmx.Task()
        self.clear_task(name)
        anew = nidaqmx.SessionInitializationBehavior.INITIALIZE_SERVER_SESSION
        return nidaqmx.Task(name, grpc_options=self._options(name, anew))

    def clear_task(self, name: str) -> None:
        """A server's tasks outlive their client. A local driver's end with their process."""
        if self._channel is not None:
            nidaqmx.Task(name, grpc_options=self._options(name)).close()

    def close(self) -> None:
        if self._channel is not None:
            self._channel.close()

    def _options(
        self, session: str, behaviour: Any = nidaqmx.SessionInitializationBehavior.AUTO
    ) -> nidaqmx.GrpcSessionOptions | None:
        if self._channel is None:
            return None
        return nidaqmx.GrpcSessionOptions(self._channel, session, initialization_behavior=behaviour)


def ask(device: Any, attribute: str) -> Any:
    """None if this kind of device has no such attribute."""
    try:
        return getattr(device, attribute)
    except nidaqmx.errors.Error as error:
        if getattr(error, "rpc_code", None) in LOST_SERVER:
            raise
        return None


def close_task(task: nidaqmx.Task) -> None:
    with suppress(nidaqmx.errors.Error):
        task.close()


def _open_channel(settings: NiDevice) -> Any:
    options = [
        ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
        ("grpc.enable_http_proxy", 0),
        ("grpc.use_local_subchannel_pool", 1),  # or a new channel inherits the old one's back-off
    ]
    if settings.server_ca_file:
        files = settings.server_ca_file, settings.client_key_file, settings.client_cert_file
        credentials = grpc.ssl_channel_credentials(*(name and _read(name) for name in files))
        channel = grpc.secure_channel(settings.server, credentials, options)
    else:
        channel = grpc.insecure_channel(settings.server, options)
    return grpc.intercept_channel(channel, _Deadlines(settings.timeout_s))


def _read(name: str) -> bytes:
    try:
        return Path(name).read_bytes()
    except OSError as error:
        raise DeviceError(f"cannot read {name}: {error.strerror}") from None
