"""Resampling, prewhitening and short-time spectra of several channels at once."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.linalg import solve_toeplitz

from towerwatch.core.arrays import TINY, Complexes, Flags, Floats, ramp

# Tried on a simulated solid model of the Sciri tower; `benchmarks.accuracy` checks them.
OVERLAP = 4  # segments that hold each sample
WHITENING_ORDER = 24


def resample(samples: Floats, rate_hz: float, new_rate_hz: float, delays_s: Floats) -> Floats:
    """Band-limited resampling, which also advances each channel by its delay."""
    count, ratio = samples.shape[1], new_rate_hz / rate_hz
    # The length whose image is nearest a whole number keeps the new rate exact to a few ppm.
    lengths = fft.next_fast_len(count + round(2 * rate_hz), True) + np.arange(1000)
    length = int(lengths[np.abs(lengths * ratio - np.rint(lengths * ratio)).round(6).argmin()])
    new_length = round(length * ratio)
    line = np.linspace(samples[:, 0], samples[:, -1], count, axis=1)
    spectrum = fft.rfft(samples - line, length)[:, : new_length // 2 + 1]
    frequencies = np.arange(spectrum.shape[1]) * rate_hz / length
    spectrum *= ramp(10 * (1 - frequencies / frequencies[-1]))
    spectrum *= np.exp(2j * np.pi * delays_s[:, None] * frequencies)
    resampled: Floats = fft.irfft(spectrum, new_length)[:, : int(count * ratio)] * ratio
    return resampled - np.median(resampled, axis=1, keepdims=True)


def whitening_filter(samples: Floats) -> Floats:
    """The prediction-error filter that flattens the spectrum of `samples` (Yule-Walker)."""
    position = np.linspace(0, 1, len(samples))
    tapered = (samples - samples.mean()) * ramp(10 * position) * ramp(10 * (1 - position))
    order = min(WHITENING_ORDER, len(samples) // 4)
    lags = np.array([tapered[: len(tapered) - lag] @ tapered[lag:] for lag in range(order + 1)])
    lags[0] = lags[0] * (1 + 1e-9) + TINY
    return np.concatenate([[1.0], -solve_toeplitz(lags[:-1], lags[1:])])


def apply_filter(samples: Floats, taps: Floats) -> Floats:
    return np.array([np.convolve(channel, taps)[: len(channel)] for channel in samples])


def short_time_spectra(samples: Floats, length: int, padded_length: int) -> Complexes:
    """Channels by Hann segments by frequencies."""
    segments = sliding_window_view(samples, length, axis=1)[:, :: length // OVERLAP]
    return np.asarray(fft.rfft(segments * np.hanning(length + 2)[1:-1], padded_length))


def whole_segments(trusted: Flags, length: int) -> Flags:
    """Which of the segments of `short_time_spectra` hold trusted samples only."""
    return np.asarray(sliding_window_view(trusted, length)[:: length // OVERLAP].all(axis=1))
