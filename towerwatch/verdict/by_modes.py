"""Brings the modes into the analysis of one earthquake."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss.baseline import derive
from towerwatch.loss.evidence import Aftermath
from towerwatch.loss.progress import progress_of
from towerwatch.loss.sightings import see_ambient
from towerwatch.tower import Tower
from towerwatch.verdict.baseline import Baseline
from towerwatch.waves.allowance import stretched
from towerwatch.waves.measurement import Measurement
from towerwatch.waves.result import Allowance

Ambient = Iterable[Record | Sighting]

OVERLAP = timedelta(seconds=60)  # an event's record has quiet at both ends


def around(
    record: Record, tower: Tower, before: Ambient, after: Ambient
) -> tuple[list[Sighting], list[Sighting]]:
    """The sightings on either side of an earthquake, oldest first."""
    earlier, later = ([see_ambient(each, tower) for each in side] for side in (before, after))
    if not (earlier or later):
        return [], []
    if (start := record.start_time) is None:
        raise InputError("the earthquake's record needs a date, to be placed among ambient records")
    for side, own in (("before", earlier), ("after", later)):
        own.sort(key=lambda each: each.start_time or start)
        for each in own:
            begins = each.start_time or start
            ends = begins + timedelta(seconds=each.duration_s)
            if ends > start + OVERLAP if side == "before" else begins <= start:
                raise InputError(
                    f"the ambient record of {begins:%F %T} UTC does not lie {side} the earthquake "
                    f"of {start:%F %T} UTC"
                )
    return earlier, later


def aftermath_of(
    shaken: Shaken | None,
    tower: Tower,
    baseline: Baseline,
    before: Sequence[Sighting],
    after: Sequence[Sighting],
) -> Aftermath | None:
    """None if the modes cannot be compared. With no baseline, the records `before` stand in."""
    if shaken is None:
        return None
    known = baseline.modes(tower)
    if known is None and (known := derive(tower, before, (), baseline.model)):
        found = Aftermath(known, shaken, before, after, has_baseline=False)
    elif known:
        found = Aftermath(known, shaken, before, after)
    else:
        return None
    return found if found.can_tell else None


def allowed_for(
    measurement: Measurement, baseline: Baseline, modes: Aftermath
) -> Measurement | None:
    """With the waves' baseline brought to this weather and this strain, as the modes have taught.

    None unless the modes of each of its earthquakes are known.
    """
    line, members = measurement.line, baseline.holding(measurement.line.name)
    then = [each.shaken for each in members if each.shaken and each.shaken.windows]
    if not (members and len(then) == len(members) and modes.shaken.windows and modes.has_baseline):
        return None
    moves = modes.shift_of(modes.shaken) - np.array([modes.shift_of(each) for each in then])
    progress = progress_of(modes.known)
    allowance = Allowance(
        temperature_degc=measurement.conditions.temperature_degc,
        amplitude_m_s2=measurement.conditions.amplitude_m_s2,
        frequency_pct_per_k=progress.frequency_pct_per_k,
        frequency_pct_per_decade=-(progress.softening_pct_per_decade or 0),
        frequency_change_pct=100 * moves.mean(),
        beyond_baseline_pct=0,
    )
    learnt = stretched(baseline.transfers(line.name), moves, line)
    return replace(measurement, learnt=learnt, allowance=allowance)
