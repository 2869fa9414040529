"""Response spectra: the peak response of damped oscillators to a ground motion."""

from collections.abc import Sequence

import numpy as np
from scipy import fft

from towerwatch.arrays import Floats

MIN_SAMPLES_PER_PERIOD = 8
MAX_UPSAMPLING = 4
UNDOES_DROOP = np.array([-1, 14, -1]) / 12  # straight lines between samples cut each crest


def response_spectrum(
    acceleration: Floats, rate_hz: float, periods_s: Sequence[float], damping_ratio: float = 0.05
) -> Floats:
    """The pseudo-spectral acceleration, omega squared times the peak displacement, in its unit.

    Each oscillator is stepped exactly for a load that runs straight between samples (Nigam and
    Jennings, 1969), on a band-limited finer grid where the period is short. The free swing after
    the record counts too. A period of 0 gives the peak acceleration.
    """
    grids: dict[int, Floats] = {}
    peaks = []
    for period_s in periods_s:
        if period_s == 0:
            peaks.append(np.abs(acceleration).max())
            continue
        wanted = 2 ** np.ceil(np.log2(MIN_SAMPLES_PER_PERIOD / (period_s * rate_hz)))
        factor = int(np.clip(wanted, 1, MAX_UPSAMPLING))
        if factor not in grids:
            grids[factor] = _finer(acceleration, factor)
        peaks.append(_peak(grids[factor], 2 * np.pi / (period_s * rate_hz * factor), damping_ratio))
    return np.array(peaks)


def _finer(samples: Floats, factor: int) -> Floats:
    if factor > 1:
        length = fft.next_fast_len(len(samples) + 64, True)
        samples = factor * fft.irfft(fft.rfft(samples, length), factor * length)
    return np.convolve(samples, UNDOES_DROOP)


def _peak(load: Floats, turn: float, damping: float) -> float:
    """`turn` is the oscillator's angle per sample. Its complex mode w gives the response Im(w)."""
    from scipy.signal import lfilter

    root = np.sqrt(1 - damping**2)
    pole = turn * complex(-damping, root)
    growth, mean_growth = np.exp(pole), np.expm1(pole) / pole
    newer, older = turn / root * np.array([mean_growth - 1, growth - mean_growth]) / pole
    above = np.convolve([newer, older], [1, -growth.conjugate()]).imag
    below = np.array([1, -2 * growth.real, abs(growth) ** 2])
    response, state = lfilter(above, below, load, zi=[0.0, 0.0])
    free, _ = lfilter(above, below, np.zeros(min(int(np.pi / turn) + 3, 10**6)), zi=state)
    return max(_crest(response), _crest(np.append(response[-2:], free)))


def _crest(samples: Floats) -> float:
    """The largest size, with a parabola through the samples around it."""
    at = max(int(samples.argmax()), int(samples.argmin()), key=lambda index: abs(samples[index]))
    if not 0 < at < len(samples) - 1:
        return abs(float(samples[at]))
    before, top, after = samples[at - 1 : at + 2]
    bend = 2 * top - before - after
    return abs(float(top + (after - before) ** 2 / (8 * bend) if bend else top))
