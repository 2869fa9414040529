"""Faults that show only against the other sensors of a line: no relation, wrong sign or place."""

import numpy as np

from towerwatch.core.arrays import TINY, Flags, Floats, moving_mean
from towerwatch.signals.result import ChannelFault
from towerwatch.signals.spectra import short_time_spectra
from towerwatch.signals.windows import Window
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.deconvolution import deconvolve
from towerwatch.waves.motion import Motion
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer, likeness, reliability

# Set by judgement. tests/library checks them on simulated faults, and on the reversed sensors of
# real buildings in Berkeley and Kunming.
DEAD_SHARE = 0.01
MIN_COHERENCE = 0.7
RIGID_SHARE_OF_FUNDAMENTAL = 0.7
MIN_SIGN_SIGMAS = 3.0
MIRROR_LIKENESS = -0.8
SWAPPED_SWAY_RATIO = 1.25


def screen(
    motion: Motion, shaking: Window, reference: Transfer | None
) -> tuple[Motion, list[ChannelFault]]:
    """The motion without its unusable channels and with reversed ones turned, and the faults."""
    faults = _unrelated(motion, shaking)
    noisy = [fault.channel for fault in faults if fault.fault == "incoherent"]
    whole, motion = motion, _without(motion, faults)
    transfer = deconvolve(motion, shaking) if len(motion.channels) > 1 else None
    if transfer is None:
        return motion, faults
    turned = _reversed(transfer, motion.recipe, reference)
    faults += _swapped(transfer, motion.recipe)
    highest = next(name for name in reversed(motion.channels) if name not in turned)
    for name in noisy:
        faults += _reversed_too(whole.select([name, highest]), shaking)
    reversals = [_reversal(name, motion.channels) for name in turned]
    return _without(motion, faults).reverse(turned), faults + reversals


def screen_companions(
    motion: Motion, companions: Motion, shaking: Window
) -> tuple[Motion, list[ChannelFault]]:
    """Without the gauges that do not move with the line. A footing may well not rock."""
    faults = _unrelated(motion.with_companions(companions), shaking)
    faults = [fault for fault in faults if fault.channel in set(companions.channels) - {ROCKING}]
    return _without(companions, faults), faults


def _without(motion: Motion, faults: list[ChannelFault]) -> Motion:
    left_out = [fault.channel for fault in faults]
    return motion.select([name for name in motion.channels if name not in left_out])


def _swapped(transfer: Transfer, recipe: SpectralSettings) -> list[ChannelFault]:
    """In its first mode a tower sways more at each level than at the one below."""
    mode = recipe.fundamental_index
    sway = np.abs(transfer.response[:, mode])
    margin = 0.05 + MIN_SIGN_SIGMAS * np.sqrt(2 * transfer.variance[mode])
    faults = []
    for lower in range(1, len(sway) - 2):
        if sway[lower] > SWAPPED_SWAY_RATIO * sway[lower + 1] + margin:
            pair = transfer.channels[lower : lower + 2]
            message = (
                f"{pair[0]} sways more than {pair[1]} above it; check cables and sensitivities"
            )
            faults += [
                ChannelFault(channel=name, fault="swapped", message=message) for name in pair
            ]
    return faults


def _unrelated(motion: Motion, shaking: Window) -> list[ChannelFault]:
    recipe = motion.recipe
    samples = motion.samples[:, shaking.samples(recipe.rate_hz)]
    if samples.shape[1] < 3 * recipe.segment_samples:
        samples = motion.samples
    length = min(recipe.segment_samples, samples.shape[1] // 3)
    spectra = short_time_spectra(np.diff(samples), length, recipe.segment_samples)
    spectra = spectra[..., : len(recipe.frequencies_hz)]
    cross = np.einsum("isf,jsf->ijf", spectra, spectra.conj())
    power = np.einsum("iif->if", cross).real + TINY
    coherence = np.abs(cross) ** 2 / (power[:, None] * power)
    coherence *= 1 - np.eye(len(power))[..., None]
    is_related = moving_mean(coherence.max(axis=1), 5).max(axis=1) > MIN_COHERENCE
    sizes = samples.std(axis=1)
    sizes[: motion.companions] = sizes.max()  # in other units, so their size tells nothing
    faults = []
    for name, size, related in zip(motion.channels, sizes, is_related, strict=True):
        if size < DEAD_SHARE * np.sort(sizes)[len(sizes) // 2] and not related:
            message = f"{name} is dead: it stayed still while the others shook"
            faults.append(ChannelFault(channel=name, fault="dead", message=message))
        elif not related and is_related.any():
            message = f"{name} does not move with the other sensors of its line"
            faults.append(ChannelFault(channel=name, fault="incoherent", message=message))
    return faults


def _reversed(
    transfer: Transfer, recipe: SpectralSettings, reference: Transfer | None
) -> list[str]:
    """The minority that moves against the rest; in a tie, those against the roof."""
    opposed = _opposed_to_roof(transfer, recipe, reference)
    if 2 * opposed.sum() > len(opposed):
        opposed = ~opposed
    return [name for name, flag in zip(transfer.channels, opposed, strict=True) if flag]


def _reversed_too(pair: Motion, shaking: Window) -> list[ChannelFault]:
    """A sensor that is too noisy to use can still show its sign against a sound one."""
    transfer, name = deconvolve(pair, shaking), pair.channels[0]
    if transfer is None or not _opposed_to_roof(transfer, pair.recipe, None)[0]:
        return []
    message = f"{name} is reversed, and its polarity in the tower file should be changed"
    return [ChannelFault(channel=name, fault="reversed", message=message)]


def _opposed_to_roof(
    transfer: Transfer, recipe: SpectralSettings, reference: Transfer | None
) -> Flags:
    """Below its first mode a tower moves as one, whatever its stiffness.

    The sign of the largest pulse would not do: in a bending tower that is a trough.
    """
    frequencies = recipe.frequencies_hz
    is_rigid = (frequencies > 0) & (
        frequencies < RIGID_SHARE_OF_FUNDAMENTAL * recipe.fundamental_hz
    )
    weights = reliability(transfer) * is_rigid * (1 - frequencies / recipe.fundamental_hz)
    sign = transfer.response.real @ weights
    sigma = np.sqrt(np.einsum("f,fii->i", weights**2, transfer.covariance).real.clip(0) / 2)
    opposed: Flags = sign < -MIN_SIGN_SIGMAS * sigma
    if reference is not None and set(transfer.channels) <= set(reference.channels):
        known = reference.select(transfer.channels, transfer.source)
        alike: Floats = likeness(transfer, known, recipe.taper * reliability(transfer, known))
        # Damage can mirror a waveform too, so that only lowers the proof that is needed.
        is_mirrored = (alike < MIRROR_LIKENESS) & (sign < -sigma)
        opposed = (opposed & (alike < -MIRROR_LIKENESS)) | is_mirrored
    return opposed


def _reversal(name: str, channels: tuple[str, ...]) -> ChannelFault:
    doubt = f" (or else {channels[-1]} is)" if len(channels) == 2 else ""
    message = (
        f"{name} is reversed{doubt}; it was turned for this analysis, "
        "and its polarity in the tower file should be changed"
    )
    return ChannelFault(channel=name, fault="reversed", message=message)
