"""How hard it shook: peak values, Arias intensity and significant duration."""

import numpy as np

from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

VELOCITY_CORNER_HZ = 0.1


def peak_acceleration(acceleration_m_s2: Floats) -> float:
    """The largest departure from the mean, in m/s2."""
    return float(np.abs(acceleration_m_s2 - acceleration_m_s2.mean()).max())


def peak_velocity(acceleration_m_s2: Floats, rate_hz: float) -> float:
    """The peak of the integral, in m/s. Drift is cut off, without phase shift, under 0.1 Hz."""
    from scipy.fft import next_fast_len  # a station has no other use for scipy

    length = next_fast_len(len(acceleration_m_s2) + round(4 * rate_hz / VELOCITY_CORNER_HZ), True)
    spectrum = np.fft.rfft(acceleration_m_s2 - acceleration_m_s2.mean(), length)
    frequencies = np.fft.rfftfreq(length, 1 / rate_hz)[1:]
    spectrum[0] = 0
    spectrum[1:] *= ramp(2 * frequencies / VELOCITY_CORNER_HZ - 1) / (2j * np.pi * frequencies)
    return float(np.abs(np.fft.irfft(spectrum, length)[: len(acceleration_m_s2)]).max())


def arias_intensity(acceleration_m_s2: Floats, rate_hz: float) -> float:
    """pi / 2g times the integral of the squared acceleration, in m/s (Arias, 1970)."""
    energy = acceleration_m_s2.var() * len(acceleration_m_s2) / rate_hz
    return float(np.pi / (2 * STANDARD_GRAVITY_M_S2) * energy)


def significant_duration(acceleration_m_s2: Floats, rate_hz: float) -> float:
    """Seconds from 5 to 95 % of the Arias intensity (Trifunac and Brady, 1975)."""
    energy = np.cumsum((acceleration_m_s2 - acceleration_m_s2.mean()) ** 2)
    start, end = np.searchsorted(energy, np.array([0.05, 0.95]) * energy[-1])
    return float((end - start) / rate_hz)
