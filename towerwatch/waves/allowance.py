"""Brings a baseline's events to the temperature and amplitude of the one that is judged.

Warmth and shaking change the modulus much alike everywhere, which stretches a response along
frequency. The stretch is regressed on the conditions of the baseline's own events.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline

from towerwatch.core.arrays import TINY, Floats
from towerwatch.tower import Line
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.conditions import Conditions
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.result import Allowance
from towerwatch.waves.signatures import common_ground
from towerwatch.waves.transfer import Transfer, pool, reliability

# Set by judgement; tests/library/test_conditions.py checks them.
MIN_EVENTS = 6
ERROR_LEFT = 0.4  # of the squared error in predicting each event from the others
LEAST_EFFECT = 0.003  # in frequency, over the baseline's range
BEYOND_RANGE = 0.25  # of that range: how far the line is extended
LEAST_VARIANCE = 0.03**2
TEMPERATURE, AMPLITUDE = 0, 1


class _Stretchable:
    def __init__(self, transfer: Transfer, line: Line) -> None:
        self.transfer = transfer
        self._places = np.arange(transfer.response.shape[1])
        self._curve = CubicSpline(self._places, transfer.response, axis=1)
        self._is_gauge = [name not in (*line.names, ROCKING) for name in transfer.channels]

    def by(self, stretch: float) -> Transfer:
        """As if all the tower's frequencies were exp(stretch) times as high."""
        wanted = np.minimum(self._places * np.exp(-stretch), self._places[-1])
        # A stiffer tower strains less for the same acceleration.
        scale = np.where(self._is_gauge, np.exp(-2 * stretch), 1)
        covariance = self.transfer.covariance[np.rint(wanted).astype(int)]
        return replace(
            self.transfer,
            response=self._curve(wanted) * scale[:, None],
            covariance=covariance * np.outer(scale, scale),
        )


def allow_for(
    now: Conditions,
    members: Sequence[tuple[Transfer, Conditions]],
    line: Line,
    recipe: SpectralSettings,
) -> tuple[list[Transfer], Allowance | None]:
    """The members as they would be `now`, if they show beyond chance how conditions move them.

    Each is moved by the slopes that the others give, so the scatter that is left is honest.
    """
    transfers = [transfer for transfer, _ in members]
    if len(members) < MIN_EVENTS:
        return transfers, None
    terms, wanted = np.array([_terms(then) for _, then in members]), _terms(now)
    stretches = _stretches(transfers, line, recipe)
    used = _supported(terms, stretches)
    if not used:
        return transfers, None
    terms, wanted = terms[:, used], wanted[used]
    slopes, _ = _left_out_fits(terms, stretches)
    low, high, slope = np.nanmin(terms, axis=0), np.nanmax(terms, axis=0), slopes.mean(axis=0)
    reached = wanted.clip(low - BEYOND_RANGE * (high - low), high + BEYOND_RANGE * (high - low))
    moves = (np.nan_to_num(reached - terms) * slopes).sum(axis=1)
    # An unknown temperature may be the stiffest that the baseline has seen.
    left = np.where(np.isnan(wanted), np.abs(slope) * (high - low) / 2, (wanted - reached) * slope)
    by_term = dict(zip(used, (100 * slope).tolist(), strict=True))
    allowance = Allowance(
        temperature_degc=now.temperature_degc,
        amplitude_m_s2=now.amplitude_m_s2,
        frequency_pct_per_k=by_term.get(TEMPERATURE),
        frequency_pct_per_decade=by_term.get(AMPLITUDE),
        frequency_change_pct=100 * moves.mean(),
        beyond_baseline_pct=100 * left.sum(),
    )
    return stretched(transfers, moves, line), allowance


def stretched(transfers: Sequence[Transfer], moves: Floats, line: Line) -> list[Transfer]:
    """Each as if the tower's frequencies were exp(move) times as high."""
    return [_Stretchable(t, line).by(move) for t, move in zip(transfers, moves, strict=True)]


