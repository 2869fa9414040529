"""The second step: an oscillator fitted to time histories by Nelder-Mead (Betti and others)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from pydantic import Field
from scipy.optimize import minimize

from towerwatch.collapse.bouc_wen import displacements
from towerwatch.collapse.histories import History
from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.tower.mechanisms import Hysteresis

Scenario = Literal[1, 2, 3, 4]

FREE: dict[Scenario, tuple[str, ...]] = {
    1: ("mass_kg", "stiffness_n_m", "gamma", "beta"),
    2: ("stiffness_n_m", "gamma", "beta"),
    3: ("mass_kg", "stiffness_n_m", "alpha"),
    4: ("gamma", "beta"),
}
OF_SENSORS = ("damping_ratio", "participation")

# Set by judgement: the paper gives no weight for its Eq. 10. tests/library/test_hysteresis.py
# checks them.
WORST_FIT = 0.25
PEAK_WEIGHT = 2.0
MOST_RUNS, ROUNDS = 400, 4
LEAST_SHARE = 1e-9  # of beta and gamma together, for either
NOTICEABLE_SHARE, NOTICEABLE_ERROR = 0.1, 0.002
PER_DOUBLING = 2.0
ONLY_THE_RATIO = "shaking at the base shows only stiffness over mass"
NO_FIT = "no oscillator fits these histories"
WRONG_STIFFNESS = "the stiffness that was held fixed does not fit; try scenario 2"
TOO_WEAK = "the shaking is too weak: half or twice its value fits as well"


class Fitted(Document):
    name: str
    value: float
    is_fixed: bool = Field(description="Whether the data settle it, to within a factor of two.")
    reason: str | None


class Identified(Document):
    scenario: Scenario
    hysteresis: Hysteresis
    frequency_hz: float
    parameters: list[Fitted]
    errors_pct: dict[str, float] = Field(description="The weighted error of each history.")
    largest_sway_m: float = Field(description="Nothing is known of the tower beyond it.")


def weighted_error(modelled: Floats, reference: Floats, peak_weight: float = PEAK_WEIGHT) -> float:
    """Their Eqs. 9 and 10, as a ratio of two integrals."""
    weights = np.exp(peak_weight * (np.abs(reference) / np.abs(reference).max() - 1))
    return float(weights @ np.abs(modelled - reference) / (weights @ np.abs(reference)))


def identify(
    start: Hysteresis,
    histories: Sequence[History],
    scenario: Scenario = 2,
    on_run: Callable[[], None] = lambda: None,
) -> Identified:
    """What the scenario does not free stays as in `start`, and so does what the data cannot fix.

    A tower's own records also free its damping and its participation, which nobody has set.
    """
    is_recorded = any(history.mode_hz for history in histories)
    free = (*FREE[scenario], *OF_SENSORS * is_recorded)
    search = _Search(histories, tuple(name for name in free if name != "mass_kg"), on_run)
    model = search.best_from(start)
    if search.error(model) > WORST_FIT and not is_recorded:  # the sway may have the other sign
        model = min(model, search.best_from(_scaled(start, "participation", -1)), key=search.error)
    if search.error(model) > WORST_FIT:
        reasons = dict.fromkeys(free, NO_FIT)
    elif "stiffness_n_m" not in free and search.needs_other_stiffness(model):
        reasons = dict.fromkeys(free, WRONG_STIFFNESS)
    else:
        loose = [name for name in search.free if not search.settles(model, name)]
        reasons, model = dict.fromkeys(loose, TOO_WEAK), search.without_guesses(model, start, loose)
    if "mass_kg" in free:
        reasons |= dict.fromkeys(("mass_kg", "stiffness_n_m"), ONLY_THE_RATIO)
    return Identified(
        scenario=scenario,
        hysteresis=Hysteresis(**dict(model)),
        frequency_hz=model.frequency_hz,
        parameters=[
            Fitted(
                name=n, value=getattr(model, n), is_fixed=n not in reasons, reason=reasons.get(n)
            )
            for n in free
        ],
        errors_pct={history.name: 100 * error_of(model, history) for history in histories},
        largest_sway_m=max(float(np.abs(history.sway_m).max()) for history in histories),
    )


def predicted(model: Hysteresis, history: History) -> Floats:
    return history.as_seen(displacements(model, history.ground_m_s2, history.rate_hz))


def error_of(model: Hysteresis, history: History) -> float:
    return weighted_error(predicted(model, history), history.sway_m)


def _is_worse(error: float, best: float) -> bool:
    return error > best + max(NOTICEABLE_SHARE * best, NOTICEABLE_ERROR)


@dataclass(frozen=True)
class _Search:
    """On the logarithms of the `free` parameters, whose sizes lie many decades apart."""

    histories: Sequence[History]
    free: tuple[str, ...]
    on_run: Callable[[], None]

    def error(self, model: Hysteresis) -> float:
        self.on_run()
        total, reach_m = model.beta + model.gamma, self._reach_m
        is_sound = 0.02 < model.frequency_hz < 50 and model.alpha <= 1 and model.damping_ratio < 1
        if not (is_sound and 0 <= total < max(0.01 * reach_m, 1e-5) ** -model.n):
            return math.inf
        return float(np.mean([error_of(model, history) for history in self.histories]))

    @property
    def _reach_m(self) -> float:
        return max(float(np.abs(history.sway_m).max()) for history in self.histories)

    def best_from(self, start: Hysteresis) -> Hysteresis:
        """The error has a valley for each cycle by which the sway can slip, so scans come first."""
        model = start
        if "participation" in self.free:
            factors = [history.participation for history in self.histories if history.participation]
            model = model.model_copy(update={"participation": float(np.median(factors))})
        stiffnesses = [1.0]
        if "stiffness_n_m" in self.free:
            weakest = min(self.histories, key=lambda history: np.abs(history.sway_m).max())
            tried = [
                _scaled(model, "stiffness_n_m", factor) for factor in np.geomspace(0.1, 10, 120)
            ]
            model = min(tried, key=_Search([weakest], (), self.on_run).error)
            stiffnesses = [1, 1.04, 1.1, 1.25, 1.5]
        models = [_scaled(model, "stiffness_n_m", factor) for factor in stiffnesses]
        if "beta" in self.free:
            totals = (self._reach_m * np.geomspace(0.15, 3, 9)) ** -model.n
            loops = [
                {"beta": t * (1 - s), "gamma": t * s} for t, s in product(totals, (1e-4, 0.05, 0.5))
            ]
            models += [each.model_copy(update=loop) for each, loop in product(models, loops)]
        tries = [self.refined(each, 1) for each in sorted(models, key=self.error)[:3]]
        return self.refined(min(tries, key=self.error), ROUNDS)

    def refined(self, model: Hysteresis, rounds: int) -> Hysteresis:
        """A simplex that has collapsed is started anew, for as long as that helps."""
        if not self.free:
            return model
        steps = np.diag(
            [0.03 if name in ("stiffness_n_m", "participation") else 0.5 for name in self.free]
        )
        best = self.error(model)
        for _ in range(rounds):
            simplex = np.vstack([0 * steps[0], steps])
            options = {
                "initial_simplex": simplex,
                "maxfev": MOST_RUNS,
                "xatol": 1e-3,
                "fatol": 1e-5,
            }
            with np.errstate(invalid="ignore"):
                found = minimize(
                    self._error_at, simplex[0], (model,), "Nelder-Mead", options=options
                )  # type: ignore[call-overload]
            model, gain, best = self._moved(model, found.x), best - found.fun, found.fun
            if not gain > 1e-4:
                break
        return model

    def _error_at(self, point: Floats, model: Hysteresis) -> float:
        return self.error(self._moved(model, point))

    def _moved(self, model: Hysteresis, point: Floats) -> Hysteresis:
        for name, step in zip(self.free, point.clip(-40, 40), strict=True):
            model = _scaled(model, name, math.exp(step))
        return model

    def needs_other_stiffness(self, model: Hysteresis) -> bool:
        """If it does, the other parameters have been bent to make up for that."""
        freer = _Search(self.histories, ("stiffness_n_m", *self.free), self.on_run)
        return _is_worse(self.error(model) / 2, self.error(freer.best_from(model)))

    def without_guesses(self, model: Hysteresis, start: Hysteresis, loose: list[str]) -> Hysteresis:
        """The `loose` parameters go back to their start, together or singly, if that fits too."""
        others = _Search(self.histories, tuple(n for n in self.free if n not in loose), self.on_run)
        best = self.error(model)
        for names in (loose, *([name] for name in loose)):
            plain = others.refined(
                model.model_copy(update={n: getattr(start, n) for n in names}), 1
            )
            model = model if _is_worse(self.error(plain), best) else plain
        return model

    def settles(self, model: Hysteresis, name: str) -> bool:
        """Whether a half and a double both fit noticeably worse, with the others fitted anew."""
        others = _Search(self.histories, tuple(n for n in self.free if n != name), self.on_run)
        best = self.error(model)
        for factor in (1 / PER_DOUBLING, PER_DOUBLING):
            changed = _scaled(model, name, factor)
            if not (
                _is_worse(self.error(changed), best)
                and _is_worse(self.error(others.refined(changed, 1)), best)
            ):
                return False
        return True


def _scaled(model: Hysteresis, name: str, factor: float) -> Hysteresis:
    """Nothing is left at zero, from which no factor leads away."""
    least = LEAST_SHARE * (abs(model.beta) + model.gamma) if name in ("beta", "gamma") else 1e-4
    value = getattr(model, name) or least
    return model.model_copy(update={name: value * factor})
