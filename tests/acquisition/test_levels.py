"""Faults of sensors between events, and gaps in the stream."""

from datetime import UTC, datetime, timedelta
from itertools import groupby

import numpy as np
import pytest

from acquisition.devices.protocol import Block, Condition
from acquisition.devices.simulated import SimulatedTower
from acquisition.extraction import recorded
from acquisition.levels import LevelMeter, measure
from acquisition.shaking import Shaking
from acquisition.watch import NOT_RUNNING, Watch
from benchmarks.support import demo_tower, simulated

TOWER = demo_tower(duration_s=1500)
FAULTY = slice(30_000, 90_000)
NOISE = np.random.default_rng(5).standard_normal(60_000)


@pytest.fixture(scope="module")
def calm():
    return simulated(TOWER)


def history(data, meter=None):
    """Each different set of faults that the meter reported, in order."""
    meter = meter or LevelMeter(TOWER, [channel.name for channel in TOWER.channels], 100)
    seen = []
    for part in np.array_split(data, data.shape[1] // 500, axis=1):
        meter.push(part)
        seen.append({level.channel: level.fault for level in meter.levels if level.fault})
    return [faults for faults, _ in groupby(seen)]


def test_the_noise_of_white_noise_is_its_rms_whatever_tone_lies_on_it():
    level = measure("A", 3 * NOISE[:5000] + 100 * np.sin(np.arange(5000)) + 7)
    assert (level.noise, level.mean) == pytest.approx((3, 7), rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "samples", "fault"),
    [
        (2, 0.0, "dead"),
        (2, 4.9, "dead"),
        (5, np.nan, "dead"),
        (1, 4e-6 * NOISE, "dead"),
        (3, 3e-3 * NOISE, "noisy"),
        (3, 1.6e-3 * NOISE, "noisy"),
        (0, 2e-3 * NOISE.cumsum(), "noisy"),
        (4, 1e-6 * NOISE, "noisy"),
        (3, (1e-4 * NOISE).clip(-1.5e-4, 1.5e-4), "clipped"),
    ],
)
def test_a_fault_is_reported_once_and_ends_by_itself(calm, row, samples, fault):
    data = calm.data.copy()
    data[row, FAULTY] = samples
    assert history(data) == [{}, {calm.channels[row]: fault}, {}]


@pytest.mark.slow
def test_a_sensor_that_was_never_quiet_is_noisy_too(calm):
    data = calm.data[:, :60_000].copy()
    data[1] = 0.05 * NOISE
    assert history(data) == [{}, {"A1": "noisy"}]


@pytest.mark.slow
def test_noise_that_rises_in_all_sensors_is_the_towers_and_no_fault(calm):
    data = calm.data.copy()
    data[:, FAULTY] *= 30
    assert history(data) == [{}]


def test_a_cut_common_cable_kills_them_all(calm):
    data = calm.data[:, :60_000].copy()
    data[:4, 30_000:] = 1e-6 * NOISE[:30_000]
    assert history(data)[-1] == dict.fromkeys(calm.channels[:4], "dead")


@pytest.mark.slow
def test_dead_sensors_that_still_hiss_do_not_outvote_the_last_one():
    class Unplugged(SimulatedTower):
        def blocks(self):
            for second, block in enumerate(super().blocks()):
                if second > 100:
                    block.data[:3] = 1e-6 * NOISE[100 * second :][:100]
                yield block

    tower = demo_tower(duration_s=400, earthquakes=[{"at_s": 300, "pga_g": 0.2}])
    watch = Watch(tower, device := Unplugged(tower))
    (event,) = recorded(tower, device, watch)
    shaking = Shaking.of(event)
    assert (shaking.cause, shaking.ground_m_s2) == ("earthquake", None)
    assert "no sensor on the ground works" in watch.status().blindness
    assert Watch(tower, device, watch.status()).dead_channels == {"A0", "A1", "A2"}
    changed = tower.model_copy(update={"channels": tower.channels[:-1]})
    assert Watch(changed, SimulatedTower(changed), watch.status()).dead_channels == set()


@pytest.mark.slow
def test_a_restart_forgets_neither_a_fault_nor_the_usual_noise(calm):
    data = calm.data.copy()
    data[3, FAULTY] = 3e-3 * NOISE
    meter = LevelMeter(TOWER, calm.channels, 100)
    history(data[:, :55_000], meter)
    again = LevelMeter(TOWER, calm.channels, 100, meter.levels)
    assert history(data[:, 55_000:], again) == [{"A3": "noisy"}, {}]


def test_a_fault_of_the_device_and_a_restart_are_each_a_gap(calm):
    def at(seconds):
        return datetime(2024, 5, 17, tzinfo=UTC) + timedelta(seconds=seconds)

    device, second = SimulatedTower(TOWER), calm.data[:, :100]
    watch = Watch(TOWER, device)
    watch.see(Block(second), at(1))
    for n, error in enumerate(("overflow", "still away"), 2):
        watch.see(Block(np.nan * second, condition=Condition(error=error)), at(n))
    assert watch.status().gaps[0].end_time is None
    watch.see(Block(second), at(4))
    watch = Watch(TOWER, device, watch.status())
    watch.see(Block(second), at(60))
    gaps = [(gap.start_time, gap.end_time, gap.reason) for gap in watch.status().gaps]
    assert gaps == [(at(1), at(3), "overflow"), (at(4), at(59), NOT_RUNNING)]


def test_a_trace_shows_the_sway_and_keeps_a_single_spike():
    samples = 9.8 + np.sin(2 * np.pi * np.arange(5000) / 1000)
    trace = np.array(measure("A", samples).trace_pct)
    assert np.abs(np.fft.rfft(trace)).argmax() == 5
    assert (len(trace), trace.min(), trace.max()) == (100, -100, 100)
    samples[1234] += 50
    assert np.argmax(measure("A", samples).trace_pct) // 2 == 12
    assert set(measure("A", np.ones(500)).trace_pct) == {0}
