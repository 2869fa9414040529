"""The first step of identification: the shape of the loop, from a slow push and its release."""

import numpy as np
from scipy.optimize import least_squares

from towerwatch.collapse.bouc_wen import pushed
from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError

# When a curve is fit to use. Set by judgement.
MIN_POINTS = 12
MIN_RELEASE = 0.1  # of the largest displacement
MAX_ERROR = 0.2
MIN_BEND = 0.1  # of the initial stiffness: a curve that loses less has not yielded


class Loop(Document):
    """The stiffness is that under the push, which is not the first mode's."""

    stiffness_n_m: float
    alpha: float
    yield_m: float
    n: float
    beta: float
    gamma: float
    error_pct: float

    def forces_n(self, displacements_m: Floats) -> Floats:
        law = self.n, self.beta, self.gamma
        return self.stiffness_n_m * pushed(displacements_m, self.alpha, law)


def loop_shape(yield_m: float, unloading: float, n: float) -> tuple[float, float]:
    """Beta and gamma, by Eqs. 6 and 7 of Betti and others.

    `unloading` is (k_i - k_u) / (k_i - k_f): 1 where the way back is the way out.
    """
    total = yield_m**-n
    return total * (1 + unloading) / 2, total * (1 - unloading) / 2


def fit_loop(displacements_m: Floats, forces_n: Floats, n: float = 4) -> Loop:
    """The path starts at rest. Slopes are hard to read off a smooth curve, so all is fitted."""
    known = np.isfinite(displacements_m + forces_n)
    if known.sum() < MIN_POINTS or not (np.ptp(displacements_m[known]) and np.ptp(forces_n[known])):
        raise InputError(f"a pushover loop needs at least {MIN_POINTS} different points")
    reach_m, most_n = np.abs(displacements_m[known]).max(), np.abs(forces_n[known]).max()
    path, forces = displacements_m[known] / reach_m, forces_n[known] / most_n
    if abs(path[0]) > 0.2:
        raise InputError("the loop must start at rest; are its columns displacement, then force?")
    if (np.maximum.accumulate(np.abs(path)) - np.abs(path)).max() < MIN_RELEASE:
        raise InputError("the loop must include the unloading, which alone shows the dissipation")
    forces *= np.sign(forces @ path)  # a base reaction has the other sign

    def misfit(point: Floats) -> Floats:
        stiffness, alpha, log_yield, log_share = point
        law = n, *loop_shape(np.exp(log_yield), 1 - 2 * np.exp(log_share), n)
        return np.asarray(stiffness * pushed(path, alpha, law) - forces)

    bounds = [0, 0, np.log(0.01), np.log(1e-8)], [200, 1, np.log(3), np.log(3)]
    starts = [
        (1 / at, 0.1, np.log(at), share) for at in (0.1, 0.3, 0.7) for share in (-8, -3, -0.7)
    ]
    best = min(
        (least_squares(misfit, start, bounds=bounds) for start in starts), key=lambda fit: fit.cost
    )
    stiffness, alpha, yield_m, share = *best.x[:2], reach_m * np.exp(best.x[2]), np.exp(best.x[3])
    error = float(np.linalg.norm(best.fun) / np.linalg.norm(forces))
    if error > MAX_ERROR:
        raise InputError(f"no Bouc-Wen loop fits: the best misses the force by {100 * error:.0f} %")
    if stiffness * (1 - MIN_BEND) < 1:
        raise InputError("the loop is nearly straight; push until the tower yields")
    beta, gamma = loop_shape(yield_m, 1 - 2 * share, n)
    return Loop(
        stiffness_n_m=stiffness * most_n / reach_m,
        alpha=alpha,
        yield_m=yield_m,
        n=n,
        beta=beta,
        gamma=gamma,
        error_pct=100 * error,
    )
