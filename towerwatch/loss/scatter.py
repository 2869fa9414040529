"""What moves a sound tower's modes differently every time: noise, and unexplained wander."""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.loss.episode import Episode

# Assumed for masonry, and tried only on simulated towers (`benchmarks.field`).
# One sigma, before the tower has shown its own: the modulus of the whole and of one span, one
# mode's frequency, and a shape at one sensor.
USUAL_WANDER = np.array([0.008, 0.002, 5e-4, 1e-3])
LEAST_WANDER = USUAL_WANDER / [4, 3, 2, 2]
WANDER_HOURS, WANDER_SHARES = np.array([3.0, 48.0]), np.array([0.25, 0.75])
FROST_DEGC = 0.5
ICE = (0.06, 0.03)  # in the modulus of the whole, and of one span
UNKNOWN_WARMTH = 0.03
# As shares of the passing softening: how it differs between earthquakes, bands and sightings.
BY_QUAKE, BY_BAND, BY_SIGHTING, BY_ROW = 0.05, 0.08, 0.02, 0.01
OUTLIER_SIGMAS = 2.5


@dataclass(frozen=True)
class Scatter:
    """`noise` holds factors on stated errors: ambient or forced, frequency or shape, by mode."""

    wander: Floats
    noise: Floats

    @classmethod
    def usual(cls, modes: int) -> "Scatter":
        return cls(USUAL_WANDER, np.full((2, 2, modes), 1.5))

    def noise_of(self, episode: Episode) -> Floats:
        """The variance of each row."""
        return np.asarray((self.noise[noise_places(episode)] * episode.rows.stated) ** 2)

    def covariance(self, episode: Episode, patterns: Floats, softening: float) -> Floats:
        """Without the noise. `patterns` are the episode's `wander_patterns`."""
        rows, by_span = episode.rows, episode.by_span
        is_same = rows.sighting[:, None] == rows.sighting
        found = np.tensordot(self.wander**2, patterns, 1)
        is_icy = np.array([is_frosty(each.temperatures_degc) for each in episode.sightings], bool)
        if is_icy.any():
            icy = by_span * is_icy[rows.sighting, None]
            together = (is_same | np.outer(*[episode.is_forced[rows.sighting]] * 2)) + 1.0
            found += (
                together
                / 2
                * (ICE[0] ** 2 * np.outer(*[icy.sum(axis=1)] * 2) + ICE[1] ** 2 * icy @ icy.T)
            )
        if episode.shaken or episode.others:
            by_band = softening * episode.usual_passing[rows.sighting] * episode.by_band
            whole = by_band.sum(axis=1)
            found += (BY_QUAKE**2 + BY_SIGHTING**2 * is_same) * np.outer(whole, whole)
            found += BY_BAND**2 * by_band @ by_band.T + np.diag((BY_ROW * whole) ** 2)
        return found


def is_frosty(temperatures_degc: dict[str, float]) -> bool:
    return bool(temperatures_degc) and np.mean([*temperatures_degc.values()]).item() < FROST_DEGC


def noise_places(episode: Episode) -> tuple[np.ndarray, ...]:
    rows = episode.rows
    return 1 * episode.is_forced[rows.sighting], 1 * rows.is_shape, rows.mode


def wander_patterns(episode: Episode) -> Floats:
    """For each kind of wander, the covariance of the rows if its sigma were 1."""
    rows, by_span = episode.rows, episode.by_span
    hours = episode.stretches_s.mean(axis=1) / 3600
    apart_h = np.abs(hours[:, None] - hours)
    alike = np.exp(-apart_h[..., None] / WANDER_HOURS) @ WANDER_SHARES
    own, whole = rows.reading @ rows.reading.T, by_span.sum(axis=1)
    patterns = [
        np.outer(whole, whole),
        by_span @ by_span.T,
        own * ~rows.is_shape,
        own * rows.is_shape,
    ]
    return np.asarray(patterns * alike[rows.sighting][:, rows.sighting])


def distrust(episode: Episode, sigmas_off: Floats) -> Floats:
    """A factor on each row's noise. A mode that lies far out in one sighting was misread."""
    rows, blocks = episode.rows, episode.blocks
    counts = np.bincount(blocks)
    whole = np.bincount(blocks, sigmas_off**2) / counts
    allowed = 1 + (OUTLIER_SIGMAS**2 - 1) / np.sqrt(counts)
    own = np.where(rows.is_shape, 0, sigmas_off**2 / OUTLIER_SIGMAS**2)
    return np.asarray(np.maximum((whole / allowed)[blocks], own).clip(1) ** 2)
