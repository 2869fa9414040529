"""The daemon's speed and memory on one core, and its trigger beside ObsPy's."""

import argparse
import os
import tempfile
import threading
import time
from collections.abc import Generator
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import psutil

from acquisition.conditioning import Conditioner, SignalPath
from acquisition.daemon import acquire
from acquisition.devices.protocol import Block
from acquisition.spool.folder import Folder
from acquisition.spool.writer import spooling
from acquisition.trigger import STRONG_BAND_HZ, Trigger
from acquisition.watch import Watch
from towerwatch import Tower
from towerwatch.tower.settings import TriggerSettings

HARDWARE_HZ, READS_PER_S = 2560, 10  # as in an event; in calm it reads less often
ACCELEROMETERS, GAUGES = 24, 8
SHAKEN_EVERY_S = 1800

TOWER = Tower(
    id="bench",
    name="Bench",
    channels=[
        {"name": f"{kind}{n}", "kind": kind, "direction": "xy"[n % 2], "height_m": 3.0 * (n // 2)}
        for kind, count in (("acceleration", ACCELEROMETERS), ("strain", GAUGES))
        for n in range(count)
    ],
)


def strength(seconds: np.ndarray) -> np.ndarray:
    """Calm, with an earthquake every half hour."""
    since_s = seconds % SHAKEN_EVERY_S - 600
    return 1 + 1000 * (since_s > 0) * np.exp(-0.15 * np.abs(since_s))


class Hardware:
    """Noise in reads of the NI backend's size, through its conditioning. It notes the memory."""

    kind, rate_hz, start_time = "bench", 100.0, datetime.now(UTC)
    channels = tuple(channel.name for channel in TOWER.channels)

    def __init__(self, hours: float) -> None:
        self.seconds, self.resident_mb = round(3600 * hours), []

    def blocks(self) -> Generator[Block]:
        paths = [SignalPath(40.01 / HARDWARE_HZ + 2.6e-6, (0.5, 0.0), 49.0)] * ACCELEROMETERS
        paths += [SignalPath(40.01 / HARDWARE_HZ + 4.5e-6)] * GAUGES
        conditioner = Conditioner(HARDWARE_HZ, self.rate_hz, paths)
        shape = 97, len(paths), HARDWARE_HZ // READS_PER_S
        noise = 5e-4 * np.random.default_rng(0).standard_normal(shape)
        for second in range(self.seconds):
            scale = strength(np.array(second))
            for read in range(READS_PER_S * second, READS_PER_S * (second + 1)):
                yield Block(conditioner.push(scale * noise[read % len(noise)]))
            if second % 60 == 0:
                self.resident_mb.append(psutil.Process().memory_info().rss / 1e6)


def whole_chain(hours: float) -> None:
    device = Hardware(hours)
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        with spooling(Folder(Path(folder))) as spool:
            acquire(TOWER, device, spool, threading.Event(), Watch(TOWER, device))
        speed = device.seconds / (time.perf_counter() - started)
        events = len(Folder(Path(folder)).entries())
    first_hour, last_hour = max(device.resident_mb[:60]), max(device.resident_mb[-60:])
    print(f"32 channels at {HARDWARE_HZ} S/s for {hours:g} h, with {events} events:")
    print(f"  {speed:.0f} times real time (target 50)")
    print(
        f"  resident {first_hour:.0f} MB in the first hour, {last_hour:.0f} MB in the last, "
        f"{max(device.resident_mb):.0f} MB at most (target 300)"
    )


def beside_obspy() -> None:
    from obspy.signal.filter import bandpass
    from obspy.signal.trigger import recursive_sta_lta, trigger_onset

    settings, seconds = TriggerSettings(), np.arange(360_000) / 100
    data = 1e-4 * np.random.default_rng(0).standard_normal((ACCELEROMETERS, len(seconds)))
    data *= strength(seconds)

    def ours(size: int) -> list[float]:
        trigger = Trigger(settings, len(data), 100)
        blocks = (data[:, first : first + size] for first in range(0, len(seconds), size))
        return [s.sample / 100 for b in blocks for s in trigger.push(b) if s.kind == "start"]

    def theirs(size: int) -> list[float]:
        """It keeps no state, so each block comes with the two long averages before it."""
        onsets, memory = set(), round(200 * settings.lta_s)
        for first in range(0, len(seconds), size):
            start = max(first - memory, 0)
            ratios = [
                recursive_sta_lta(bandpass(row, *settings.band_hz, 100, corners=2), 100, 3000)
                for row in data[:, start : first + size]
            ]
            for on, _ in trigger_onset(ratios[0], settings.on_ratio**2, settings.off_ratio**2):
                onsets |= {float(start + on) / 100} if start + on >= max(first, memory) else set()
        return sorted(onsets)

    def theirs_with_both_bands(size: int) -> list[float]:
        """Ours also watches a second band, for strong shaking."""
        for row in data:
            np.square(bandpass(row, *STRONG_BAND_HZ, 100, corners=4)).reshape(-1, 10) @ np.ones(10)
        return theirs(size)

    print(f"One hour of {len(data)} channels at 100 S/s, shaken at 600 and 2400 s:")
    at_once = {"ours": ours, "ObsPy, both bands": theirs_with_both_bands, "ObsPy, one band": theirs}
    for how, size, rounds, runs in (
        ("all at once", len(seconds), 11, at_once),
        ("every second", 100, 1, {"ours": ours, "ObsPy, one band": theirs}),
        ("every 0.1 s, as in an event", 10, 1, {"ours": ours}),
    ):
        times, onsets = {name: [] for name in runs}, {}
        for name in [*runs] * rounds:  # in turns, so that a busy moment slows all alike
            started = time.perf_counter()
            onsets[name] = runs[name](size)
            times[name].append(time.perf_counter() - started)
        for name, own in times.items():
            print(
                f"  {how}, {name}: {np.median(own):.3f} s, triggers at {onsets[name]}", flush=True
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=24)
    if hasattr(os, "sched_setaffinity"):
        core = {max(os.sched_getaffinity(0))}
        for thread in psutil.Process().threads():
            os.sched_setaffinity(thread.id, core)
    whole_chain(parser.parse_args().hours)
    beside_obspy()


if __name__ == "__main__":
    main()
