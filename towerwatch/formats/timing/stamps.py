"""What a series of time stamps says of the clock behind it: drift, steps, jitter and breaks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from towerwatch.core.arrays import Flags, Floats
from towerwatch.formats.contents import Course

# Set by judgement; tests/library/test_clocks.py checks them.
SAME_RATE = 2e-7  # as far as a rate stored in single precision is off
ON_GRID_SAMPLES = 2e-3
MAX_DRIFT = 0.02  # a cheap sensor's own oscillator; more is taken for lost samples
JITTER_SIGMAS = 5.0
FEWEST_FOR_JITTER, MANY = 5, 50
LASTING_STAMPS = 5
MAX_STEPS_TOLD = 2


@dataclass(frozen=True, eq=False)
class Stamps:
    """Sample `numbers[k]` is stamped `times_s[k]`, and samples are meant to lie `step_s` apart.

    The stamps are rounded to `resolution_s`. A slip beyond `most_jitter_s` is never jitter.
    """

    numbers: Floats
    times_s: Floats
    step_s: float
    resolution_s: float
    most_jitter_s: float

    @cached_property
    def breaks(self) -> list[int]:
        """The stamps at which samples are lost or repeated, so that a new stretch begins."""
        is_break = self._is_step & (np.abs(self._slips_s) > self.step_s / 2)
        return list((np.flatnonzero(is_break) + 1).tolist())

    @cached_property
    def drift(self) -> float:
        """By how much of itself a step is longer than it is meant to be. 0 unless that is sure."""
        apart, lags_s = self._centred(self.numbers), self._centred(self._lags_s)
        if self._is_on_grid or not (spread := apart @ apart):
            return 0.0
        slope = apart @ lags_s / spread
        freedom = max(len(apart) - self._sections[-1] - 2, 1)
        scatter_s = np.sqrt(((lags_s - slope * apart) ** 2).sum() / freedom)
        least = 3 * max(scatter_s, self.resolution_s / 3) / np.sqrt(spread)
        return float(slope / self.step_s) if abs(slope) > max(least, SAME_RATE * self.step_s) else 0

    @property
    def steps(self) -> int:
        return int(self._is_step.sum())

    @property
    def wander_s(self) -> float:
        """The range of what is neither a step, nor a steady drift, nor jitter."""
        return float(np.ptp(self._wander[1]))

    def course(self, first: int, stop: int, count: int) -> Course | None:
        """Of the stretch of `count` samples with these stamps, counted from its first stamp."""
        numbers, lags_s = self.numbers[first:stop], self._fitted_s[first:stop]
        steps = np.flatnonzero(self._is_step[first : stop - 1]) + 1
        is_shaky = self._scatter_s > self.resolution_s / 2
        wanders = np.ptp(lags_s) > self.resolution_s
        if not (self.drift or steps.size or is_shaky or wanders):
            return None
        # Before a step and after the last stamp, the clock runs on as it did.
        ends = np.append(numbers[steps], numbers[0] + count) - 1
        lasts = np.append(steps, len(numbers)) - 1
        at_ends = lags_s[lasts] + (ends - numbers[lasts]) * self.drift * self.step_s
        knots, kept = np.unique(np.append(numbers, ends), return_index=True)
        lags_s = np.append(lags_s, at_ends)[kept] - self._lags_s[first]
        if not is_shaky and abs(lags_s[0]) <= self.resolution_s:
            lags_s -= lags_s[0]
        told = self._told(first, first + steps, is_shaky=is_shaky)
        return Course(knots - numbers[0], lags_s, self._error_s(first, stop), told)

    @cached_property
    def _lags_s(self) -> Floats:
        return np.asarray(self.times_s - self.times_s[0] - self.numbers * self.step_s)

    @cached_property
    def _is_on_grid(self) -> bool:
        samples = np.diff(self._lags_s) / self.step_s
        is_whole = np.abs(samples - np.rint(samples)) <= ON_GRID_SAMPLES
        return bool(is_whole.all() and abs((samples - np.rint(samples)).sum()) <= ON_GRID_SAMPLES)

    @cached_property
    def _slips_s(self) -> Floats:
        """From each stamp to the next, beyond the usual drift."""
        slips_s, sizes = np.diff(self._lags_s), np.diff(self.numbers)
        if self._is_on_grid or len(sizes) < 2:
            return slips_s
        usual = np.median(slips_s / sizes)
        left_s = slips_s - usual * sizes
        is_shown = len(sizes) > 2 or np.abs(left_s).max() <= self.resolution_s
        return left_s if is_shown and abs(usual) <= MAX_DRIFT * self.step_s else slips_s

    @cached_property
    def _is_step(self) -> Flags:
        """For each slip: whether it stands out of the jitter, and lasts."""
        sizes_s, count = np.abs(self._slips_s), len(self._slips_s)
        if self._is_on_grid:
            return sizes_s > self.step_s / 2
        jitter_s = 1.4826 * np.median(sizes_s) if count >= FEWEST_FOR_JITTER else 0.0
        if count >= MANY:  # steps are rare, so what one stamp in ten does is jitter
            jitter_s = max(jitter_s, np.quantile(sizes_s, 0.9) / 1.645)
        # Few stamps may show too little of their jitter by chance.
        least_s = max(JITTER_SIGMAS * (1 + 4 / count) * jitter_s, 1.5 * self.resolution_s)
        is_step, found = sizes_s > self.most_jitter_s, np.flatnonzero(sizes_s > least_s)
        levels_s, reach = np.append(0, np.cumsum(self._slips_s)), np.arange(LASTING_STAMPS)
        before, after = (
            np.median(levels_s[places.clip(0, count)], axis=1)
            for places in (found[:, None] - reach, found[:, None] + 1 + reach)
        )
        is_step[found] |= (after - before) / self._slips_s[found] > 0.5
        return np.asarray(is_step)

    @cached_property
    def _sections(self) -> np.ndarray:
        return np.append(0, np.cumsum(self._is_step))

    def _centred(self, values: Floats) -> Floats:
        """Less their mean between one step and the next."""
        means = np.bincount(self._sections, values) / np.bincount(self._sections)
        return np.asarray(values - means[self._sections])

    @cached_property
    def _wander(self) -> tuple[Floats, Floats, int]:
        """What steps and a steady drift leave, its slow part, and how many values that has."""
        left_s = self._centred(self._lags_s - self.drift * self.step_s * self.numbers)
        slow_s, parts = np.zeros(len(left_s)), 1
        quick_s = np.std(np.diff(left_s)) / np.sqrt(2) if len(left_s) > 1 else 0.0
        enough_s = max(1.5 * quick_s, self.resolution_s / 2)
        while np.std(left_s - slow_s) > enough_s and 4 * parts <= len(left_s):
            parts *= 2
            own = np.arange(len(left_s)) * parts // len(left_s)
            middles, means = (
                np.bincount(own, v) / np.bincount(own) for v in (self.numbers, left_s)
            )
            slow_s = np.interp(self.numbers, middles, means)
        return left_s, slow_s, parts

    @cached_property
    def _fitted_s(self) -> Floats:
        left_s, slow_s, _ = self._wander
        return self._lags_s - left_s + slow_s

    @cached_property
    def _scatter_s(self) -> float:
        left_s, slow_s, _ = self._wander
        return 0.0 if self._is_on_grid else float(np.std(left_s - slow_s))

    def _error_s(self, first: int, stop: int) -> float:
        """That of a mean of the stamps, doubled at the ends of a fitted slope.

        Where every stamp steps, the clock may as well have drifted from each to the next.
        """
        unknowns = max(self._wander[2], self._sections[-1] + 1)
        error_s = self._scatter_s * np.sqrt(unknowns / len(self.numbers)) * (2 if self.drift else 1)
        if stop - first > 1 and self._is_step[first : stop - 1].all():
            error_s = max(error_s, np.abs(self._slips_s[first : stop - 1]).max() / np.sqrt(3))
        return float(error_s)

    def _told(self, first: int, steps: np.ndarray, *, is_shaky: bool) -> str:
        told = []
        if self.drift:
            told.append(
                f"runs {abs(1e6 * self.drift):.3g} ppm {'slow' if self.drift > 0 else 'fast'}"
            )
        most_ms = 1000 * np.abs(self._slips_s[steps - 1]).max(initial=0)
        if len(steps) > MAX_STEPS_TOLD:
            told.append(f"steps {len(steps)} times by up to {most_ms:.2g} ms")
        else:
            told += [
                f"steps by {1000 * self._slips_s[n - 1]:+.2g} ms "
                f"at {self.times_s[n] - self.times_s[first]:.0f} s"
                for n in steps
            ]
        if self.wander_s:
            told.append(f"wanders by {1000 * self.wander_s:.2g} ms")
        if is_shaky:
            told.append(f"jitters by {1000 * self._scatter_s:.2g} ms")
        return " and ".join(told)
