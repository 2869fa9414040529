"""Transfer functions from the motion in one window."""

from dataclasses import replace

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Flags, Floats, moving_mean, ramp
from towerwatch.signals.spectra import (
    OVERLAP,
    WHITENING_ORDER,
    apply_filter,
    short_time_spectra,
    whitening_filter,
    whole_segments,
)
from towerwatch.signals.windows import Window
from towerwatch.waves.crosswise import Crosswise, crosswise_response
from towerwatch.waves.motion import Motion
from towerwatch.waves.transfer import Transfer

# Chosen on simulated solid towers, like those of `benchmarks.accuracy`. The water level is that of
# Garcia-Macias and Ubertini (Eq. 36).
MIN_SEGMENTS = 3
WATER_LEVEL = 0.1
NOISE_BIAS_SHARE = 0.3  # of the noise-to-signal ratio: what unequal noise may leave as a bias
HOPELESS_NOISE_SHARE = 0.25

# Against wind and bells. Set by judgement; `benchmarks.weather` checks them.
HOPELESS_LOCAL_SHARE = 0.55  # real buildings, which also twist and rock, stay well under this
STILL_BASE = 0.1  # of the roof's amplitude


def deconvolve(motion: Motion, window: Window, companions: Motion | None = None) -> Transfer | None:
    """Each channel over the highest, or None if the window holds too little trusted motion.

    All channels pass the same prewhitening filter and are cut into Hann segments. At each
    frequency the response is the principal component of the averaged cross-spectra. Unlike the
    cross-spectrum over the roof's spectrum, that is not shrunk by noise on the roof's sensor.
    `companions` come first in the result, and have no say in the component.
    """
    recipe = motion.recipe
    trusted = motion.trusted_in(window)
    if len(trusted) < recipe.shortest_window_s * recipe.rate_hz:
        return None
    length = min(recipe.segment_samples, len(trusted) // 2)
    whole = whole_segments(trusted, length)
    if whole.sum() < MIN_SEGMENTS:
        return None
    if companions:
        motion = motion.with_companions(_usable(companions, window, length, whole))
    spectra = segment_spectra(motion, window, length, whole)
    return fit_transfer(motion, spectra, None, length)


def _usable(companions: Motion, window: Window, length: int, whole: Flags) -> Motion:
    """A companion with a fault in the window is left out, and costs the line nothing."""
    inside = companions.trusted[:, window.samples(companions.recipe.rate_hz)]
    named = zip(companions.channels, inside, strict=True)
    return companions.select(
        [name for name, row in named if whole_segments(row, length)[whole].all()]
    )


def segment_spectra(motion: Motion, window: Window, length: int, whole: Flags) -> Complexes:
    """The whitened spectra of the `whole` segments in the band, over each channel's noise.

    The last row is the roof's other component. It is zero where there is none.
    """
    recipe = motion.recipe
    inside = window.samples(recipe.rate_hz)
    first = max(inside.start - recipe.segment_samples - WHITENING_ORDER, 0)
    kept = slice(inside.start - first, inside.stop - first)
    across = motion.across(window)
    every = np.vstack([motion.samples, 0 * motion.samples[-1] if across is None else across])
    nearby = every[:, first : inside.stop + recipe.segment_samples]
    # An earthquake can leave a gauge strained or a sensor tilted, far beyond the size of the coda.
    places = np.arange(nearby.shape[1], dtype=float)
    places -= places[kept].mean()
    nearby = nearby - nearby[:, kept].mean(axis=1, keepdims=True)
    nearby -= np.outer(nearby[:, kept] @ places[kept] / (places[kept] @ places[kept]), places)
    whitened = apply_filter(nearby, whitening_filter(nearby[-2, kept]))

    def spectra_of(samples: Floats) -> Complexes:
        cut = samples[:, kept]
        return short_time_spectra(cut, length, recipe.segment_samples)[:, whole]

    # A segment's edges blur whatever is delayed. Taking a first estimate out in the time domain,
    # and putting it back as a spectrum, leaves only the small remainder to be blurred.
    spectra = spectra_of(whitened)
    explained, rough = _explain_by_roof(whitened, spectra, recipe.segment_samples)
    spectra = spectra_of(whitened - explained) + np.einsum("cif,csf->isf", rough, spectra[-2:])
    noise = np.append(motion.noise, 1)[:, None, None]
    return np.asarray(spectra[..., : len(recipe.frequencies_hz)] / noise)


def fit_transfer(
    motion: Motion, spectra: Complexes, weights: Floats | None, length: int
) -> Transfer:
    """The principal response of `segment_spectra`, whose segments had `length` samples.

    The covariance is the sandwich estimate, built from each segment's own residual. Without
    `weights`, each segment counts by how clear it is.
    """
    spectra, weights, crosswise = _along_line(spectra, weights, motion.companions)
    own = _principal_response(spectra[motion.companions :], weights)
    source, noise = _split(spectra[motion.companions :], own)
    power = weights * np.abs(source) ** 2
    total = power.sum(axis=0) + TINY
    leverage = np.minimum((power / total + crosswise.leverage) * OVERLAP / 2, 0.8)
    following = (spectra[: motion.companions] * weights * source.conj()).sum(axis=1) / total
    response = np.vstack([following, own])
    residual = spectra - response[:, None] * spectra[-1]
    influence = (
        residual * (weights * source.conj() / total + crosswise.steering) / np.sqrt(1 - leverage)
    )
    redundancy = OVERLAP * motion.recipe.segment_samples / length
    covariance = _cross_spectra(influence, influence) * redundancy

    roof_power = (weights * np.abs(spectra[-1]) ** 2).sum(axis=0) + TINY
    bias = _noise_bias(own, (weights * noise).sum(axis=0) / roof_power)
    if motion.may_be_local:
        base, left = spectra[motion.companions], residual[motion.companions]
        bias = np.hypot(bias, _local_bias(own, base, left, weights))
    sizes = np.ones(response.shape)
    sizes[: motion.companions] = moving_mean(np.abs(following), 9) / np.linalg.norm(own, axis=0)
    lower = np.arange(len(response) - 1)
    covariance[:, lower, lower] += (bias * sizes[:-1]).T ** 2

    scale = motion.noise / motion.noise[-1]
    return Transfer(
        motion.channels,
        motion.channels[-1],
        response * scale[:, None],
        covariance * np.outer(scale, scale),
    )


def _along_line(
    spectra: Complexes, weights: Floats | None, companions: int
) -> tuple[Complexes, Floats, Crosswise]:
    """The line's spectra without what the other component explains, and the segments' weights."""
    own, across = spectra[:-1], spectra[-1]
    is_weighed = weights is None
    weights = _segment_weights(own[companions:]) if weights is None else weights
    if not across.any():
        return own, weights, Crosswise(np.zeros(1, complex), np.zeros(1, complex), np.zeros(1))
    crosswise = crosswise_response(own, across, weights, companions)
    if is_weighed:
        weights = _segment_weights((own - crosswise.response[:, None] * across)[companions:])
        crosswise = crosswise_response(own, across, weights, companions)
    return own - crosswise.response[:, None] * across, weights, crosswise


def deconvolve_by_water_level(
    motion: Motion, window: Window, companions: Motion | None = None
) -> Transfer | None:
    """The paper's estimator (Eq. 36): one transform, with a tenth of the mean power added below.

    It has no error estimate of its own, so its distance from `deconvolve` is counted as error.
    """
    averaged = deconvolve(motion, window, companions)
    if averaged is None:
        return None
    if companions:
        motion = motion.with_companions(companions).select(averaged.channels)
    recipe = motion.recipe
    samples = motion.samples[:, window.samples(recipe.rate_hz)]
    length = fft.next_fast_len(samples.shape[1] + recipe.segment_samples, True)
    spectra = fft.rfft(samples - samples.mean(axis=1, keepdims=True), length)
    power = np.abs(spectra[-1]) ** 2
    pulses = fft.irfft(spectra * spectra[-1].conj() / (power + WATER_LEVEL * power.mean() + TINY))
    half = recipe.segment_samples // 2
    response = fft.rfft(np.hstack([pulses[:, :half], pulses[:, -half:]]))
    response = response[:, : len(recipe.frequencies_hz)]
    # The water level only reweights frequencies; what it does to the roof is not an error.
    passed = response[-1]
    error = (response - averaged.response * passed).T
    covariance = averaged.covariance * np.abs(passed[:, None, None]) ** 2
    covariance = covariance + error[:, :, None] * error[:, None].conj()
    return replace(averaged, response=response, covariance=covariance)


def _noise_bias(response: Complexes, noise_share: Floats) -> Floats:
    """What noise may do to the response beyond the scatter that the residuals show.

    That is little while the signal stands clear, at the roof and below it. As the signal sinks,
    the principal component turns toward the loudest noise and the response means nothing.
    """
    below = moving_mean((np.abs(response[:-1]) ** 2).sum(axis=0), 9).clip(0.01, 1)
    share = moving_mean(noise_share.clip(0, 10), 5) / below
    growth = 1 + (share / HOPELESS_NOISE_SHARE) ** 2
    return np.asarray(NOISE_BIAS_SHARE * share * growth * np.linalg.norm(response, axis=0))


def _local_bias(response: Complexes, base: Complexes, left: Complexes, weights: Floats) -> Floats:
    """What wind, bells or knocks may do to the response.

    They move the upper sensors in step, so where they outweigh the earthquake the principal
    component is theirs, and looks well known. It shows in the `base`: much of its motion is then
    `left` unexplained by the roof's, which no damage would cause. Or it is nearly still, over a
    wider band than any resonance would give.
    """
    whole, rest = (moving_mean((weights * np.abs(s) ** 2).sum(axis=0), 3) for s in (base, left))
    share = (rest / (whole + TINY)).clip(0, 1)
    unexplained = np.maximum(share, moving_mean(share, 9)) / HOPELESS_LOCAL_SHARE
    stillness = STILL_BASE / np.sqrt(moving_mean(np.abs(response[0]) ** 2, 9).clip(1e-4))
    return np.asarray(np.maximum(unexplained, stillness) ** 6 * np.linalg.norm(response, axis=0))


def _explain_by_roof(samples: Floats, spectra: Complexes, length: int) -> tuple[Floats, Complexes]:
    """The part of each channel that short filters of the last two give, and the filters' gains."""
    roof, across = spectra[-2:]
    by_across = np.zeros((len(spectra), spectra.shape[2]), complex)
    if across.any():
        by_across[:-1] = crosswise_response(spectra[:-1], across, np.ones(roof.shape)).response
    by_across[-1] = 1
    rest = spectra - by_across[:, None] * across
    by_roof = (rest * roof.conj()).sum(axis=1) / ((np.abs(roof) ** 2).sum(0) + TINY)
    lags = np.minimum(np.arange(length), length - np.arange(length))
    taps = fft.irfft([by_roof, by_across], length) * ramp(2 - 8 * lags / length)
    padded = fft.next_fast_len(samples.shape[1] + length, True)
    centred = fft.rfft(np.roll(taps, length // 2, axis=2), padded)
    explained = fft.irfft((centred * fft.rfft(samples[-2:, None], padded)).sum(axis=0), padded)
    return explained[:, length // 2 :][:, : samples.shape[1]], np.asarray(fft.rfft(taps))


def _segment_weights(spectra: Complexes) -> Floats:
    """Segments by frequencies: little weight where there is only noise, or a disturbance."""
    response = _principal_response(spectra, np.ones(spectra.shape[1:]))
    source, noise = _split(spectra, response)
    noise = moving_mean(noise, 21)
    usual = np.maximum(np.median(noise, axis=0), 1e-12 * noise.max()) + TINY
    signal = moving_mean(np.abs(source) ** 2 * (np.abs(response) ** 2).sum(axis=0), 9).clip(0)
    return np.asarray(signal / (signal + 3 * usual) * usual / np.maximum(noise, usual))


def _cross_spectra(first: Complexes, second: Complexes) -> Complexes:
    """Frequencies by channels by channels, summed over segments."""
    return first.transpose(2, 0, 1) @ second.conj().transpose(2, 1, 0)


def _principal_response(spectra: Complexes, weights: Floats) -> Complexes:
    _, vectors = np.linalg.eigh(_cross_spectra(spectra * weights, spectra))
    principal = vectors[:, :, -1].T
    response: Complexes = principal * principal[-1].conj() / (np.abs(principal[-1]) ** 2 + 1e-12)
    response[-1] = 1
    return response


def _split(spectra: Complexes, response: Complexes) -> tuple[Complexes, Floats]:
    """The roof's motion as all channels see it, and the noise power per channel that is left."""
    source = (response.conj()[:, None] * spectra).sum(axis=0) / (np.abs(response) ** 2).sum(axis=0)
    left = np.abs(spectra - response[:, None] * source) ** 2
    return source, left.sum(axis=0) / (len(spectra) - 1)
