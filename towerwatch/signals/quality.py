"""Faults that show in a channel's own samples: dead, clipped, gaps, NaN and spikes.

Faults that show only against the other sensors of a line are in `waves.screening`.
"""

from dataclasses import dataclass, replace

import numpy as np

from towerwatch.core.arrays import Flags, Floats, bridge, runs
from towerwatch.core.record import Record
from towerwatch.signals.result import ChannelFault, Fault
from towerwatch.tower import Channel, Tower

IMPOSSIBLE_VALUE = 1e6  # in SI, far beyond any sensor: a logger's mark for "no reading"
FLAT = 1e-12  # in SI, far below any sensor's noise: what filters leave of a constant

# Set by judgement; tests/library/test_bad_channels.py checks them.
MAX_BRIDGED_S = 0.03
MAX_BRIDGED_SHARE = 0.02
STUCK_S = 0.5
SPIKE_BLOCK_S = 0.5
SPIKE_RATIO = 12.0


@dataclass(frozen=True)
class CheckedChannel:
    """A channel with its holes bridged. `trusted` is false where the samples must not be used."""

    samples: Floats
    trusted: Flags
    faults: tuple[ChannelFault, ...]

    @property
    def is_dead(self) -> bool:
        return not self.trusted.any()

    def discarded(self) -> "CheckedChannel":
        return replace(self, trusted=np.zeros_like(self.trusted))


def is_missing(samples: Floats) -> Flags:
    return ~(np.abs(samples) < IMPOSSIBLE_VALUE)


def check_channels(record: Record, tower: Tower) -> dict[str, CheckedChannel]:
    """Check each accelerometer and strain gauge of the tower."""
    gap = np.asarray(np.isnan(record.data).all(axis=0))
    return {
        channel.name: _check(channel, record[channel.name], gap, record.rate_hz)
        for channel in tower.channels
        if channel.kind != "temperature"
    }


def _check(channel: Channel, raw: Floats, gap: Flags, rate_hz: float) -> CheckedChannel:
    def fault(kind: Fault, text: str) -> ChannelFault:
        return ChannelFault(channel=channel.name, fault=kind, message=f"{channel.name} {text}")

    missing = is_missing(raw)
    samples = bridge(raw, missing)
    spikes = _spikes(samples, rate_hz) & ~missing
    samples = bridge(raw, missing | spikes)
    if np.ptp(samples) == 0:
        dead = fault("nan", "holds no numbers") if missing.all() else fault("dead", "is dead")
        return CheckedChannel(samples, np.zeros(len(raw), bool), (dead,))

    stuck = _stuck(samples, missing, rate_hz)
    clipped = clipped_samples(samples) & ~missing & ~stuck
    found: list[tuple[Fault, Flags, str]] = [
        ("dead", stuck, "stopped moving"),
        ("clipped", clipped, "is clipped"),
        ("gaps", gap, "has a gap"),
        ("nan", missing & ~gap, "has no value"),
        ("spikes", spikes, "has spikes"),
    ]
    faults = [fault(k, f"{text} {_extent(at, rate_hz)}") for k, at, text in found if at.any()]
    untrusted = stuck | clipped | _too_wide_to_bridge(missing | spikes, rate_hz)
    return CheckedChannel(bridge(samples, stuck), ~untrusted, tuple(faults))


def _extent(flags: Flags, rate_hz: float) -> str:
    at = np.flatnonzero(flags) / rate_hz
    if len(at) == 1:
        return f"at {at[0]:.1f} s"
    return f"in {len(at)} samples from {at[0]:.1f} to {at[-1]:.1f} s"


def _too_wide_to_bridge(holes: Flags, rate_hz: float) -> Flags:
    wide = np.zeros_like(holes)
    for start, stop in runs(holes):
        wide[start:stop] = stop - start > max(1, MAX_BRIDGED_S * rate_hz)
    return holes if np.mean(holes & ~wide) > MAX_BRIDGED_SHARE else wide


def _spikes(samples: Floats, rate_hz: float) -> Flags:
    """Samples far outside the bulk of their own half second and of those on either side."""
    size = max(round(SPIKE_BLOCK_S * rate_hz), 20)
    blocks = np.pad(samples, (0, -len(samples) % size), mode="reflect").reshape(-1, size)
    departure = np.abs(blocks - np.median(blocks, axis=1, keepdims=True))
    bulk = np.pad(np.sort(departure, axis=1)[:, int(0.85 * size)], 1, mode="edge")
    steps = np.abs(np.diff(samples))
    one_count = steps[steps > 0].min() if len(np.unique(steps)) > 2 else 0
    least = max(0.005 * bulk.max(), one_count)
    scale = np.maximum(np.max([bulk[:-2], bulk[1:-1], bulk[2:]], axis=0), least)
    return np.asarray(departure > SPIKE_RATIO * scale[:, None]).ravel()[: len(samples)]


def _stuck(samples: Floats, missing: Flags, rate_hz: float) -> Flags:
    """Stretches of one value next to real motion. Padding and a quiet converter are not stuck."""
    stuck = np.zeros(len(samples), bool)
    reach = max(round(STUCK_S * rate_hz), 10)
    lively = 0.03 * np.ptp(samples)
    for start, stop in runs((np.diff(samples) == 0) & ~missing[1:]):
        if start > 0 and stop - start >= reach:
            stuck[start : stop + 1] = np.ptp(samples[max(start - reach, 0) : start + 1]) > lively
    return stuck if stuck.any() and _is_finely_resolved(samples) else np.zeros_like(stuck)


def clipped_samples(samples: Floats) -> Flags:
    """Samples that pile up at the highest or lowest value."""
    clipped = np.zeros(len(samples), bool)
    span = np.ptp(samples)
    for distance in (samples.max() - samples, samples - samples.min()):
        at_limit = distance <= 1e-5 * span
        just_inside = np.count_nonzero(distance <= 2e-3 * span) - at_limit.sum()
        if at_limit.sum() >= 3 and at_limit.sum() > just_inside:
            clipped |= at_limit
    return clipped if clipped.any() and _is_finely_resolved(samples) else np.zeros_like(clipped)


def _is_finely_resolved(samples: Floats) -> bool:
    """A signal of a few converter counts repeats its values without any fault."""
    return len(np.unique(samples)) > 100
