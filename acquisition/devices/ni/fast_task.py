"""The one hardware-timed task of all accelerometers and bridges, from its start to a fault."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC

import hightime
import nidaqmx
import numpy as np
import tzlocal
from nidaqmx import constants as ni
from nidaqmx.errors import DaqError, DaqFunctionNotSupportedError, DaqReadError
from nidaqmx.stream_readers import AnalogMultiChannelReader

from acquisition.clock import SampleClock
from acquisition.devices.ni.channels import add_channel
from acquisition.devices.ni.inventory import Input
from acquisition.devices.ni.recovery import NO_TIME_STAMP, READ_TIMED_OUT, NotReadyError
from acquisition.devices.protocol import BLOCK_S
from towerwatch.core.arrays import Floats
from towerwatch.tower.daq import NiDevice

BUFFER_S = 60
SIGHTING_S = 1.0
READ_TIMEOUT_S = 1.0
EPOCH = hightime.datetime(1970, 1, 1, tzinfo=UTC)

_ZONE_LOCK = threading.Lock()


class FastTask:
    """Starts `task`. `now` gives the host's UTC in POSIX seconds."""

    def __init__(
        self,
        task: nidaqmx.Task,
        inputs: list[Input],
        settings: NiDevice,
        now: Callable[[], float],
        *,
        wants_stamp: bool,
    ) -> None:
        self._task, self._now, self._patience_s = task, now, settings.timeout_s
        for found in inputs:
            add_channel(task, found)
        asked_hz = settings.hardware_rate_hz
        task.timing.cfg_samp_clk_timing(
            asked_hz, sample_mode=ni.AcquisitionType.CONTINUOUS, samps_per_chan=round(asked_hz)
        )
        # The driver raises a rate that is off the modules' grid, and does not say so.
        task.in_stream.input_buf_size = BUFFER_S * round(task.timing.samp_clk_rate)
        # The driver may refuse these only at the commit, and then even a value of False.
        if wants_stamp:
            with _if_supported():
                task.timing.first_samp_timestamp_enable = True
                task.timing.first_samp_timestamp_timescale = ni.Timescale.USE_HOST
        task.control(ni.TaskMode.TASK_COMMIT)
        self.rate_hz: float = task.timing.samp_clk_rate
        task.start()
        stamp_s = None
        with _if_supported():
            if wants_stamp and task.timing.first_samp_timestamp_enable:
                stamp_s = self._first_sample_s()
        self.is_stamped, self.clock = stamp_s is not None, SampleClock(self.rate_hz, stamp_s)
        self._reader = AnalogMultiChannelReader(task.in_stream)
        self._reader.verify_array_shape = False  # it costs a remote call on every read
        self._channels, self._waited_s, self._until_sighting_s = len(inputs), 0.0, 0.0

    def read(self, seconds: float = BLOCK_S) -> Floats:
        """Or as much of it as came in time."""
        data = np.empty((self._channels, round(seconds * self.rate_hz)))
        try:
            count = self._reader.read_many_sample(data, data.shape[1], READ_TIMEOUT_S)
        except DaqReadError as error:
            if error.error_code != READ_TIMED_OUT:
                raise
            count = error.samps_per_chan_read
        self._waited_s = 0.0 if count else self._waited_s + READ_TIMEOUT_S
        if self._waited_s >= self._patience_s:
            raise NotReadyError(f"the device gave no samples for {self._waited_s:g} s")
        if self._until_sighting_s < seconds / 2:
            self.clock.sight(self._task.in_stream.total_samp_per_chan_acquired, self._now())
            self._until_sighting_s = SIGHTING_S
        self._until_sighting_s -= seconds
        # A short read is packed at the front of the array, channel after channel.
        return data.ravel()[: len(data) * count].reshape(len(data), count)

    def _first_sample_s(self) -> float:
        """It comes in the host's own zone, from which `astimezone` cannot convert it."""
        _give_the_driver_a_time_zone()
        stamp = self._task.wait_for_valid_timestamp(
            ni.TimestampEvent.FIRST_SAMPLE, self._patience_s
        )
        return float((stamp - EPOCH).precision_total_seconds())


def _give_the_driver_a_time_zone() -> None:
    """It asks tzlocal, which fails on a POSIX rule in TZ, but keeps its first good answer."""
    with _ZONE_LOCK:
        try:
            tzlocal.get_localzone()
        except (LookupError, ValueError, OSError):
            rule, os.environ["TZ"] = os.environ.get("TZ"), "UTC"
            try:
                tzlocal.reload_localzone()
            finally:
                del os.environ["TZ"]
                os.environ.update({} if rule is None else {"TZ": rule})


@contextmanager
def _if_supported() -> Iterator[None]:
    try:
        with suppress(DaqFunctionNotSupportedError):
            yield
    except DaqError as error:
        if error.error_code not in NO_TIME_STAMP:
            raise
