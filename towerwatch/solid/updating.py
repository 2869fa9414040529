"""Fits the zones' moduli to measured modes: a swarm on a reduced basis, confirmed in full."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import minimize

from towerwatch.core import swarm
from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.modal.result import Modes
from towerwatch.solid.identifiability import FREQUENCY_ERROR, covariance, judged
from towerwatch.solid.modes import describe
from towerwatch.solid.pairing import Measured, Pairing
from towerwatch.solid.reduction import Reduced
from towerwatch.solid.result import Match, Pair, Update, UpdatedZone
from towerwatch.solid.system import Solution, System
from towerwatch.tower import Tower

# The 2,150 runs of Gara and others.
PARTICLES, STEPS = 50, 43

# Set by judgement; `benchmarks.updating` checks them.
REFINING_RUNS = 150  # for each zone
MOST_FULL_SOLVES = 5
CONFIRMED = 5e-4  # in frequency, between the reduced model and the full one
MIN_MAC, MOST_APART = 0.5, 0.25
FITS_FREQUENCY, FITS_MAC = 0.03, 0.8
MOST_RIVALS, RIVAL_APART, RIVAL_WORSE = 3, 0.2, 0.03

Stage = Callable[[str], None]


@dataclass
class _Search:
    """Points are the logarithms of the factors on the free zones' moduli."""

    reduced: Reduced
    measured: Measured
    count: int
    bounds: Floats
    evaluations: int = 0
    convergence: list[float] = field(default_factory=list)

    def paired_at(self, point: Floats) -> Pairing:
        self.evaluations += 1
        return self.measured.paired_with(*self.reduced.modes(np.exp(point), self.count))

    def error(self, point: Floats) -> float:
        return self.paired_at(point).error

    def answers(self) -> list[Floats]:
        """All that fit within the noise, the nearest to the first guess first.

        With few sensors, a measured mode can pass for another of a far softer or stiffer model.
        """
        best, *others = self._swarmed()
        found = [self.refined(best, 0.1)]
        least = self.error(found[0])
        others = [own for own in others if _are_apart(own, found[0])][:MOST_RIVALS]
        for point in (self.refined(p, 0.1) for p in others if self.error(p) < least + RIVAL_WORSE):
            found += [point] * all(_are_apart(point, known) for known in found)
        errors = np.array([self.error(point) for point in found])
        noise = 2 * np.linalg.norm(np.hypot(self.measured.sigmas, FREQUENCY_ERROR))
        equals = [point for point, e in zip(found, errors, strict=True) if e < errors.min() + noise]
        return sorted(equals, key=lambda point: point @ point)

    def _swarmed(self) -> list[Floats]:
        """The best point that it met for each way to pair the modes, the best of all first."""
        bests: dict[bytes, tuple[float, Floats]] = {}

        def errors(points: Floats) -> Floats:
            pairings = [self.paired_at(point) for point in points]
            for point, own in zip(points, pairings, strict=True):
                if own.error < bests.get(way := own.numbers.tobytes(), (np.inf, point))[0]:
                    bests[way] = own.error, point
            self.convergence.append(min(error for error, _ in bests.values()))
            return np.array([own.error for own in pairings])

        self.convergence = []
        swarm.minimise(errors, *self.bounds.T, particles=PARTICLES, steps=STEPS)
        return [point for _, point in sorted(bests.values(), key=lambda best: best[0])]

    def refined(self, point: Floats, step: float) -> Floats:
        """A swarm finds the valley, but is slow to reach its floor."""
        for _ in range(3):
            inward = np.where(point > self.bounds.mean(axis=1), -step, step)
            simplex = np.vstack([point, point + np.diag(inward)]).clip(*self.bounds.T)
            options = {
                "initial_simplex": simplex,
                "maxfev": REFINING_RUNS * len(point),
                "xatol": 1e-3,
                "fatol": 1e-6,
            }
            was = self.error(point)
            found = minimize(
                self.error, point, method="Nelder-Mead", bounds=self.bounds, options=options
            )  # type: ignore[call-overload]
            point = found.x
            if was - found.fun < 1e-4:
                break
        return point


def _are_apart(one: Floats, other: Floats) -> bool:
    return bool(np.abs(one - other).max() > RIVAL_APART)


