"""The field tower, with a stair, a neighbour, weather and passing softening. Each record takes
about a second to simulate, so all tests share these few."""

from functools import cache

from benchmarks.field_sites import SCIRI, Site
from towerwatch import Record, learn_baseline
from towerwatch.loss.sightings import see_ambient

SITE = Site(SCIRI, seed=5)
TOWER = SITE.tower
SOUND, TEN_AT_THE_TOP = 15, 6  # numbers of trials


@cache
def fortnight():
    return sorted((SITE.ambient(n, 14) for n in range(12)), key=lambda record: record.start_time)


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


def seen(records):
    return [see_ambient(record, TOWER) for record in records]


def moved(record, by):
    return Record(
        record.data, record.rate_hz, record.channels, record.units, record.start_time + by
    )
