"""The checks of driver, devices, wiring and signal levels."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing

import numpy as np

from acquisition.devices import DeviceError, open_device
from acquisition.devices.protocol import Condition, Device
from acquisition.levels import WINDOW_S, measure, plain_fault
from acquisition.spool.folder import Folder
from acquisition.status import Level, Status
from service.doctor.check import Check
from towerwatch import Tower
from towerwatch.core.units import SI_UNITS
from towerwatch.tower import Channel
from towerwatch.tower.daq import NiDevice

APART_FROM_PEERS = 20.0
MAX_IDLE_S = 20.0


def check_tower(tower: Tower, spool: Folder, stations: bytes | None = None) -> Iterator[Check]:
    return (check._replace(tower_id=tower.id) for check in _checks(tower, spool, stations))


def _checks(tower: Tower, spool: Folder, stations: bytes | None) -> Iterator[Check]:
    if tower.device is None:
        yield Check("devices", "skipped", "the tower has no [device]; it takes uploads and replays")
    elif spool.has_writer():
        yield from _as_the_daemon_sees_it(tower, spool)
    else:
        yield from _at_first_hand(tower, stations)


def _at_first_hand(tower: Tower, stations: bytes | None) -> Iterator[Check]:
    stage = "driver"
    try:
        device = open_device(tower, is_guest=True, stations=stations)
        if isinstance(tower.device, NiDevice):
            from acquisition.devices.ni.inspection import driver_version, modules_found

            yield Check(stage, "ok", f"NI-DAQmx {driver_version(tower.device)}")
            stage = "devices"
            yield from (Check(stage, "ok", line) for line in modules_found(tower, tower.device))
        stage = "wiring"
        condition, levels = _listen(tower, device)
    except DeviceError as error:
        yield Check(stage, "failed", str(error).removeprefix(f"{tower.id}: "))
        yield Check("signal", "skipped", "there are no samples to look at")
    else:
        yield from _wiring(tower, condition)
        yield from _signals(tower, levels)


def _as_the_daemon_sees_it(tower: Tower, spool: Folder) -> Iterator[Check]:
    """To open the device now would disturb it."""
    status = spool.saved_status()
    if status is None or status.state in ("stopped", "finished"):
        yield Check("devices", "warning", "a daemon has the device, and has not reported yet")
    elif status.error:
        yield Check("devices", "failed", f"the running daemon reports: {status.error}")
    elif (idle_s := status.idle_s + spool.status_age_s()) > MAX_IDLE_S:
        yield Check("devices", "failed", f"the running daemon has had no sample for {idle_s:.0f} s")
    else:
        yield Check("devices", "ok", "a daemon is reading it, and what follows is its report")
        yield from _wiring(tower, status)
        yield from _signals(tower, status.levels)


def _listen(tower: Tower, device: Device) -> tuple[Condition, list[Level]]:
    """For a few seconds, once the sensors have settled."""
    parts = []
    condition, size = Condition(), WINDOW_S * device.rate_hz
    with closing(device.blocks()) as blocks:
        for block in blocks:
            parts += [block.data] if block.is_settled else []
            condition = block.condition
            if sum(part.shape[1] for part in parts) >= size:
                break
        else:
            raise DeviceError(f"the device ended before it had given {WINDOW_S:g} s")
    kinds = {channel.name: channel.kind for channel in tower.channels}
    levels = []
    for name, samples in zip(device.channels, np.hstack(parts), strict=True):
        level = measure(name, samples)
        levels.append(level.model_copy(update={"fault": plain_fault(kinds[name], level, samples)}))
    return condition, levels


def _wiring(tower: Tower, condition: Condition | Status) -> Iterator[Check]:
    assert tower.device is not None
    if condition.hardware_rate_hz:
        rates = f"{condition.hardware_rate_hz:.6g} S/s, decimated to {tower.device.rate_hz:g} S/s"
        yield Check("wiring", "ok", f"{len(condition.modules)} channels in one task at {rates}")
    elif tower.device.kind == "seedlink":
        quality_pct = condition.clock_quality_pct
        told = "states no quality" if quality_pct is None else f"is rated {quality_pct:.0f} %"
        late = f"samples come {condition.latency_s or 0:.1f} s late"
        yield Check("wiring", "ok", f"{tower.device.server}: {late}, and the worst clock {told}")
    else:
        yield Check("wiring", "skipped", "the device is simulated")
    for note in dict.fromkeys([*condition.notes, *condition.faults.values()]):
        yield Check("wiring", "warning", note)


def _signals(tower: Tower, levels: Sequence[Level]) -> Iterator[Check]:
    by_name = {level.channel: level for level in levels}
    if not levels:
        yield Check("signal", "skipped", "the sensors are still settling")
    for channel in (channel for channel in tower.channels if channel.name in by_name):
        level, unit = by_name[channel.name], SI_UNITS[channel.kind]
        if level.rms is None:
            reading = "no value"
        elif channel.kind == "temperature":
            reading = f"{level.mean:.1f} {unit}"
        else:
            reading = f"rms {level.rms:.2g}, noise {level.noise:.2g}, mean {level.mean:.2g} {unit}"
        if level.fault:
            yield Check("signal", "failed", f"{channel.name} is {level.fault}: {reading}")
        elif doubt := _doubt(channel, tower, by_name):
            yield Check("signal", "warning", f"{channel.name} {doubt}: {reading}")
        else:
            yield Check("signal", "ok", f"{channel.name}: {reading}")


def _doubt(channel: Channel, tower: Tower, levels: Mapping[str, Level]) -> str | None:
    level = levels[channel.name]
    if channel.kind == "temperature":
        return None
    bridge = channel.daq if channel.kind == "strain" else None
    if bridge and abs(level.mean or 0) > 1e-6 * bridge.range_microstrain:
        return "is beyond its range; look for an open bridge, or set zero_v"
    others = [levels.get(c.name) for c in tower.channels if c.kind == channel.kind and c != channel]
    noises = [other.noise for other in others if other and other.noise]
    ratio = level.noise / statistics.median(noises) if level.noise and len(noises) > 1 else 1
    if ratio > APART_FROM_PEERS:
        return "is far noisier than the others"
    return (
        "is far quieter than the others; is it connected?" if ratio < 1 / APART_FROM_PEERS else None
    )
