"""Signals that are deconvolved along with a line: strain, and the rocking of the foundation."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from towerwatch.core.arrays import TINY
from towerwatch.signals.quality import CheckedChannel
from towerwatch.tower import Channel, Line, Tower
from towerwatch.waves.motion import Motion, prepare_motion
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer

ROCKING = "\trocking"  # no channel can have this name

# Which sensors count as level, or far enough apart. Set by judgement.
BASE_SHARE_OF_HEIGHT = 0.05
MIN_SPACING_M = 0.5
SAME_LEVEL_SHARE = 0.05


def gauge_lines(tower: Tower, line: Line) -> list[Line]:
    """The strain lines that go with a line of accelerometers: by name, or else by direction."""

    def partner(gauges: Line) -> Line | None:
        alike = [other for other in tower.wave_lines if other.direction == gauges.direction]
        return min(alike, key=lambda other: other.name != gauges.name, default=None)

    return [other for other in tower.lines if other.kind == "strain" and partner(other) == line]


def companion_names(tower: Tower, line: Line) -> tuple[str, ...]:
    """All that a line could have, in the order in which a transfer holds them."""
    return (*(name for gauges in gauge_lines(tower, line) for name in gauges.names), ROCKING)


def rocking_sensors(tower: Tower, line: Line, dead: Collection[str]) -> dict[Channel, float]:
    """The vertical sensors at the base, each with its weight in the base's angular acceleration.

    Two sensors without positions are taken to stand on opposite faces, if only one direction is
    watched: the pair can then only be meant for that one.
    """
    base, roof = line.channels[0].height_m, line.channels[-1].height_m
    reach = BASE_SHARE_OF_HEIGHT * (roof - base)
    sensors = [
        c for c in tower.accelerometers if c.direction == "z" and abs(c.height_m - base) <= reach
    ]
    count, sensors = len(sensors), [sensor for sensor in sensors if sensor.name not in dead]
    plan = np.array(
        [(c.x_m, c.y_m) if line.direction == "x" else (c.y_m, c.x_m) for c in sensors], float
    )
    if len(sensors) < 2 or not tower.segments:
        return {}
    if count == 2 and np.isnan(plan).all():
        if any(other.direction != line.direction for other in tower.wave_lines):
            return {}
        plan[:, 0] = 0, tower.segments[0].width_m(line.direction)
    placed = ~np.isnan(plan[:, 0])
    sensors, plan = [c for c, known in zip(sensors, placed, strict=True) if known], plan[placed]
    if len(sensors) < 2 or np.ptp(plan[:, 0]) < MIN_SPACING_M:
        return {}
    offsets = np.nan_to_num(plan - plan.mean(axis=0))
    is_plane = np.linalg.matrix_rank(offsets, MIN_SPACING_M / 2) == 2
    slopes = np.linalg.pinv(offsets if is_plane else offsets[:, :1])[0]
    # Leaning toward positive sway lowers that side.
    return {
        c: -slope for c, slope in zip(sensors, slopes.tolist(), strict=True) if abs(slope) > 1e-9
    }


def prepare_companions(
    tower: Tower,
    line: Line,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    recipe: SpectralSettings,
) -> Motion | None:
    gauges = [c for other in gauge_lines(tower, line) for c in other.channels]
    dead = [name for name, channel in checked.items() if channel.is_dead]
    gauges = [gauge for gauge in gauges if gauge.name not in dead]
    weights = rocking_sensors(tower, line, dead)
    if not gauges and not weights:
        return None
    motion = prepare_motion([*gauges, *weights], checked, rate_hz, recipe)
    names, count = [gauge.name for gauge in gauges], len(gauges)
    samples, trusted = motion.samples[:count], motion.trusted[:count]
    if weights:
        names.append(ROCKING)
        samples = np.vstack([samples, np.array(list(weights.values())) @ motion.samples[count:]])
        trusted = np.vstack([trusted, motion.trusted[count:].all(axis=0)])
    return Motion(recipe, tuple(names), samples, trusted, np.ones(len(names)))


def prepare_crosswise(
    tower: Tower, motion: Motion, checked: Mapping[str, CheckedChannel], rate_hz: float
) -> dict[str, Motion]:
    """For each channel that could be the source, the nearest sensor at right angles to it."""
    described, found = {channel.name: channel for channel in tower.accelerometers}, {}
    reach_m = SAME_LEVEL_SHARE * (tower.top_m - tower.base_m)
    for own in (described[name] for name in motion.channels[1:][-2:]):
        apart_m = {
            other: math.hypot((other.x_m or 0) - (own.x_m or 0), (other.y_m or 0) - (own.y_m or 0))
            for other in described.values()
            if other.direction not in (own.direction, "z") and not checked[other.name].is_dead
            if abs(other.height_m - own.height_m) <= reach_m
        }
        if apart_m:
            nearest = min(apart_m, key=apart_m.__getitem__)
            found[own.name] = prepare_motion([nearest], checked, rate_hz, motion.recipe)
    return found


def strain_transfer(transfer: Transfer, gauges: Line, recipe: SpectralSettings) -> Transfer | None:
    """The gauges over the roof, each scaled to about 1 and turned so that its pulse is positive.

    The sign of a strain depends on the face that its gauge is on.
    """
    names = [name for name in gauges.names if name in transfer.channels]
    if len(names) < 2 or names[-1] != transfer.source:
        return None
    part = transfer.select(names, transfer.source)
    size = np.sqrt(np.abs(part.response) ** 2 @ recipe.taper / recipe.taper.sum())
    scale = np.where(part.response[:, recipe.fundamental_index].real < 0, -1, 1) / (size + TINY)
    covariance = part.covariance * np.outer(scale, scale)
    return replace(part, response=part.response * scale[:, None], covariance=covariance)
