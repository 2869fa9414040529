"""Decimation, coupling and the clock, against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from acquisition.clock import SampleClock
from acquisition.coupling import CouplingCorrection
from acquisition.decimation import Decimator

RATES_HZ = [2560, 2048, 51200 / 31, 50000 / 19, 100]


def decimated(input_hz, tone_hz, delays, output_hz=100):
    """The output for a late cosine, and the cosine itself at the output's times."""
    late = (np.arange(round(5 * input_hz)) - np.array(delays)[:, None]) / input_hz
    decimator = Decimator(input_hz, output_hz, delays)
    found = decimator.push(np.cos(2 * np.pi * tone_hz * late))
    times = decimator.input_index(0) / input_hz + np.arange(found.shape[1]) / output_hz
    return found, np.cos(2 * np.pi * tone_hz * times)


@pytest.mark.parametrize("input_hz", RATES_HZ)
@pytest.mark.parametrize("tone_hz", [0, 1.3, 20, 40])
def test_the_band_passes_unchanged_with_each_delay_taken_out(input_hz, tone_hz):
    found, expected = decimated(input_hz, tone_hz, [40.0098, 38.2, 0.0, 40.0098])
    assert np.abs(found - expected).max() < 3e-5


@given(st.sampled_from(RATES_HZ[:-1]), st.floats(50, 800))
def test_whatever_would_alias_is_100_db_down(input_hz, tone_hz):
    assert np.abs(decimated(input_hz, tone_hz, [0.3])[0]).max() < 1e-5


@given(st.sampled_from(RATES_HZ), st.lists(st.integers(0, 9000), max_size=12))
def test_the_size_of_blocks_changes_nothing(input_hz, cuts):
    data = np.random.default_rng(0).standard_normal((2, 9000))
    whole, pieces = (Decimator(input_hz, 100, [0, 7.5]) for _ in range(2))
    found = np.hstack([pieces.push(part) for part in np.split(data, sorted(cuts), axis=1)])
    np.testing.assert_allclose(found, whole.push(data), atol=1e-12)


@pytest.mark.parametrize("tone_hz", [1, 2, 10])
def test_unequal_couplings_come_out_alike_and_in_phase_with_the_truth(tone_hz):
    corners = [(0.5, 0.0), (0.505, 0.0), (0.5, 0.1), (0.0, 0.0)]
    s, times = 2j * np.pi * tone_hz, np.arange(200 * 2048) / 2048
    gains = [np.prod([s / (s + 2 * np.pi * corner) for corner in own]) for own in corners]
    truth = np.exp(s * times)
    found = CouplingCorrection(2048, corners).push(np.outer(gains, truth).real)
    settled = signal.hilbert(found[:, -20 * 2048 :])
    ratios = (settled / truth[-20 * 2048 :]).mean(axis=1)
    shifts_s = np.angle(ratios) / s.imag
    assert np.ptp(shifts_s[:3]) < 1e-7
    assert shifts_s[0] == pytest.approx(8 * (0.04 / tone_hz) ** 3 / s.imag, abs=1e-6)
    gain = 1 + 6 * (0.0295 / tone_hz) ** 2  # of the shared high-pass
    assert np.abs(ratios) == pytest.approx([gain, gain, gain, 1], abs=1e-4)


def test_an_offset_does_not_make_the_correction_drift():
    found = CouplingCorrection(100, [(0.5, 0.0)]).push(np.full((1, 60_000), 0.01))
    assert np.abs(found[0, 9000:]).max() < 1e-6


@pytest.mark.parametrize("step_s", [0, 3600, -2])
def test_the_clock_sees_drift_through_latency_and_a_step_of_the_hosts(step_s):
    rng, clock = np.random.default_rng(0), SampleClock(2048, first_sample_s=1e9)
    for second in range(1, 1800):
        true_s = 1e9 + second / (1 + 40e-6) + step_s * (second > 900)
        clock.sight(2048 * second, true_s + 0.03 + rng.exponential(0.005))
    assert clock.drift_ppm == pytest.approx(40, abs=3)
    assert clock.time_s(2048 * second) == pytest.approx(true_s, abs=0.003)
