"""The baseline of the modes: a sound tower's sightings, and all that is derived from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypeVar

import numpy as np

from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss.episode import Episode
from towerwatch.loss.habits import Habits, learn
from towerwatch.loss.reference import Reference, usual_modes
from towerwatch.loss.result import FittedModel
from towerwatch.loss.sensitivity import Sensitivity, can_be_solid, digest_of, fit_model
from towerwatch.loss.sightings import sensors_above
from towerwatch.modal.shapes import mac
from towerwatch.tower import Tower

Item = TypeVar("Item")

# Set by judgement; `benchmarks.stages` times them.
MOST_AMBIENT, MOST_EARTHQUAKES = 200, 24  # more would cost time, and tell no more
MOST_BEFORE, MOST_AFTER = 5, 9
AROUND = timedelta(days=2)
ENOUGH_FOR_A_SOLID = 6  # ambient records: fewer give shapes too rough to be worth its seconds
SAME_MODE_STEP, SAME_MODE_MAC = 0.015, 0.98


@dataclass(frozen=True)
class ModalBaseline:
    habits: Habits
    ambient_records: int
    days: int
    earthquakes: int

    @property
    def model(self) -> Sensitivity:
        return self.habits.terms.model

    @property
    def described(self) -> FittedModel:
        model = self.model
        return FittedModel(
            kind=model.kind,
            frequencies_hz=model.reference.frequencies_hz.tolist(),
            unexplained_hz=model.unexplained_hz.tolist(),
            worst_frequency_error_pct=100 * np.abs(model.frequency_errors).max(),
            worst_mac=model.macs.min(),
        )


def derive(
    tower: Tower,
    ambient: Sequence[Sighting],
    earthquakes: Sequence[Shaken],
    known: Sensitivity | None = None,
) -> ModalBaseline | None:
    """None if they show no mode that a model explains. A `known` model is used while it fits."""
    ambient = sorted((each for each in ambient if each.modes), key=_time)
    earthquakes = [each for each in earthquakes if each.windows][-MOST_EARTHQUAKES:]
    is_solid = can_be_solid(tower) and len(ambient) >= ENOUGH_FOR_A_SOLID
    around, apart = _parted(ambient, earthquakes)
    chosen = evenly(apart, MOST_AMBIENT)
    sightings = [*(chosen or ambient), *(w for each in earthquakes for w in each.windows)]
    reference = usual_modes(sightings, [channel.name for channel in sensors_above(tower)])
    if not len(reference):
        return None
    if not (
        known
        and known.digest == digest_of(tower, is_solid=is_solid)
        and _still_fits(known, reference)
    ):
        known = fit_model(tower, reference, is_solid=is_solid)
    if not len(known.reference):
        return None
    episodes = [Episode(known, [each]) for each in chosen]
    episodes += [Episode(known, own, each) for each, own in zip(earthquakes, around, strict=True)]
    days = len({_time(each).date() for each in ambient})
    return ModalBaseline(learn(known, episodes), len(ambient), days, len(earthquakes))


def evenly(items: Sequence[Item], most: int) -> list[Item]:
    """With the first and the last."""
    return [
        items[n]
        for n in np.unique(
            np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
        )
    ]


def thinned(before: Sequence[Sighting], after: Sequence[Sighting]) -> list[Sighting]:
    """Those near the earthquake, the latest, and some between: recovery is quick at first."""

    def nearest_first(items: Sequence[Sighting], most: int, last: int) -> list[Sighting]:
        if len(items) <= most:
            return list(items)
        spread = np.geomspace(1, len(items) - last, most - last).round().astype(int) - 1
        return [items[n] for n in np.unique([*spread, *range(len(items) - last, len(items))])]

    return [
        *nearest_first(before[::-1], MOST_BEFORE, 1)[::-1],
        *nearest_first(after, MOST_AFTER, 4),
    ]


def _parted(
    ambient: Sequence[Sighting], earthquakes: Sequence[Shaken]
) -> tuple[list[list[Sighting]], list[Sighting]]:
    """The records that show each earthquake's recovery, and those that show the tower at rest."""
    times = sorted(each.start_time for each in earthquakes if each.start_time)
    around, taken = list[list[Sighting]](), set[int]()
    for time in (each.start_time for each in earthquakes):
        if time is None:
            around.append([])
            continue
        until = min([time + AROUND, *(other for other in times if other > time)])
        after = [each for each in ambient if time < _time(each) < until]
        is_rested = not any(time - AROUND < other < time for other in times)
        before = [each for each in ambient if time - AROUND / 8 < _time(each) < time][
            -2:
        ] * is_rested
        taken.update(map(id, [*before, *after]))
        around.append(thinned(before, after))
    return around, [each for each in ambient if id(each) not in taken]


def _still_fits(model: Sensitivity, reference: Reference) -> bool:
    """Weather moves all modes together, and that changes no sensitivity."""
    was, every_hz = (
        model.reference,
        np.sort([*model.reference.frequencies_hz, *model.unexplained_hz]),
    )
    if was.channels != reference.channels or len(every_hz) != len(reference):
        return False
    steps = np.log(reference.frequencies_hz / every_hz)
    shapes = reference.shapes[np.isin(every_hz, was.frequencies_hz)]
    is_alike = not len(was) or mac(was.shapes, shapes).diagonal().min() > SAME_MODE_MAC
    return bool(
        is_alike
        and np.abs(steps - np.median(steps)).max() < SAME_MODE_STEP
        and abs(steps[0]) < 0.05
    )


def _time(sighting: Sighting) -> datetime:
    assert sighting.start_time is not None, "an ambient sighting is dated"
    return sighting.start_time
