"""The ambient state after an earthquake against that before it: has the tower recovered?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np
from pydantic import Field

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document
from towerwatch.core.statistics import SIGMAS
from towerwatch.signals.result import PermanentStrain
from towerwatch.trends.chart import ALL_MODES, USUAL_SHARE, Normal, Trace, chart
from towerwatch.trends.series import Series, spread
from towerwatch.trends.weather import mean_temperature

Outcome = Literal["waiting", "unknown", "unchanged", "recovered", "softer", "lasting"]
SignName = Literal["frequencies", "shapes", "ambient waves", "earthquake waves", "strain"]

# Set by judgement; tests/library/test_trends.py checks them in simulated weather.
FOLLOWED_H = 168.0
DAY_H, FIRST_WITHIN_H, LASTING_AFTER_H = 24.0, 6.0, 48.0
FEW, ENOUGH = 3, 6
LEAST_DROP_PCT, WIDEST_USEFUL_PCT = 0.5, 5.0
USUAL_SIGMA_PCT = 0.3

# What the weather may have done where it has not been learnt: one sigma.
# Assumed for masonry.
WEATHER_PCT_PER_H, WEATHER_PCT, WEATHER_PCT_PER_K, FROST_PCT = 0.1, 0.7, 0.15, 2.0
LEAST_MAC_DROP = 0.03
LEAST_MICROSTRAIN = 10.0


class Shift(Document):
    """Of the quantity that shows a drop most plainly."""

    of: str
    drop_pct: float
    detectable_drop_pct: float

    @property
    def is_drop(self) -> bool:
        return self.drop_pct >= self.detectable_drop_pct


class Sign(Document):
    name: SignName
    shows_change: bool | None = Field(description="Null if it cannot tell.")
    detail: str


class FollowUp(Document):
    outcome: Outcome = Field(description="`softer` becomes `lasting` after two days.")
    summary: str
    first: Shift | None = Field(default=None, description="In the record straight after.")
    deepest: Shift | None = Field(default=None, description="The largest drop that has stood out.")
    latest: Shift | None = None
    allows_for_weather: bool = False
    records_before: int
    records_after: int
    signs: list[Sign] = Field(default=[])


class EventResult(Protocol):
    """What the earthquake's own record showed."""

    @property
    def shows_damage(self) -> bool | None: ...
    @property
    def is_staged(self) -> bool: ...
    @property
    def summary(self) -> str: ...
    @property
    def permanent_strains(self) -> Sequence[PermanentStrain]: ...


@dataclass(frozen=True)
class Aftermath:
    """An earthquake at `at_h`, and the time around it in which there was no strong one."""

    at_h: float
    since_h: float = -np.inf
    until_h: float = np.inf
    result: EventResult | None = None
    deepest: Shift | None = None
    """As far as it is known. A drop that has been seen is followed past later earthquakes."""


