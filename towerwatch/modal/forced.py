"""Modes from a few seconds of an earthquake, whose input at the ground is measured.

Each upper sensor is predicted from the past of all of them and from the ground's motion (an ARX
model; Ljung, "System Identification"). The poles of that filter are the modes of the tower on a
fixed base. As the input is known, ten seconds tell as much as ten minutes of wind.
"""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import TINY, Flags, Floats, moving_mean
from towerwatch.modal.shapes import collinearity, mac, made_real

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
STATES, MAX_LAGS, MIN_LAGS = 60, 12, 3
SHORTER, STABLE_STEP, STABLE_MAC = 0.75, 0.015, 0.9
LEADS = 3  # a band-limited input seems to act a little before it comes
SAMPLES_PER_UNKNOWN = 3.5
ENVELOPE_SAMPLES = 150
DAMPING_RANGE = (0.002, 0.25)  # a bell's or a machine's tone has less
MAX_SIGMA = 0.04
MIN_COLLINEARITY = 0.5


@dataclass(frozen=True)
class ForcedModes:
    """Lowest first. `sigmas` are relative errors of the frequencies; `shapes` are rows."""

    frequencies_hz: Floats
    sigmas: Floats
    shapes: Floats
    out_of_step: Floats
    """The share of each one's power that its real shape leaves out."""


def forced_modes(
    ground: Floats, upper: Floats, trusted: Flags, rate_hz: float, window: slice
) -> ForcedModes | None:
    """Both motions are channels by samples. None if too little of the window can be used.

    A filter with room to spare makes poles of the noise. Those do not stay when it is shortened.
    """
    sensors, inputs = len(upper), len(ground)
    affordable = (window.stop - window.start) / SAMPLES_PER_UNKNOWN - inputs * (2 * LEADS + 1)
    lags = min(max(STATES // sensors, MIN_LAGS + 1), MAX_LAGS, int(affordable / (sensors + inputs)))
    if lags <= MIN_LAGS:
        return None
    full, short = (
        _fitted(ground, upper, trusted, rate_hz, window, own)
        for own in (lags, round(SHORTER * lags))
    )
    if full is None or short is None:
        return None
    apart = np.abs(np.log(full.frequencies_hz[:, None] / short.frequencies_hz))
    is_same = apart < np.hypot(STABLE_STEP, 2 * full.sigmas[:, None])
    kept = (is_same & (mac(full.shapes, short.shapes) > STABLE_MAC)).any(axis=1)
    return ForcedModes(*(values[kept] for values in vars(full).values()))


def _fitted(
    ground: Floats, upper: Floats, trusted: Flags, rate_hz: float, window: slice, lags: int
) -> ForcedModes | None:
    sensors = len(upper)
    times = np.arange(max(window.start, lags + LEADS), min(window.stop, upper.shape[1] - LEADS))
    reach = np.arange(-LEADS, lags + LEADS + 1)
    times = times[trusted[times[:, None] - reach].all(axis=1)]
    past = [upper[:, times - lag] for lag in range(1, lags + 1)]
    terms = np.vstack([*past, *(ground[:, times - lag] for lag in reach), np.ones(len(times))])
    if len(times) < 0.7 * SAMPLES_PER_UNKNOWN * len(terms):
        return None
    # Each moment counts alike, however the motion dies away.
    weights = 1 / np.sqrt(
        moving_mean((upper**2).sum(axis=0), ENVELOPE_SAMPLES)[times].clip(0) + TINY
    )
    terms, wanted = terms * weights, upper[:, times] * weights
    terms /= (sizes := np.linalg.norm(terms, axis=1) + TINY)[:, None]
    inverse = np.linalg.inv(terms @ terms.T + 1e-12 * np.eye(len(terms)))
    taps = inverse @ (terms @ wanted.T)
    left = wanted - taps.T @ terms
    noise = left @ left.T / (len(times) - len(terms))
    own = slice(sensors * lags)
    spread = inverse[own, own] / np.outer(sizes[own], sizes[own])
    return _poles((taps[own] / sizes[own, None]).T, noise, spread, rate_hz)


def _poles(taps: Floats, noise: Floats, spread: Floats, rate_hz: float) -> ForcedModes | None:
    """The errors follow from those of the taps, to first order."""
    sensors, states = taps.shape
    transition = np.eye(states, k=-sensors)
    transition[:sensors] = taps
    values, right = np.linalg.eig(transition)
    left = np.linalg.pinv(right)[:, :sensors]
    variances = ((left @ noise) * left.conj()).sum(axis=1) * (right.conj() * (spread @ right)).sum(
        0
    )
    swings = values.imag > 0
    rates, shapes = np.log(values[swings] + 0j), right[:sensors, swings].T + 0j
    sigmas = np.sqrt(np.abs(variances[swings]) / 2) / np.abs(values[swings] * rates)
    damping = -rates.real / np.abs(rates)
    is_mode = (DAMPING_RANGE[0] < damping) & (damping < DAMPING_RANGE[1]) & (sigmas < MAX_SIGMA)
    kept = np.flatnonzero(is_mode & (collinearity(shapes) > MIN_COLLINEARITY))
    kept = kept[np.abs(rates[kept]).argsort()]
    if not len(kept):
        return None
    frequencies_hz = np.abs(rates[kept]) * rate_hz / (2 * np.pi)
    out_of_step = (1 - np.sqrt(collinearity(shapes[kept]))) / 2
    return ForcedModes(frequencies_hz, sigmas[kept], made_real(shapes[kept]), out_of_step)
