import threading
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acquisition.daemon import acquire
from acquisition.devices.protocol import Block
from acquisition.devices.replay import Replay
from acquisition.extraction import Collector, recorded
from tests.support.shear_tower import ShearTower
from towerwatch import Record, load_tower, read

SHEAR = ShearTower()
START = datetime(2024, 5, 17, tzinfo=UTC)


class Stream:
    kind, channels, rate_hz, start_time = "test", tuple(SHEAR.names), 100.0, START

    def __init__(self, data, size=100, then=None, settle_s=0):
        self.data, self.size, self.then, self.settle_s = data, size, then, settle_s

    def blocks(self):
        for first in range(0, self.data.shape[1], self.size):
            yield Block(
                self.data[:, first : first + self.size], is_settled=first >= 100 * self.settle_s
            )
        if self.then:
            raise self.then


def events_of(device, tower=None):
    return recorded(tower or SHEAR.tower(), device)


def background(seconds, *quakes_at_s):
    """Noise, with earthquakes that begin at the given times."""
    data = 2e-4 * np.random.default_rng(0).standard_normal((4, 100 * seconds))
    for seed, at_s in enumerate(quakes_at_s):
        quake = SHEAR.record(seed, noise=0).data[:, 1000:]
        data[:, 100 * at_s :][:, : quake.shape[1]] += quake
    return data


def spans_s(events):
    starts = [(event.record.start_time - START).total_seconds() for event in events]
    return [(s, s + event.record.duration_s) for s, event in zip(starts, events, strict=True)]


def test_one_shaking_is_one_event_with_its_lead_in_and_coda():
    data = background(200, 60)
    (event,) = events_of(Stream(data))
    ((start, end),) = spans_s([event])
    assert timedelta(seconds=60) < event.opening.trigger_time - START < timedelta(seconds=62)
    assert event.opening.trigger_time - event.record.start_time == timedelta(seconds=20)
    np.testing.assert_array_equal(event.record.data, data[:, round(100 * start) : round(100 * end)])
    assert event.record.data[:, -1500:].std() < 3e-4


def test_two_earthquakes_are_two_events_but_one_in_the_coda_is_not():
    assert len(events_of(Stream(background(400, 60, 200)))) == 2
    assert len(events_of(Stream(background(400, 60, 125)))) == 1


def test_noise_a_knock_on_one_sensor_and_hum_do_not_trigger():
    data = background(600)
    data[2, 9000:9050] += 5 * np.hanning(50)
    data[:, 30000:] += 2e-3 * np.sin(2 * np.pi * 0.47 * np.arange(30000))
    assert events_of(Stream(data)) == []


@pytest.mark.slow
@settings(max_examples=12)
@given(st.integers(3, 30_000), st.floats(-10, 10))
def test_block_size_and_offset_change_nothing(size, offset):
    data = background(160, 40)
    assert spans_s(events_of(Stream(data + offset, size))) == spans_s(events_of(Stream(data)))


@pytest.mark.slow
def test_leaping_over_calm_triggers_as_stepping_does():
    swell = np.exp(1.5 * np.sin(np.arange(90_000) / 3000) ** 7 + np.arange(90_000) % 20_000 / 9000)
    data = background(900, 200, 610) * swell
    stepped = spans_s(events_of(Stream(data, 10)))
    assert len(stepped) >= 2
    assert spans_s(events_of(Stream(data, 700))) == stepped


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.integers(0, 3),
    st.integers(0, 15_999),
    st.sampled_from([1, 30, 16_000]),
    st.sampled_from([np.nan, np.inf]),
)
def test_missing_samples_change_nothing_but_themselves(row, first, count, mark):
    data = background(160, 40) + 9.81
    (expected,) = spans_s(events_of(Stream(data)))
    data[row, first : first + count] = mark
    (found,) = spans_s(events_of(Stream(data)))
    assert found == pytest.approx(expected, abs=0.5 if count < 100 else 3)


def test_a_gap_with_a_new_offset_after_it_does_not_trigger():
    data = background(300)
    data[:, 6000:15000] = np.nan
    data[:, 15000:] += 0.5
    assert events_of(Stream(data)) == []


