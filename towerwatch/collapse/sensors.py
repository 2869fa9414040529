"""Which of a record's horizontal accelerometers may drive a model."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from towerwatch.core.arrays import TINY, Floats, bridge, moving_mean
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.signals.quality import check_channels, clipped_samples, is_missing
from towerwatch.signals.spectra import short_time_spectra
from towerwatch.tower import Tower

# Loose bounds on a working sensor, set by judgement.
OFFSET_SHARE, STEP_SHARE = 0.01, 0.25  # of the peak
ENDS_S = 3.0
SEGMENT_S, MIN_SEGMENTS, MIN_COHERENCE = 2.5, 5, 0.5
# Bounds on an upper sensor's amplitude over a lower one's. A free top moves no less than the rest.
LEAST_RATIO, LEAST_AT_TOP, MOST_RATIO = 0.25, 0.5, 20.0
STILL_SHARE = 0.03  # of the quietest sensor in the other direction


@dataclass(frozen=True)
class Sensed:
    """With a `fault`, the true motion may have been stronger."""

    name: str
    height_m: float
    samples: Floats
    fault: str | None = None


def ground_in(record: Record, tower: Tower) -> Sensed:
    """Its one channel. Only an offset that it has from start to end is taken out."""
    (name,), (unit,), missing = record.channels, record.units, is_missing(record.data[0])
    if unit not in (None, "m/s2"):
        raise InputError(f"{name} is in {unit}, not an acceleration")
    if missing.all() or record.samples < 2:
        raise InputError("the record holds no motion")
    samples = bridge(record.data[0], missing)
    faults = {
        "is dead": not np.ptp(samples),
        "is clipped": clipped_samples(samples).any(),
        "has gaps": missing.any(),
    }
    level, ends = _without_offset(samples), _ends(samples, record.rate_hz)
    offset = samples[0] - level[0]
    is_throughout = np.ptp(samples) and np.abs(ends - offset).max() < 0.1 * abs(offset)
    polarity = next((c.polarity for c in tower.accelerometers if c.name == name), 1)
    fault = next((f"{name} {text}" for text, is_so in faults.items() if is_so), None)
    return Sensed(name, tower.base_m, polarity * (level if is_throughout else samples), fault)


def sensors_in(record: Record, tower: Tower) -> tuple[dict[str, list[Sensed]], dict[str, str]]:
    """Those that can be believed, by direction and from the ground up; and why each other not.

    A sensor that reads too little would leave a part at rest, and one that reads too much would
    topple it.
    """
    level = sorted(
        (c for c in tower.accelerometers if c.direction != "z"), key=lambda c: c.height_m
    )
    checked = check_channels(record, tower.model_copy(update={"channels": tuple(level)}))
    sensors: dict[str, list[Sensed]] = {}
    refused = {}
    for channel in level:
        own = checked[channel.name]
        samples = channel.polarity * _without_offset(own.samples)
        if own.is_dead:
            refused[channel.name] = "is dead"
        elif np.ptp(_ends(samples, record.rate_hz)) > STEP_SHARE * np.abs(samples).max():
            refused[channel.name] = "has a lasting step"
        else:
            fault = None if own.trusted.all() else next((f.message for f in own.faults), None)
            sensed = Sensed(channel.name, channel.height_m, samples, fault)
            sensors.setdefault(str(channel.direction), []).append(sensed)
    for alike in sensors.values():
        refused |= dict.fromkeys(_unrelated(alike, record.rate_hz), "does not move with the others")
        related = [each for each in alike if each.name not in refused]
        refused |= dict.fromkeys(_out_of_scale(related), "is out of scale with the others")
    sizes = {
        d: [s.samples.std() for s in own if s.name not in refused] for d, own in sensors.items()
    }
    for direction, alike in sensors.items():
        least = STILL_SHARE * min(sizes.get("y" if direction == "x" else "x") or [0])
        if len(alike) == 1 and alike[0].samples.std() < least:
            refused[alike[0].name] = "stayed still while the others shook"
    return {d: [s for s in own if s.name not in refused] for d, own in sensors.items()}, refused


def _without_offset(samples: Floats) -> Floats:
    """An offset would tilt the block. A record without one is left exactly as it is."""
    level = samples - np.median(samples)
    return level if abs(samples[0] - level[0]) > OFFSET_SHARE * np.abs(level).max() else samples


def _ends(samples: Floats, rate_hz: float) -> Floats:
    count = max(min(round(ENDS_S * rate_hz), len(samples) // 4), 1)
    return np.array([samples[:count].mean(), samples[-count:].mean()])


def _unrelated(sensors: Sequence[Sensed], rate_hz: float) -> list[str]:
    length = round(SEGMENT_S * rate_hz)
    if len(sensors) < 2 or len(sensors[0].samples) < MIN_SEGMENTS * length or length < 16:
        return []
    spectra = short_time_spectra(np.diff([sensor.samples for sensor in sensors]), length, length)
    cross = np.abs(np.einsum("isf,jsf->ijf", spectra, spectra.conj()))
    power = np.einsum("iif->if", cross) + TINY
    coherence = cross**2 / (power[:, None] * power) * (1 - np.eye(len(sensors)))[..., None]
    best = moving_mean(coherence, 5).max(axis=(1, 2))
    return [sensor.name for sensor, own in zip(sensors, best, strict=True) if own < MIN_COHERENCE]


def _out_of_scale(sensors: Sequence[Sensed]) -> list[str]:
    """Those at odds with most others. Of two, either may be wrong."""
    quarrels = dict.fromkeys((sensor.name for sensor in sensors), 0)
    for lower, upper in combinations(sensors, 2):
        least = (
            LEAST_AT_TOP
            if upper is sensors[-1] and upper.height_m > lower.height_m
            else LEAST_RATIO
        )
        if not least < upper.samples.std() / (lower.samples.std() + TINY) < MOST_RATIO:
            quarrels[lower.name] += 1
            quarrels[upper.name] += 1
    return [name for name, count in quarrels.items() if count and count == max(quarrels.values())]
