"""Sightings that belong together, as rows of a linear model.

An episode is one ambient record, or an earthquake with the records around it. Each row is one
measured number: a frequency, or one direction of a mode's shape. The model says that

    rows = learnt terms + wander + noise + loss.

The terms are the same in every episode, and a sound tower's episodes teach their sizes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss import passing
from towerwatch.loss.sensitivity import Sensitivity

# The least errors of an earthquake's frequencies, and how much less well a shape is known.
# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
LEAST_FORCED_ERROR, FORCED_SHAPE, AMBIENT_SHAPE = 4e-4, 10.0, 4.0
OUT_OF_STEP = 3.0
MIXING_RIDGE = 0.02


class Rows(NamedTuple):
    values: Floats
    """Against the usual modes."""
    reading: Floats
    """Rows by features: how each row reads a change in the usual modes."""
    sighting: NDArray[np.intp]
    mode: NDArray[np.intp]
    is_shape: Flags
    stated: Floats
    """The error that the sighting itself gives."""


@dataclass(frozen=True)
class Episode:
    model: Sensitivity
    ambient: Sequence[Sighting] = ()
    shaken: Shaken | None = None
    others: Sequence[Shaken] = ()
    """Earthquakes close to it in time, which soften the tower as well."""

    @cached_property
    def sightings(self) -> list[Sighting]:
        windows = self.shaken.windows if self.shaken else []
        return sorted([*self.ambient, *windows], key=self._start_s)

    @property
    def time(self) -> datetime | None:
        return self.shaken.start_time if self.shaken else self.ambient[0].start_time

    @cached_property
    def stretches_s(self) -> Floats:
        """The start and end of each sighting, from the start of the earthquake's record."""
        ends = [(start := self._start_s(s), start + s.duration_s) for s in self.sightings]
        return np.reshape(ends, (-1, 2))

    @cached_property
    def is_forced(self) -> Flags:
        return np.array([each.is_forced for each in self.sightings], bool)

    @cached_property
    def is_after(self) -> Flags:
        return np.asarray((self.stretches_s[:, 0] >= 0) & (self.shaken is not None))

    @cached_property
    def strains(self) -> Floats:
        return passing.strains_of(self.shaken, self.model) if self.shaken else np.zeros((0, 1))

    @cached_property
    def exposures(self) -> Floats:
        """Sightings by onsets by relaxations by bands."""
        parts = len(passing.ONSETS), len(passing.RELAXATIONS_S)
        found = np.zeros((len(self.sightings), *parts, len(self.model.band_edges_m) - 1))
        if self.shaken:
            own = passing.exposures(self.strains, self.stretches_s.tolist())
            found = own * self.is_after[:, None, None, None]
        for other in self.others:
            if other.start_time and self.time:
                stretches_s = self.stretches_s - (other.start_time - self.time).total_seconds()
                theirs = passing.exposures(
                    passing.strains_of(other, self.model), stretches_s.tolist()
                )
                found = np.maximum(found, theirs)
        return found

    @cached_property
    def usual_passing(self) -> Floats:
        """Sightings by bands, for a softening of unit size and the usual onset and recovery."""
        return np.asarray(passing.USUAL_SHARES @ self.exposures[:, passing.USUAL_ONSET])

    @cached_property
    def rows(self) -> Rows:
        found = [
            self._rows_of(number, sighting, mode, own)
            for number, sighting in enumerate(self.sightings)
            for mode, own in self.model.reference.match(sighting).items()
        ]
        floats, whole = np.zeros(0), np.zeros(0, int)
        reading = np.zeros((0, self.model.by_part[0].size))
        none = Rows(floats, reading, whole, whole, floats > 0, floats)
        return Rows(*(np.concatenate(column) for column in zip(none, *found, strict=True)))

    @cached_property
    def blocks(self) -> NDArray[np.intp]:
        """The same number for the rows of one mode in one sighting: they go wrong together."""
        keys = self.rows.sighting * len(self.model.reference) + self.rows.mode
        return np.unique(keys, return_inverse=True)[1]

    def read(self, changes: Floats) -> Floats:
        """Rows by changes, for a stack of changes in the modes' features."""
        return self.rows.reading @ changes.reshape(-1, self.rows.reading.shape[1]).T

    @cached_property
    def by_band(self) -> Floats:
        return self.read(self.model.by_band)

    @cached_property
    def by_span(self) -> Floats:
        return self.read(self.model.by_span)

    def _start_s(self, sighting: Sighting) -> float:
        if sighting.offset_s is not None:
            return sighting.offset_s
        return (
            (sighting.start_time - self.time).total_seconds()
            if sighting.start_time and self.time
            else 0.0
        )

    def _rows_of(self, number: int, sighting: Sighting, mode: int, own: int) -> Rows:
        reference, seen = self.model.reference, sighting.modes[own]
        shape = sighting.shapes_at(reference.channels)[own]
        known = ~np.isnan(shape) & ~np.isnan(reference.shapes[mode])
        close = np.flatnonzero(reference.are_close[mode])
        usual = np.nan_to_num(reference.shapes[close][:, known])
        ridge = np.diag(MIXING_RIDGE * (close != mode) + 1e-9)
        mix = np.linalg.solve(usual @ usual.T + ridge, usual @ shape[known])
        scale = np.copysign(np.linalg.norm(mix) + TINY, mix[close == mode][0])
        across = reference.directions(mode, known)[1]
        count = 1 + len(across)
        reading = np.zeros((count, len(reference), 1 + len(known)))
        reading[0, mode, 0] = 1
        columns = np.ix_(np.arange(1, count), close, 1 + np.flatnonzero(known))
        reading[columns] = across[:, None] * (mix / scale)[:, None]
        step = np.log(seen.frequency_hz / reference.frequencies_hz[mode])
        sigma = np.hypot(seen.sigma, LEAST_FORCED_ERROR)
        of_shape = sigma * (FORCED_SHAPE if sighting.is_forced else AMBIENT_SHAPE)
        is_shape = np.arange(count) > 0
        return Rows(
            np.append(step, across @ (shape[known] - mix @ usual) / scale),
            reading.reshape(count, -1),
            np.full(count, number),
            np.full(count, mode),
            is_shape,
            np.where(is_shape, np.hypot(of_shape, OUT_OF_STEP * seen.out_of_step), sigma),
        )
