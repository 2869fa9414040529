"""A sensor whose clock has slipped, though no time stamp says so.

Against the roof, a sensor sees the wave on its way up and again on its way down. A softer tower
moves those two pulses apart. A late clock moves both the same way, and changes no amplitude.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Floats, moving_mean, ramp
from towerwatch.signals.ratios import Ratios
from towerwatch.signals.result import ChannelFault
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer, reliability

# Set by judgement. `benchmarks.clocks` checks them on faulty clocks, and
# tests/library/test_clocks.py also on heavy damage, which must not pass for one.
STRETCHES = 1 + np.arange(-0.15, 0.401, 0.01)  # of travel times: what weather and damage do
OVERSAMPLING = 8
SURE_SIGMAS, NAMED_SIGMAS = 3.0, 6.0
LEAST_LIKENESS = 0.8  # to the reference, once the delay is taken out
SIZE_FACTOR = 2.0
LEAST_NAMED_S = 2e-4
LONGEST_LEAP_S, LEAP_OVER_NEAR, LEAP_SIGMAS = 5.0, 2.0, 5.0
RIGID_BAND, LOPSIDED, LEAST_OFFSET_PERIODS = (0.1, 0.5), 0.5, 0.04
SLOWEST_PERIODS, STILL_RIGID_BAND = 1.25, (0.03, 0.25)  # of a tower whose waves are 80 % slower
LEAST_EVENNESS, EVENNESS_SLACK = 0.15, 0.02
LARGEST_KEPT_S = 0.003  # the beam's fit allows for this much


@dataclass(frozen=True)
class Slip:
    """By how much a channel's samples arrive later than they did in a reference."""

    late_s: float
    sigma_s: float

    @property
    def doubt_s(self) -> float:
        """The part that chance does not explain."""
        return float(np.sqrt(max(self.late_s**2 - (SURE_SIGMAS * self.sigma_s) ** 2, 0)))

    @property
    def is_fault(self) -> bool:
        return bool(abs(self.late_s) >= max(NAMED_SIGMAS * self.sigma_s, LEAST_NAMED_S))


def slips_in(
    now: Transfer, references: Iterable[Transfer], names: Sequence[str], recipe: SpectralSettings
) -> dict[str, Slip]:
    """Each channel's largest. The first reference is the one that the verdict rests on.

    Against the others only a sure fault counts: strong shaking alone blurs their pulses.
    """
    found: dict[str, Slip] = {}
    for place, was in enumerate(references):
        shared = [name for name in names if name in now.channels and name in was.channels]
        if len(shared) > 1:
            both = now.select(shared, shared[-1]), was.select(shared, shared[-1])
            for name, slip in _against_the_most(*both, recipe).items():
                is_larger = slip.doubt_s > (found[name].doubt_s if name in found else 0)
                if is_larger and (slip.is_fault or not place):
                    found[name] = slip
    return found


def faults_of(slips: Mapping[str, Slip], names: Sequence[str]) -> list[ChannelFault]:
    faults = []
    for name, slip in slips.items():
        than = "the others" if len(names) > 2 else next(own for own in names if own != name)
        how = f"{1000 * abs(slip.late_s):.3g} ms {'later' if slip.late_s > 0 else 'earlier'}"
        message = (
            f"{name} has a timing fault: against {than}, its samples come {how}. Check its "
            "clock; if that lasts, change its delay_s"
        )
        faults += [ChannelFault(channel=name, fault="timing", message=message)] * slip.is_fault
    return faults


