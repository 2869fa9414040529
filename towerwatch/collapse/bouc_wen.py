"""The tower as one Bouc-Wen oscillator, in the form of Betti, Facchini and Vignoli (2015).

    m x'' + c x' + k (alpha x + (1 - alpha) z) = -participation m a
    z' = x' (1 - |z|^n (beta + gamma sign(x') sign(z)))

Here gamma dissipates and beta does not, the reverse of many libraries.
"""

import math
from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.compiled import compiled
from towerwatch.tower.mechanisms import Hysteresis

LONGEST_TURN = 0.03  # radians of the linear oscillator in one step
LONGEST_YIELD = 0.1  # yield displacements in one step, times n
MOST_STEPS = 500  # in one sample
FADED, MOST_PERIODS = 1e-3, 200

Law = tuple[float, float, float]
"""n, and beta and gamma."""


@dataclass(frozen=True)
class Swing:
    """The histories are at the record's samples. The rest includes the free swing after it."""

    displacements_m: Floats
    forces_n: Floats
    peak_m: float
    residual_m: float
    hysteretic_energy_j: float
    viscous_energy_j: float


def swing(model: Hysteresis, acceleration_m_s2: Floats, rate_hz: float) -> Swing:
    period, count = rate_hz / model.frequency_hz, len(acceleration_m_s2)
    periods = min(-math.log(FADED) / (2 * math.pi * model.damping_ratio + 1e-9), MOST_PERIODS)
    rows, peak, work, friction = _history(
        model, np.pad(acceleration_m_s2, (0, math.ceil(periods * period))), rate_hz
    )
    x, z = rows
    last = x[-math.ceil(3 * period) :]
    return Swing(
        displacements_m=x[:count],
        forces_n=model.stiffness_n_m * (model.alpha * x + (1 - model.alpha) * z)[:count],
        peak_m=peak,
        residual_m=float(last.max() + last.min()) / 2,
        hysteretic_energy_j=max(
            model.stiffness_n_m * (1 - model.alpha) * (work - z[-1] ** 2 / 2), 0
        ),
        viscous_energy_j=4
        * math.pi
        * model.frequency_hz
        * model.damping_ratio
        * model.mass_kg
        * friction,
    )


def displacements(model: Hysteresis, acceleration_m_s2: Floats, rate_hz: float) -> Floats:
    return np.asarray(_history(model, acceleration_m_s2, rate_hz)[0][0])


def pushed(displacements_m: Floats, alpha: float, law: Law) -> Floats:
    """The force over the initial stiffness, along a path that is followed slowly from rest."""
    path = np.require(displacements_m, float, ("C", "W"))
    z = _pushed(path, (float(law[0]), float(law[1]), float(law[2])))
    return np.asarray(alpha * path + (1 - alpha) * z)


def _history(
    model: Hysteresis, acceleration: Floats, rate_hz: float
) -> tuple[Floats, float, float, float]:
    spring = 2 * math.pi * model.frequency_hz, model.damping_ratio, model.alpha
    law = float(model.n), float(model.beta), float(model.gamma)
    return _swing(-model.participation * np.asarray(acceleration, float), 1 / rate_hz, spring, law)


@compiled
def _give(z: float, way: float, law: Law) -> float:
    """dz/dx, while x moves the `way` of that sign."""
    size = abs(z)
    power = (size * size) ** 2 if law[0] == 4 else size ** law[0]  # the usual case, and far faster
    return float(1 - power * (law[1] + (law[2] if way * z > 0 else -law[2])))


@compiled
def _steps_to_follow(move: float, law: Law) -> float:
    """Where gamma far exceeds their sum, unloading is that much stiffer."""
    total = law[1] + law[2]
    if total <= 0:
        return 0.0
    return float(
        abs(move) * law[0] * total ** (1 / law[0]) * max(law[2] / total, 1) / LONGEST_YIELD
    )


@compiled
def _pushed(path: Floats, law: Law) -> Floats:
    found, z = np.zeros(len(path)), 0.0
    for place in range(len(path)):
        move = path[place] - (path[place - 1] if place else 0.0)
        steps = min(math.ceil(_steps_to_follow(move, law)) + 1, 20 * MOST_STEPS)
        move /= steps
        for _ in range(steps):
            one = _give(z, move, law)
            two = _give(z + move * one / 2, move, law)
            three = _give(z + move * two / 2, move, law)
            z += move * (one + 2 * (two + three) + _give(z + move * three, move, law)) / 6
        found[place] = z
    return found


@compiled
def _rates(
    x: float, v: float, z: float, load: float, spring: tuple[float, float, float], law: Law
) -> tuple[float, float]:
    omega, damping, alpha = spring
    return load - 2 * damping * omega * v - omega**2 * (alpha * x + (1 - alpha) * z), v * _give(
        z, v, law
    )


@compiled
def _swing(
    loads: Floats, sample_s: float, spring: tuple[float, float, float], law: Law
) -> tuple[Floats, float, float, float]:
    """x and z at each sample, the peak, and the integrals of z dx and of v dx. Runge-Kutta 4."""
    rows = np.zeros((2, len(loads)))
    x = v = z = peak = work = friction = 0.0
    bound = (law[1] + law[2]) ** (-1 / law[0]) if law[1] + law[2] > 0 else np.inf
    per_metre = _steps_to_follow(1.0, law)
    for sample in range(1, len(loads)):
        start, rise = loads[sample - 1], loads[sample] - loads[sample - 1]
        move = (abs(v) + abs(start) * sample_s) * sample_s
        steps = math.ceil(
            min(max(spring[0] * sample_s / LONGEST_TURN, move * per_metre), MOST_STEPS)
        )
        h = sample_s / steps
        for step in range(steps):
            middle = start + rise * (step + 0.5) / steps
            a1, z1 = _rates(x, v, z, middle - rise / steps / 2, spring, law)
            v2 = v + h / 2 * a1
            a2, z2 = _rates(x + h / 2 * v, v2, z + h / 2 * z1, middle, spring, law)
            v3 = v + h / 2 * a2
            a3, z3 = _rates(x + h / 2 * v2, v3, z + h / 2 * z2, middle, spring, law)
            v4 = v + h * a3
            a4, z4 = _rates(x + h * v3, v4, z + h * z3, middle + rise / steps / 2, spring, law)
            work += (
                h / 6 * (z * v + (2 * z + h * z1) * v2 + (2 * z + h * z2) * v3 + (z + h * z3) * v4)
            )
            friction += h / 6 * (v * v + 2 * (v2 * v2 + v3 * v3) + v4 * v4)
            x += h / 6 * (v + 2 * (v2 + v3) + v4)
            v += h / 6 * (a1 + 2 * (a2 + a3) + a4)
            z = min(max(z + h / 6 * (z1 + 2 * (z2 + z3) + z4), -bound), bound)
            peak = max(peak, abs(x))
        rows[0, sample], rows[1, sample] = x, z
    return rows, peak, work, friction
