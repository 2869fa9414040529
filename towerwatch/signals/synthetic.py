"""Ground motions that match a code spectrum: records that are scaled to it, and synthetic ones."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.signals.response_spectrum import response_spectrum
from towerwatch.tower.code_spectrum import CodeSpectrum

# Set by judgement.
RATE_HZ = 100.0
MATCHED_S = np.geomspace(0.04, 4.0, 70)
SCALED_S = np.geomspace(0.1, 2.0, 30)
BAND_HZ = (0.15, 35.0)
ROUNDS = 12
LEFT_AT_THE_END = 0.02

USUAL_SPECTRUM = CodeSpectrum(ground_acceleration_g=0.2, ground_type="B")


@dataclass(frozen=True)
class Envelope:
    """It rises, holds and decays. Eurocode 8 asks for a steady part of at least 10 s."""

    rise_s: float = 2.0
    strong_until_s: float = 12.0
    duration_s: float = 20.0

    def at(self, times_s: Floats) -> Floats:
        fading = (times_s - self.strong_until_s).clip(0) / (self.duration_s - self.strong_until_s)
        return np.asarray(
            ramp(times_s / self.rise_s) * LEFT_AT_THE_END**fading * ramp(10 - 10 * fading)
        )


def target_m_s2(spectrum: CodeSpectrum, periods_s: Floats) -> Floats:
    return np.array([G * spectrum.acceleration_g(period_s) for period_s in periods_s])


def factor_to(spectrum: CodeSpectrum, samples: Floats, rate_hz: float) -> float:
    """Scaled by this, a record's spectrum is the code's on average, from 0.1 to 2 s."""
    own = response_spectrum(samples, rate_hz, SCALED_S.tolist())
    if not own.all():
        raise InputError("the record cannot be scaled: it shows no motion of the ground")
    return float(np.exp(np.log(target_m_s2(spectrum, SCALED_S) / own).mean()))


def synthetic(spectrum: CodeSpectrum, seed: int, envelope: Envelope | None = None) -> Floats:
    """An acceleration at `RATE_HZ`, whose peak is the spectrum's. The same seed gives the same.

    Noise under an envelope is corrected, again and again, by the ratio of the code's spectrum to
    its own (Gasparini and Vanmarcke, 1976). It ends at rest where it began.
    """
    envelope = envelope or Envelope()
    times_s = np.arange(round(envelope.duration_s * RATE_HZ)) / RATE_HZ
    shape, length = envelope.at(times_s), fft.next_fast_len(2 * len(times_s), real=True)
    hz = np.fft.rfftfreq(length, 1 / RATE_HZ).clip(1e-3)
    band = ramp(hz / BAND_HZ[0] - 0.5) * ramp(3 * (1 - hz / BAND_HZ[1]))
    phases = np.exp(2j * np.pi * np.random.default_rng(seed).random(len(hz)))
    target, peak = target_m_s2(spectrum, MATCHED_S), G * spectrum.acceleration_g(0)

    def gains(values: Floats) -> Floats:
        return np.asarray(np.interp(-np.log(hz), np.log(MATCHED_S), values))

    motion = shape * fft.irfft(phases * band * gains(target) / np.sqrt(hz), length)[: len(shape)]
    ends = ramp(times_s / (envelope.rise_s / 2)) * ramp(times_s[::-1] / (envelope.rise_s / 2))
    for _ in range(ROUNDS):
        ratios = target / response_spectrum(motion, RATE_HZ, MATCHED_S.tolist())
        motion = ends * fft.irfft(fft.rfft(motion, length) * gains(ratios), length)[: len(shape)]
        motion = _with_peak(_ending_at_rest(motion, shape, times_s), peak)
    return motion


def suite(spectrum: CodeSpectrum | None, count: int, first_seed: int = 0) -> list[Record]:
    return [
        Record(
            [synthetic(spectrum or USUAL_SPECTRUM, seed)], RATE_HZ, [f"synthetic-{seed}"], ["m/s2"]
        )
        for seed in range(first_seed, first_seed + count)
    ]


def _with_peak(motion: Floats, peak: float) -> Floats:
    """Only the few largest samples change, which leaves the spectrum nearly as it was."""
    largest, knee = np.abs(motion).max(), 0.7 * min(peak, np.abs(motion).max())
    return np.asarray(
        np.sign(motion) * np.interp(np.abs(motion), [0, knee, largest], [0, knee, peak])
    )


def _ending_at_rest(motion: Floats, shape: Floats, times_s: Floats) -> Floats:
    """With no velocity and no displacement left."""
    terms = np.array([np.ones_like(times_s), times_s])
    return np.asarray(
        motion - np.linalg.solve(terms @ (terms * shape).T, terms @ motion) @ terms * shape
    )
