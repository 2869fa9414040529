"""Signs of cracking in the shaking itself.

Two things must hold. The motion is not a linear tower's, and no single sensor is to blame for that.
And the tower gave way: at the peaks, it swayed further than its inertia forces explain. Bells,
unmeasured shaking and loose sensors can do the first, but not the second.

The constants come from the towers of `benchmarks.cracks` and `benchmarks.field`, and from the real
buildings of the tests.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import fft

from towerwatch.core.arrays import TINY, Floats, ramp
from towerwatch.demand.motion import CORNERS, Motion
from towerwatch.demand.prediction import Prediction
from towerwatch.demand.result import Linearity

# Tuned as a set on simulated towers, like `benchmarks.cracks.TUNED_ON`.
DEFAULT_LIMIT_PCT, LEAST_LIMIT_PCT, TIMES_USUAL = 3.0, 1.5, 2.0
LOOKED_AT_PCT = 5.0  # however much a tower leaves in weak shaking, more than this is looked into
UNCLEAR_LIMITS, ALWAYS_UNCLEAR_PCT = 2.0, 25.0
BLAMED_SHARE = 0.4  # of the unexplained motion, if no more is left without a sensor
GIVES_WAY_FROM = 0.4  # of the peak sway

# Also settled while looking at the Imperial County Services Building, whose likeness is 0.56. So
# that record does not check them.
MIN_LIKENESS, MIN_SOFTENING_PCT = 0.5, 5.0

# Tuned on the simulated towers above.
NOISE_SHARE = 0.3
SURE_LIKENESS = 0.8
SLIGHT_LIKENESS, SLIGHT_SOFTENING_PCT, SLIGHT_PCT = 0.55, 3.0, 0.6
SWAY_BAND = (0.3, 6.0)  # times the first frequency
ONSET_SHARE, SHOWN_SHARE = 0.02, 0.05  # of the unexplained energy, and of the giving way
TRIED_SHARE, PLACED_SHARE = 0.3, 0.4  # of the largest drift

TWO_SENSORS = "its motion was not linear, and two sensors cannot tell cracks from a faulty sensor"
AT_THE_BASE = "either its lowest layer gave way, or its base sensor is faulty"
SLIGHT = "it gave way a little, as when cracks begin"
UNEXPLAINED = "much of its motion was not linear, and the cause does not show"


class _Giving(NamedTuple):
    likeness: float
    """The correlation of the unexplained sway with that of a tower that gives way."""
    softening_pct: float
    by_level: Floats
    from_sample: int

    @property
    def is_plain(self) -> bool:
        return self.likeness >= MIN_LIKENESS and self.softening_pct >= MIN_SOFTENING_PCT

    @property
    def is_slight(self) -> bool:
        return self.likeness >= SLIGHT_LIKENESS and self.softening_pct >= SLIGHT_SOFTENING_PCT


@dataclass(frozen=True)
class Examination:
    """Of the rows `own` of a motion, base first, with the rows `others` of other directions."""

    motion: Motion
    own: Sequence[int]
    others: Sequence[int]
    grounded: int
    """How many of the others, which come first, stand on the ground."""

    @cached_property
    def unexplained(self) -> Floats:
        """At each upper sensor, as a share of its rms."""
        return self._prediction.unexplained(range(len(self.own)))

    @property
    def gives_way(self) -> bool:
        """Whatever the demand. In weak shaking, noise alone can look a little like it."""
        every = range(len(self.own))
        return self._pct(every) > LEAST_LIMIT_PCT and self._giving(every).likeness > SURE_LIKENESS

    def linearity(
        self, usual_pct: float | None, high_from_s: float | None, *, knows_tension: bool
    ) -> Linearity:
        """`high_from_s` is when the demand first was high, if it ever was."""
        kept = list(range(len(self.own)))
        limit_pct = DEFAULT_LIMIT_PCT
        if usual_pct is not None:
            limit_pct = max(TIMES_USUAL * usual_pct, LEAST_LIMIT_PCT)
        is_doubtful = self._pct(kept) > min(limit_pct, LOOKED_AT_PCT)
        fewer = self._without_suspects() if is_doubtful and high_from_s is not None else None
        # A tower that gives way in its lowest layer alone is linear without its base sensor too.
        of_all = self._giving(kept) if fewer and fewer[0] else None
        if fewer and not (of_all and of_all.likeness > SURE_LIKENESS):
            kept, limit_pct = fewer, max(limit_pct, DEFAULT_LIMIT_PCT)
        found = Linearity(
            response="weak" if high_from_s is None else "linear",
            unexplained_pct=self._pct(kept),
            limit_pct=min(limit_pct, LOOKED_AT_PCT),
            usual_pct=usual_pct,
            suspects=[
                self.motion.channels[r].name for n, r in enumerate(self.own) if n not in kept
            ],
        )
        if found.suspects and of_all and of_all.is_plain:
            return _unclear(found, AT_THE_BASE, gives_way=True)
        if high_from_s is None or found.unexplained_pct <= SLIGHT_PCT:
            return found
        giving = self._giving(kept)
        if giving.likeness > SURE_LIKENESS:  # nothing that a sound tower does comes near that
            found = found.model_copy(update={"limit_pct": LEAST_LIMIT_PCT})
        is_beyond = found.unexplained_pct > found.limit_pct
        if is_beyond and giving.is_plain and len(kept) > 2:
            signs: dict[str, object] = {"response": "cracking", "gives_way": True}
            signs["softening_pct"] = min(giving.softening_pct, 100)
            where = {
                "onset_s": self._onset_s(kept, high_from_s, None if knows_tension else giving),
                "place_m": self._place(kept, giving),
            }
            return found.model_copy(update=signs | where)
        gives_way = giving.is_slight or (is_beyond and giving.is_plain)
        gives_way |= len(kept) > 2 and self._giving(kept, of_bends=True).is_slight
        if gives_way or found.unexplained_pct > min(UNCLEAR_LIMITS * limit_pct, ALWAYS_UNCLEAR_PCT):
            reason = TWO_SENSORS if len(kept) == 2 else SLIGHT if gives_way else UNEXPLAINED
            return _unclear(found, reason, gives_way=gives_way)
        return found

    def _pct(self, kept: Sequence[int]) -> float:
        return 100 * float(np.sqrt(np.mean(self._prediction.unexplained(kept) ** 2)))

    def _without_suspects(self) -> list[int] | None:
        """Cracks show at every sensor. A fault goes when one sensor, or two, are left out."""
        every = range(len(self.own))
        enough_pct = BLAMED_SHARE * self._pct(every)
        for count in range(len(every) - 1, max(len(every) - 3, 1), -1):
            best = min(combinations(every, count), key=self._pct)
            if self._pct(best) < enough_pct:
                return list(best)
        return None

    def _at_half_rate(self, rows: Sequence[int], gains: Floats | float = 1.0) -> Floats:
        motion = self.motion
        share = motion.frequencies_hz / motion.frequencies_hz[-1]
        spectra = (motion.spectra[list(rows)] * gains * ramp(20 * (0.5 - share)))[
            :, share < 0.5 + 1e-9
        ]
        return np.asarray(fft.irfft(spectra)[:, : motion.samples // 2])

    @cached_property
    def _prediction(self) -> Prediction:
        shares = self.motion.frequencies_hz / self.motion.first_hz
        rows = self._at_half_rate([*self.own, *self.others], ramp(shares / CORNERS[0] - 0.5))
        return Prediction(rows[: len(self.own)], rows[len(self.own) :], self.grounded)

    @cached_property
    def _kinematics(self) -> Floats:
        """Accelerations, velocities and displacements in the band of the sway, own rows first."""
        shares = (self.motion.frequencies_hz / self.motion.first_hz).clip(1e-6)
        band = ramp(0.5 + np.log2(shares / SWAY_BAND[0])) * ramp(
            0.5 - np.log2(shares / SWAY_BAND[1])
        )
        rows = [*self.own, *self.others]
        return np.array([self._at_half_rate(rows, band / (1j * shares) ** n) for n in range(3)])

    def _giving(self, kept: Sequence[int], *, of_bends: bool = False) -> _Giving:
        """A linear tower's sway follows from its accelerations and velocities at that moment.

        The bends between layers show one crack high up sooner, but also each sensor's errors.
        """
        kept, moved = list(kept), self._kinematics[2]
        rows = [*kept, *range(len(self.own), len(moved))]
        terms = np.vstack([*self._kinematics[:2, rows], moved[kept[0]]])
        terms /= np.linalg.norm(terms, axis=1, keepdims=True) + TINY
        sways = moved[kept[1:]] - moved[kept[0]]
        rises_m = np.diff(self._heights_m(kept))
        drifts = np.diff(np.eye(len(kept))[:, 1:], axis=0) / rises_m[:, None]
        sizes = np.abs(drifts @ sways).max(axis=1)
        # The whole sway is tried, and the drift of each layer that has its share in it.
        tried = np.vstack([np.eye(len(sways))[-1], drifts[sizes >= TRIED_SHARE * sizes.max()]])
        tried = np.diff(drifts, axis=0) if of_bends else tried
        swings = np.abs(tried @ sways)
        beyond = (swings - GIVES_WAY_FROM * swings.max(axis=1, keepdims=True)).clip(0)
        wanted = np.vstack([sways, np.sign(tried @ sways) * beyond])
        among = terms @ terms.T + 1e-10 * np.eye(len(terms))
        left, giving = np.split(
            wanted - np.linalg.solve(among, terms @ wanted.T).T @ terms, [len(sways)]
        )
        lengths = np.linalg.norm(giving, axis=1) + TINY
        by_level = giving @ left.T / lengths[:, None] ** 2
        slopes = (tried * by_level).sum(axis=1)
        likenesses = slopes * lengths / (np.linalg.norm(tried @ left, axis=1) + TINY)
        # The slow part of a sensor's noise looks like giving way too, but goes on in the calm.
        powers = (tried @ left) ** 2
        at_peaks = np.average(powers, axis=1, weights=(beyond > 0) + TINY)
        is_quiet = self.motion.is_quiet[::2][: powers.shape[1]]
        likenesses *= powers[:, is_quiet].mean(axis=1) < NOISE_SHARE**2 * at_peaks
        best = int(likenesses.argmax())
        softening_pct = 100 * (1 - GIVES_WAY_FROM) * float(slopes[best])
        shown = np.cumsum(tried[best] @ left * np.sign(tried[best] @ sways) * beyond[best])
        from_sample = int(np.argmax(shown > SHOWN_SHARE * shown[-1]))
        return _Giving(float(likenesses[best]), softening_pct, by_level[best], from_sample)

    def _heights_m(self, kept: Sequence[int]) -> list[float]:
        return [self.motion.channels[self.own[n]].height_m for n in kept]

    def _onset_s(self, kept: Sequence[int], high_from_s: float, giving: _Giving | None) -> float:
        """Where no tension says when joints could first open, it waits for the `giving` to show."""
        energy = np.cumsum(self._prediction.unexplained_power(kept))
        sample = self._prediction.times[np.searchsorted(energy, ONSET_SHARE * energy[-1])]
        sample = max(sample, giving.from_sample if giving else 0)
        return max(2 * float(sample) / self.motion.rate_hz, high_from_s)

    def _place(self, kept: Sequence[int], giving: _Giving) -> tuple[float, float] | None:
        """A crack tilts all that stands on it, so it lies where the extra drift first appears."""
        heights_m = self._heights_m(kept)
        drifts = np.diff(giving.by_level, prepend=0) / np.diff(heights_m)
        tilted = np.flatnonzero(np.diff(drifts, prepend=0) >= PLACED_SHARE * np.abs(drifts).max())
        return (heights_m[tilted[0]], heights_m[tilted[0] + 1]) if len(tilted) else None


def _unclear(found: Linearity, reason: str, *, gives_way: bool) -> Linearity:
    return found.model_copy(
        update={"response": "unclear", "reason": reason, "gives_way": gives_way}
    )
