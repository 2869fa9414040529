"""How much of a line's motion no linear tower would make.

Each upper sensor is predicted from the recent past of all sensors and from the ground's motion. A
linear tower leaves little but noise, whatever its modes are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from towerwatch.core.arrays import TINY, Floats, moving_mean

# Tuned as a set on simulated towers, like `benchmarks.cracks.TUNED_ON`.
LAGS, LEADS = 8, 2  # at 20 samples to a period. A band-limited input seems to act before it comes.
SHIFTS = np.arange(-LEADS, LAGS + 1)
ENVELOPE_SAMPLES = 40
SHAKING_SHARE = 0.01  # of the greatest power: calmer stretches would add only noise
SAMPLES_PER_UNKNOWN = 4
RIDGE = 1e-9


@dataclass(frozen=True)
class Prediction:
    """`own` are a line's accelerations, base first. `others` are of other directions.

    Only the first of those, which are `grounded`, are inputs. The rest give their past alone: a
    sensor that is turned a little would otherwise hand over the very motion that is predicted.
    """

    own: Floats
    others: Floats
    grounded: int

    def unexplained(self, kept: Sequence[int]) -> Floats:
        """For each upper one of these sensors, the share of its rms that is left."""
        given, wanted, taps = self._fitted(kept)
        products = self._products
        left = products[wanted, wanted] - (taps * products[np.ix_(given, wanted)]).sum(axis=0)
        chance = max(1 - len(given) / len(self.times), 0.1)
        return np.asarray(np.sqrt(left.clip(0) / chance / (products[wanted, wanted] + TINY)))

    def unexplained_power(self, kept: Sequence[int]) -> Floats:
        """At each of the `times`."""
        given, wanted, taps = self._fitted(kept)
        return np.asarray(((self._terms[wanted] - taps.T @ self._terms[given]) ** 2).sum(axis=0))

    @cached_property
    def times(self) -> NDArray[np.intp]:
        """The samples in which the tower shook."""
        power = moving_mean((self._scaled[: len(self.own)] ** 2).sum(axis=0), ENVELOPE_SAMPLES)
        power = power[LAGS:-LEADS]
        needed = min(SAMPLES_PER_UNKNOWN * len(SHIFTS) * len(self._scaled), len(power))
        least = min(SHAKING_SHARE * power.max(), np.sort(power)[-needed])
        return LAGS + np.flatnonzero(power >= least)

    @cached_property
    def _scaled(self) -> Floats:
        rows = np.vstack([self.own, self.others])
        return np.asarray(rows / (rows.std(axis=1, keepdims=True) + TINY))

    @cached_property
    def _terms(self) -> Floats:
        """Each sensor at each shift."""
        return self._scaled[:, self.times - SHIFTS[:, None]].reshape(-1, len(self.times))

    @cached_property
    def _products(self) -> Floats:
        return self._terms @ self._terms.T

    def _fitted(self, kept: Sequence[int]) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
        places = np.arange(len(self._terms)).reshape(-1, len(SHIFTS))
        others, upper = range(len(self.own), len(places)), list(kept[1:])
        inputs, rest = [kept[0], *others[: self.grounded]], [*upper, *others[self.grounded :]]
        given = np.concatenate([places[inputs].ravel(), places[rest, LEADS + 1 :].ravel()])
        wanted = places[upper, LEADS]
        among = self._products[np.ix_(given, given)]
        among = among + (RIDGE * among.diagonal().mean() + TINY) * np.eye(len(given))
        return given, wanted, np.linalg.solve(among, self._products[np.ix_(given, wanted)])
