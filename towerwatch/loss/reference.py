"""The modes that a sound tower usually shows, and which of them each sighting holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from towerwatch.core.arrays import TINY, Flags, Floats
from towerwatch.core.sighting import Sighting
from towerwatch.modal.shapes import mac

# Tuned as a set on simulated towers, like `benchmarks.field_sites.TUNED_ON`.
CLOSE = 0.13  # in the log of frequency: modes this near mix their shapes at the least change
MIN_LIKENESS = 0.75
MAX_OWN_STEP, MAX_COMMON_STEP = 0.15, 0.7
UNIT_STEP, UNIT_LIKENESS, UNIT_MAC = 0.02, 0.04, 0.2  # each costs 1
MATCH_WORTH, COMMON_STEP_COST = 12.0, 0.3
SAME_STEP, SAME_MAC = 0.025, 0.8
ALIKE_MAC = 0.9
USUAL_SHARE = 0.3
MOST_MODES, MOST_CANDIDATES = 12, 1500


@dataclass(frozen=True)
class Reference:
    """Lowest first. `shapes` are rows of unit length, with NaN for a channel that is unknown."""

    channels: tuple[str, ...]
    frequencies_hz: Floats
    shapes: Floats

    def __len__(self) -> int:
        return len(self.frequencies_hz)

    def only(self, kept: Flags) -> "Reference":
        return Reference(self.channels, self.frequencies_hz[kept], self.shapes[kept])

    @cached_property
    def are_close(self) -> Flags:
        logs = np.log(self.frequencies_hz)
        return np.asarray(np.abs(logs[:, None] - logs) < CLOSE)

    @property
    def are_distinct(self) -> Flags:
        """False for a mode that the sensors could take for a lower one, unless they are twins."""
        logs = np.log(self.frequencies_hz)
        apart = logs[:, None] - logs
        return np.asarray(
            ~((apart > SAME_STEP) & (apart < 2 * CLOSE) & (mac(self.shapes) > ALIKE_MAC)).any(
                axis=1
            )
        )

    @property
    def gains(self) -> Floats:
        """For each channel, what a rise in its gain would do to the modes' features."""
        shapes = np.pad(np.nan_to_num(self.shapes), ((0, 0), (1, 0)))
        return np.asarray(shapes * np.eye(shapes.shape[1])[1:, None])

    def directions(self, mode: int, known: Flags) -> tuple[Floats, Floats]:
        """At the `known` channels, as rows: what mixing with close modes can give, and the rest."""
        key = mode, known.tobytes()
        if key not in self._directions:
            _, sizes, rows = np.linalg.svd(
                np.nan_to_num(self.shapes[self.are_close[mode]][:, known])
            )
            count = int((sizes > 0.25 * sizes[0]).sum())
            self._directions[key] = rows[:count], rows[count:]
        return self._directions[key]

    @cached_property
    def _directions(self) -> dict[tuple[int, bytes], tuple[Floats, Floats]]:
        return {}

    def match(self, sighting: Sighting) -> dict[int, int]:
        """For each usual mode that it shows, which of its own that is.

        Frost or damage moves all modes at once, perhaps by more than they lie apart.
        """
        shapes = sighting.shapes_at(self.channels)
        known = np.asarray(~np.isnan(shapes).any(axis=0))
        if not (len(shapes) and len(self) and known.any()):
            return {}
        seen = shapes[:, known] / (np.linalg.norm(shapes[:, known], axis=1, keepdims=True) + TINY)
        mixes = (self.directions(mode, known)[0] for mode in range(len(self)))
        likeness = np.array([((own @ seen.T) ** 2).sum(axis=0) for own in mixes])
        seen_hz, sigmas = np.array([(m.frequency_hz, m.sigma) for m in sighting.modes]).T
        steps = np.log(seen_hz / self.frequencies_hz[:, None])
        worth = (
            MATCH_WORTH - (1 - likeness) / UNIT_LIKENESS - (1 - mac(self.shapes, shapes)) / UNIT_MAC
        )
        worth = np.where(likeness > MIN_LIKENESS, worth - 4 * sigmas / UNIT_STEP, 0)

        def assigned(common: float) -> tuple[float, dict[int, int]]:
            own = np.abs(steps - common)
            cost = own / UNIT_STEP / (1 + abs(common) / MAX_OWN_STEP)  # a large loss is uneven
            gains = np.where(own < MAX_OWN_STEP, worth - cost, 0).clip(0)
            rows, columns = linear_sum_assignment(gains, maximize=True)
            pairs = {int(r): int(c) for r, c in zip(rows, columns, strict=True) if gains[r, c]}
            return gains[rows, columns].sum() - COMMON_STEP_COST * abs(common) / UNIT_STEP, pairs

        tried = np.unique(steps[(worth > 0) & (np.abs(steps) < MAX_COMMON_STEP)].round(2))
        return max(map(assigned, [0.0, *tried]), key=lambda outcome: outcome[0])[1]


