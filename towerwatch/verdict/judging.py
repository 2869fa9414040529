"""The lines of accelerometers, judged on their waves and on the tower's modes."""

from collections.abc import Sequence
from dataclasses import dataclass

from towerwatch.beam.calibration import Calibration
from towerwatch.core.sighting import Shaken
from towerwatch.core.status import DAMAGED, worst
from towerwatch.loss.evidence import ModalAftermath
from towerwatch.loss.result import ModalLoss
from towerwatch.signals.windows import Shaking
from towerwatch.tower import Tower
from towerwatch.verdict.baseline import Baseline
from towerwatch.verdict.by_modes import Surroundings, aftermath_of, allowed_for
from towerwatch.verdict.grading import DamageCriterion
from towerwatch.verdict.joining import WavesAndModes
from towerwatch.verdict.lines import judge_line
from towerwatch.verdict.result import LineResult
from towerwatch.waves.line import LineWaves
from towerwatch.waves.measurement import Measurement


@dataclass(frozen=True)
class JudgedLines:
    waves: list[LineWaves]
    lines: list[LineResult]
    calibrations: dict[str, Calibration]
    modes: ModalAftermath | None
    knows_modes: bool
    """From ambient records before the earthquake."""


def judge(
    measurements: Sequence[Measurement],
    shaking: Shaking,
    shaken: Shaken | None,
    tower: Tower,
    baseline: Baseline,
    near: Surroundings,
) -> JudgedLines:
    knows_modes = baseline.has_ambient_modes or any(each.modes for each in near.before)
    modes = aftermath_of(shaken, tower, baseline, near) if knows_modes else None
    moved = [allowed_for(each, baseline, modes) if modes else None for each in measurements]
    waves = [
        LineWaves(new or old, shaking, tower.analysis)
        for new, old in zip(moved, measurements, strict=True)
    ]
    judged = [judge_line(each, tower, baseline, has_modes=bool(modes)) for each in waves]
    lines = [line for line, _ in judged]
    calibrations = {
        line.name: beam for line, beam in judged if beam and baseline.transfers(line.name)
    }
    if not knows_modes and _leave_room(lines):
        # From earthquakes alone the modes are known roughly, and seldom add to clear waves.
        modes = aftermath_of(shaken, tower, baseline, near)
    if modes:
        each = zip(lines, waves, moved, strict=True)
        lines = [_joined(line, own, modes.loss, bool(new)) for line, own, new in each]
    return JudgedLines(waves, lines, calibrations, modes, knows_modes)


def _leave_room(lines: Sequence[LineResult]) -> bool:
    """Whether the waves cannot tell, or say ok only coarsely."""
    status = worst(line.status for line in lines)
    return status not in DAMAGED and any(line.status != "ok" or line.leeway > 1 for line in lines)


def _joined(
    line: LineResult, waves: LineWaves, modes: ModalLoss, is_allowed_for: bool
) -> LineResult:
    """Records from just before the earthquake answer the waves' doubts about the weather."""
    doubt = waves.shaking.doubt if modes.records_before else waves.doubt
    scale = DamageCriterion.of_stiffness(waves.settings)
    return WavesAndModes(modes, scale, doubt, is_allowed_for, line.leeway).line(line)
