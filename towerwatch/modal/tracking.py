"""Follows modes from record to record, by shape and frequency."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from pydantic import Field
from scipy.optimize import linear_sum_assignment

from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.modal.result import Mode, Modes
from towerwatch.modal.shapes import mac, peak_of
from towerwatch.tower import Tower

# What a match may differ by, and what each difference costs. Set by judgement.
MIN_MAC, STRAY_MAC = 0.7, 0.9
MAX_STEP = 0.12  # in the log of frequency, beyond the step that all modes take together
MAX_COMMON_STEP = 0.5
UNIT_STEP, UNIT_MAC = 0.02, 0.05  # each costs 1
MATCH_WORTH = 14.0
COMMON_STEP_COST = 0.4
NEWCOMER_COST = 3.0

# How a track follows its mode, and how long it lives. Set by judgement.
FOLLOWING = 0.3
ESTABLISHED_AFTER, SHAPE_SIGHTINGS, FORGOTTEN_AFTER = 5, 24, 48
MAX_TRACKS = 40


class Track(Document):
    """One mode through time. Its shape is the mean of its first sightings, and then stays."""

    id: int
    frequency_hz: float = Field(description="Of late.")
    shape: dict[str, float]
    sightings: int = 1
    missed: int = Field(default=0, description="Records since it was last found.")


class Match(NamedTuple):
    track_id: int
    mac: float


def follow(tracks: Sequence[Track], found: Modes) -> tuple[list[Track], list[Match | None]]:
    """The tracks after this record, and each of its modes' place in them. Ids are never reused."""
    pairs, alike = _pairs(tracks, found)
    strays = _strays(tracks, found, pairs, alike)
    matches: list[Match | None] = [None] * len(found.modes)
    after = []
    for row, track in enumerate(tracks):
        if row in strays:
            after.append(track.model_copy(update={"missed": 0}))
            matches[strays[row]] = Match(track.id, float(alike[row, strays[row]]))
        elif (column := pairs.get(row)) is None:
            after.append(track.model_copy(update={"missed": track.missed + 1}))
        else:
            after.append(_moved(track, found.modes[column], found.channels))
            matches[column] = Match(track.id, float(alike[row, column]))
    for column, mode in enumerate(found.modes):
        if matches[column] is None and len(after) < MAX_TRACKS:
            number = 1 + max((track.id for track in after), default=0)
            shape = {
                name: value or 0.0 for name, value in zip(found.channels, mode.shape, strict=True)
            }
            after.append(Track(id=number, frequency_hz=mode.frequency_hz, shape=shape))
            matches[column] = Match(number, 1.0)
    return [
        t
        for t in after
        if t.sightings >= ESTABLISHED_AFTER or t.missed < FORGOTTEN_AFTER or t is after[-1]
    ], matches


def _pairs(tracks: Sequence[Track], found: Modes) -> tuple[dict[int, int], Floats]:
    """Frost or damage moves all modes at once, perhaps by more than they lie apart."""
    if not (tracks and found.modes):
        return {}, np.zeros((0, 0))
    known = [[track.shape.get(name, np.nan) for name in found.channels] for track in tracks]
    alike = mac(known, np.array([mode.shape for mode in found.modes], float))
    steps = np.log([m.frequency_hz for m in found.modes]) - np.log(
        [[t.frequency_hz] for t in tracks]
    )
    is_newcomer = np.array([[track.sightings < ESTABLISHED_AFTER] for track in tracks])
    worth = MATCH_WORTH - (1 - alike) / UNIT_MAC - NEWCOMER_COST * is_newcomer

    def assigned(common: float) -> tuple[float, dict[int, int]]:
        own = np.abs(steps - common)
        gains = np.where((alike > MIN_MAC) & (own < MAX_STEP), worth - own / UNIT_STEP, 0).clip(0)
        rows, columns = linear_sum_assignment(gains, maximize=True)
        pairs = {int(r): int(c) for r, c in zip(rows, columns, strict=True) if gains[r, c]}
        if abs(common) > MAX_STEP and len(pairs) < 2 and len(tracks) > 1:
            return 0.0, {}
        return gains[rows, columns].sum() - COMMON_STEP_COST * abs(common) / UNIT_STEP, pairs

    tried = [0.0, *steps[(alike > MIN_MAC) & (np.abs(steps) < MAX_COMMON_STEP)]]
    return max(map(assigned, tried), key=lambda outcome: outcome[0])[1], alike


def _strays(
    tracks: Sequence[Track], found: Modes, pairs: Mapping[int, int], alike: Floats
) -> dict[int, int]:
    """A mode that has dropped far, and alone, is known by its shape.

    Its track keeps the old frequency, and so takes the true mode back if this was a mistake.
    """
    strays: dict[int, int] = {}
    for row, track in enumerate(tracks if len(found.channels) > 1 else ()):
        if row in pairs or track.sightings < ESTABLISHED_AFTER:
            continue
        for column, mode in enumerate(found.modes):
            is_free = column not in (*pairs.values(), *strays.values())
            is_lower = 0 < np.log(track.frequency_hz / mode.frequency_hz) < MAX_COMMON_STEP
            if is_free and is_lower and alike[row, column] > STRAY_MAC:
                strays[row] = column
    return strays


def _moved(track: Track, mode: Mode, channels: Sequence[str]) -> Track:
    shape = track.shape
    if track.sightings < SHAPE_SIGHTINGS:
        seen, was = np.array(mode.shape, float), np.array([shape.get(n, np.nan) for n in channels])
        seen *= np.nansum(was**2) / np.nansum(was * seen)
        mean = np.where(np.isnan(was), seen, was + (seen - was) / (track.sightings + 1))
        shape = shape | dict(zip(channels, mean.tolist(), strict=True))
        peak = peak_of(np.array([*shape.values()]))
        shape = {name: value / peak for name, value in shape.items()}
    ratio = mode.frequency_hz / track.frequency_hz
    frequency_hz = track.frequency_hz * ratio ** (1 if abs(np.log(ratio)) > MAX_STEP else FOLLOWING)
    return Track(id=track.id, frequency_hz=frequency_hz, shape=shape, sightings=track.sightings + 1)


def labels_of(tracks: Sequence[Track]) -> dict[str, str]:
    """For people, by the name that each track has in a series."""
    return {str(track.id): f"the mode near {track.frequency_hz:.3g} Hz" for track in tracks}


def first_frequencies(tracks: Sequence[Track], tower: Tower) -> dict[str, float]:
    """For x and y, the lowest mode that sways mostly that way, and all of it to one side."""
    directions = {channel.name: channel.direction for channel in tower.accelerometers}
    found: dict[str, float] = {}
    for track in sorted(tracks, key=lambda track: track.frequency_hz):
        direction = directions.get(max(track.shape, key=lambda name: abs(track.shape[name])))
        along = [value for name, value in track.shape.items() if directions.get(name) == direction]
        is_known = track.sightings >= ESTABLISHED_AFTER and track.missed < FORGOTTEN_AFTER
        if direction and is_known and min(along) > -0.1:
            found.setdefault(direction, track.frequency_hz)
    return found
