import threading
from types import SimpleNamespace

import numpy as np
import pytest

from acquisition.daemon import acquire
from acquisition.devices.simulated import SimulatedTower
from acquisition.extraction import Collector
from acquisition.spool import ambient, frames
from acquisition.spool.folder import Folder
from benchmarks.support import demo_tower, opening, simulated
from towerwatch.tower.settings import AmbientSettings

SCHEDULE = AmbientSettings(duration_s=120, every_s=300)


def recorded(schedule=SCHEDULE, duration_s=700, **script):
    """The ambient records with their starts in seconds, the events, and the whole stream."""
    tower = demo_tower(duration_s=duration_s, **script).model_copy(update={"ambient": schedule})
    device, events, calm = SimulatedTower(tower), Collector(), Collector()
    acquire(tower, device, events, threading.Event(), ambient_sink=calm)
    records = [event.record for event in calm.events]
    starts_s = [(record.start_time - device.start_time).total_seconds() for record in records]
    return records, starts_s, events.events, simulated(tower)


@pytest.mark.slow
def test_records_keep_their_schedule_and_hold_the_accelerometers_samples():
    records, starts_s, _, stream = recorded()
    assert starts_s == [0, 300, 600]
    assert [record.duration_s for record in records] == [120, 120, 100]
    assert records[1].channels == ("A0", "A1", "A2", "A3")
    assert np.array_equal(records[1].data, stream.data[:4, 30_000:42_000])


@pytest.mark.slow
def test_an_earthquake_ends_a_record_and_another_starts_straight_after_it():
    records, starts_s, (event,), _ = recorded(earthquakes=[{"at_s": 80, "pga_g": 0.02}])
    assert records[0].duration_s == pytest.approx(80, abs=1)
    waited_s = (records[1].start_time - event.record.start_time).total_seconds()
    assert 0 <= waited_s - event.record.duration_s <= 1
    assert (records[1].duration_s, starts_s[2] - starts_s[1]) == (120, 300)


@pytest.mark.slow
def test_the_record_after_an_earthquake_ends_in_time_for_the_second_stage():
    hourly = AmbientSettings(duration_s=1800, every_s=3600)
    records, *_ = recorded(hourly, 900, earthquakes=[{"at_s": 80, "pga_g": 0.02}])
    assert records[1].duration_s == 600


@pytest.mark.slow
def test_a_knock_only_leaves_a_gap():
    records, starts_s, (_,), stream = recorded(knocks=[{"at_s": 340}])
    ((start_s, end_s),) = records[1].gaps
    assert starts_s == [0, 300, 600]
    assert 39 <= start_s <= 40 < end_s < 90
    assert np.array_equal(records[1].data[:, -500:], stream.data[:4, 41_500:42_000])


def spool(folder, count):
    with ambient.spooling_ambient(folder) as writer:
        for number in range(count):
            writer.begin(opening(demo_tower()))
            for _ in range(2):
                writer.extend(np.full((7, 1000), float(number)))
            writer.end()
    return [frames.decode(entry.read()) for entry in folder.entries()]


def test_the_oldest_records_make_room_in_a_full_spool(tmp_path, monkeypatch):
    monkeypatch.setattr(ambient, "MAX_SPOOL_BYTES", 250_000)
    kept = spool(Folder(tmp_path), 6)
    assert [(e.record.data.mean(), e.record.samples, e.flaws) for e in kept] == [
        (number, 2000, frozenset()) for number in (3, 4, 5)
    ]


def test_the_last_of_the_disk_is_left_to_earthquakes(tmp_path, monkeypatch):
    monkeypatch.setattr(ambient.shutil, "disk_usage", lambda _: SimpleNamespace(free=10**8))
    assert spool(Folder(tmp_path), 2) == []


def test_a_record_that_cannot_be_written_costs_no_other(tmp_path, monkeypatch):
    errors = [OSError(5, "Input/output error")]

    def failing_once(_):
        if errors and threading.current_thread() is not threading.main_thread():
            raise errors.pop()

    monkeypatch.setattr(ambient.os, "fsync", failing_once)
    assert [event.record.data.mean() for event in spool(Folder(tmp_path), 3)] == [1, 2]
