"""Temperatures, in tasks and a thread of their own: they are slow, and must not stop the rest."""

import logging
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager

import nidaqmx
import numpy as np

from acquisition.devices.ni.channels import TEMPERATURE_RANGE_DEGC, add_channel
from acquisition.devices.ni.driver import Driver, close_task
from acquisition.devices.ni.inventory import Input, by_module, survey
from acquisition.devices.ni.recovery import FAULTS, diagnose
from towerwatch.tower import Channel
from towerwatch.tower.daq import NiDevice

log = logging.getLogger(__name__)

READ_EVERY_S = 10.0


class Thermometers:
    """`latest` holds degC by name. One that cannot be read, or is open, is left out.

    An untimed task cannot span chassis, so each has its own. `faults` are by module.
    """

    def __init__(self, task_name: str, channels: list[Channel], settings: NiDevice) -> None:
        self._task_name, self._channels, self._settings = task_name, channels, settings
        self.latest: dict[str, float] = {}
        self.faults: dict[str, str] = {}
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
                self._read_until_a_fault()
            except FAULTS as error:
                self._report({}, dict.fromkeys(by_module(self._channels), error))
            self._stop.wait(READ_EVERY_S)

    def _read_until_a_fault(self) -> None:
        """After one, all are looked for again, and so a module that has returned is found."""
        with closing(Driver(self._settings)) as driver, ExitStack() as stack:
            errors: dict[str, Exception] = {}
            by_chassis: dict[str, list[Input]] = {}
            for module, channels in by_module(self._channels).items():
                with _noting(errors, [module]):
                    for found in survey(driver, channels, self._settings):
                        by_chassis.setdefault(found.chassis, []).append(found)
            tasks, names = [], task_names(self._task_name, self._channels)
            for name, inputs in zip(names, by_chassis.values(), strict=False):
                with _noting(errors, by_module(own.channel for own in inputs)):
                    task = driver.new_task(name)
                    stack.callback(close_task, task)
                    for found in inputs:
                        add_channel(task, found)
                    task.start()
                    tasks.append((task, inputs))
            while True:
                self._report(dict(_readings(tasks, errors)), errors)
                if errors or self._stop.wait(READ_EVERY_S):
                    return

    def _report(self, latest: dict[str, float], errors: Mapping[str, Exception]) -> None:
        faults = {
            module: f"temperatures cannot be read: {diagnose(error, self._settings)[1]}"
            for module, error in errors.items()
        }
        for told in set(faults.values()) - set(self.faults.values()):
            log.warning("%s: %s", self._task_name, told)
        self.latest, self.faults = latest, faults


def task_names(first: str, channels: Sequence[Channel]) -> list[str]:
    """As many as these thermometers can need."""
    return [first, *(f"{first}-{n}" for n in range(2, len(by_module(channels)) + 1))]


def _readings(
    tasks: Iterable[tuple[nidaqmx.Task, list[Input]]], errors: dict[str, Exception]
) -> Iterator[tuple[str, float]]:
    low, high = TEMPERATURE_RANGE_DEGC
    for task, inputs in tasks:
        with _noting(errors, by_module(own.channel for own in inputs)):
            readings = zip(inputs, np.atleast_1d(task.read()), strict=True)
            yield from ((own.channel.name, degc) for own, degc in readings if low < degc < high)


@contextmanager
def _noting(errors: dict[str, Exception], modules: Iterable[str]) -> Iterator[None]:
    try:
        yield
    except FAULTS as error:
        errors |= dict.fromkeys(modules, error)
