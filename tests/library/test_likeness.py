from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.signal import decimate

from tests.support.shear_tower import ShearTower
from towerwatch import Record
from towerwatch.signals.likeness import Copy, copy_of, range_misfit, ranges_of

SHEAR = ShearTower()
START = datetime(2024, 1, 1, tzinfo=UTC)
DATA = SHEAR.record(1).data


def record(data, rate_hz=100, late_s=None):
    start = None if late_s is None else START + timedelta(seconds=late_s)
    return Record(data, rate_hz, SHEAR.names, start_time=start)


def printed(form):
    return np.vectorize(lambda value: float(format(value, form)))(DATA)


def with_gap(data):
    data = data.copy()
    data[1, 100:900] = np.nan
    return data


COPIES = {
    "single precision": record(DATA.astype(np.float32)),
    "two decimals": record(printed(".2f")),
    "three digits": record(printed(".3g")),
    "two digits": record(printed(".2g")),
    "through another g": record(np.round(DATA / 9.81, 6) * 9.80665),
    "truncated counts": record(np.trunc(DATA * 2**10) / 2**10),
    "another date": record(printed(".5f"), late_s=3600),
    "a sample fewer": record(printed(".5f")[:, 1:]),
    "half the rate": record(decimate(DATA, 2, ftype="fir"), 50, 0),
}
OTHERS = {
    "another earthquake": record(SHEAR.record(2).data, late_s=0),
    "the same motion in a softer tower": record(SHEAR.slowed(0, 1).record(1).data, late_s=0),
    "the same motion, 2 % stronger": record(1.02 * DATA),
    "the same motion with other noise": record(
        DATA + 1e-4 * np.random.default_rng(0).standard_normal(DATA.shape)
    ),
    "a part, on another day": record(DATA[:, 500:6000], late_s=86_400),
    "silence": record(np.zeros_like(DATA)),
    "nothing": record(np.full_like(DATA, np.nan)),
}


@pytest.mark.parametrize("name", COPIES)
def test_a_copy_is_known_either_way_round(name):
    first, second = record(DATA, late_s=0), COPIES[name]
    assert copy_of(first, second) == copy_of(second, first) == Copy()
    assert range_misfit(ranges_of(first), ranges_of(second)) is not None


@pytest.mark.parametrize("name", OTHERS)
def test_another_record_is_no_copy(name):
    first, second = record(DATA, late_s=0), OTHERS[name]
    assert copy_of(first, second) is copy_of(second, first) is None


@pytest.mark.parametrize("lost", [0.0, np.nan])
def test_a_record_is_fuller_than_its_copy_with_a_dead_channel(lost):
    whole, maimed = (
        record(DATA, late_s=0),
        record(np.vstack([DATA[:3], np.full(7000, lost)]), 100, 0),
    )
    assert (copy_of(whole, maimed), copy_of(maimed, whole)) == (Copy(), Copy(is_fuller=True))


@pytest.mark.parametrize("late_s", [None, 5])
def test_the_whole_record_is_fuller_than_its_trimmed_copy(late_s):
    whole, part = (
        record(with_gap(DATA), late_s=0),
        record(with_gap(printed(".4f"))[:, 500:2900], 100, late_s),
    )
    assert (copy_of(whole, part), copy_of(part, whole)) == (Copy(), Copy(is_fuller=True))
