import numpy as np
import pytest

from towerwatch.signals import intensity

RATE_HZ = 200
TIMES = np.arange(40 * RATE_HZ) / RATE_HZ
STEADY = 3 * np.sin(2 * np.pi * 2 * TIMES)


def test_peak_and_arias_intensity_of_a_sine_ignore_an_offset():
    assert intensity.peak_acceleration(STEADY + 9.8) == pytest.approx(3)
    expected = np.pi / (2 * 9.80665) * 3**2 / 2 * 40
    assert intensity.arias_intensity(STEADY + 9.8, RATE_HZ) == pytest.approx(expected)


def test_duration_of_steady_shaking_is_nine_tenths_of_it():
    assert intensity.significant_duration(STEADY, RATE_HZ) == pytest.approx(36, abs=0.1)


def test_peak_velocity_of_a_known_wavelet():
    velocity = 0.4 * np.exp(-((TIMES - 20) ** 2)) * np.cos(2 * np.pi * 1.5 * (TIMES - 20))
    acceleration = np.gradient(velocity, TIMES) + 0.05
    assert intensity.peak_velocity(acceleration, RATE_HZ) == pytest.approx(0.4, rel=0.002)
