"""Interferometry on a tower that sways on its diagonals, and so answers y with x."""

import numpy as np
import pytest

from benchmarks.motions import quake
from tests.support.shear_tower import ShearTower
from towerwatch import Record, Tower, analyze

STIFF = ShearTower()
SOFT = ShearTower(times_s=tuple(1.08 * time_s for time_s in STIFF.times_s))
DIAGONALS = np.array([[1, 1], [1, -1]]) / np.sqrt(2)


def described(axes):
    channels = [
        {"name": f"{axis}{n}", "direction": axis, "height_m": height_m}
        for axis in axes
        for n, height_m in enumerate(STIFF.heights_m)
    ]
    return Tower.model_validate(
        {"id": "t", "name": "t", "channels": channels, "analysis": {"band_hz": (0.5, 15)}}
    )


def shaken(seed, towers=(STIFF, SOFT), is_one_way=False):
    rng = np.random.default_rng(seed)
    ground = np.array([quake(rng, 0.05 * rng.uniform(0.5, 1), 3, 8, 0.1, 60) for _ in "xy"])
    ground = np.outer([1, 0.7], ground[0]) if is_one_way else ground
    along = [own.respond(g, 100) for own, g in zip(towers, DIAGONALS @ ground, strict=True)]
    data = np.tensordot(DIAGONALS, along, 1).reshape(8, -1)
    names = [channel.name for channel in described("xy").channels]
    return Record(data + 1e-4 * rng.standard_normal(data.shape), 100, names)


def travel_s(record, axes):
    return analyze(record, described(axes)).result.lines[0].overall.travel_time_s


@pytest.mark.slow
def test_the_travel_time_no_longer_depends_on_how_the_ground_shook():
    records = [shaken(seed) for seed in range(5)]
    both, alone = ([travel_s(record, axes) for record in records] for axes in ("xy", "x"))
    assert np.mean(both) == pytest.approx(1.04 * sum(STIFF.times_s), rel=0.01)
    assert np.std(both) < min(0.3 * np.std(alone), 0.002 * np.mean(both))


def test_shaking_along_one_slanted_line_costs_a_plain_tower_nothing():
    """The other component then only repeats the line's own."""
    record = shaken(0, (STIFF, STIFF), is_one_way=True)
    assert travel_s(record, "xy") == pytest.approx(sum(STIFF.times_s), rel=0.002)
