"""The one path from a record to a verdict, for the service and the command line alike."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial

import numpy as np

from towerwatch.beam.calibration import Calibration
from towerwatch.beam.layout import BeamLayout
from towerwatch.core.errors import require_type
from towerwatch.core.record import Record
from towerwatch.core.sighting import Shaken
from towerwatch.core.status import DAMAGED, worst
from towerwatch.demand.spectra import spectra_of
from towerwatch.loss.sensitivity import Sensitivity
from towerwatch.loss.sightings import see_ambient, see_shaking
from towerwatch.signals import intensity
from towerwatch.signals.cause import cause_of
from towerwatch.signals.checks import check_record, without_gauges
from towerwatch.signals.permanent_strain import permanent_strains
from towerwatch.signals.quality import CheckedChannel, check_channels
from towerwatch.signals.result import Cause, ChannelFault, Intensity
from towerwatch.signals.windows import Shaking, find_shaking
from towerwatch.tower import Line, Tower
from towerwatch.verdict.baseline import Baseline
from towerwatch.verdict.by_demand import DemandEvidence
from towerwatch.verdict.by_modes import Ambient, Nearby, surroundings_of
from towerwatch.verdict.joining import excluded_loss_pct
from towerwatch.verdict.judging import judge
from towerwatch.verdict.lines import calibrate_line, judge_gauges
from towerwatch.verdict.mismatches import Mismatch, mismatches_in, mismatches_of, wrong_units
from towerwatch.verdict.result import Result
from towerwatch.verdict.stages import stage_of
from towerwatch.verdict.straining import faults_in, frequencies_of, strained_by
from towerwatch.verdict.summary import summarise, why_inconclusive, why_not_an_earthquake
from towerwatch.waves.companions import gauge_lines
from towerwatch.waves.comparison import arrivals_of
from towerwatch.waves.conditions import temperature_of
from towerwatch.waves.line import LineWaves
from towerwatch.waves.measurement import Measurement, measure_line
from towerwatch.waves.result import ImpulseResponses
from towerwatch.waves.signatures import Signature

ALGORITHM = "beam-1"
UNDATED = datetime(1970, 1, 1, tzinfo=UTC)
KEEPS_ITS_SIZE = ("reversed", "timing")
LEARNT_TIMING_ERROR = 0.01  # of the travel time: a baseline's own errors do not hold this one


@dataclass(frozen=True)
class Analysis:
    """A result, the curves behind it, and what the event could add to a baseline."""

    result: Result
    impulse_responses: list[ImpulseResponses]
    signature: Signature
    contradicts_baseline: bool
    calibrations: Mapping[str, Calibration]
    """Of the baseline that was used, by line. They save the next analysis the fitting."""
    model: Sensitivity | None = None
    """Likewise, the model that was fitted to its modes."""
    displacements: Record | None = None
    """Of each upper sensor against its line's lowest, in metres."""


