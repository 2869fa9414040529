"""The field tower, with a stair, a neighbour, weather and passing softening. Each record takes
about a second to simulate, so all tests share these few."""

from functools import cache

from benchmarks import field_example
from benchmarks.field_example import SITE
from towerwatch import Record, learn_baseline

TOWER = SITE.tower
SOUND, TEN_AT_THE_TOP = 11, field_example.TEN_AT_THE_TOP  # numbers of trials

fortnight = cache(field_example.fortnight)


@cache
def trial(number):
    return SITE.trial(number)


@cache
def harmless():
    return [SITE.harmless(n) for n in range(3)]


@cache
def learnt(*, with_earthquakes=False):
    if with_earthquakes:
        return learn_baseline(harmless(), TOWER, learnt())
    return learn_baseline([], TOWER, ambient=iter(fortnight()))


def moved(record, by):
    return Record(
        record.data, record.rate_hz, record.channels, record.units, record.start_time + by
    )
