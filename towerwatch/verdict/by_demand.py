"""What the demand says of damage, and how that joins the verdict from the tower's stiffness."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from towerwatch.core.status import DAMAGED, SEVERITY, Status, worst
from towerwatch.core.units import IMPOSSIBLE_G, STANDARD_GRAVITY_M_S2
from towerwatch.demand.measuring import HIGH_DRIFT_PCT, Demand
from towerwatch.demand.result import Drift, LineDemand, Spectra
from towerwatch.signals.intensity import peak_acceleration
from towerwatch.tower import Line
from towerwatch.verdict import demand_wording as wording
from towerwatch.verdict.hints import hints_at_loss
from towerwatch.verdict.result import DemandResult, LineResult, Opinion, Result
from towerwatch.waves.result import Layer, Span

# Tuned as a set on simulated towers, like `benchmarks.cracks.TUNED_ON`.
ALARM_SOFTENING_PCT = 25.0  # the simulated towers have then cracked right through
ALARM_LIMITS = 2.0
DEEP_TENSION_RATIO = 1.5  # a crack would reach about a third into the section
UNRELATED_SHARE = 0.7  # of a sensor's motion: what no other sensor foretells, if it only hisses
LEAST_REACH = 0.6  # of the height, between the lowest sensor and the highest


class _Flag(NamedTuple):
    status: Status
    line: str
    place_m: tuple[float, float] | None
    reason: str


@dataclass(frozen=True)
class DemandEvidence:
    """The demand on each line of accelerometers that has two working sensors."""

    demand: Demand
    lines: Mapping[str, LineDemand]

    def joined(self, result: Result, spectra: Spectra | None, *, may_be_ok: bool) -> Result:
        """Unless it `may_be_ok`, no weakness of the shaking makes it so."""
        if not self.lines:
            return result
        flags, settings = self._flags(result.status), self.demand.tower.analysis
        status = flags[0].status if flags else None
        finding = wording.flagged(flags[0].status, flags[0].reason) if flags else None
        may_be_ok &= not (flags or hints_at_loss(result.lines, result.modes, settings))
        if may_be_ok and not result.quality and result.status not in DAMAGED and self._is_harmless:
            lines, most_ratio = self.lines.values(), settings.harmless_tension_ratio
            status = "ok"
            finding = wording.harmless(lines, self._harmless_drift_pct(lines), most_ratio)
        found = DemandResult(
            status=status,
            summary=wording.in_words(
                self.lines, is_damaged=bool({status, result.status} & {*DAMAGED})
            ),
            finding=finding,
            drift_limit_pct=settings.drift_limit_pct,
            first_hz=self.demand.first_hz,
            twists=self.demand.twists(),
            spectra=spectra,
        )
        is_lifted = (status, result.status) == ("ok", "inconclusive")
        changes: dict[str, Any] = {"demand": found}
        changes["lines"] = [self._line(line, flags, is_lifted=is_lifted) for line in result.lines]
        if is_lifted or SEVERITY.index(status or "ok") > SEVERITY.index(result.status):
            changes |= {"status": status, "summary": finding}
            changes["reason"] = flags[0].reason if status == "inconclusive" else None
            changes["stiffness"] = Opinion(status=result.status, summary=result.summary)
        elif flags or (result.status == "ok" and any(own.is_high for own in self.lines.values())):
            changes["summary"] = f"{result.summary} {found.summary}"
        if flags and result.stage:
            changes["stage"] = result.stage.without_bound()
        return result.model_copy(update=changes)

    @property
    def weak_unexplained_pct(self) -> dict[str, float]:
        """What a baseline may learn from it."""
        return {
            name: own.linearity.unexplained_pct
            for name, own in self.lines.items()
            if not (own.is_high or own.doubt)
        }

    def _flags(self, of_stiffness: Status) -> list[_Flag]:
        """The gravest first."""
        flags = [flag for name, own in self.lines.items() for flag in self._flags_of(name, own)]
        # A loss of stiffness during the shaking is not linear either, and explains the doubt.
        if of_stiffness not in DAMAGED:
            flags += self._doubts()
        if any(flag.status in DAMAGED for flag in flags) and self._is_impossible:
            return [_Flag("inconclusive", flags[0].line, None, wording.IMPOSSIBLE)]
        return sorted(flags, key=lambda flag: -SEVERITY.index(flag.status))

    def _flags_of(self, name: str, own: LineDemand) -> Iterator[_Flag]:
        limit_pct, found = self.demand.tower.analysis.drift_limit_pct, own.linearity
        if found.response == "cracking":
            is_alarm = (found.softening_pct or 0) >= ALARM_SOFTENING_PCT
            reason = wording.cracking(name, own)
            yield _Flag("alarm" if is_alarm else "warning", name, found.place_m, reason)
            yield _Flag("inconclusive", name, None, wording.MAY_HAVE_CRACKED)
        for drift in sorted({*own.drifts, *own.sure_drifts}, key=lambda drift: -drift.peak_pct):
            if drift.peak_pct > limit_pct:
                status = _graded(drift, limit_pct) if drift in own.sure_drifts else "inconclusive"
                reason = wording.drifted(name, drift, limit_pct, status, own.doubt)
                yield _Flag(status, name, (drift.bottom_m, drift.top_m), reason)

    def _doubts(self) -> Iterator[_Flag]:
        for name, own in self.lines.items():
            is_deep = own.peak_drift_pct >= HIGH_DRIFT_PCT / (1 if own.profile else 2)
            is_deep |= (own.tension_ratio or 0) >= DEEP_TENSION_RATIO
            if own.linearity.response == "unclear" and (is_deep or own.linearity.gives_way):
                yield _Flag("inconclusive", name, None, wording.unclear(name, own))

    @property
    def _is_impossible(self) -> bool:
        checked, ground = self.demand.checked, self.demand.tower.ground_accelerometers
        most = max((peak_acceleration(checked[c.name].samples) for c in ground), default=0)
        return most > IMPOSSIBLE_G * STANDARD_GRAVITY_M_S2

    @property
    def _is_harmless(self) -> bool:
        lines = self.demand.tower.wave_lines
        tower, reaches = self.demand.tower, (own.levels_m for own in self.lines.values())
        height_m = tower.top_m - tower.base_m
        is_seen = any(levels[-1] - levels[0] >= LEAST_REACH * height_m for levels in reaches)
        return is_seen and all(line.name in self.lines and self._is_weak(line) for line in lines)

    def _harmless_drift_pct(self, lines: Iterable[LineDemand]) -> float:
        """With no tension ratio, the drift must answer for a squat tower too."""
        has_tension = any(own.profile for own in lines)
        return self.demand.tower.analysis.harmless_drift_pct / (1 if has_tension else 2)

    def _is_weak(self, line: Line) -> bool:
        """Sensors that only hiss, or a unit that is wrong, would also make it look so."""
        own, settings = self.lines[line.name], self.demand.tower.analysis
        most_pct = self._harmless_drift_pct([own])
        if own.doubt or (own.tension_ratio or 0) >= settings.harmless_tension_ratio:
            return False
        if any(drift.peak_pct + 2 * drift.sigma_pct >= most_pct for drift in own.drifts):
            return False
        examination = self.demand.examination(line)
        return bool(examination.unexplained.max() < UNRELATED_SHARE and not examination.gives_way)

    def _line(self, line: LineResult, flags: Sequence[_Flag], *, is_lifted: bool) -> LineResult:
        if line.kind != "acceleration" or (own := self.lines.get(line.name)) is None:
            return line
        flags = [flag for flag in flags if flag.line == line.name]
        layers = [_with_figures(layer, own) for layer in line.layers]
        layers = [
            _overruled(layer, [f for f in flags if _covers(f, layer)], is_lifted)
            for layer in layers
        ]
        overall = _overruled(line.overall, flags, is_lifted)
        statuses = [span.status for span in (overall, *layers)]
        changes: dict[str, Any] = {"layers": layers, "overall": overall, "demand": own}
        changes["status"] = "ok" if is_lifted else worst([line.status, *statuses])
        changes |= {"peak_sway_m": own.sway_m[-1], "peak_sway_sigma_m": own.sway_sigma_m}
        return line.model_copy(update=changes)


def _graded(drift: Drift, limit_pct: float) -> Status:
    if drift.peak_pct > ALARM_LIMITS * limit_pct and drift.least_pct > limit_pct:
        return "alarm"
    return "warning" if drift.least_pct > limit_pct / 2 else "inconclusive"


def _covers(flag: _Flag, layer: Span) -> bool:
    """Cracks that cannot be placed leave every layer in doubt."""
    bottom_m, top_m = flag.place_m or (layer.bottom_m, layer.top_m)
    return bottom_m < layer.top_m and layer.bottom_m < top_m


def _with_figures(layer: Layer, own: LineDemand) -> Layer:
    """The waves may have joined layers at a faulty sensor, and so may the drifts."""
    changes: dict[str, Any] = {}
    inside = (d for d in own.drifts if d.bottom_m < layer.top_m and layer.bottom_m < d.top_m)
    if drift := max(inside, key=lambda drift: drift.peak_pct, default=None):
        changes = {"peak_drift_pct": drift.peak_pct, "peak_drift_sigma_pct": drift.sigma_pct}
    if profile := own.profile:
        each = zip(profile.heights_m, profile.tension_ratio, strict=True)
        ratios = [ratio for at_m, ratio in each if layer.bottom_m <= at_m < layer.top_m]
        changes["tension_ratio"] = max(ratios, default=None)
    return layer.model_copy(update=changes)


def _overruled(span: Any, flags: Sequence[_Flag], is_lifted: bool) -> Any:
    """A layer, or a line's overall span."""
    is_layer, was = isinstance(span, Layer), span.status or "inconclusive"
    said = [(f.status if f.place_m or not is_layer else "inconclusive", f.reason) for f in flags]
    status, reason = max(said, key=lambda each: SEVERITY.index(each[0]), default=("ok", None))
    if is_lifted and was != "ok":
        reason = wording.TOO_WEAK
    elif SEVERITY.index(status) <= SEVERITY.index(was):
        return span
    changes = {"status": status, "reason": reason, "rests_on": "demand"}
    return span.model_copy(update=changes | {"wave_status": span.wave_status or span.status})