def follow_up(
    series: Series, quake: Aftermath, normal: Normal | None, labels: Mapping[str, str]
) -> FollowUp:
    hours, until_h = series.hours, quake.at_h + FOLLOWED_H
    until_h = until_h if quake.deepest else min(quake.until_h, until_h)
    has_mode = ~np.isnan(series.percents([*series.frequencies_hz])).all(axis=1)
    before = has_mode & (hours < quake.at_h) & (hours > max(quake.since_h, quake.at_h - FOLLOWED_H))
    before = _last(before, max(ENOUGH, (before & (hours > quake.at_h - DAY_H)).sum()))
    after = (hours > quake.at_h) & (hours < until_h)
    counts = {"records_before": int(before.sum()), "records_after": int(after.sum())}
    is_over = quake.until_h < np.inf or bool((hours > until_h).any())
    if obstacle := _obstacle(before, after, is_over):
        return FollowUp(outcome=obstacle[0], summary=obstacle[1], deepest=quake.deepest, **counts)
    last_h, after = hours[after][-1], after & has_mode
    late = _last(after, min((after & (hours > last_h - DAY_H)).sum(), (after.sum() + 1) // 2))
    early = after & (np.cumsum(after) == 1) & (hours < quake.at_h + FIRST_WITHIN_H)
    versus = _Comparison(series, normal, labels)
    first = versus.shift(series.frequencies_hz, _last(before, FEW), early)
    against = before if late.sum() > FEW else _last(before, FEW)
    latest = versus.shift(series.frequencies_hz, against, late)
    drops = [shift for shift in (quake.deepest, first, latest) if shift and shift.is_drop]
    deepest = max(drops, key=lambda shift: shift.drop_pct, default=None)
    outcome, summary = _outcome(deepest, latest, last_h - quake.at_h)
    lost = _lost(series, before, after & (hours > last_h - DAY_H))
    if lost and outcome in ("unchanged", "recovered"):
        outcome, summary = "unknown", f"Cannot tell, because {labels.get(lost, lost)} is missing."
    signs = [
        _sign_of("frequencies", latest),
        _shapes(series, before, late, labels),
        _sign_of("ambient waves", versus.shift(series.others, against, late)),
        *_signs_of_event(quake.result),
    ]
    return FollowUp(
        outcome=outcome,
        summary=summary + _agreement(signs, outcome),
        first=first,
        deepest=deepest,
        latest=latest,
        allows_for_weather=versus.is_learnt(against, late),
        signs=signs,
        **counts,
    )


def _obstacle(before: Flags, after: Flags, is_over: bool) -> tuple[Outcome, str] | None:
    if not before.any():
        why = (
            "no ambient record shows the tower's modes between this and the last strong earthquake"
        )
        return "unknown", f"Cannot tell, because {why}, or in the week before."
    if not after.any() and is_over:
        return "unknown", "Cannot tell, because no ambient record followed it in time."
    return None if after.any() else ("waiting", "Waiting for the first ambient record after it.")


def _lost(series: Series, before: Flags, lately: Flags) -> str | None:
    """A mode that was usually found, and is no longer. Higher ones are often missed once."""
    modes = {
        n: own
        for n, own in series.frequencies_hz.items()
        if np.isfinite(own[before]).mean() >= USUAL_SHARE
    }
    ranked = sorted(modes, key=lambda name: np.nanmedian(modes[name][before]))
    needed = ranked if lately.sum() >= FEW else ranked[:1]
    return next((name for name in needed if np.isnan(modes[name][lately]).all()), None)


def _outcome(deepest: Shift | None, latest: Shift | None, elapsed_h: float) -> tuple[Outcome, str]:
    if latest is None:
        return "unknown", "Cannot tell, because none of the modes from before has been found since."
    lower = f"{latest.of} is {latest.drop_pct:.1f} % lower than before"
    if latest.is_drop and elapsed_h >= LASTING_AFTER_H:
        return "lasting", f"The tower has not recovered: after {elapsed_h / 24:.0f} days, {lower}."
    if latest.is_drop:
        return "softer", f"The tower is softer: {lower}. It may yet recover."
    within = f"{latest.detectable_drop_pct:.1f} %"
    if deepest:
        was = f"{deepest.of} had been {deepest.drop_pct:.1f} % lower"
        if latest.drop_pct + latest.detectable_drop_pct / 2 < deepest.drop_pct:
            return "recovered", f"The tower has recovered to within {within}; {was}."
        return "unknown", f"Cannot tell, because {was}, and the weather could now hide {within}."
    if latest.detectable_drop_pct > WIDEST_USEFUL_PCT:
        return "unknown", f"Cannot tell, because scatter and weather could hide a drop of {within}."
    return "unchanged", f"The frequencies are as before; a drop of {within} would have shown."


@dataclass(frozen=True)
class _Comparison:
    series: Series
    normal: Normal | None
    labels: Mapping[str, str]

    @cached_property
    def _traces(self) -> Mapping[str, Trace]:
        """Not by components, which would put an even softening down to the weather."""
        if self.normal is None or self.normal.compensation.kind != "regression":
            return {}
        return chart(self.series, self.normal).traces

    @cached_property
    def _residuals(self) -> dict[str, Floats]:
        return {name: trace.residuals for name, trace in self._traces.items()}

    def is_learnt(self, *groups: Flags) -> bool:
        known = ~np.isnan([*self._residuals.values(), np.nan * self.series.hours]).all(axis=0)
        return all(2 * (known & group).sum() > group.sum() for group in groups)

    def shift(self, names: Mapping[str, Floats], before: Flags, after: Flags) -> Shift | None:
        """The mean of all `names`, unless only a single one stands out."""
        if not after.any():
            return None
        is_learnt = self.is_learnt(before, after)
        found = {n: drop for n in names if (drop := self._drop(n, before, after, is_learnt))}
        if not found:
            return None
        common = self._weather_pct(before, after, is_learnt)

        def shift_of(of: str, drop: float, sigma: float) -> Shift:
            least = max(SIGMAS * float(np.hypot(sigma, common)), LEAST_DROP_PCT)
            return Shift(of=of, drop_pct=drop, detectable_drop_pct=least)

        drops, sigmas = np.array([*found.values()]).T
        weights = sigmas**-2 / (sigmas**-2).sum()
        noun = "frequencies" if names is self.series.frequencies_hz else "velocities"
        mean = shift_of(f"the mean of all {noun}", weights @ drops, (sigmas**-2).sum() ** -0.5)
        each = [shift_of(self.labels.get(name, name), *own) for name, own in found.items()]
        plainest = max(each, key=lambda own: own.drop_pct / own.detectable_drop_pct)
        # In a single record, a single mode may well have been mistaken.
        stands_alone = plainest.is_drop and not mean.is_drop and after.sum() >= FEW
        return plainest if stands_alone or len(each) == 1 else mean

    def _drop(
        self, name: str, before: Flags, after: Flags, is_learnt: bool
    ) -> tuple[float, float] | None:
        values = self._residuals.get(name) if is_learnt else self.series.percents([name])[:, 0]
        if values is None:
            return None
        was, now = (values[group & ~np.isnan(values)] for group in (before, after))
        if 3 * len(was) < before.sum() or 3 * len(now) < after.sum():
            return None
        stated = self.series.sigmas_pct.get(name, np.full(len(values), USUAL_SIGMA_PCT))
        sigma = max(np.nanmedian(stated[before | after]), 0.02)
        sigma = max(sigma, spread(was)) if len(was) >= ENOUGH else sigma
        drop = 100 * (1 - np.exp((np.median(now) - np.median(was)) / 100))
        return float(drop), float(1.25 * sigma * np.sqrt(1 / len(was) + 1 / len(now)))

    def _weather_pct(self, before: Flags, after: Flags, is_learnt: bool) -> float:
        if is_learnt:
            trace = self._traces.get(ALL_MODES) or next(iter(self._traces.values()))
            return float(-(trace.lower[before].min() + trace.lower[after].min()) / SIGMAS)
        degc = mean_temperature(self.series)
        was, now = (degc[group & ~np.isnan(degc)] for group in (before, after))
        is_frosty = bool(was.size and now.size and min(was.min(), now.min()) < 1)
        apart_h = self.series.hours[after].mean() - self.series.hours[before].mean()
        warming = abs(now.mean() - was.mean()) if was.size and now.size else 0.0
        slow = WEATHER_PCT + FROST_PCT * is_frosty
        return float(min(WEATHER_PCT_PER_H * apart_h, max(slow, WEATHER_PCT_PER_K * warming)))


def _last(flags: Flags, count: int) -> Flags:
    return np.asarray(flags & (np.cumsum(flags) > flags.sum() - count))


def _sign_of(name: SignName, shift: Shift | None) -> Sign:
    if shift is None:
        return Sign(name=name, shows_change=None, detail="not measured both before and after")
    way, least = "lower" if shift.drop_pct > 0 else "higher", shift.detectable_drop_pct
    detail = f"{shift.of} is {abs(shift.drop_pct):.1f} % {way}; a drop counts from {least:.1f} %"
    could_tell = shift.is_drop or least <= WIDEST_USEFUL_PCT
    return Sign(name=name, shows_change=shift.is_drop if could_tell else None, detail=detail)


def _shapes(series: Series, before: Flags, after: Flags, labels: Mapping[str, str]) -> Sign:
    falls = []
    for name, macs in series.macs.items():
        was, now = (macs[group & ~np.isnan(macs)] for group in (before, after))
        if len(was) >= FEW and len(now):
            least = max(LEAST_MAC_DROP, SIGMAS * spread(was), np.ptp(was))
            falls.append(
                ((np.median(was) - np.median(now)) / least, name, np.median(was), np.median(now))
            )
    if not falls:
        return Sign(name="shapes", shows_change=None, detail="too few records to compare")
    fall, name, was_mac, now_mac = max(falls)
    detail = f"the MAC of {labels.get(name, name)} went from {was_mac:.3f} to {now_mac:.3f}"
    return Sign(name="shapes", shows_change=fall > 1, detail=detail)


def _signs_of_event(result: EventResult | None) -> list[Sign]:
    if result is None:
        return [Sign(name="earthquake waves", shows_change=None, detail="not analysed")]
    signs = [Sign(name="earthquake waves", shows_change=result.shows_damage, detail=result.summary)]
    strains = [
        (
            abs(s.microstrain) / max(SIGMAS * (s.sigma_microstrain or 0), LEAST_MICROSTRAIN),
            s.microstrain,
            s.channel,
        )
        for s in result.permanent_strains
        if s.microstrain is not None
    ]
    if strains:
        size, microstrain, channel = max(strains)
        detail = f"{channel} was left with {microstrain:z.1f} microstrain"
        signs.append(Sign(name="strain", shows_change=size > 1, detail=detail))
    return signs


def _agreement(signs: Sequence[Sign], outcome: Outcome) -> str:
    """Of the signs other than the frequencies, on which the outcome rests."""
    changed = ", ".join(sign.name for sign in signs[1:] if sign.shows_change)
    if outcome in ("softer", "lasting"):
        return f" Other signs agree: {changed}." if changed else " No other sign shows a change."
    return f" But a change shows in: {changed}." if changed else ""
