"""NI hardware as one unbroken stream: each fault is a gap, after which a new task carries on."""

import logging
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from datetime import UTC, datetime

import numpy as np
from nidaqmx.errors import RpcError

from acquisition.conditioning import Conditioner
from acquisition.devices.ni.driver import Driver, close_task
from acquisition.devices.ni.fast_task import FastTask
from acquisition.devices.ni.inventory import doubts_about, prepare, survey
from acquisition.devices.ni.recovery import FAULTS, Remedy, diagnose
from acquisition.devices.ni.thermometers import Thermometers
from acquisition.devices.protocol import Block, Condition, DeviceError
from towerwatch import Tower
from towerwatch.tower.daq import NiDevice

log = logging.getLogger(__name__)

FIRST_WAIT_S = 0.1
MAX_WAIT_S = 10.0
RESET_AFTER_FAILURES = 5
MAX_FILLED_S = 600.0
TEMPERATURE = "-temperature"
NO_STAMP = "the chassis gives no time stamp, so times rest on the host's clock alone"


class NiDaq:
    """`now` gives UTC in POSIX seconds. A `guest` tries once, and leaves others' tasks alone."""

    kind = "ni"

    def __init__(
        self, tower: Tower, now: Callable[[], float] = time.time, *, is_guest: bool = False
    ) -> None:
        assert isinstance(tower.device, NiDevice)
        self._tower, self._settings, self._now, self._is_guest = tower, tower.device, now, is_guest
        self.channels = tuple(channel.name for channel in tower.channels)
        self.rate_hz = tower.device.rate_hz
        self.start_time = datetime.fromtimestamp(now(), UTC)
        self._task_name = _task_name(tower, is_guest=is_guest)
        self._next_s: float | None = None  # when the next sample is due, once there has been one
        self._cause: str | None = None
        self._failures, self._wants_stamp = 0, True

    def blocks(self) -> Generator[Block]:
        slow = [channel for channel in self._tower.channels if channel.kind == "temperature"]
        remedy, name = Remedy.REBUILD, self._task_name + TEMPERATURE
        with closing(Thermometers(name, slow, self._settings)) as thermometers:
            while True:
                try:
                    yield from self._until_fault(remedy, thermometers)
                except FAULTS as error:
                    remedy = self._note_fault(error)
                yield from self._wait()

    def _until_fault(self, remedy: Remedy, thermometers: Thermometers) -> Generator[Block]:
        fast = [channel for channel in self._tower.channels if channel.kind != "temperature"]
        with closing(Driver(self._settings)) as driver, ExitStack() as stack:
            prepare(driver, self._tower, self._settings, remedy, is_guest=self._is_guest)
            inputs = survey(driver, fast, self._settings)
            notes = doubts_about(inputs)
            for suffix in (
                () if self._is_guest else ("", TEMPERATURE)
            ):  # a guest may have been killed
                driver.clear_task(_task_name(self._tower, is_guest=True) + suffix)
            handle = driver.new_task(self._task_name)
            # A server that has stalled would only make us wait again. The next task clears this.
            stack.push(
                lambda _, error, __: None if isinstance(error, RpcError) else close_task(handle)
            )
            task = FastTask(
                handle, inputs, self._settings, self._now, wants_stamp=self._wants_stamp
            )
            thermometers.start()
            notes += [] if task.is_stamped else [NO_STAMP]
            modules = {found.channel.name: found.identity for found in inputs}
            rows = [self.channels.index(found.channel.name) for found in inputs]
            paths = [found.path(task.rate_hz) for found in inputs]
            conditioner = Conditioner(task.rate_hz, self.rate_hz, paths)
            while True:
                index, samples = conditioner.next_index, conditioner.push(task.read())
                data = np.full((len(self.channels), samples.shape[1]), np.nan)
                data[rows] = samples
                for name, degc in thermometers.latest.items():
                    data[self.channels.index(name)] = degc
                condition = Condition(
                    modules=modules,
                    hardware_rate_hz=task.rate_hz,
                    clock_drift_ppm=task.clock.drift_ppm,
                    notes=(*notes, *filter(None, [thermometers.error])),
                )
                start_s = task.clock.time_s(index)
                if data.size:
                    yield from self._resume(start_s, task.rate_hz)
                    self._next_s = start_s + data.shape[1] / self.rate_hz
                    yield Block(
                        data,
                        is_settled=index / task.rate_hz >= self._settings.settle_s,
                        time=datetime.fromtimestamp(start_s, UTC),
                        condition=condition,
                    )

    def _resume(self, start_s: float, hardware_rate_hz: float) -> Generator[Block]:
        if self._cause:
            yield self._gap_until(start_s)
        if self._cause or self._next_s is None:
            rates = hardware_rate_hz, self.rate_hz
            log.info("%s: reading at %.6g S/s, decimated to %g S/s", self._tower.id, *rates)
        self._cause, self._failures = None, 0

    def _note_fault(self, error: Exception) -> Remedy:
        remedy, cause = diagnose(error, self._settings)
        if remedy is Remedy.DROP_TIME_STAMP and self._wants_stamp:
            self._wants_stamp, self._cause = False, cause
            return remedy
        # Settings that have worked before are not wrong: more likely a chassis is still starting.
        if self._is_guest or (remedy is Remedy.REPORT and self._next_s is None):
            raise DeviceError(cause) from None
        self._failures += 1
        if remedy is Remedy.SELF_TEST and self._failures >= RESET_AFTER_FAILURES:
            cause += "; if resets do not bring it back, switch the chassis off and on"
            remedy = remedy if self._failures % RESET_AFTER_FAILURES else Remedy.RESET
        if cause != self._cause:
            log.warning("%s: %s; trying again", self._tower.id, cause)
        self._cause = cause
        return remedy

    def _wait(self) -> Generator[Block]:
        """Blocks keep coming meanwhile, so that the daemon can report, and stop."""
        wait_s = min(FIRST_WAIT_S * 2.0 ** min(self._failures - 1, 20), MAX_WAIT_S)
        for _ in range(max(round(wait_s / FIRST_WAIT_S), 1)):
            yield self._gap_until(self._now())
            time.sleep(FIRST_WAIT_S)

    def _gap_until(self, time_s: float) -> Block:
        count = 0
        if self._next_s is not None:
            self._next_s = max(self._next_s, time_s - MAX_FILLED_S)  # the host's clock has jumped
            count = max(round((time_s - self._next_s) * self.rate_hz), 0)
            self._next_s += count / self.rate_hz
        nothing = np.full((len(self.channels), count), np.nan)
        return Block(nothing, condition=Condition(error=self._cause))


def _task_name(tower: Tower, *, is_guest: bool) -> str:
    return f"{'guest-of-' if is_guest else ''}towerwatch-{tower.id}".replace(".", "_")