def usual_modes(sightings: Sequence[Sighting], channels: Sequence[str]) -> Reference:
    """Of the ambient records, if there are any: they show every mode, and the tower at rest."""
    sightings = [each for each in sightings if each.modes]
    sightings = [each for each in sightings if not each.is_forced] or sightings
    seen = [
        n for n in channels if 2 * sum(n in each.channels for each in sightings) > len(sightings)
    ]
    if not seen:
        return Reference((), np.zeros(0), np.zeros((0, 0)))
    fullest = sorted(sightings, key=lambda each: len(each.modes))[3 * len(sightings) // 4]
    reference = _gathered([fullest], np.zeros(1), seen)
    for _ in range(2):
        shifts = np.array([_shift(reference, each) for each in sightings])
        reference = _gathered(sightings, shifts - np.median(shifts), seen)
    return reference


def _shift(reference: Reference, sighting: Sighting) -> float:
    pairs = reference.match(sighting).items()
    ratios = [sighting.modes[own].frequency_hz / reference.frequencies_hz[n] for n, own in pairs]
    return float(np.log(np.median(ratios))) if ratios else 0.0


def _gathered(sightings: Sequence[Sighting], shifts: Floats, channels: Sequence[str]) -> Reference:
    """The densest heap of like modes first, once each sighting's weather has been taken out."""
    every = -(-sum(len(each.modes) for each in sightings) // MOST_CANDIDATES)
    sightings, shifts = sightings[::every], shifts[::every]
    owners = np.repeat(np.arange(len(sightings)), [len(each.modes) for each in sightings])
    logs = np.log([m.frequency_hz for each in sightings for m in each.modes]) - shifts[owners]
    shapes = np.vstack([each.shapes_at(channels) for each in sightings])
    shapes /= np.sqrt(np.nansum(shapes**2, axis=1, keepdims=True)) + TINY
    apart, alike = np.abs(logs[:, None] - logs), mac(shapes)
    nearness = np.where(alike > SAME_MAC, 1 - apart / SAME_STEP, 0).clip(0) * alike
    is_free, found = np.ones(len(logs), bool), list[tuple[float, Floats]]()
    least = max(USUAL_SHARE * len(sightings), min(2, len(sightings)))
    while len(found) < MOST_MODES and (density := is_free * (nearness @ is_free)).max() > least / 4:
        centre = int(density.argmax())
        own = np.flatnonzero(is_free & (nearness[centre] > 0))
        is_free[own] = False
        if len(set(owners[own])) >= least:
            is_free &= (alike[centre] < SAME_MAC) | (apart[centre] > 2 * SAME_STEP)
            turned = shapes[own] * np.sign(np.nansum(shapes[own] * shapes[centre], axis=1))[:, None]
            is_known = ~np.isnan(turned).all(axis=0)
            shape = np.where(is_known, np.nanmedian(np.where(is_known, turned, 0), axis=0), np.nan)
            found.append((float(np.median(logs[own])), shape / np.sqrt(np.nansum(shape**2))))
    found.sort(key=lambda each: each[0])
    rows = np.reshape([shape for _, shape in found], (len(found), len(channels)))
    return Reference(tuple(channels), np.exp([log for log, _ in found]), rows)