def offsets_in(
    transfer: Transfer, samples: Floats, rate_hz: float, recipe: SpectralSettings
) -> dict[str, Slip]:
    """With no reference: large delays, by the two pulses' lopsidedness about the roof's.

    Damping can hide the second pulse, so the slow motion in `samples` must show the delay too.
    """
    weights, ratios = recipe.taper * reliability(transfer), Ratios(samples, rate_hz)
    low_hz, high_hz = (share * recipe.fundamental_hz for share in RIGID_BAND)
    slips, length = [], OVERSAMPLING * recipe.segment_samples
    for row, own in enumerate(transfer.response[:-1]):
        evenness = fft.irfft(_squares(own, weights), length) * length / 2
        late_s = _lag_s(int(evenness.argmax()), length, recipe) / 2
        as_it_is, moved = (1 - ratios.of(row, -1, low_hz, high_hz, s).likeness for s in (0, late_s))
        is_sure = evenness.max() > LOPSIDED + max(evenness[0], 0) and moved < as_it_is / 4
        is_sure &= abs(late_s) * recipe.fundamental_hz > LEAST_OFFSET_PERIODS
        slips.append(Slip(late_s, abs(late_s) / 20) if is_sure else Slip(0, 0))
    return {name: s for name, s in _blamed(slips, transfer.channels).items() if s.is_fault}


def leaps_in(samples: Floats, names: Sequence[str], recipe: SpectralSettings) -> dict[str, Slip]:
    """Delays of about a second, which leave a channel no likeness to the others in any segment."""
    count = samples.shape[1]
    length, edge = fft.next_fast_len(2 * count, True), np.linspace(0, 20, count - 1)
    spectra = fft.rfft(np.diff(samples) * ramp(edge) * ramp(edge[::-1]), length)
    power = moving_mean(np.abs(spectra) ** 2, 9)
    frequencies_hz = np.arange(spectra.shape[1]) * recipe.rate_hz / length
    spectra /= np.sqrt(power.clip(0) + 1e-6 * power.max(axis=1, keepdims=True) + TINY)
    spectra[-1] *= np.interp(frequencies_hz, recipe.frequencies_hz, recipe.taper, right=0)
    lags_s = fft.fftfreq(length, recipe.rate_hz / length)
    is_near, is_sought = (
        np.abs(lags_s) <= s for s in (0.5 / recipe.fundamental_hz, LONGEST_LEAP_S)
    )
    slips, ratios = [], Ratios(samples, recipe.rate_hz)
    low_hz, high_hz = (share * recipe.fundamental_hz for share in STILL_RIGID_BAND)
    for row, alike in enumerate(np.abs(fft.irfft(spectra[:-1] * spectra[-1].conj(), length))):
        lag, chance = int(np.argmax(alike * is_sought)), np.sqrt(np.mean(alike[is_sought] ** 2))
        is_sure = alike[lag] > max(LEAP_OVER_NEAR * alike[is_near].max(), LEAP_SIGMAS * chance)
        late_s = float(lags_s[lag])
        if is_sure and -SLOWEST_PERIODS < late_s * recipe.fundamental_hz < 0:
            # Heavy damage puts the up-going pulse there too, but leaves the slow motion in step.
            as_it_is, moved = (ratios.of(row, -1, low_hz, high_hz, s).likeness for s in (0, late_s))
            is_sure = 1 - moved < (1 - as_it_is) / 2
        slips.append(Slip(late_s, abs(late_s) / 7) if is_sure else Slip(0, 0))
    return {name: slip for name, slip in _blamed(slips, names).items() if slip.is_fault}