def test_the_last_working_sensor_can_trigger_alone():
    data = background(160, 40)
    data[1:3], data[3] = 0.0, np.nan
    assert len(events_of(Stream(data))) == 1


def test_a_lasting_rise_in_noise_ends_at_the_longest_event():
    data = background(1500)
    data[:, 6000:] *= 30
    ((start, end),) = spans_s(events_of(Stream(data)))
    assert end - start == pytest.approx(620)


def test_an_aftershock_just_after_an_event_has_its_own_lead_in():
    first, second = events_of(Stream(background(400, 60, 150)))
    (_, end), (start, _) = spans_s([first, second])
    assert start < end
    assert second.opening.trigger_time - second.record.start_time == timedelta(seconds=20)


def test_strong_shaking_longer_than_an_event_is_split_and_none_of_it_is_lost():
    data = background(1700)
    data[:, 6000:146_000] *= 2000
    events = events_of(Stream(data))
    starts, ends = zip(*spans_s(events), strict=True)
    assert [event.flaws for event in events] == [{"split"}, {"split"}, set()]
    assert starts[0] < 60 < 1480 < ends[-1]
    assert all(start < end for start, end in zip(starts[1:], ends, strict=False))


def test_an_earthquake_at_the_very_end_of_a_long_event_is_recorded_whole():
    data = background(900, 648)
    data[1:, 6000:] += 30 * background(900)[:3, :-6000]
    *_, (start, end) = spans_s(events_of(Stream(data)))
    assert start < 648 < 690 < end


def test_a_start_in_the_middle_of_strong_shaking_records_the_rest_of_it():
    data = np.hstack([SHEAR.record(1, pga=1.0).data[:, 2000:], background(100)])
    (event,) = events_of(Stream(data, settle_s=60))
    assert event.record.start_time == START
    assert event.record.duration_s > 35
    assert event.flaws == {"unsettled"}


@pytest.mark.parametrize("decay_s", [0.3, 2, 6])
def test_sensors_that_settle_from_the_rail_do_not_trigger(decay_s):
    drift = np.minimum(20 * np.exp(-np.arange(20_000) / 100 / decay_s), 4.9)
    assert events_of(Stream(background(200) + drift, settle_s=60)) == []
    assert len(events_of(Stream(background(200, 100) + drift, settle_s=60))) == 1


def test_a_failing_device_does_not_take_the_event_with_it():
    sink = Collector()
    device = Stream(background(160, 40)[:, :5500], then=OSError("unplugged"))
    with pytest.raises(OSError, match="unplugged"):
        acquire(SHEAR.tower(), device, sink, threading.Event())
    assert spans_s(sink.events)[0][1] == pytest.approx(55)
    assert sink.events[0].flaws == {"cut_off"}


@pytest.mark.parametrize("first", [0, 700, 1200, 2000])
def test_a_replay_triggers_wherever_the_record_starts_and_invents_no_samples(first):
    record = Record(SHEAR.record(1).data[:, first:] + 0.2, 100, SHEAR.names, start_time=START)
    (event,) = events_of(Replay(record))
    np.testing.assert_array_equal(event.record.data, record.data)
    assert event.record.start_time == START


def test_a_replay_of_noise_does_not_trigger():
    assert events_of(Replay(Record(background(120), 100, SHEAR.names))) == []


def test_a_replay_keeps_the_pace_that_it_is_given(monkeypatch):
    waits = []
    monkeypatch.setattr("time.monotonic", lambda: sum(waits))
    monkeypatch.setattr("time.sleep", waits.append)
    list(Replay(SHEAR.record(1)).blocks())
    assert waits == []
    list(Replay(SHEAR.record(1), speed=10).blocks())
    assert sum(waits) == pytest.approx(7)


def test_each_real_earthquake_triggers_once_and_keeps_its_energy(real_records):
    for name in ("icsb", "berkeley", "hotel"):
        tower = load_tower(real_records / name / "tower.toml")
        for path in (real_records / name).glob("*.csv"):
            record = read(path, tower)
            (event,) = events_of(Replay(record), tower)
            assert (event.record.data**2).sum() > 0.999 * (record.data**2).sum()
