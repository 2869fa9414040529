"""From drops in velocity, or losses of stiffness, to a status for each layer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import TypeVar

from towerwatch.core.status import DAMAGED, Status, worst
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.waves.change import mismatch
from towerwatch.waves.result import Allowance, Layer, Span
from towerwatch.waves.spans import WindowArrivals

Graded = TypeVar("Graded", bound=Span)

# Set by judgement. tests/library/test_real_records.py checks them on a hotel in San Bernardino,
# which has a thin layer and scatters by itself.
THIN_PERIODS = 0.15  # of the top frequency: a shorter travel time is lost in the pulse's width
EVENTS_TO_TRUST_THIN = 3
WARNING_SCATTERS = 3.0


@dataclass(frozen=True)
class DamageCriterion:
    """Velocity or stiffness: how to read a span's change, its two thresholds, and its words."""

    read: Callable[[Span], tuple[float | None, float | None]]
    warning_pct: float
    alarm_pct: float
    noun: str
    worse: str
    better: str
    per_frequency_pct: float = 1.0
    leeway: float = 1.0
    """Widens the thresholds, for a tower that scatters by itself. It withdraws no warning."""

    @classmethod
    def of_velocity(cls, settings: AnalysisSettings, leeway: float = 1.0) -> "DamageCriterion":
        read = attrgetter("velocity_drop_pct", "detectable_drop_pct")
        thresholds = settings.warning_drop_pct, settings.alarm_drop_pct
        return cls(
            read,
            *thresholds,
            "drop",
            "waves are {:.1f} % slower",
            "waves are {:.1f} % faster",
            leeway=leeway,
        )

    @classmethod
    def of_stiffness(cls, settings: AnalysisSettings) -> "DamageCriterion":
        read = attrgetter("stiffness_loss_pct", "detectable_loss_pct")
        thresholds = settings.warning_loss_pct, settings.alarm_loss_pct
        return cls(
            read,
            *thresholds,
            "loss",
            "stiffness is {:.1f} % lower",
            "stiffness is {:.1f} % higher",
            2.0,
        )

    def could_show_alarm(self, span: Span) -> bool:
        detectable = self.read(span)[1]
        return detectable is not None and detectable <= self.alarm_pct

    def grade(self, span: Span, doubt: str | None) -> Span:
        """A change must pass both a threshold and the noise. With a `doubt`, none is ok."""
        status, reason = self._grade(span)
        if doubt and status == "ok":
            status, reason = "inconclusive", doubt
        return span.model_copy(update={"status": status, "reason": reason or span.reason})

    def _grade(self, span: Span) -> tuple[Status, str | None]:
        change, detectable = self.read(span)
        if change is None or detectable is None:
            return "inconclusive", None
        if change >= max(detectable, self.warning_pct):
            return ("alarm" if change >= self.alarm_pct else "warning"), None
        if detectable > self.leeway * self.alarm_pct:
            return "inconclusive", (
                f"this record could only have shown a {self.noun} of {detectable:.1f} % or more, "
                f"and an alarm starts at {self.alarm_pct:g} %"
            )
        if change >= self.leeway * self.warning_pct:
            doubt = f"but scatter could explain up to {detectable:.1f} %"
            return "inconclusive", f"{self.worse.format(change)}, {doubt}"
        if -change >= self.leeway * self.alarm_pct:
            causes = "a change nearby, a repair, frost or a timing fault"
            return "inconclusive", f"{self.better.format(-change)}, which points to {causes}"
        return "ok", None


Scale = DamageCriterion  # its released name


def leeway_of(reading: WindowArrivals, settings: AnalysisSettings) -> float:
    """The factor by which the undamaged tower's own scatter widens the thresholds."""
    scatter = reading.comparison and reading.comparison.usual_scatter()
    wanted = WARNING_SCATTERS * 100 * (scatter or 0) / settings.warning_drop_pct
    return min(max(wanted, 1.0), settings.max_leeway)