def _lag_s(index: int, length: int, recipe: SpectralSettings) -> float:
    return ((index + length // 2) % length - length // 2) / (OVERSAMPLING * recipe.rate_hz)


def _against_the_most(now: Transfer, was: Transfer, recipe: SpectralSettings) -> dict[str, Slip]:
    weights, omega = recipe.taper * reliability(now, was), 2 * np.pi * recipe.frequencies_hz
    each = zip(now.response[:-1], was.response[:-1], strict=True)
    slips = []
    for one, other in each:
        slip = _slip(one, other, weights, omega, recipe)
        is_delay = _moves_both_pulses(slip.late_s, one, other, weights, omega)
        slips.append(slip if is_delay else Slip(0.0, np.inf))
    return _blamed(slips, now.channels)


def _squares(response: Complexes, weights: Floats) -> Complexes:
    """Their sum is the evenness: 1 if the two pulses lie evenly about the roof's, near 0 if not."""
    squares = weights * response**2 / np.maximum(np.abs(response) ** 2, 1)
    return np.asarray(squares / (np.abs(squares).sum() + TINY))


def _moves_both_pulses(
    late_s: float, now: Complexes, was: Complexes, weights: Floats, omega: Floats
) -> bool:
    """After heavy damage a delay can match the stronger pulse alone, and in a narrow band any."""
    turn, after, before = (
        np.exp(2j * omega * late_s),
        _squares(now, weights),
        _squares(was, weights),
    )
    restored, due = (after @ (turn - 1)).real, (before @ (1 - turn.conj())).real
    least_due = LEAST_EVENNESS * min(float(np.abs(before) @ (omega * late_s) ** 2), 1)
    is_telling = before.sum().real > LEAST_EVENNESS and due > least_due - EVENNESS_SLACK
    return bool(is_telling and restored > due / 2 - EVENNESS_SLACK)


def _blamed(slips: Sequence[Slip], channels: Sequence[str]) -> dict[str, Slip]:
    """If most have slipped alike against the roof, it is the roof that has."""
    moved = [slip for slip in slips if slip.doubt_s]
    usual = sorted(moved, key=lambda slip: slip.late_s)[len(moved) // 2] if moved else Slip(0, 0)
    # One that is too blurred to show it does not speak against that.
    may_have = [
        s for s in slips if s.doubt_s or abs(s.late_s - usual.late_s) < SURE_SIGMAS * s.sigma_s
    ]
    if len(moved) < 2 or 2 * len(may_have) <= len(channels):
        return dict(zip(channels, slips, strict=False))
    found = {channels[-1]: Slip(-usual.late_s, min(slip.sigma_s for slip in moved))}
    for name, slip in zip(channels, slips, strict=False):
        sigma_s = np.hypot(np.hypot(slip.sigma_s, usual.sigma_s), 0.05 * usual.late_s)
        found[name] = Slip(slip.late_s - usual.late_s, float(sigma_s))
    return found


def _slip(
    now: Complexes, was: Complexes, weights: Floats, omega: Floats, recipe: SpectralSettings
) -> Slip:
    """The delay that, with a stretch of the time axis, best turns `was` into `now`."""
    weights = weights / np.maximum(np.abs(now) * np.abs(was), 1)
    stretched = np.interp(STRETCHES[:, None] * omega, omega, was)
    length = OVERSAMPLING * recipe.segment_samples
    sizes = np.sqrt(np.abs(stretched) ** 2 @ weights) + TINY
    # Single precision is twice as fast, and this only finds where the fit starts.
    alike = fft.irfft(
        (weights * now * stretched.conj() / sizes[:, None]).astype(np.complex64), length
    )
    row, lag = np.unravel_index(alike.argmax(), alike.shape)
    late_s = _lag_s(int(lag), length, recipe)
    known, root = stretched[row], np.sqrt(weights)
    # Beside the delay: the gain, more stretch, and the damping that parts the two pulses' sizes.
    slope = omega * np.gradient(known, omega)
    terms = root * np.array([-1j * omega * known, known, slope, 1j * slope, omega * known])
    design = np.hstack([terms.real, terms.imag]).T
    inverse = np.linalg.pinv(design)
    for _ in range(2):
        seen = root * now * np.exp(1j * omega * late_s)
        fitted = inverse @ np.append(seen.real, seen.imag)
        late_s += fitted[0] / max(fitted[1], 0.1)
    left = seen - fitted @ terms
    power = float(np.vdot(left, left).real) + TINY
    # Where the wind sways the tower, its base hardly moves: that is no delay of the same waves.
    is_as_large = 1 / SIZE_FACTOR < fitted[1] < SIZE_FACTOR
    if power > (1 - LEAST_LIKENESS**2) * np.vdot(seen, seen).real or not is_as_large:
        return Slip(0.0, np.inf)
    # What is left is smooth in frequency, so its values count for fewer than they are.
    smooth = min(abs(np.vdot(left[:-1], left[1:])) / power, 0.9)
    variance = inverse[0] ** 2 @ np.tile(np.abs(left) ** 2, 2) / 2 * (1 + smooth) / (1 - smooth)
    return Slip(float(late_s), float(np.sqrt(variance) / max(fitted[1], 0.1)))
