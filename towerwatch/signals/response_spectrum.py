"""Response spectra: the peak response of damped oscillators to a ground motion."""

from collections.abc import Sequence

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Floats
from towerwatch.core.errors import InputError
from towerwatch.core.filters import recurrence

MIN_SAMPLES_PER_PERIOD = 8
MAX_UPSAMPLING = 4
UNDOES_DROOP = np.array([-1, 14, -1]) / 12  # straight lines between samples cut each crest
BLOCK = 32
BATCH = 64  # blocks to a product: so few that BLAS starts no threads, which a busy machine stalls


def response_spectrum(
    acceleration: Floats, rate_hz: float, periods_s: Sequence[float], damping_ratio: float = 0.05
) -> Floats:
    """The pseudo-spectral acceleration, omega squared times the peak displacement, in its unit.

    Each oscillator is stepped exactly for a load that runs straight between samples (Nigam and
    Jennings, 1969), on a band-limited finer grid where the period is short. The free swing after
    the record counts too. A period of 0 gives the peak acceleration.
    """
    samples_per_period = rate_hz * np.array(periods_s, float)
    if not (0 <= damping_ratio < 1 and (samples_per_period >= 0).all()):
        raise InputError("periods must not be negative, and the damping ratio must be under 1")
    peak = np.abs(acceleration).max()
    spectrum = np.full(len(samples_per_period), peak)
    wanted = 2 ** np.ceil(np.log2(MIN_SAMPLES_PER_PERIOD / (samples_per_period + TINY)))
    factors = wanted.clip(1, MAX_UPSAMPLING).astype(int) * (samples_per_period > 0)
    for factor in set(factors.tolist()) - {0}:
        places = np.flatnonzero(factors == factor)
        load = _finer(acceleration / (peak + TINY), factor)
        for some in np.split(places, range(BLOCK, len(places), BLOCK)):
            spectrum[some] *= _peaks(
                load, 2 * np.pi / (factor * samples_per_period[some]), damping_ratio
            )
    return spectrum


def _finer(samples: Floats, factor: int) -> Floats:
    if factor > 1:
        length = fft.next_fast_len(len(samples) + 64, True)
        samples = factor * fft.irfft(fft.rfft(samples, length), factor * length)
    return np.convolve(samples, UNDOES_DROOP)


def _peaks(load: Floats, turns: Floats, damping: float) -> Floats:
    """`turns` are the oscillators' angles per sample. A response is the Im of a complex mode.

    Only the mode at the start of each block is stepped. Inside the blocks the response is one
    product of matrices, several times faster than a recursion, and single precision will do.
    """
    root = np.sqrt(1 - damping**2)
    poles = turns[:, None] * complex(-damping, root)
    powers, mean_growth = np.exp(poles * np.arange(BLOCK + 1)), np.expm1(poles) / poles
    growth, gain = powers[:, 1:2], turns[:, None] / root / poles
    newer, older = gain * (mean_growth - 1), gain * (growth - mean_growth)
    carried = (growth * newer + older) * powers[:, :BLOCK]  # what a sample leaves in later ones
    weights = _block_weights(np.hstack([newer, carried]).imag, powers[:, :BLOCK])

    padding = BLOCK + -(len(load) + BLOCK) % (BATCH * BLOCK)
    blocks = np.pad(load, (0, padding)).reshape(-1, BATCH, BLOCK)
    inputs = np.zeros((len(blocks), BATCH, BLOCK + 2), np.float32)
    inputs[..., :BLOCK] = blocks
    added = (blocks @ np.ascontiguousarray(carried[:, ::-1].T).view(float)).view(complex)
    earlier = np.insert(added.reshape(-1, len(turns))[:-1], 0, 0, axis=0)
    modes = recurrence(earlier, powers[:, BLOCK]).T.copy()
    peaks, ends = np.empty(len(turns)), modes[:, -1]
    for n, mode in enumerate(modes):
        inputs[..., BLOCK:] = mode.view(float).reshape(-1, BATCH, 2)
        peaks[n] = _crest((inputs @ weights[n]).ravel())
    to_next_crest = (np.arctan2(root, damping) - np.angle(ends)) % np.pi
    return np.asarray(
        np.maximum(peaks, root * np.abs(ends) * np.exp(-damping / root * to_next_crest))
    )


def _block_weights(impulses: Floats, powers: Complexes) -> np.ndarray:
    """For each oscillator, from a block's samples and the mode at its start to its response."""
    lags = np.arange(BLOCK) - np.arange(BLOCK)[:, None]
    forced = impulses[:, lags.clip(0)] * (lags >= 0)
    weights = np.concatenate([forced, powers.imag[:, None], powers.real[:, None]], axis=1)
    return np.where(np.abs(weights) > 1e-20, weights, 0).astype(np.float32)  # denormals are slow


def _crest(samples: np.ndarray) -> float:
    """The largest size, with a parabola through the samples around it."""
    at = max(int(samples.argmax()), int(samples.argmin()), key=lambda index: abs(samples[index]))
    if not 0 < at < len(samples) - 1:
        return abs(float(samples[at]))
    before, top, after = samples[at - 1 : at + 2].tolist()
    bend = 2 * top - before - after
    return abs(float(top + (after - before) ** 2 / (8 * bend) if bend else top))
