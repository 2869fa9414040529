"""Weighs the waves and the modes together, layer by layer.

The waves give the first answer. The modes lead where they are the sharper, and once records from
after the earthquake are in. Where the two contradict each other, the result says so.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from towerwatch.core.statistics import SIGMAS
from towerwatch.core.status import DAMAGED, Status, worst
from towerwatch.loss.result import ModalLoss, SpanLoss
from towerwatch.verdict.grading import DamageCriterion
from towerwatch.verdict.result import LineResult
from towerwatch.waves.result import Layer, Span

Judged = TypeVar("Judged", bound=Span)

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
LEAK_SHARE = 0.3  # of the largest loss: what a model may misplace into another layer
LEAST_OVERLAP = 0.3
PASSING_SIGMAS = 3.0
HARMLESS_STRAIN = 2e-5  # a fifth of what cracks masonry. A coda so faint is easily misread.
UNPLACED = "the modes show a loss of {:.0f} % or more in some layer, but not in which"
PASSED = "the waves were slower at first, and that has passed"


class _Opinion(NamedTuple):
    status: Status
    reason: str | None
    loss: SpanLoss


class _Decision(NamedTuple):
    status: Status
    reason: str | None
    by_modes: bool
    """Whether the figures are to be the modes'."""


@dataclass(frozen=True)
class WavesAndModes:
    """The modes beside the waves of one line."""

    modes: ModalLoss
    scale: DamageCriterion
    doubt: str | None
    """What forbids an ok, whatever the modes show."""
    is_allowed_for: bool
    """Whether the waves' baseline has been brought to this earthquake's passing softening."""
    leeway: float = 1.0
    """That of the waves."""

    def line(self, waves: LineResult) -> LineResult:
        if waves.foundation and waves.foundation.has_softened:
            return waves  # the modes cannot tell softer ground from a crack at the base
        own = [layer.judged_as or layer for layer in waves.layers]
        leads = self._leads(own)
        layers = [
            self._joined(layer, span, self._opinion(layer), leads)
            for layer, span in zip(waves.layers, own, strict=True)
        ]
        overall = self._joined(waves.overall, waves.overall, self._overall(layers), leads)
        if overall.status == "alarm" and overall.rests_on == "modes":
            layers = [self._under_alarm(layer) for layer in layers]
        changes: dict[str, Any] = {"status": worst(s.status for s in (overall, *layers))}
        if any(span.rests_on == "modes" for span in (overall, *layers)):
            is_learnt = self.modes.ambient_records or self.modes.earthquakes
            changes |= {"basis": "stiffness", "basis_reason": None}
            changes["reference"] = "baseline" if is_learnt else "before"
            changes["wave_reference"] = waves.reference
        return waves.model_copy(update=changes | {"overall": overall, "layers": layers})

    @property
    def _has_ambient(self) -> bool:
        """Without it, too little is known of the modes for an ok, or for a mere warning."""
        return bool(self.modes.ambient_records or self.modes.records_before)

    @property
    def _will_be_checked(self) -> bool:
        """Ambient records from after the earthquake are yet to come."""
        return self._has_ambient and not self.modes.records_after

    @property
    def _is_coda_unfamiliar(self) -> bool:
        """An earthquake's modes can differ from the wind's, and none has yet shown how."""
        is_first = self._will_be_checked and not self.modes.earthquakes
        return is_first and self.modes.doubt_kind == "unexplained"

    @property
    def _has_found_loss(self) -> bool:
        """Beyond what a thermometer in the sun could make up, which is alike in all layers."""
        modes = self.modes
        shared = min(*(span.loss_pct for span in modes.spans), max(modes.weather_pct, 0))
        if self._will_be_checked and modes.peak_strain < HARMLESS_STRAIN:
            return False
        is_sure = self._has_ambient and (modes.is_explained or modes.records_after)
        least = self.scale.warning_pct if is_sure else self.scale.alarm_pct
        return modes.stands_out and modes.least_anywhere_pct - shared >= least

    def _leads(self, waves: list[Span]) -> bool:
        if self.modes.records_after or not self._has_ambient:
            return self._has_ambient
        of_modes = max(SIGMAS * span.sigma_pct for span in self.modes.spans)
        limits = [_loss_of(span)[1] for span in waves]
        return any(
            limit is None or limit + self._unforeseen_pct(self.modes.overall) > of_modes
            for limit in limits
        )

    def _opinion(self, layer: Span) -> _Opinion:
        """Of the spans that lie in it, the gravest."""

        def overlap(span: SpanLoss) -> float:
            shared = min(span.top_m, layer.top_m) - max(span.bottom_m, layer.bottom_m)
            return shared / min(span.top_m - span.bottom_m, layer.top_m - layer.bottom_m)

        inside = [span for span in self.modes.spans if overlap(span) > LEAST_OVERLAP]
        found = [self._graded(span) for span in inside or [max(self.modes.spans, key=overlap)]]
        status = worst(each.status for each in found)
        return max(
            (each for each in found if each.status == status), key=lambda each: each.loss.most_pct
        )

    def _graded(self, span: SpanLoss) -> _Opinion:
        modes, scale = self.modes, self.scale
        if span.loss_pct >= scale.warning_pct:
            is_large = span.loss_pct >= LEAK_SHARE * max(each.loss_pct for each in modes.spans)
            if self._has_found_loss and is_large and span.least_pct >= scale.warning_pct / 2:
                # No later stage withdraws an alarm, so an early one must be sure.
                size = span.loss_pct - 2 * span.sigma_pct * self._will_be_checked
                status: Status = "alarm" if size >= scale.alarm_pct else "warning"
                return _Opinion(status, None, span)
            cause = "a loss in another layer" if self._has_found_loss else self._what_hides(span)
            reason = f"stiffness is {span.loss_pct:.1f} % lower, but {cause} could explain that"
            return _Opinion("inconclusive", modes.doubt or reason, span)
        doubt = self.doubt or modes.doubt
        if not doubt and (span.most_pct > scale.alarm_pct or not self._has_ambient):
            doubt = f"{self._what_hides(span)} could hide a loss of up to {span.most_pct:.0f} %"
        return _Opinion("inconclusive" if doubt else "ok", doubt, span)

    def _what_hides(self, span: SpanLoss) -> str:
        is_passing = PASSING_SIGMAS * span.passing_sigma_pct > span.most_pct / 3
        is_early = not self.modes.records_after
        return "passing softening" if is_passing and is_early else "scatter or the weather"

    def _overall(self, layers: list[Layer]) -> _Opinion:
        """It also carries a loss that is sure, but whose place is not."""
        scale, whole = self.scale, self.modes.overall
        if not self._has_found_loss:
            return self._graded(whole)
        is_placed = any(layer.status in DAMAGED for layer in layers)
        size = whole.least_pct if is_placed else self.modes.least_anywhere_pct
        if size < scale.warning_pct:
            return _Opinion("ok", None, whole)
        reason = None if is_placed else UNPLACED.format(size)
        is_alarm = size >= scale.alarm_pct and (is_placed or not self._will_be_checked)
        return _Opinion("alarm" if is_alarm else "warning", reason, whole)

    def _under_alarm(self, layer: Layer) -> Layer:
        """Once the whole shaft has its alarm, a layer that passes the same test carries it too."""
        is_flagged = layer.status == "warning" and layer.rests_on == "modes"
        if is_flagged and self._opinion(layer).loss.least_pct >= self.scale.alarm_pct:
            return layer.model_copy(update={"status": "alarm"})
        return layer

    def _unforeseen_pct(self, span: SpanLoss) -> float:
        """How much of a loss in the waves could be passing softening."""
        left = 0.0 if self.is_allowed_for else span.passing_pct
        return left + PASSING_SIGMAS * span.passing_sigma_pct

    def _joined(self, span: Judged, waves: Span, modes: _Opinion, leads: bool) -> Judged:
        status, reason, by_modes = self._decided(waves, modes, leads)
        loss = modes.loss
        changes: dict[str, Any] = {"status": status, "reason": reason}
        changes |= {"wave_status": waves.status, "wave_loss_pct": waves.stiffness_loss_pct}
        if by_modes:
            left = (100 - loss.loss_pct) / (100 - (span.stiffness_loss_pct or 0))
            changes |= {
                "rests_on": "modes",
                "stiffness_loss_pct": loss.loss_pct,
                "stiffness_loss_sigma_pct": loss.sigma_pct,
                "detectable_loss_pct": max(loss.most_pct - loss.loss_pct, 2 * loss.sigma_pct),
                "bending_stiffness_n_m2": span.bending_stiffness_n_m2
                and span.bending_stiffness_n_m2 * left,
                "shear_stiffness_n": span.shear_stiffness_n and span.shear_stiffness_n * left,
            } | ({"judged_as": None} if isinstance(span, Layer) else {})
        elif status == span.status:
            changes["reason"] = span.reason
        elif isinstance(span, Layer) and span.judged_as:
            changes["judged_as"] = span.judged_as.model_copy(
                update={"status": status, "reason": reason}
            )
        return span.model_copy(update=changes)

    def _decided(self, waves: Span, modes: _Opinion, leads: bool) -> _Decision:
        loss, limit = (figure or 0 for figure in _loss_of(waves))
        said = waves.status or "inconclusive"
        if said in DAMAGED and modes.status in DAMAGED:
            by_modes = leads or waves.stiffness_loss_pct is None
            return _Decision(modes.status if by_modes else said, None, by_modes)
        if said in DAMAGED:
            return self._against_damage(said, loss, limit, modes)
        if said == "ok":
            return self._against_ok(loss, limit, modes, leads)
        if modes.status == "inconclusive" and not leads:
            return _Decision(said, waves.reason, False)
        return _Decision(modes.status, modes.reason, True)

    def _against_ok(self, loss: float, limit: float, modes: _Opinion, leads: bool) -> _Decision:
        seen = modes.loss
        if self._is_coda_unfamiliar:
            return _Decision("ok", None, False)
        if modes.status in DAMAGED and not leads and loss + limit < seen.loss_pct:
            return _Decision("inconclusive", _disagreement(loss, seen), False)
        if modes.status in DAMAGED:
            return _Decision(modes.status, modes.reason or "the waves do not show it", True)
        if modes.status == "ok":
            return _Decision("ok", None, leads)
        is_suspect = seen.loss_pct >= max(self.scale.warning_pct, 2 * seen.sigma_pct)
        could_hide = limit + PASSING_SIGMAS * seen.passing_sigma_pct * self.is_allowed_for
        is_too_coarse = self.is_allowed_for and could_hide > self.leeway * self.scale.alarm_pct
        # A few seconds of coda often lack a mode. Waves that are as before show that it is there.
        is_excused = self.modes.doubt_kind == "lost_mode" and self._will_be_checked
        is_doubted = self.modes.doubt and self._has_ambient and not is_excused
        if is_suspect or is_too_coarse or is_doubted:
            return _Decision("inconclusive", modes.reason, True)
        return _Decision("ok", None, False)

    def _against_damage(
        self, said: Status, loss: float, limit: float, modes: _Opinion
    ) -> _Decision:
        """The waves show damage, and the modes do not."""
        if loss - self._unforeseen_pct(modes.loss) < max(limit, self.scale.warning_pct):
            why = f"the waves show {loss:.0f} %, which passing softening could explain"
            return _Decision(modes.status, modes.reason or why, True)
        if modes.status == "ok" and said == "warning" and self.modes.records_after:
            return _Decision("ok", PASSED, True)
        is_trusted = self._has_found_loss or not self.modes.doubt
        if is_trusted and modes.loss.most_pct < loss - limit:
            return _Decision("inconclusive", _disagreement(loss, modes.loss), True)
        return _Decision(said, None, False)


