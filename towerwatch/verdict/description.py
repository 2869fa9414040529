"""What a changed tower description means for the records that were made before it."""

from collections.abc import Mapping

import numpy as np

from towerwatch.core.record import Record
from towerwatch.core.sighting import Sighting
from towerwatch.tower import Channel, Tower

Readings = Mapping[str, tuple[str, int]]


def can_serve(earlier: Tower, tower: Tower) -> bool:
    """Whether records of the earlier sensors can show this tower's waves on any line."""
    if not tower.wave_lines:
        return any(_earlier_name(channel, earlier, tower) for channel in tower.channels)
    return any(
        sum(bool(_earlier_name(channel, earlier, tower)) for channel in line.channels) > 1
        for line in tower.wave_lines
    )


def fitted_to(record: Record, recorded_as: Tower, tower: Tower) -> Record:
    """With the tower's names for its channels. A sensor that it did not yet have counts as dead."""
    earlier = {
        channel.name: _earlier_name(channel, recorded_as, tower)
        for channel in tower.channels
        if channel.name not in record.channels
    }
    if not earlier or not can_serve(recorded_as, tower):
        return record
    dead = np.full(record.samples, np.nan)
    rows = [record[name] if name and name in record.channels else dead for name in earlier.values()]
    return Record(
        np.vstack([record.data, *rows]),
        record.rate_hz,
        [*record.channels, *earlier],
        [*record.units, *[None] * len(earlier)],
        record.start_time,
        [
            *record.timing_errors_s,
            *(record.timing_error_s(name or "") for name in earlier.values()),
        ],
    )


def measures_alike(one: Tower, other: Tower) -> bool:
    """Whether they differ in nothing that an ambient record's results depend on."""
    return one.model_copy(update={"segments": other.segments}).wave_setup() == other.wave_setup()


def readings_as(earlier: Tower, tower: Tower) -> Readings:
    """For each earlier accelerometer that still serves: its name now, and a sign for its shapes.

    One that is wired anew may have another gain, so its earlier shapes are of no use.
    """
    was, found = {channel.name: channel for channel in earlier.accelerometers}, {}
    for channel in tower.accelerometers:
        old = was.get(_earlier_name(channel, earlier, tower) or "")
        if old and _wiring(old) == _wiring(channel):
            found[old.name] = channel.name, old.polarity * channel.polarity
    return found


def seen_as(sighting: Sighting, readings: Readings) -> Sighting:
    """With the names and signs of `readings_as`."""
    kept = [(n, *readings[name]) for n, name in enumerate(sighting.channels) if name in readings]
    modes = [
        mode.model_copy(
            update={"shape": [(sway := mode.shape[n]) and sign * sway for n, _, sign in kept]}
        )
        for mode in sighting.modes
    ]
    return sighting.model_copy(update={"channels": [name for _, name, _ in kept], "modes": modes})


def _wiring(channel: Channel) -> str | None:
    return channel.daq.model_dump_json(exclude={"input"}) if channel.daq else None


def _earlier_name(channel: Channel, earlier: Tower, tower: Tower) -> str | None:
    """The same name, or else that of a sensor that stood in its place and has gone."""
    if any(other.name == channel.name for other in earlier.channels):
        return channel.name
    kept = {other.name for other in tower.channels}
    gone = (other for other in earlier.channels if other.name not in kept)
    return next((other.name for other in gone if _place(other) == _place(channel)), None)


def _place(channel: Channel) -> tuple[object, ...]:
    return channel.kind, channel.direction, channel.height_m, channel.x_m, channel.y_m
