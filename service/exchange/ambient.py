"""From a record that someone brings to ambient records like the daemon's."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

import numpy as np

from service.exchange.importing import Outcome
from service.store import ambient
from service.store.waveforms import PackedRecord
from towerwatch import InputError, Record, Tower
from towerwatch.formats import LoadedRecord
from towerwatch.formats.collection import Item
from towerwatch.verdict.history import check_outside_record


def ambient_in(items: Iterable[Item], tower: Tower, outcome: Outcome) -> list[PackedRecord]:
    """Oldest first. All else is told in `outcome`."""
    found: list[PackedRecord] = []
    for item in items:
        try:
            if isinstance(item.outcome, InputError):
                raise item.outcome
            found += map(ambient.packed, _scheduled(item.outcome, tower))
        except InputError as error:
            told = outcome.passed_over if item.is_passed_over else outcome.failures
            told.append(f"{item.name}: {error}")
        else:
            outcome.notes += [f"{item.name}: {note}" for note in item.outcome.notes]
    return sorted(found, key=lambda own: own.record.start_time or ambient.EPOCH)


def _scheduled(reading: LoadedRecord, tower: Tower) -> Iterator[Record]:
    """A long record is cut as the tower's schedule would have cut it."""
    record, settings = reading.record, tower.ambient
    if record.start_time is None:
        raise InputError(reading.date_doubt or "an ambient record needs a date, and this has none")
    check_outside_record(record, tower)
    if record.duration_s < settings.shortest_s:
        raise InputError(
            f"an ambient record needs {settings.shortest_s:g} s, and this has {record.duration_s:g}"
        )
    length, step = (round(s * record.rate_hz) for s in (settings.duration_s, settings.every_s))
    for first in range(0, record.samples, step):
        data = record.data[:, first : first + length]
        if np.isfinite(data).any(axis=0).sum() >= settings.shortest_s * record.rate_hz:
            start = record.start_time + timedelta(seconds=first / record.rate_hz)
            yield Record(data, record.rate_hz, record.channels, record.units, start)
