"""Brings the demand into the analysis of one earthquake."""

from collections.abc import Mapping, Sequence

import numpy as np

from towerwatch.core.record import Record
from towerwatch.core.sighting import Shaken
from towerwatch.demand.measuring import Demand
from towerwatch.loss.result import ModalLoss
from towerwatch.signals.checks import check_record
from towerwatch.signals.quality import CheckedChannel, check_channels
from towerwatch.signals.result import ChannelFault
from towerwatch.tower import Tower
from towerwatch.verdict.by_demand import DemandEvidence
from towerwatch.verdict.result import Result
from towerwatch.waves.measurement import Measurement
from towerwatch.waves.recipe import FUNDAMENTAL_RANGE_HZ, USUAL_PERIOD_S_PER_M
from towerwatch.waves.signatures import Signatures

WELL_KNOWN = 0.03  # the error of a frequency that is worth marking


def faults_in(
    checked: Mapping[str, CheckedChannel], measurements: Sequence[Measurement]
) -> list[ChannelFault]:
    return [
        *(fault for channel in checked.values() for fault in channel.faults),
        *(fault for measurement in measurements for fault in measurement.faults),
    ]


def strained_by(
    record: Record,
    tower: Tower,
    checked: Mapping[str, CheckedChannel],
    measurements: Sequence[Measurement],
    baseline: Signatures,
) -> DemandEvidence:
    usual_hz = 1 / (USUAL_PERIOD_S_PER_M * max(tower.top_m - tower.base_m, 1))
    seen_hz = [each.recipe.fundamental_hz for each in measurements if each.recipe]
    first_hz = float(np.clip(min(seen_hz, default=usual_hz), *FUNDAMENTAL_RANGE_HZ))
    demand = Demand(record, tower, checked, faults_in(checked, measurements), first_hz)
    demand = demand.reconsidered()
    lines = {
        line.name: found
        for line in tower.wave_lines
        if (found := demand.of_line(line, baseline.usual_unexplained_pct(line.name)))
    }
    return DemandEvidence(demand, lines)


def displacements_of(record: Record, tower: Tower, result: Result) -> Record | None:
    """Those behind a stored result, worked out again from its samples."""
    if result.demand is None:
        return None
    check_record(record, tower)
    checked = check_channels(record, tower)
    demand = Demand(record, tower, checked, result.quality, result.demand.first_hz)
    return demand.reconsidered().displacements()


def frequencies_of(
    modes: ModalLoss | None, shaken: Shaken | None, measurements: Sequence[Measurement]
) -> list[float]:
    """The tower's own: from its baseline, or else from the end of this record."""
    if modes:
        return modes.model.frequencies_hz
    windows = (
        ([m.frequency_hz for m in w.modes if m.sigma < WELL_KNOWN] for w in shaken.windows)
        if shaken
        else ()
    )
    seen_hz = max(windows, key=len, default=[])
    firsts_hz = sorted({each.recipe.fundamental_hz for each in measurements if each.recipe})
    is_first_seen = seen_hz and firsts_hz and seen_hz[0] < 1.5 * firsts_hz[0]
    return seen_hz if is_first_seen else [*firsts_hz, *seen_hz]
