"""The result for one line: on stiffness where a beam fits the tower, and otherwise on velocity."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from towerwatch.beam.calibration import Calibration, calibrate
from towerwatch.beam.change import NEAR_TOP_REACH
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.result import Foundation
from towerwatch.beam.stiffness import Stiffness, describe
from towerwatch.core.statistics import SIGMAS
from towerwatch.core.status import worst
from towerwatch.tower import Tower
from towerwatch.verdict import grading
from towerwatch.verdict.baseline import Baseline
from towerwatch.verdict.result import LineResult
from towerwatch.waves.change import mismatch
from towerwatch.waves.companions import companion_names
from towerwatch.waves.line import LineWaves
from towerwatch.waves.result import Layer, Span
from towerwatch.waves.signatures import on_common_ground
from towerwatch.waves.transfer import Transfer

LOW_SENSORS = "the highest sensor is so far below the top that velocities may hide a loss"
SOFT_BASE = "without sound vertical sensors, softer ground looks like a crack at the base"


def calibrate_line(
    layout: BeamLayout, known: Sequence[Transfer], last: Calibration | None
) -> Calibration | None:
    """The beam of the undamaged state, if the tower file and the transfers allow one."""
    if layout.obstacle:
        return None
    members = on_common_ground(known, layout.line.names, companion_names(layout.tower, layout.line))
    return calibrate(layout, members, last) if members else None


def judge_line(
    waves: LineWaves, tower: Tower, baseline: Baseline, *, has_modes: bool = False
) -> tuple[LineResult, Calibration | None]:
    """The result, and the calibration behind it, which is the baseline's if that still holds.

    A beam takes a second to fit to a record's own start. One that `has_modes` does without.
    """
    measurement, by_velocity = waves.measurement, _by_velocity(waves)

    def falling_back(reason: str | None, result: LineResult = by_velocity) -> LineResult:
        return result.model_copy(update={"basis_reason": reason})

    event = measurement.transfers.get("after")
    if event is None or measurement.recipe is None:
        return falling_back(waves.after.reason), None
    if has_modes and waves.reference_kind == "own_start":
        return falling_back("no earthquake's waves have been learnt yet"), None
    layout = BeamLayout(tower, measurement.line, measurement.recipe)
    name = measurement.line.name
    as_learnt = baseline.transfers(name) or waves.known  # one beam serves all conditions
    calibration = calibrate_line(layout, as_learnt, baseline.calibrations.get(name))
    companions = tuple(own for own in event.channels if own not in measurement.line.names)
    members = on_common_ground(waves.known, waves.after.channels, companions)
    if calibration is None or not members:
        return falling_back(layout.obstacle or waves.after.reason), calibration

    @cache
    def stiffness(*levels: str) -> Stiffness:
        shared = event.select(members[0].channels, members[0].source)
        return Stiffness(layout, calibration, members, shared, levels)

    if objection := calibration.objection(layout):
        unreached = layout.reach_of(layout.line.names[-1]) < NEAR_TOP_REACH
        result = falling_back(
            objection, _by_velocity(waves, LOW_SENSORS) if unreached else by_velocity
        )
    elif objection := stiffness(*waves.after.channels).objection:
        result = falling_back(objection, _by_velocity(waves, objection))
    else:
        result = _by_stiffness(waves, by_velocity, stiffness)
    return result.model_copy(update={"beam": describe(layout, calibration)}), calibration


def judge_gauges(waves: LineWaves, partner: LineResult) -> LineResult:
    """Where the partner's beam fits, the gauges had their say in it, and share its statuses."""
    result = _by_velocity(waves)
    if partner.basis != "stiffness":
        return result.model_copy(update={"basis_reason": partner.basis_reason})

    def shared(span: Span) -> dict[str, Any]:
        beside = [s for s in partner.layers if s.bottom_m < span.top_m and span.bottom_m < s.top_m]
        status = worst(layer.status for layer in beside)
        unmeasured = span.reason if span.velocity_drop_pct is None else None
        unclear = f"line {partner.name} is inconclusive here" if status == "inconclusive" else None
        return {"status": status, "reason": unmeasured or unclear}

    return result.model_copy(
        update={
            "status": partner.status,
            "basis": "stiffness",
            "overall": result.overall.model_copy(
                update=shared(result.overall) | {"status": partner.overall.status}
            ),
            "layers": [Layer(**dict(span) | shared(span)) for span in waves.after.layers()],
        }
    )