def analyze(
    record: Record,
    tower: Tower,
    baseline: Baseline | None = None,
    doubt: str | None = None,
    *,
    before: Nearby = (),
    after: Nearby = (),
) -> Analysis:
    """Judge the tower's state after the shaking in `record`.

    `before` and `after` are the dated ambient records around it. An earthquake among them is
    given as the `signature.shaken` of its own analysis. Without a baseline, the tower is compared
    with the records `before`, or else with the start of this one. `doubt` is a reason to think that
    shaking went unrecorded: damage is then still reported, but nothing is called ok.

    The waves are measured by deconvolution interferometry, after Garcia-Macias and Ubertini.
    """
    baseline = Baseline() if baseline is None else baseline
    require_type(baseline, Baseline, "learn_baseline")
    check_record(record, tower)
    near = surroundings_of(record, tower, before, after)
    if (cause := cause_of(record, tower)) != "earthquake":
        return _unjudged(record, tower, baseline, cause)
    checked, shaking, measurements = _measure(record, tower, baseline)
    shaken = _shaken(record, tower, checked, shaking, measurements)
    faults = faults_in(checked, measurements)
    mismatches = mismatches_in(checked, record.rate_hz, tower, faults)
    mismatch = mismatches[0].message if mismatches else None
    shaking = replace(shaking, doubt=doubt or shaking.doubt or mismatch)
    if wrong := next((each.message for each in mismatches if each.kind == "upside_down"), None):
        measurements, shaken = [each.refused(wrong) for each in measurements], None
    judged = judge(measurements, shaking, shaken, tower, baseline, near)
    waves, lines, modes = judged.waves, judged.lines, judged.modes
    strains = [
        (LineWaves(each.measurement.of_gauges(gauges), shaking, tower.analysis), line)
        for each, line in zip(waves, lines, strict=True)
        for gauges in gauge_lines(tower, each.measurement.line)
    ]
    gauges = [judge_gauges(strain, partner) for strain, partner in strains]
    # Strain can raise a flag, but what it cannot tell takes nothing from the accelerometers.
    deciding = lines + [g for g in gauges if g.basis == "velocity" and g.status in DAMAGED]
    strained = strained_by(record, tower, checked, measurements, baseline)
    status = worst(line.status for line in deciding)
    dead = {f.channel for m in measurements for f in m.faults if f.fault not in KEEPS_ITS_SIZE}
    working = {name: c.discarded() if name in dead else c for name, c in checked.items()}
    intensities = _intensities(tower, working, record)
    bound = None if shaking.doubt or status in DAMAGED else excluded_loss_pct(lines)
    result = Result(
        status=status,
        summary=summarise(status, deciding, faults, modes.loss if modes else None, mismatch),
        reason=(mismatch or why_inconclusive(lines)) if status == "inconclusive" else None,
        tower_id=tower.id,
        algorithm=ALGORITHM,
        baseline_events=len(baseline),
        ground=_ground(tower, intensities),
        intensities=intensities,
        quality=faults,
        mismatches=mismatches,
        permanent_strains=permanent_strains(tower, working, record.rate_hz, shaking),
        lines=lines + gauges,
        modes=modes.loss if modes else None,
        stage=stage_of(record, tower, near.after, bound, knows_modes=judged.knows_modes),
    )
    contradicts_baseline = any(each.contradicts_baseline() for each in waves)
    frequencies_hz = frequencies_of(result.modes, shaken, measurements)
    spectra = spectra_of(tower, working, record.rate_hz, frequencies_hz)
    may_be_ok = not (shaking.doubt or contradicts_baseline)
    every = waves + [strain for strain, _ in strains]
    return Analysis(
        strained.joined(result, spectra, may_be_ok=may_be_ok),
        [curve for each in every for curve in each.impulse_responses()],
        _signature(measurements, shaking, shaken, strained),
        contradicts_baseline,
        judged.calibrations,
        modes.known.model if modes else None,
        strained.demand.displacements(),
    )


def _unjudged(record: Record, tower: Tower, baseline: Baseline, cause: Cause) -> Analysis:
    """Waves that start high in the tower cannot be compared with those from the ground."""
    checked = check_channels(record, tower)
    intensities = _intensities(tower, checked, record)
    reason = why_not_an_earthquake(cause, [c.name for c in tower.ground_accelerometers])
    result = Result(
        status="inconclusive",
        summary=f"Not judged, because {reason}.",
        reason=reason,
        cause=cause,
        tower_id=tower.id,
        algorithm=ALGORITHM,
        baseline_events=len(baseline),
        ground=_ground(tower, intensities),
        intensities=intensities,
        quality=[fault for channel in checked.values() for fault in channel.faults],
        lines=[],
    )
    return Analysis(result, [], Signature({}), contradicts_baseline=False, calibrations={})


def check_description(record: Record, tower: Tower) -> tuple[list[Mismatch], list[ChannelFault]]:
    """What in a record, of an earthquake or not, contradicts the tower file or a sensor's entry."""
    tower = without_gauges(tower)
    check_record(record, tower)
    checked = check_channels(record, tower)
    if record.duration_s >= tower.ambient.shortest_s or cause_of(record, tower) != "earthquake":
        dated = Record(record.data, record.rate_hz, record.channels, record.units, UNDATED)
        mismatches = mismatches_of(see_ambient(dated, tower), tower)
        return [*wrong_units({n: c.samples for n, c in checked.items()}, tower), *mismatches], []
    faults = faults_in(checked, _measure(record, tower, Baseline())[2])
    of_entries = [fault for fault in faults if fault.fault in ("gain", "reversed", "swapped")]
    return mismatches_in(checked, record.rate_hz, tower, faults), of_entries


def learn_baseline(
    records: Iterable[Record],
    tower: Tower,
    baseline: Baseline | None = None,
    *,
    ambient: Ambient = (),
) -> Baseline:
    """A baseline from earthquakes and dated `ambient` records in which the tower was sound.

    Either may be empty. They are added to `baseline`, if one is given. One of the `records` that
    shows no earthquake adds nothing. Each is read once, and its samples are not kept.
    """
    baseline = Baseline() if baseline is None else baseline
    for record in records:
        baseline = add_to_baseline(record, tower, baseline)
    seen = {each.start_time: each for each in baseline.ambient}
    seen |= {each.start_time: each for each in map(partial(see_ambient, tower=tower), ambient)}
    return calibrated(replace(baseline, ambient=tuple(seen.values())), tower)


