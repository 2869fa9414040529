"""NI hardware as one unbroken stream: each fault is a gap, after which a new task carries on.

The new task does without any module that is lost, until that returns.
"""

import logging
import threading
import time
from collections.abc import Callable, Generator, Mapping
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from functools import partial

import numpy as np
from nidaqmx.errors import DaqError, RpcError

from acquisition.conditioning import Conditioner
from acquisition.devices.ni.driver import Driver, close_task
from acquisition.devices.ni.fast_task import FastTask
from acquisition.devices.ni.inventory import Input, by_module, doubts_about
from acquisition.devices.ni.lost import Lost
from acquisition.devices.ni.muster import Muster, muster, one_by_one
from acquisition.devices.ni.recovery import (
    FAULTS,
    OUT_OF_SYNC,
    RESET_AFTER_FAILURES,
    Remedy,
    diagnose,
)
from acquisition.devices.ni.thermometers import Thermometers, task_names
from acquisition.devices.protocol import BLOCK_IN_CALM_S, BLOCK_S, Block, Condition, DeviceError
from towerwatch import Tower
from towerwatch.tower.daq import NiDevice

log = logging.getLogger(__name__)

FIRST_WAIT_S = 0.1
MAX_WAIT_S = 10.0
ALONE_AFTER_FAILURES = 5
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
        self._fast = [channel for channel in tower.channels if channel.kind != "temperature"]
        self._slow = [channel for channel in tower.channels if channel.kind == "temperature"]
        self._lost, self._inputs = Lost(self._fast, self._settings), list[Input]()
        self.is_in_event = False

    def blocks(self) -> Generator[Block]:
        remedy, name = Remedy.REBUILD, self._task_name + TEMPERATURE
        with closing(Thermometers(name, self._slow, self._settings)) as thermometers:
            while True:
                try:
                    yield from self._until_a_change(remedy, thermometers)
                except FAULTS as error:
                    remedy = self._note_fault(error)
                    yield from self._wait()
                else:
                    self._lost.take_back()
                    self._cause = f"taking back {', '.join(sorted(self._lost.on_trial))}"
                    remedy = Remedy.REBUILD
                    log.info("%s: %s", self._tower.id, self._cause)

    def _until_a_change(self, remedy: Remedy, thermometers: Thermometers) -> Generator[Block]:
        """It ends with a fault, or when a lost module has returned."""
        with closing(Driver(self._settings)) as driver, ExitStack() as stack:
            self._clear_guests(driver)
            self._inputs = inputs = self._readable(driver, remedy)
            notes = doubts_about(inputs)
            handle = driver.new_task(self._task_name)
            # A server that has stalled would only make us wait again. The next task clears this.
            stack.push(
                lambda _, error, __: None if isinstance(error, RpcError) else close_task(handle)
            )
            task = FastTask(
                handle, inputs, self._settings, self._now, wants_stamp=self._wants_stamp
            )
            thermometers.start()
            if self._lost.causes:
                watching = {found.chassis.lower() for found in inputs}, threading.Event()
                threading.Thread(target=self._lost.watch, args=watching, daemon=True).start()
                stack.callback(watching[1].set)
            notes += [] if task.is_stamped else [NO_STAMP]
            yield from self._read(task, notes, thermometers)

    def _clear_guests(self, driver: Driver) -> None:
        """One may have been killed."""
        guest = _task_name(self._tower, is_guest=True)
        for name in () if self._is_guest else (guest, *task_names(guest + TEMPERATURE, self._slow)):
            driver.clear_task(name)

    def _readable(self, driver: Driver, remedy: Remedy) -> list[Input]:
        wanted = [
            channel
            for module, own in by_module(self._fast).items()
            for channel in own * (module not in self._lost.causes)
        ]
        wanted.sort(key=self._fast.index)
        found = muster(driver, wanted, self._settings, remedy, is_guest=self._is_guest)
        if self._failures > RESET_AFTER_FAILURES:
            found = one_by_one(found, self._settings, partial(self._try_out, driver))
        if found.lost and not self._can_do_without(found):
            self._lost.take_back(self._lost.causes)  # they may be all that is left
            self._lost.on_trial = set()
            return found.whole()
        causes = {name: diagnose(error, self._settings)[1] for name, error in found.lost.items()}
        self._give_up(causes)
        return found.inputs

    def _try_out(self, driver: Driver, inputs: list[Input]) -> None:
        handle = driver.new_task(self._task_name)
        try:
            FastTask(handle, inputs, self._settings, self._now, wants_stamp=False).read()
        finally:
            close_task(handle)

    def _can_do_without(self, found: Muster) -> bool:
        """Not for a fault of the tower file, nor before a failing chassis has been reset."""
        errors = found.lost.values()
        is_wrong = self._next_s is None and any(isinstance(e, DeviceError) for e in errors)
        remedies = {diagnose(error, self._settings)[0] for error in errors}
        can_trigger = any(own.channel.name in self._tower.trigger_channels for own in found.inputs)
        awaits_reset = Remedy.SELF_TEST in remedies and self._failures < RESET_AFTER_FAILURES
        return can_trigger and not (self._is_guest or is_wrong or awaits_reset)

    def _give_up(self, causes: Mapping[str, str]) -> None:
        self._lost.add(causes)
        for module in causes:
            log.warning("%s: %s", self._tower.id, self._lost.faults()[module])

    def _read(
        self, task: FastTask, notes: list[str], thermometers: Thermometers
    ) -> Generator[Block]:
        modules = {found.channel.name: found.identity for found in self._inputs}
        rows = [self.channels.index(name) for name in modules]
        paths = [found.path(task.rate_hz) for found in self._inputs]
        conditioner, lost = Conditioner(task.rate_hz, self.rate_hz, paths), self._lost.faults()
        while self.is_in_event or not self._lost.has_returned:
            raw = task.read(BLOCK_S if self.is_in_event else BLOCK_IN_CALM_S)
            index, samples = conditioner.next_index, conditioner.push(raw)
            data = np.full((len(self.channels), samples.shape[1]), np.nan)
            data[rows] = samples
            for name, degc in thermometers.latest.items():
                data[self.channels.index(name)] = degc
            unread = thermometers.faults
            condition = Condition(
                modules=modules,
                hardware_rate_hz=task.rate_hz,
                clock_drift_ppm=task.clock.drift_ppm,
                notes=(*notes, *dict.fromkeys(unread.values())),
                faults=unread | lost,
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
        self._cause, self._failures, self._lost.on_trial = None, 0, set()

    def _note_fault(self, error: Exception) -> Remedy:
        remedy, cause = diagnose(error, self._settings)
        if remedy is Remedy.DROP_TIME_STAMP and self._wants_stamp:
            self._wants_stamp, self._cause = False, cause
            return remedy
        remedy = Remedy.REPORT if remedy is Remedy.DROP_TIME_STAMP else remedy
        if suspects := self._suspects(error):
            self._give_up(dict.fromkeys(suspects, cause))
            self._lost.on_trial, self._cause = set(), cause
            return Remedy.REBUILD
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

    def _suspects(self, error: Exception) -> set[str]:
        """The modules to do without: those just taken back, or those that will not keep time."""
        is_astray = isinstance(error, DaqError) and error.error_code in OUT_OF_SYNC
        if self._lost.on_trial or not (is_astray and self._failures >= ALONE_AFTER_FAILURES):
            return self._lost.on_trial
        following = [own.channel for own in self._inputs if own.chassis != self._inputs[0].chassis]
        return {name for name, own in by_module(self._fast).items() if own[0] in following}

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
        return Block(nothing, condition=Condition(self._cause, faults=self._lost.faults()))


def _task_name(tower: Tower, *, is_guest: bool) -> str:
    return f"{'guest-of-' if is_guest else ''}towerwatch-{tower.id}".replace(".", "_")