def update(tower: Tower, system: System, modes: Modes, on_stage: Stage) -> tuple[Update, Solution]:
    """The result, and the full model's modes at the answer."""
    zones, every = system.free_zones, Measured.of(modes, system.channels)
    if not zones:
        raise InputError("every zone of the [model] is fixed, so there is nothing to update")
    # Sensors miss many of a model's modes, so it needs more than were measured.
    count = max(2 * len(every.sigmas) + 4, min(3 * len(every.sigmas) + 6, 24))
    bounds = np.log([np.array(zone.bounds_pa) / (zone.young_modulus_pa or 1) for zone in zones])
    on_stage("Solving the full model")
    solution, solves = system.solve(count), 1
    before = _paired(every, system, solution)
    on_stage("Reducing it")
    search = _Search(
        Reduced.of(system, solution, np.arange(len(solution.frequencies_hz))), every, count, bounds
    )
    on_stage("Searching")
    point, *rivals = search.answers()
    found = search.paired_at(point)
    is_used = (found.macs > MIN_MAC) & (
        np.abs(found.frequencies_hz / every.frequencies_hz - 1) < MOST_APART
    )
    if is_used.any() and not is_used.all():
        search.measured = every.only(is_used)
        point, *rivals = search.answers()
    while True:
        on_stage("Confirming on the full model")
        del solution  # its factors are most of the memory
        solution, solves = system.solve(count, np.exp(point)), solves + 1
        confirmed = _paired(search.measured, system, solution)
        apart = float(
            np.abs(search.paired_at(point).frequencies_hz / confirmed.frequencies_hz - 1).max()
        )
        if apart < CONFIRMED or solves == MOST_FULL_SOLVES:
            break
        search.reduced = Reduced.of(system, solution, confirmed.numbers, search.reduced)
        on_stage("Searching")
        point = search.refined(point, 0.05)
    after, errors = (
        _paired(every, system, solution),
        np.abs(confirmed.frequencies_hz / search.measured.frequencies_hz - 1),
    )
    fits = bool(
        errors.max() < FITS_FREQUENCY
        and confirmed.macs.min() > FITS_MAC
        and 2 * is_used.sum() > len(is_used)
    )
    model = describe(tower, system, solution, count, np.exp(point))
    is_local = np.array([model.modes[number].direction == "local" for number in confirmed.numbers])
    if system.geometry is None:  # any but the first sways and twist may be
        is_local = confirmed.numbers >= 3
    spread = covariance(search.measured, search.paired_at, point, is_local)
    spread *= max(system.geometry.nodes.cells.coarseness if system.geometry else 1, 1) ** 2
    updated = judged(
        zones, np.exp(point), spread, np.exp(np.reshape(rivals, (-1, len(zones)))), fits=fits
    )
    pairs = [
        Pair(
            measured_hz=hz,
            before=_match(before, n, hz),
            after=_match(after, n, hz),
            is_used=is_used[n],
        )
        for n, hz in enumerate(every.frequencies_hz)
    ]
    result = Update(
        summary=_summary(updated, pairs, fits),
        fits=fits,
        zones=updated,
        pairs=pairs,
        error_before=before.error,
        error_after=after.error,
        convergence=search.convergence,
        evaluations=search.evaluations,
        basis_size=len(search.reduced.rest),
        full_solves=solves,
        reduction_error_pct=100 * apart,
        model=model.model_copy(update={"modes": model.modes[: max(after.numbers.max() + 1, 6)]}),
    )
    return result, solution


def _paired(measured: Measured, system: System, solution: Solution) -> Pairing:
    return measured.paired_with(solution.frequencies_hz, (system.sensors @ solution.shapes).T)


def _match(pairing: Pairing, place: int, measured_hz: float) -> Match:
    frequency_hz = pairing.frequencies_hz[place]
    return Match(
        number=pairing.numbers[place] + 1,
        frequency_hz=frequency_hz,
        error_pct=100 * (frequency_hz / measured_hz - 1),
        mac=pairing.macs[place],
    )


def _summary(zones: list[UpdatedZone], pairs: list[Pair], fits: bool) -> str:
    if not (used := [pair for pair in pairs if pair.is_used]):
        return "The model has no mode like any that was measured; check the sensors' places."
    was, now = (
        max(abs(getattr(pair, when).error_pct) for pair in used) for when in ("before", "after")
    )
    fit = (
        f"{len(used)} of {len(pairs)} modes within {now:.1f} % (from {was:.1f} %), with a MAC of "
        f"at least {min(pair.after.mac for pair in used):.2f}"
    )
    if not fits:
        advice = "Check its geometry, supports and bounds, and try smaller elements"
        return f"The model does not fit: at best {fit}. {advice}."
    fixed = sum(zone.is_identifiable for zone in zones)
    if len(zones) > 1:
        return f"The model fits {fit}. They fix {fixed} of its {len(zones)} moduli."
    if fixed:
        return f"The model fits {fit}. They fix its only modulus."
    return f"The model fits {fit}. They do not fix its only modulus."
