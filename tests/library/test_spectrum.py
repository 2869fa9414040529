import numpy as np
import pytest
from scipy import signal

from tests.support.shear_tower import ground_motion
from towerwatch import response_spectrum


@pytest.mark.parametrize("period_s", [0.03, 0.08, 0.5, 4])
def test_resonance_amplifies_by_one_over_twice_the_damping(period_s):
    times_s = np.arange(round(100 * 60 * period_s)) / 100
    load = np.sin(2 * np.pi * times_s / period_s + 0.3)
    assert response_spectrum(load, 100, [period_s]) == pytest.approx([10], rel=0.02)


def test_a_kick_peaks_after_the_record_has_ended():
    kick = np.array([0, 100.0, 0])  # one metre per second
    omega, damping = 2 * np.pi / 5, 0.05
    root = np.sqrt(1 - damping**2)
    expected = omega * np.exp(-damping / root * np.arctan2(root, damping))
    assert response_spectrum(kick, 100, [5]) == pytest.approx([expected], rel=1e-3)


def test_it_agrees_with_scipy_on_a_far_finer_grid():
    fine, periods_s = ground_motion(1, rate_hz=1000, seconds=40), [0.02, 0.05, 0.1, 0.3, 1, 10]
    expected = []
    for omega in 2 * np.pi / np.array(periods_s):
        oscillator = signal.cont2discrete(([omega**2], [1, 0.1 * omega, omega**2]), 0.001, "foh")
        expected.append(np.abs(signal.lfilter(oscillator[0][0], oscillator[1], fine)).max())
    assert response_spectrum(fine[::10], 100, periods_s) == pytest.approx(expected, rel=0.02)
    assert response_spectrum(fine, 1000, [0]) == [0.3]
