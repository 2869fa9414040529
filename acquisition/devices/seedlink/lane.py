"""One channel's packets, in the order of their stamps, and its values on the common grid."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.formats.timing.resampling import HALF_TAPS, values_at

ON_GRID_S = 1.01e-4  # miniSEED 2 rounds its stamps to a tenth of a millisecond
SMALLEST_PACKET = 5  # a shorter hole is a step of the clock, and nothing will come to fill it


@dataclass(frozen=True)
class Piece:
    start_s: float
    rate_hz: float
    samples: Floats
    arrived_s: float

    @property
    def end_s(self) -> float:
        return self.start_s + len(self.samples) / self.rate_hz


class Lane:
    """Times count from the grid's sample 0."""

    def __init__(self, grid_hz: float) -> None:
        self._grid_hz = grid_hz
        self.pieces: list[Piece] = []

    def add(self, piece: Piece) -> None:
        """One that is sent again is kept once."""
        place = bisect(self.pieces, piece.start_s, key=lambda own: own.start_s)
        near = self.pieces[max(place - 1, 0) : place + 1]
        if all(abs(own.start_s - piece.start_s) * piece.rate_hz > 0.5 for own in near):
            self.pieces.insert(place, piece)

    def forget(self, before_s: float) -> None:
        self.pieces = [own for own in self.pieces if own.end_s + self._reach_s(own) > before_s]

    def settled_until(self, from_s: float, overdue_s: float) -> float:
        """Up to the first hole that may yet be filled: any whose end came after `overdue_s`."""
        until_s, margin_s = from_s, 0.0
        for own in self.pieces:
            is_apart = (own.start_s - until_s) * own.rate_hz >= SMALLEST_PACKET
            if is_apart and own.arrived_s > overdue_s:
                break
            until_s = max(until_s, own.end_s)
            margin_s = 0.0 if self._is_on_grid(own) else self._reach_s(own)
        return max(until_s - margin_s, from_s)

    def values(self, first: int, count: int) -> Floats:
        """NaN where it has none."""
        values, times_s = np.full(count, np.nan), (first + np.arange(count)) / self._grid_hz
        near = [
            own
            for own in self.pieces
            if own.start_s - self._reach_s(own) < times_s[-1]
            and own.end_s + self._reach_s(own) > times_s[0]
        ]
        for run in _unbroken(near):
            samples, rate_hz = np.concatenate([own.samples for own in run]), run[0].rate_hz
            numbers = np.cumsum([-1, 1, *(len(own.samples) for own in run)])
            stamps_s = [run[0].start_s - 1 / rate_hz, *(own.start_s for own in run), run[-1].end_s]
            places = np.interp(times_s, stamps_s, numbers)
            is_inside = (places > -0.5) & (places < len(samples) - 0.5)
            if all(map(self._is_on_grid, run)):
                values[is_inside] = samples[places[is_inside].round().astype(int)]
            elif is_inside.any():
                values[is_inside] = values_at(
                    _unaliased(samples, rate_hz / self._grid_hz), places[is_inside]
                )
        return values

    def _is_on_grid(self, piece: Piece) -> bool:
        ends = self._grid_hz * piece.start_s, self._grid_hz * piece.end_s
        is_whole = all(abs(end - round(end)) <= ON_GRID_S * self._grid_hz for end in ends)
        return is_whole and round(ends[1]) - round(ends[0]) == len(piece.samples)

    def _reach_s(self, piece: Piece) -> float:
        """Of the filters, to either side of a sample."""
        return (HALF_TAPS + 1) * (
            1 / piece.rate_hz + (piece.rate_hz > self._grid_hz) / self._grid_hz
        )


def _unbroken(pieces: list[Piece]) -> Iterator[list[Piece]]:
    run: list[Piece] = []
    for piece in pieces:
        if run and not (
            abs(piece.start_s - run[-1].end_s) * piece.rate_hz < 0.5
            and math.isclose(piece.rate_hz, run[-1].rate_hz, rel_tol=0.01)
        ):
            yield run
            run = []
        run.append(piece)
    if run:
        yield run


def _unaliased(samples: Floats, ratio: float) -> Floats:
    if ratio < 1.02:
        return samples
    taps = _low_pass(round(ratio, 2))
    return np.convolve(
        np.pad(samples, len(taps) // 2, "reflect", reflect_type="odd"), taps, "valid"
    )


@cache
def _low_pass(ratio: float) -> Floats:
    """Flat to 0.4 of the new rate, and 100 dB down from half of it."""
    half = int(HALF_TAPS * ratio)
    taps = np.sinc(0.9 / ratio * np.arange(-half, half + 1)) * np.kaiser(2 * half + 1, 10)
    return np.asarray(taps / taps.sum())
