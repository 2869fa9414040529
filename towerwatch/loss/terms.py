"""What moves a sound tower's modes in the same way every time, and what is expected of each.

Each sigma is what the program assumes before the tower has shown its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy import linalg

from towerwatch.core.arrays import Floats
from towerwatch.core.sighting import Sighting
from towerwatch.loss import passing
from towerwatch.loss.episode import Episode
from towerwatch.loss.sensitivity import Sensitivity

# Assumed for masonry, and tried only on simulated towers (`benchmarks.field`).
# Pairs are for a frequency, and for a shape at one sensor.
LEVEL = (0.05, 0.05)
FIXED_BASE = (0.003, 0.006)  # an earthquake shows the modes without the soil's own sway
OWN_PER_K = (1e-4, 1e-4)
MODULUS_PER_K, SPAN_MODULUS_PER_K = 0.005, 0.001
SOFTENING, SOFTENING_SIGMA = 0.02, 0.025  # for each e-fold of strain; 0.03 is 3 % in f at 0.01 g
# The rest are shares of the tower's own softening.
LOWER_ONSET, HIGHER_ONSET, SPAN_SOFTENING, OWN_SOFTENING = 0.4, 0.6, 0.15, (0.02, 0.02)


class Places(NamedTuple):
    level: slice
    fixed_base: slice
    own_weather: slice
    weather: slice
    """For each thermometer, the modulus of the whole and then of each span."""
    onsets: slice
    shares: slice
    span_softening: slice
    own_softening: slice


@dataclass(frozen=True)
class Terms:
    model: Sensitivity
    thermometers: tuple[str, ...]
    usual_degc: Floats

    @cached_property
    def places(self) -> Places:
        features, spans = self.model.by_part[0].size, len(self.model.by_large)
        weather = len(self.thermometers) * (1 + spans)
        softening = len(passing.ONSETS), len(passing.RELAXATIONS_S), spans, features
        sizes = features, features, features, weather, *softening
        return Places(*(slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))))

    @property
    def count(self) -> int:
        return int(self.places.own_softening.stop)

    def warming_k(self, sightings: Sequence[Sighting]) -> Floats:
        """Sightings by thermometers. One that is missing follows the others; with none, NaN."""
        read = [
            [each.temperatures_degc.get(n, np.nan) for n in self.thermometers] for each in sightings
        ]
        warming = np.ma.masked_invalid(np.reshape(read, (len(sightings), -1)) - self.usual_degc)
        if not self.thermometers:
            return np.zeros((len(sightings), 0))
        return np.where(
            np.ma.getmaskarray(warming), warming.mean(axis=1).filled(np.nan)[:, None], warming
        )

    def columns(self, episode: Episode) -> Floats:
        """Rows by terms."""
        rows, by_span = episode.rows, episode.by_span
        warming = np.nan_to_num(self.warming_k(episode.sightings))[rows.sighting]
        stiffer = -np.column_stack([by_span.sum(axis=1), by_span])
        by_part = np.einsum("rokb,rb->rok", episode.exposures[rows.sighting], episode.by_band)
        usual = episode.usual_passing[rows.sighting]
        in_span = self.model.span_of_band[:, None] == np.arange(by_span.shape[1])
        return np.hstack(
            [
                rows.reading,
                rows.reading * episode.is_forced[rows.sighting, None],
                rows.reading * (warming.sum(axis=1) / max(warming.shape[1], 1))[:, None],
                (warming[:, :, None] * stiffer[:, None]).reshape(
                    len(warming), warming.shape[1] * stiffer.shape[1]
                ),
                by_part @ passing.USUAL_SHARES,
                by_part[:, passing.USUAL_ONSET],
                (usual * episode.by_band) @ in_span,
                rows.reading * usual.mean(axis=1, keepdims=True),
            ]
        )

    def modulus_per_k(self, sizes: Floats) -> Floats:
        """For each thermometer, over the whole tower."""
        shares = self.model.by_span[..., 0].mean(axis=1)
        slopes = sizes[self.places.weather].reshape(-1, 1 + len(shares))
        return np.asarray(slopes @ np.append(1, shares / shares.sum()))

    def softening_of(self, exposures: Floats) -> Floats:
        """From the terms to each band's passing softening, for the `exposures` of one stretch."""
        at, found = self.places, np.zeros((exposures.shape[-1], self.count))
        found[:, at.onsets] = (passing.USUAL_SHARES @ exposures).T
        found[:, at.shares] = exposures[passing.USUAL_ONSET].T
        in_span = self.model.span_of_band[:, None] == np.arange(len(self.model.by_large))
        found[:, at.span_softening] = found[:, at.onsets][:, [passing.USUAL_ONSET]] * in_span
        return found

    def prior(self, softening: float) -> tuple[Floats, Floats]:
        """The mean and the precision, given about how large the tower's `softening` is."""
        spans, at = len(self.model.by_large), self.places
        weather = np.tile([MODULUS_PER_K, *[SPAN_MODULUS_PER_K] * spans], len(self.thermometers))
        # Another onset takes from the usual one much of what it adds.
        onsets = (
            np.array([[1, -1.3, 0], [0, -0.4, 1]])
            * softening
            * np.array([[LOWER_ONSET], [HIGHER_ONSET]])
        )
        onsets = np.vstack([onsets, [0, SOFTENING_SIGMA, 0]])
        plain = [*map(self.by_feature, (LEVEL, FIXED_BASE, OWN_PER_K)), weather]
        own = np.append(np.full(spans, SPAN_SOFTENING), self.by_feature(OWN_SOFTENING))
        precision = linalg.block_diag(
            np.diag(np.concatenate(plain) ** -2),
            np.linalg.inv(onsets.T @ onsets),
            np.linalg.inv(softening**2 * passing.spread_of_shares()),
            np.diag((softening * own) ** -2),
        )
        mean = np.zeros(self.count)
        mean[at.onsets.start + passing.USUAL_ONSET] = SOFTENING
        return mean, precision

    def by_feature(self, pair: tuple[float, float]) -> Floats:
        modes, width = self.model.by_part.shape[1:]
        return np.tile([pair[0], *[pair[1]] * (width - 1)], modes)