def _terms(conditions: Conditions) -> Floats:
    values = np.array([conditions.temperature_degc, conditions.amplitude_m_s2 or None], float)
    return np.array([values[0], np.log10(values[1])])


def _stretches(transfers: Sequence[Transfer], line: Line, recipe: SpectralSettings) -> Floats:
    """Of each against their mean; NaN for one that lacks the sensors that most share."""
    holders, channels = common_ground(transfers, line.names)
    found = np.full(len(transfers), np.nan)
    if len(holders) < MIN_EVENTS:
        return found
    mean = _Stretchable(pool([holder.select(channels, channels[-1]) for holder in holders]), line)
    for number, transfer in enumerate(transfers):
        if set(channels) <= set(transfer.channels):
            found[number] = _stretch(transfer.select(channels, channels[-1]), mean, recipe)
    return found


def _stretch(transfer: Transfer, mean: _Stretchable, recipe: SpectralSettings) -> float:
    known = reliability(transfer, mean.transfer)
    weights = recipe.taper * known / (transfer.variance + LEAST_VARIANCE)
    stretch, step = 0.0, 1e-3
    for _ in range(4):
        at, beyond = (mean.by(stretch + more).response for more in (0, step))
        slope = (beyond - at) / step
        gain = (slope.conj() * (transfer.response - at)).real.sum(axis=0) @ weights
        stretch += float(
            np.clip(gain / ((np.abs(slope) ** 2).sum(axis=0) @ weights + TINY), -0.03, 0.03)
        )
    return stretch


def _supported(terms: Floats, stretches: Floats) -> list[int]:
    """The terms that earn their place, one at a time. Stronger shaking never stiffens masonry."""
    used: list[int] = []
    for _ in range(terms.shape[1]):
        gains = {}
        for term in {TEMPERATURE, AMPLITUDE} - set(used):
            tried = terms[:, [*used, term]]
            known = np.isfinite(stretches + tried.sum(axis=1))
            if known.sum() < MIN_EVENTS + len(used):
                continue
            slopes, error = _left_out_fits(tried[known], stretches[known])
            before = _left_out_fits(tried[known, :-1], stretches[known])[1]
            effect = slopes[:, -1].mean() * np.ptp(tried[known, -1])
            is_sound = (-effect if term == AMPLITUDE else abs(effect)) > LEAST_EFFECT
            if is_sound and error < ERROR_LEFT * before:
                gains[term] = error / before
        if gains:
            used.append(min(gains, key=gains.__getitem__))
    return used or _supported_together(terms, stretches)


def _supported_together(terms: Floats, stretches: Floats) -> list[int]:
    """Two effects of like size hide each other when tried alone."""
    known = np.isfinite(stretches + terms.sum(axis=1))
    if known.sum() <= MIN_EVENTS:
        return []
    slopes, error = _left_out_fits(terms[known], stretches[known])
    effects = slopes.mean(axis=0) * np.ptp(terms[known], axis=0)
    is_sound = min(abs(effects[TEMPERATURE]), -effects[AMPLITUDE]) > LEAST_EFFECT
    before = _left_out_fits(terms[known, :0], stretches[known])[1]
    return [TEMPERATURE, AMPLITUDE] if is_sound and error < ERROR_LEFT**2 * before else []


def _left_out_fits(terms: Floats, values: Floats) -> tuple[Floats, float]:
    """For each event, the slopes without it; and the squared error of predicting them all so."""
    known, slopes, error = np.isfinite(values + terms.sum(axis=1)), [], 0.0
    for number in range(len(values)):
        rest = known & (np.arange(len(values)) != number)
        centre, level = terms[rest].mean(axis=0), values[rest].mean()
        slopes.append(np.linalg.lstsq(terms[rest] - centre, values[rest] - level)[0])
        if known[number]:
            error += (values[number] - level - (terms[number] - centre) @ slopes[-1]) ** 2
    return np.array(slopes), float(error)
