"""Temperatures, in a task and a thread of their own: they are slow, and must not stop the rest."""

import logging
import threading
from contextlib import ExitStack, closing

import numpy as np

from acquisition.devices.ni.channels import TEMPERATURE_RANGE_DEGC, add_channel
from acquisition.devices.ni.driver import Driver, close_task
from acquisition.devices.ni.inventory import survey
from acquisition.devices.ni.recovery import FAULTS, diagnose
from towerwatch.tower import Channel
from towerwatch.tower.daq import NiDevice

log = logging.getLogger(__name__)

READ_EVERY_S = 10.0


class Thermometers:
    """`latest` holds degC by name. One that cannot be read, or is open, is left out."""

    def __init__(self, task_name: str, channels: list[Channel], settings: NiDevice) -> None:
        self._task_name, self._channels, self._settings = task_name, channels, settings
        self.latest: dict[str, float] = {}
        self.error: str | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._keep_reading, daemon=True)

    def start(self) -> None:
        if self._channels and self._thread.ident is None:
            self._thread.start()

    def close(self) -> None:
        self._stop.set()
        if self._thread.ident is not None:
            self._thread.join(self._settings.timeout_s)

    def _keep_reading(self) -> None:
        while not self._stop.is_set():
            try:
                self._read_until_stopped()
            except FAULTS as error:
                cause = f"temperatures cannot be read: {diagnose(error, self._settings)[1]}"
                if cause != self.error:
                    log.warning("%s: %s", self._task_name, cause)
                self.latest, self.error = {}, cause
                self._stop.wait(READ_EVERY_S)

    def _read_until_stopped(self) -> None:
        with closing(Driver(self._settings)) as driver, ExitStack() as stack:
            inputs = survey(driver, self._channels, self._settings)
            task = driver.new_task(self._task_name)
            stack.callback(close_task, task)
            for found in inputs:
                add_channel(task, found)
            task.start()
            low, high = TEMPERATURE_RANGE_DEGC
            while True:
                readings = zip(inputs, np.atleast_1d(task.read()), strict=True)
                self.latest = {i.channel.name: degc for i, degc in readings if low < degc < high}
                self.error = None
                if self._stop.wait(READ_EVERY_S):
                    return
