"""Impulse responses, and the time of the up-going pulse in each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Complexes, Floats
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import MIN_LIKENESS, Transfer, has_changed, likeness

# Chosen on simulated solid towers, like those of `benchmarks.accuracy`.
# tests/library/test_real_records.py checks them on real buildings.
OVERSAMPLING = 6
MIN_SHARE_OF_LARGEST = 0.3
MIN_OVER_NOISE = 4.0
MIN_DELAY_PERIODS = 0.25  # nearer the roof, the up- and down-going pulses are one
FOLLOW_PERIODS = 0.5
FOLLOWED_SHARE = 0.6
ORDER_SLACK_PERIODS = 0.1  # or noise would put the ends of a very thin layer out of order


@dataclass(frozen=True)
class Pulses:
    """A line's impulse responses under one weighting of frequencies.

    Times are those of the wave that travels upward: negative below the virtual source, positive
    above it, and NaN for a channel that shows no pulse.
    """

    transfer: Transfer
    weights: Floats
    recipe: SpectralSettings

    @cached_property
    def top_hz(self) -> float:
        """The top of the flat band that would give a pulse as wide as these."""
        moment = (self.weights * self.recipe.frequencies_hz**2).sum() + TINY
        return float(np.sqrt(3 * moment / (self.weights.sum() + TINY)))

    @cached_property
    def times_s(self) -> Floats:
        reach = self.recipe.segment_samples * OVERSAMPLING // 4
        return np.arange(-reach, reach + 1) / (self.recipe.rate_hz * OVERSAMPLING)

    @cached_property
    def amplitudes(self) -> Floats:
        """Channels by `times_s`, scaled so that the source's own pulse is 1."""
        length, reach = self.recipe.segment_samples * OVERSAMPLING, len(self.times_s) // 2
        pulses = fft.irfft(self.transfer.response * self.weights, length)
        pulses = np.hstack([pulses[:, -reach:], pulses[:, : reach + 1]])
        return np.asarray(pulses / (pulses[self._source, reach] + TINY))

    @cached_property
    def _source(self) -> int:
        return self.transfer.channels.index(self.transfer.source)

    @cached_property
    def _peaks(self) -> list[tuple[Floats, Floats]]:
        """For each channel, the time and height of every peak that could be the pulse."""
        variance = np.einsum("f,fii->i", self.weights**2, self.transfer.covariance).real / 2
        noise = np.sqrt(variance.clip(0)) / (self.weights.sum() + TINY)
        traces, times = self.amplitudes, self.times_s[1:-1]
        middle = traces[:, 1:-1]
        least = np.maximum(
            MIN_SHARE_OF_LARGEST * np.abs(traces).max(axis=1), MIN_OVER_NOISE * noise
        )
        are_peaks = (
            (middle > traces[:, :-2]) & (middle >= traces[:, 2:]) & (middle > least[:, None])
        )
        peaks = []
        for row, places in enumerate(map(np.flatnonzero, are_peaks)):
            side = (row > self._source) - (row < self._source)
            nearest = MIN_DELAY_PERIODS if row < self._source else 0
            apart = places[times[places] * (side * self.top_hz) > nearest]
            peaks.append((times[apart], middle[row, apart]))
        return peaks

    def pick(self) -> Floats:
        """The strongest set of pulses that pass the channels in order."""
        count = len(self.transfer.channels)
        paths: list[tuple[float, dict[int, float]]] = [(0.0, {})]
        for row in sorted(range(count), key=lambda row: abs(row - self._source)):
            extended = []
            for time, height in zip(*self._peaks[row], strict=True):
                reach = abs(time) + ORDER_SLACK_PERIODS / self.top_hz
                earlier = [p for p in paths if all(abs(t) < reach for t in p[1].values())]
                strength, path = max(earlier, key=lambda candidate: candidate[0])
                extended.append((strength + height, path | {row: time}))
            paths += extended
        best = max(paths, key=lambda candidate: candidate[0])[1]
        return self._refine(np.array([best.get(row, np.nan) for row in range(count)]))

    def follow(self, other: "Pulses", other_times_s: Floats) -> Floats:
        """The pulses that were picked in `other`, so that no pick skips a cycle.

        Heavy damage moves a pulse further than the search reaches, and may leave a side lobe in
        its place. Where the pulse nearby has lost its standing and the waveform has changed
        with it, the strongest one is taken.
        """
        times = np.full(len(other_times_s), np.nan)
        both = self.transfer, other.transfer, self.weights
        for row, expected in enumerate(other_times_s):
            candidates, heights = self._peaks[row]
            if np.isnan(expected) or not len(candidates):
                continue
            nearest = np.abs(candidates - expected).argmin()
            is_near = abs(candidates[nearest] - expected) * self.top_hz <= FOLLOW_PERIODS
            share = heights[nearest] / heights.max()
            if is_near and share >= FOLLOWED_SHARE * other.standing(row, expected):
                times[row] = candidates[nearest]
            elif self.transfer is other.transfer or (
                has_changed(*both)[row] and likeness(*both)[row] < MIN_LIKENESS
            ):
                times[row] = candidates[heights.argmax()]
        return self._refine(self._in_order(times))

    def _in_order(self, times_s: Floats) -> Floats:
        """Without the inner picks that no climbing wave explains, as when cables are swapped."""
        is_late = times_s[:, None] - times_s > ORDER_SLACK_PERIODS / self.top_hz
        clashes = np.triu(is_late)
        is_wrong = np.asarray(clashes.any(axis=0) | clashes.any(axis=1))
        is_wrong[[0, -1]] = False
        return np.where(is_wrong, np.nan, times_s)

    def standing(self, row: int, time_s: float) -> float:
        """The height of a channel's peak at `time_s`, as a share of its highest."""
        candidates, heights = self._peaks[row]
        if not len(candidates):
            return 1.0
        return float(heights[np.abs(candidates - time_s).argmin()] / heights.max())

    def sensitivity(self, times_s: Floats) -> Complexes:
        """A change dH of the response moves each pick by the real part of sum(sensitivity dH)."""
        omega, used = 2 * np.pi * self.recipe.frequencies_hz, self._used
        phases = omega[used] * np.where(np.isnan(times_s), 0, times_s)[:, None]
        kernel = self.weights[used] * omega[used] * np.exp(1j * phases)
        curvature = (kernel * self.transfer.response[:, used]).real @ omega[used]
        found = np.zeros(self.transfer.response.shape, complex)
        found[:, used] = kernel * (1j / np.maximum(curvature, 1e-9)[:, None])
        return found

    @cached_property
    def _used(self) -> slice:
        """The frequencies from the first that has weight to the last."""
        places = np.flatnonzero(self.weights)
        return slice(places[0], places[-1] + 1) if len(places) else slice(0)

    def covariance(self, times_s: Floats) -> Floats:
        return pick_covariance(self.sensitivity(times_s), self.transfer.covariance)

    def _refine(self, times_s: Floats) -> Floats:
        """Newton's method on the band-limited interpolant: a sample is far too coarse."""
        limit = 1 / (self.recipe.rate_hz * OVERSAMPLING)
        for _ in range(2):
            step = (self.sensitivity(times_s) * self.transfer.response).real.sum(axis=1)
            times_s = times_s + step.clip(-limit, limit)
        times_s[self._source] = 0.0
        return times_s


def pick_covariance(sensitivity: Complexes, covariance: Complexes) -> Floats:
    """The covariance of the picks, in s2, from that of the response."""
    return np.asarray(
        np.einsum("if,fij,jf->ij", sensitivity, covariance, sensitivity.conj()).real / 2
    )
