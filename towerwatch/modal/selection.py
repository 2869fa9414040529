"""Which poles are modes: sound on their own, stable from order to order, and in a full cluster."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy import fft
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.modal.result import Mode
from towerwatch.modal.shapes import collinearity, mac, made_real, peak_of
from towerwatch.modal.signals import Signals
from towerwatch.modal.subspace import Poles

# Set by judgement. `benchmarks.modes` checks that they miss no mode and invent none.
DAMPING_RANGE = (-0.001, 0.12)  # a steady tone's is zero, give or take
MIN_STRENGTH = 1.25
MIN_COLLINEARITY = 0.3
STABLE_FREQUENCY, STABLE_MAC = 0.01, 0.95
STABLE_DAMPING, STABLE_DAMPING_FLOOR = 0.3, 0.002
# Either of these differences, alone, parts two clusters.
APART_FREQUENCY, APART_MAC = 0.02, 0.2
MIN_SUPPORT = 0.3
TONE_DAMPING, TONE_DAMPING_IF_STEADY, STEADY_ENVELOPE = 0.001, 0.01, 0.3


def screened(poles: Poles, orders: Sequence[int]) -> np.ndarray:
    """The reason to drop each pole, or "sparse" for those that a cluster may yet take."""
    is_damped = (DAMPING_RANGE[0] < poles.damping) & (poles.damping < DAMPING_RANGE[1])
    is_complex = collinearity(poles.shapes) < MIN_COLLINEARITY
    return np.select(
        [
            ~is_damped,
            poles.strength < MIN_STRENGTH,
            is_complex & (poles.damping > TONE_DAMPING),  # a machine may well shake in circles
            ~_is_stable(poles, orders),
        ],
        ["damping", "weak", "complex", "unstable"],
        "sparse",
    ).astype(object)


def _is_stable(poles: Poles, orders: Sequence[int]) -> Flags:
    stable = np.zeros(len(poles.orders), bool)
    for lower, upper in pairwise(orders):
        below, here = poles[poles.orders == lower], poles[poles.orders == upper]
        leeway = STABLE_DAMPING * np.abs(here.damping) + STABLE_DAMPING_FLOOR
        alike = np.abs(here.frequencies_hz[:, None] / below.frequencies_hz - 1) < STABLE_FREQUENCY
        alike &= np.abs(here.damping[:, None] - below.damping) < leeway[:, None]
        stable[poles.orders == upper] = (alike & (mac(here.shapes, below.shapes) > STABLE_MAC)).any(
            1
        )
    return stable


def distances(frequencies_hz: Floats, shapes: np.ndarray) -> Floats:
    """Under 1 for two sightings of one mode."""
    logs = np.log(frequencies_hz)
    apart = np.abs(logs[:, None] - logs) / APART_FREQUENCY
    return np.asarray(apart + (1 - mac(shapes)) / APART_MAC)


def clusters(poles: Poles, candidates: Flags, orders: int) -> Iterator[np.ndarray]:
    """The indices of each full cluster's poles, at most one of each order. Average linkage."""
    indices = np.flatnonzero(candidates)
    if len(indices) < 2:
        return
    apart = distances(poles.frequencies_hz[indices], poles.shapes[indices])
    labels = fcluster(linkage(squareform(apart, checks=False), "average"), 1, "distance")
    for label in np.unique(labels):
        members = np.flatnonzero(labels == label)
        central_first = indices[members[apart[members][:, members].sum(axis=1).argsort()]]
        chosen = np.sort(np.unique(poles.orders[central_first], return_index=True)[1])
        if len(chosen) >= max(MIN_SUPPORT * orders, 2):
            yield central_first[chosen]


def mode_of(cluster: Poles, signals: Signals, orders: int) -> Mode:
    """The least errors are the Cramer-Rao bounds for one mode in a record of this length."""
    frequency_hz, damping = (
        float(np.median(cluster.frequencies_hz)),
        float(np.median(cluster.damping)),
    )
    least = np.sqrt(max(damping, 0) / (2 * np.pi * frequency_hz * signals.duration_s))
    # Turned in equal scales, where no channel's unit can outweigh the rest.
    shapes = made_real(cluster.shapes) * signals.scales
    shapes /= peak_of(np.median(shapes, axis=0))
    return Mode(
        frequency_hz=frequency_hz,
        frequency_sigma_hz=np.hypot(cluster.frequencies_hz.std(), least * frequency_hz),
        damping_pct=100 * damping,
        damping_sigma_pct=100 * np.hypot(cluster.damping.std(), least),
        shape=np.median(shapes, axis=0).tolist(),
        shape_sigma=shapes.std(axis=0).tolist(),
        support=len(shapes) / orders,
    )


def is_harmonic(mode: Mode, signals: Signals) -> bool:
    """A machine's tone has next to no damping. If its speed wanders, it is still of one loudness,
    where a mode in random forces swells and fades by half its mean."""
    if not TONE_DAMPING < mode.damping_pct / 100 < TONE_DAMPING_IF_STEADY:
        return mode.damping_pct / 100 <= TONE_DAMPING
    weights = (np.array(mode.shape) / signals.scales).astype(signals.data.dtype)
    motion = weights / np.abs(weights).max() @ signals.data
    length = fft.next_fast_len(len(motion), real=True)
    frequencies_hz = np.fft.rfftfreq(length, 1 / signals.rate_hz)
    near = np.abs(frequencies_hz / mode.frequency_hz - 1) < 0.01 + 0.03 * mode.damping_pct
    if near.sum() < 16:
        return False
    envelope = np.abs(fft.ifft(fft.rfft(motion, length)[near]))
    running = np.sort(envelope)[round(len(envelope) * (1 - signals.known_share)) :]
    low, middle, high = np.percentile(running, [16, 50, 84])
    return bool((high - low) / 2 / (middle + TINY) < STEADY_ENVELOPE)