def _loss_of(waves: Span) -> tuple[float | None, float | None]:
    """The loss and its detectable size. Stiffness goes with the square of velocity."""
    if waves.stiffness_loss_pct is not None:
        return waves.stiffness_loss_pct, waves.detectable_loss_pct
    if waves.velocity_drop_pct is None or waves.detectable_drop_pct is None:
        return None, None
    drops = np.array([waves.velocity_drop_pct, waves.detectable_drop_pct])
    loss, limit = (100 - (100 - drops) ** 2 / 100).tolist()
    return loss, limit


def _disagreement(wave_loss_pct: float, modes: SpanLoss) -> str:
    return (
        f"the waves and the modes disagree: the waves show a loss of {wave_loss_pct:z.0f} %, "
        f"and the modes of {modes.loss_pct:.0f} %"
    )


def excluded_loss_pct(lines: list[LineResult]) -> float | None:
    """The largest loss that any layer may still have. None if one shows damage, or has no bound."""
    bounds = []
    for span in (layer.judged_as or layer for line in lines for layer in line.layers):
        loss, limit = _loss_of(span)
        if span.status in DAMAGED or loss is None or limit is None:
            return None
        bounds.append(max(loss, 0) + limit)
    return float(np.ceil(max(bounds))) if bounds and max(bounds) < 50 else None
