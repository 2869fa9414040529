"""Modules that a running task does without, and the watch for their return."""

import threading
import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import closing, suppress
from itertools import count

from acquisition.devices.ni.driver import Driver
from acquisition.devices.ni.inventory import by_module
from acquisition.devices.ni.muster import muster
from acquisition.devices.ni.recovery import FAULTS, RESET_AFTER_FAILURES, Remedy
from towerwatch.tower import Channel
from towerwatch.tower.daq import NiDevice

LOOK_EVERY_S = 5.0
FIRST_WAIT_S, LONGEST_WAIT_S = 10.0, 3600.0


class Lost:
    """Taking one back breaks off all recording, so one that keeps failing waits ever longer."""

    def __init__(self, channels: Sequence[Channel], settings: NiDevice) -> None:
        self._channels, self._settings = by_module(channels), settings
        self.causes: dict[str, str] = {}
        self.on_trial: set[str] = set()
        """Those that were just taken back, until the task has read them."""
        self._waits_s: dict[str, float] = {}
        self._since_s: dict[str, float] = {}  # when each last went or came
        self._back: set[str] = set()

    def add(self, causes: Mapping[str, str]) -> None:
        now_s = time.monotonic()
        for module in causes.keys() - self.causes.keys():
            is_again = now_s - self._since_s.get(module, -LONGEST_WAIT_S * 2) < LONGEST_WAIT_S
            wait_s = max(3 * self._waits_s[module], FIRST_WAIT_S) if is_again else 0.0
            self._waits_s[module], self._since_s[module] = min(wait_s, LONGEST_WAIT_S), now_s
        self.causes = self.causes | dict(causes)
        self._back = set()

    @property
    def has_returned(self) -> bool:
        return bool(self._back)

    def take_back(self, modules: Collection[str] | None = None) -> None:
        """By default those that have returned."""
        self.on_trial = set(self._back if modules is None else modules)
        self._back = set()
        self.causes = {name: why for name, why in self.causes.items() if name not in self.on_trial}
        self._since_s |= dict.fromkeys(self.on_trial, time.monotonic())

    def faults(self) -> dict[str, str]:
        return {
            module: f"module {module} is lost, and with it "
            f"{', '.join(channel.name for channel in self._channels[module])}: {cause}"
            for module, cause in self.causes.items()
        }

    def watch(self, in_use: Collection[str], stop: threading.Event) -> None:
        """For a thread of its own: a chassis that is away can take half a minute to say so."""
        for look in count(1):
            if stop.wait(LOOK_EVERY_S):
                return
            now_s = time.monotonic()
            due = [m for m in self.causes if now_s - self._since_s[m] >= self._waits_s[m]]
            remedy = Remedy.SELF_TEST if look % RESET_AFTER_FAILURES else Remedy.RESET
            channels = [channel for module in due for channel in self._channels[module]]
            if channels and not self._back:
                with suppress(*FAULTS), closing(Driver(self._settings)) as driver:
                    found = muster(driver, channels, self._settings, remedy, in_use=in_use)
                    if not stop.is_set():
                        self._back = set(due) - set(found.lost)
