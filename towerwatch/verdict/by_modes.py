"""Brings the modes into the analysis of one earthquake."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss.baseline import derive
from towerwatch.loss.evidence import ModalAftermath
from towerwatch.loss.progress import progress_of
from towerwatch.loss.sightings import see_ambient
from towerwatch.tower import Tower
from towerwatch.verdict.baseline import Baseline
from towerwatch.waves.allowance import stretched
from towerwatch.waves.measurement import Measurement
from towerwatch.waves.result import Allowance

Ambient = Iterable[Record | Sighting]
Nearby = Iterable[Record | Sighting | Shaken]

OVERLAP = timedelta(seconds=60)  # an event's record has quiet at both ends


@dataclass(frozen=True)
class Surroundings:
    """The sightings on either side of an earthquake, oldest first, and the others among them."""

    before: Sequence[Sighting] = ()
    after: Sequence[Sighting] = ()
    others: Sequence[Shaken] = ()


def surroundings_of(record: Record, tower: Tower, before: Nearby, after: Nearby) -> Surroundings:
    sides = {"before": list(before), "after": list(after)}
    if not any(sides.values()):
        return Surroundings()
    if (start := record.start_time) is None:
        raise InputError("the earthquake's record needs a date, to be placed among ambient records")
    seen = {}
    for side, given in sides.items():
        own = [see_ambient(each, tower) for each in given if not isinstance(each, Shaken)]
        seen[side] = sorted(own, key=lambda each: each.start_time or start)
        for each in own:
            begins = each.start_time or start
            ends = begins + timedelta(seconds=each.duration_s)
            if ends > start + OVERLAP if side == "before" else begins <= start:
                raise InputError(
                    f"the ambient record of {begins:%F %T} UTC does not lie {side} the earthquake "
                    f"of {start:%F %T} UTC"
                )
    others = [each for given in sides.values() for each in given if isinstance(each, Shaken)]
    return Surroundings(seen["before"], seen["after"], others)


def aftermath_of(
    shaken: Shaken | None, tower: Tower, baseline: Baseline, near: Surroundings
) -> ModalAftermath | None:
    """None if the modes cannot be compared. With no baseline, the records before it stand in."""
    if shaken is None:
        return None
    learnt = baseline.modes(tower)
    if (known := learnt or derive(tower, near.before, (), baseline.model)) is None:
        return None
    found = ModalAftermath(known, shaken, near.before, near.after, near.others, bool(learnt))
    return found if found.can_tell else None


def allowed_for(
    measurement: Measurement, baseline: Baseline, modes: ModalAftermath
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