def _by_velocity(waves: LineWaves, doubt: str | None = None) -> LineResult:
    line, recipe = waves.measurement.line, waves.measurement.recipe
    doubt = doubt or waves.doubt
    overall, layers = grading.judge_by_velocity(waves.after, waves.settings, doubt)
    overall, layers = grading.unless_weather(
        overall,
        layers,
        waves.measurement.allowance,
        grading.DamageCriterion.of_velocity(waves.settings),
    )
    return LineResult(
        name=line.name,
        kind="strain" if line.kind == "strain" else "acceleration",
        direction="x" if line.direction == "x" else "y",
        status=worst(span.status for span in (overall, *layers)),
        reference=waves.reference_kind if waves.after.comparison else None,
        band_hz=recipe.band_hz if recipe else None,
        allowance=waves.measurement.allowance,
        leeway=grading.leeway_of(waves.after, waves.settings),
        overall=overall,
        layers=layers,
        windows=waves.windows,
        moving=waves.moving,
    )


def _by_stiffness(
    waves: LineWaves, by_velocity: LineResult, stiffness: Callable[..., Stiffness]
) -> LineResult:
    reading, scale = waves.after, grading.DamageCriterion.of_stiffness(waves.settings)

    def span(levels: Sequence[str], lower: str, upper: str) -> Span:
        is_seen = lower in reading.channels and upper in reading.channels
        values = stiffness(*levels).of_span(lower, upper) if is_seen else {}
        return reading.span(lower, upper).model_copy(update=values)

    def stands_alone(levels: Sequence[str], lower: str, upper: str) -> bool:
        """A loss that already shows must not be watered down by a neighbour."""
        own = span(levels, lower, upper)
        least = max(SIGMAS * (own.stiffness_loss_sigma_pct or 0), scale.warning_pct)
        return scale.could_show_alarm(own) or (own.stiffness_loss_pct or 0) >= least

    levels = grading.without_thin_layers(reading, reading.channels, stands_alone)
    fit = stiffness(*levels)
    foundation = fit.foundation()
    doubt = _doubt(waves, by_velocity, foundation, fit)
    overall = scale.grade(reading.overall().model_copy(update=fit.overall()), doubt)
    layers = grading.judge_layers(
        reading,
        levels,
        lambda *ends: scale.grade(span(reading.channels, *ends), doubt),
        lambda *ends: scale.grade(span(levels, *ends), doubt),
    )
    overall, layers = grading.unless_weather(overall, layers, waves.measurement.allowance, scale)
    return by_velocity.model_copy(
        update={
            "status": worst(part.status for part in (overall, *layers)),
            "reference": waves.reference_kind,
            "basis": "stiffness",
            "leeway": 1.0,
            "foundation": foundation,
            "overall": overall,
            "layers": layers,
        }
    )


def _doubt(
    waves: LineWaves, by_velocity: LineResult, foundation: Foundation | None, fit: Stiffness
) -> str | None:
    """What forbids an ok, whatever the beam says. A change that it found explains odd waves."""
    if waves.doubt:
        return waves.doubt
    if foundation and foundation.has_softened and not foundation.is_measured:
        return SOFT_BASE
    if fit.has_unseen_loss:
        return "the masonry beyond the outermost working sensors has softened"
    if fit.has_found_loss:
        return None
    if by_velocity.status == "alarm":
        return "waves are markedly slower, though the beam finds no loss of stiffness"
    return mismatch(waves.after)
