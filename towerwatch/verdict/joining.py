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
from towerwatch.verdict.grading import Scale
from towerwatch.verdict.result import LineResult
from towerwatch.waves.result import Layer, Span

Judged = TypeVar("Judged", bound=Span)

LEAK_SHARE = 0.3  # of the largest loss: what a model may misplace into another layer
LEAST_OVERLAP = 0.3
PASSING_SIGMAS = 3.0
PASSED = "the waves were slower at first, and that has passed"


class _Opinion(NamedTuple):
    status: Status
    reason: str | None
    loss: SpanLoss


@dataclass(frozen=True)
class Joining:
    """With a `doubt` about the record, nothing is ok. If passing softening `is_allowed_for`, the
    waves' baseline has been brought to this earthquake's."""

    modes: ModalLoss
    scale: Scale
    doubt: str | None
    is_allowed_for: bool
    leeway: float = 1.0
    """That of the waves."""

    def line(self, waves: LineResult) -> LineResult:
        if waves.foundation and waves.foundation.has_softened:
            return waves  # the modes cannot tell softer ground from a crack at the base
        own = [layer.judged_as or layer for layer in waves.layers]
        leads = self._leads(own)
        layers = [
            self._joined(a, b, self._opinion(a), leads)
            for a, b in zip(waves.layers, own, strict=True)
        ]
        overall = self._joined(waves.overall, waves.overall, self._overall(layers), leads)
        changes: dict[str, Any] = {"status": worst(s.status for s in (overall, *layers))}
        if any(span.rests_on == "modes" for span in (overall, *layers)):
            reference = (
                "baseline" if self.modes.ambient_records or self.modes.earthquakes else "before"
            )
            changes |= {"basis": "stiffness", "basis_reason": None, "reference": reference}
        return waves.model_copy(update=changes | {"overall": overall, "layers": layers})

    def _leads(self, waves: list[Span]) -> bool:
        if self.modes.records_after:
            return True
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
        largest = max(each.loss_pct for each in modes.spans)
        is_placed = (
            span.least_pct >= scale.warning_pct / 2 and span.loss_pct >= LEAK_SHARE * largest
        )
        if modes.stands_out and is_placed and span.loss_pct >= scale.warning_pct:
            return _Opinion("alarm" if span.loss_pct >= scale.alarm_pct else "warning", None, span)
        if span.loss_pct >= scale.warning_pct:
            cause = "a loss in another layer" if modes.stands_out else self._what_hides(span)
            reason = f"stiffness is {span.loss_pct:.1f} % lower, but {cause} could explain that"
            return _Opinion("inconclusive", reason, span)
        if span.most_pct > scale.alarm_pct:
            hidden = f"{self._what_hides(span)} could hide a loss of up to {span.most_pct:.0f} %"
            return _Opinion("inconclusive", hidden, span)
        doubt = self.doubt or modes.doubt
        return _Opinion("inconclusive" if doubt else "ok", doubt, span)

    def _what_hides(self, span: SpanLoss) -> str:
        if self.modes.is_frosty:
            return "ice"
        is_passing = PASSING_SIGMAS * span.passing_sigma_pct > span.most_pct / 3
        return "passing softening" if is_passing and not self.modes.records_after else "scatter"

    def _overall(self, layers: list[Layer]) -> _Opinion:
        """It also carries a loss that is sure, but whose place is not."""
        modes, scale, whole = self.modes, self.scale, self.modes.overall
        placed = any(layer.status in DAMAGED for layer in layers)
        size = whole.least_pct if placed else modes.least_anywhere_pct
        if modes.stands_out and size >= scale.warning_pct:
            reason = None if placed else "the modes show a loss, but not in which layer"
            return _Opinion("alarm" if size >= scale.alarm_pct else "warning", reason, whole)
        return self._graded(whole) if not placed else _Opinion("ok", None, whole)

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

    def _decided(
        self, waves: Span, modes: _Opinion, leads: bool
    ) -> tuple[Status, str | None, bool]:
        """The status, its reason, and whether the figures are to be the modes'."""
        loss, limit = _loss_of(waves)
        said = waves.status or "inconclusive"
        if said in DAMAGED and modes.status not in DAMAGED:
            return self._against_waves(said, loss or 0, limit or 0, modes)
        if said in DAMAGED:
            by_modes = leads or waves.stiffness_loss_pct is None
            return (modes.status if by_modes else said), modes.reason, by_modes
        if said == "ok" and modes.status in DAMAGED:
            if leads or (loss or 0) + (limit or 0) >= modes.loss.loss_pct:
                return modes.status, modes.reason or "the waves do not show it", True
            return "inconclusive", _disagreement(loss or 0, modes.loss), False
        if said == "ok" and modes.status == "inconclusive":
            is_suspect = modes.loss.loss_pct >= max(
                self.scale.warning_pct, 2 * modes.loss.sigma_pct
            )
            could_hide = (
                limit or 0
            ) + PASSING_SIGMAS * modes.loss.passing_sigma_pct * self.is_allowed_for
            if not (
                is_suspect or could_hide > self.leeway * self.scale.alarm_pct or self.modes.doubt
            ):
                return "ok", None, False
            return "inconclusive", modes.reason, True
        if said == "inconclusive" and modes.status == "inconclusive" and not leads:
            return said, waves.reason, False
        return modes.status, modes.reason, leads or said != "ok"

    def _against_waves(
        self, said: Status, loss: float, limit: float, modes: _Opinion
    ) -> tuple[Status, str | None, bool]:
        """The waves show damage, and the modes do not."""
        if loss - self._unforeseen_pct(modes.loss) < max(limit, self.scale.warning_pct):
            why = f"the waves show {loss:.0f} %, which passing softening could explain"
            return modes.status, modes.reason or why, True
        if modes.status == "ok" and said == "warning" and self.modes.records_after:
            return "ok", PASSED, True
        if modes.loss.most_pct < loss - limit and not self.modes.doubt:
            return "inconclusive", _disagreement(loss, modes.loss), True
        return said, None, False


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