def add_to_baseline(record: Record, tower: Tower, baseline: Baseline) -> Baseline:
    check_record(record, tower)
    if cause_of(record, tower) != "earthquake":
        return baseline
    checked, shaking, measurements = _measure(record, tower, baseline)
    shaken = _shaken(record, tower, checked, shaking, measurements)
    strained = strained_by(record, tower, checked, measurements, Baseline())
    if (signature := _signature(measurements, shaking, shaken, strained)).lines:
        return baseline.including(signature)
    if shaken and shaken.windows:
        return replace(baseline, further=(*baseline.further, shaken))
    return baseline


def calibrated(baseline: Baseline, tower: Tower) -> Baseline:
    """With its models fitted, so that no analysis has to."""
    calibrations = {}
    for line in tower.wave_lines:
        if recipe := baseline.recipe(line.name):
            known, last = baseline.transfers(line.name), baseline.calibrations.get(line.name)
            if calibration := calibrate_line(BeamLayout(tower, line, recipe), known, last):
                calibrations[line.name] = calibration
    baseline = replace(baseline, calibrations=calibrations)
    return baseline.with_modes_derived(tower) if baseline.ambient else baseline


def _measure(
    record: Record, tower: Tower, baseline: Baseline
) -> tuple[dict[str, CheckedChannel], Shaking, list[Measurement]]:
    checked = check_channels(record, tower)
    lines = tower.wave_lines
    shaking, degc = _shaking(lines, checked, record), temperature_of(record, tower)
    errors_s = dict(zip(record.channels, record.timing_errors_s, strict=True))
    measurements = [
        measure_line(tower, line, checked, record.rate_hz, shaking, baseline, degc, errors_s)
        for line in lines
    ]
    return checked, shaking, measurements


def _shaking(
    lines: Iterable[Line], checked: Mapping[str, CheckedChannel], record: Record
) -> Shaking:
    """One set of windows for all lines, from the lowest and highest sensors that moved."""
    ground, roof = [np.zeros(record.samples)], [np.zeros(record.samples)]
    for line in lines:
        sizes = [checked[name].samples.std() for name in line.names]
        moved = [
            n for n, size in zip(line.names, sizes, strict=True) if size >= 0.01 * np.median(sizes)
        ]
        ground.append(checked[moved[0]].samples)
        roof.append(checked[moved[-1]].samples)
    return find_shaking(np.array(ground), np.array(roof), record.rate_hz)


def _shaken(
    record: Record,
    tower: Tower,
    checked: Mapping[str, CheckedChannel],
    shaking: Shaking,
    measurements: list[Measurement],
) -> Shaken | None:
    """If the record ends too soon, its last modes are not those that the shaking left."""
    coda = None if shaking.doubt else shaking.windows["after"]
    faults = [fault for each in measurements for fault in each.faults]
    return see_shaking(record, tower, checked, coda, faults)


def _signature(
    measurements: list[Measurement],
    shaking: Shaking,
    shaken: Shaken | None,
    strained: DemandEvidence,
) -> Signature:
    """The lines that show a wave from end to end once the shaking is over."""
    lines = {}
    for m in () if shaking.doubt else measurements:
        if (transfer := m.transfers.get("after")) and m.recipe:
            own = transfer.select(m.own_channels(transfer), transfer.source)
            travel = arrivals_of(own, m.recipe).travel(0, -1)
            error_s = max(m.timing_errors_s.get(name, 0) for name in own.channels)
            if travel and error_s <= LEARNT_TIMING_ERROR * travel[0]:
                lines[m.line.name] = m.recipe, transfer
    conditions = {m.line.name: m.conditions for m in measurements}
    kept = None if shaking.doubt else shaken
    return Signature(lines, conditions, kept, strained.weak_unexplained_pct)


def _intensities(
    tower: Tower, checked: Mapping[str, CheckedChannel], record: Record
) -> list[Intensity]:
    return [
        Intensity(
            channel=channel.name,
            height_m=channel.height_m,
            pga_m_s2=intensity.peak_acceleration(samples := checked[channel.name].samples),
            pgv_m_s=intensity.peak_velocity(samples, record.rate_hz),
            arias_m_s=intensity.arias_intensity(samples, record.rate_hz),
            duration_s=intensity.significant_duration(samples, record.rate_hz),
        )
        for channel in tower.accelerometers
        if not checked[channel.name].is_dead
    ]


def _ground(tower: Tower, intensities: list[Intensity]) -> Intensity | None:
    names = [channel.name for channel in tower.ground_accelerometers if channel.direction != "z"]
    lowest = [found for found in intensities if found.channel in names]
    return max(lowest, key=lambda candidate: candidate.pga_m_s2, default=None)