def judge_layers(
    reading: WindowArrivals,
    levels: Sequence[str],
    own: Callable[[str, str], Span],
    verdict: Callable[[str, str], Span],
) -> list[Layer]:
    """Each layer gets the `verdict` on the span between the `levels` around it.

    One that is only a part of that span keeps its `own` values, and their status if that is graver.
    """
    names, layers = reading.line.names, []
    for ends in reading.layer_ends:
        low, high = map(names.index, ends)
        around = (
            g for g in pairwise(levels) if names.index(g[0]) <= low and high <= names.index(g[1])
        )
        group = next(around, ends)
        judged = verdict(*group)
        layers.append(Layer(**dict(judged)) if group == ends else _judged_with(own(*ends), judged))
    return layers


def _judged_with(layer: Span, group: Span) -> Layer:
    if layer.status in DAMAGED and worst([layer.status, group.status]) != group.status:
        return Layer(**dict(layer))
    cause = (
        layer.reason
        if layer.status is None and layer.reason
        else "one of its layers is too thin to resolve"
    )
    reason = f"{group.bottom_m:g}-{group.top_m:g} m is judged as a whole, because {cause}"
    return Layer(**dict(layer) | {"status": group.status, "reason": reason}, judged_as=group)


def without_thin_layers(
    reading: WindowArrivals, levels: Sequence[str], resolves: Callable[[list[str], str, str], bool]
) -> list[str]:
    """The levels that are left when each thin layer has joined a neighbour.

    Thinness is a matter of the reference alone. `resolves` can clear a layer all the same, given
    the levels so far and its two ends.
    """
    levels = list(levels)
    if reading.comparison is None:
        return levels
    arrivals = reading.comparison.reference.arrivals
    times = dict(zip(reading.channels, arrivals.times_s.tolist(), strict=True))

    def is_thin(lower: str, upper: str) -> bool:
        periods = (times[upper] - times[lower]) * arrivals.pulses.top_hz
        return not periods >= THIN_PERIODS and not resolves(levels, lower, upper)

    while len(levels) > 2:
        thin = next((n for n, ends in enumerate(pairwise(levels)) if is_thin(*ends)), None)
        if thin is None:
            break
        del levels[min(thin + 1, len(levels) - 2)]
    return levels


def judge_by_velocity(
    reading: WindowArrivals, settings: AnalysisSettings, doubt: str | None
) -> tuple[Span, list[Layer]]:
    """The overall span and the layers, each with a status."""
    scale, doubt, comparison = (
        DamageCriterion.of_velocity(settings, leeway_of(reading, settings)),
        doubt or mismatch(reading),
        reading.comparison,
    )

    def verdict(lower: str, upper: str) -> Span:
        return scale.grade(reading.span(lower, upper), doubt)

    def is_steady(_: list[str], lower: str, upper: str) -> bool:
        has_history = bool(comparison and len(comparison.reference.members) >= EVENTS_TO_TRUST_THIN)
        return has_history and scale.could_show_alarm(reading.span(lower, upper))

    picked = comparison.reference.arrivals.picked if comparison else []
    layers = judge_layers(
        reading, without_thin_layers(reading, picked, is_steady), reading.span, verdict
    )
    return verdict(reading.channels[0], reading.channels[-1]), layers


def unless_weather(
    overall: Span, layers: list[Layer], allowance: Allowance | None, scale: DamageCriterion
) -> tuple[Span, list[Layer]]:
    """A change that all layers share is no proof of damage, if the allowance may have made it.

    A thermometer in the sun would, and so would cold beyond the baseline's.
    """
    changes = [
        change
        for layer in layers
        if (change := scale.read(layer.judged_as or layer)[0]) is not None
    ]
    if allowance is None or not changes:
        return overall, layers
    doubtful_pct = max(allowance.frequency_change_pct, 0) - min(allowance.beyond_baseline_pct, 0)
    shared = min(max(min(changes), 0), scale.per_frequency_pct * doubtful_pct)

    def regraded(span: Graded) -> Graded:
        change, detectable = scale.read(getattr(span, "judged_as", None) or span)
        if span.status not in DAMAGED or change is None or not shared:
            return span
        if change - shared >= max(detectable or 0, scale.warning_pct):
            return span
        reason = f"{scale.worse.format(change)}, but temperature or amplitude could explain that"
        return span.model_copy(update={"status": "inconclusive", "reason": reason})

    return regraded(overall), [regraded(layer) for layer in layers]
