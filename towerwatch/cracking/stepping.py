"""The time loop of the fibre beam, by central differences.

Each element is Reissner's beam, which holds for large turns, with one point of integration. A fibre
softens exponentially in tension, over a crack band as long as its element. It unloads toward the
origin, regains most of its stiffness once it has closed, and yields in compression.
"""

import math
from typing import NamedTuple

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.compiled import compiled
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G

INPUT, DAMPED, CRACKED, CRUSHED, STORED = range(5)
"""Places in `State.energies_j`."""
ROCKING_SHARE = 0.05  # of the width: beyond this sway, it rocks as a whole
MOST_TURN_RAD = 0.6


class Body(NamedTuple):
    """By element, or by element and fibre. `modes` are mass times shape, and `extra_drags` their
    damping beyond the `drag` that all motion has."""

    lengths_m: Floats
    arms_m: Floats
    areas_m2: Floats
    moduli_pa: Floats
    cracking: Floats
    softening: Floats
    crushing_pa: Floats
    shear_stiffness_n: Floats
    inertia: Floats
    modes: Floats
    extra_drags: Floats
    recovery: float
    drag: float
    viscosity_s: float
    falls_m: float


class State(NamedTuple):
    """Speeds are half a step behind. `strains` are each element's stretch, curvature and shear."""

    moved: Floats
    speeds: Floats
    strains: Floats
    furthest: Floats
    damage: Floats
    crushed: Floats
    energies_j: Floats


class Output(NamedTuple):
    """A row for each sample. Sway is by node, against the ground; strains are by element."""

    sway_m: Floats
    accelerations_m_s2: Floats
    forces_n: Floats
    strains: Floats


@compiled
def _section(
    body: Body, state: State, e: int, stretch: float, bend: float, step_s: float
) -> tuple[float, float]:
    """The axial force and the moment."""
    modulus, cracking, length_m = body.moduli_pa[e], body.cracking[e], body.lengths_m[e]
    stretched, bent = stretch - state.strains[e, 0], bend - state.strains[e, 1]
    viscous, force, moment, stored, damped = body.viscosity_s / step_s, 0.0, 0.0, 0.0, 0.0
    for j in range(body.arms_m.shape[1]):
        arm_m, area_m2 = body.arms_m[e, j], body.areas_m2[e, j]
        strain = stretch - arm_m * bend - state.crushed[e, j]
        if strain > state.furthest[e, j]:
            before, state.furthest[e, j] = max(state.furthest[e, j], cracking), strain
            if strain > cracking:
                left = cracking / strain * math.exp((cracking - strain) / body.softening[e])
                grown, state.damage[e, j] = 1 - left - state.damage[e, j], 1 - left
                state.energies_j[CRACKED] += (
                    modulus * before * strain / 2 * grown * area_m2 * length_m
                )
        secant = modulus * (1 - state.damage[e, j] * (1.0 if strain > 0 else 1 - body.recovery))
        if secant * strain < -body.crushing_pa[e]:
            flow = strain + body.crushing_pa[e] / secant
            state.crushed[e, j] += flow
            state.energies_j[CRUSHED] -= body.crushing_pa[e] * flow * area_m2 * length_m
            strain -= flow
        change = stretched - arm_m * bent
        stress = secant * (strain + viscous * change)
        force += stress * area_m2
        moment -= stress * area_m2 * arm_m
        stored += secant * strain * strain * area_m2
        damped += secant * change * change * area_m2
    state.energies_j[STORED] += stored / 2 * length_m
    state.energies_j[DAMPED] += viscous * damped * length_m
    return force, moment


@compiled
def _resist(body: Body, state: State, step_s: float, forces: Floats) -> None:
    """Fills in what the masonry holds each node back with."""
    forces[:] = 0.0
    state.energies_j[STORED] = 0.0
    u = state.moved
    for e in range(len(body.lengths_m)):
        length_m, turn = body.lengths_m[e], (u[e, 2] + u[e + 1, 2]) / 2
        across, up = (u[e + 1, 0] - u[e, 0]) / length_m, (u[e + 1, 1] - u[e, 1]) / length_m
        sin, shortfall = math.sin(turn), 2 * math.sin(turn / 2) ** 2
        cos = 1 - shortfall
        stretch, slip = sin * across + cos * up - shortfall, cos * across - sin * (1 + up)
        bend = (u[e + 1, 2] - u[e, 2]) / length_m
        axial, moment = _section(body, state, e, stretch, bend, step_s)
        slipped, stiffness = slip - state.strains[e, 2], body.shear_stiffness_n[e]
        shear = stiffness * (slip + body.viscosity_s / step_s * slipped)
        state.energies_j[STORED] += stiffness * slip * slip / 2 * length_m
        state.energies_j[DAMPED] += stiffness * body.viscosity_s / step_s * slipped**2 * length_m
        state.strains[e, 0], state.strains[e, 1], state.strains[e, 2] = stretch, bend, slip
        sideways, upward = axial * sin + shear * cos, axial * cos - shear * sin
        turning = (axial * slip - shear * (1 + stretch)) * length_m / 2
        forces[e, 0] -= sideways
        forces[e, 1] -= upward
        forces[e, 2] += turning - moment
        forces[e + 1, 0] += sideways
        forces[e + 1, 1] += upward
        forces[e + 1, 2] += turning + moment


@compiled
def _damp_modes(body: Body, speeds: Floats, drags: Floats) -> None:
    drags[:] = 0.0
    for mode in range(len(body.extra_drags)):
        speed = 0.0
        for n in range(len(speeds)):
            speed += body.modes[mode, n] * speeds[n]
        for n in range(len(speeds)):
            drags[n] += body.extra_drags[mode] * speed * body.modes[mode, n]


@compiled
def march(
    body: Body,
    state: State,
    loads: tuple[Floats, Floats, Floats],
    sample_s: float,
    steps: int,
    out: Output,
) -> int:
    """Returns the number of samples for which the tower stood.

    `loads` are histories, the sideways force of each on each node, and the sway that is imposed on
    the top, if any. Histories start with the last sample of the call before, and run straight.
    """
    histories, patterns, imposed_m = loads
    step_s, nodes = sample_s / steps, len(body.inertia)
    forces, drags, pushes = np.zeros((nodes, 3)), np.zeros(3 * nodes), np.zeros((2, nodes))
    u, v, rocks_m = state.moved, state.speeds, ROCKING_SHARE * body.falls_m
    flat = v.reshape(3 * nodes)
    for sample in range(len(out.sway_m)):
        # The drag is the first mode's. On slow rocking it would hold up a tower that falls.
        is_rocking = abs(u[-1, 0]) > rocks_m and not len(imposed_m)
        own_drag = body.drag * (rocks_m / u[-1, 0]) ** 2 if is_rocking else body.drag
        kept = 1 / (1 + own_drag * step_s / 2)
        pushes[:] = 0.0
        for load in range(len(patterns)):
            for n in range(nodes):
                pushes[0, n] += patterns[load, n] * histories[load, sample]
                pushes[1, n] += patterns[load, n] * histories[load, sample + 1]
        for step in range(steps):
            for n in range(1, nodes):
                for k in range(3):
                    u[n, k] += step_s * v[n, k]
            _resist(body, state, step_s, forces)
            _damp_modes(body, flat, drags)
            share, work, lost = (step + 1) / steps, 0.0, 0.0
            for n in range(1, nodes):
                for k in range(3):
                    mass, before, drag = body.inertia[n, k], v[n, k], drags[3 * n + k]
                    push = pushes[0, n] + share * (pushes[1, n] - pushes[0, n]) if k == 0 else 0.0
                    net = push - forces[n, k] - drag - (G * mass if k == 1 else 0.0)
                    v[n, k] += kept * step_s * (net / mass - own_drag * before)
                    speed = (before + v[n, k]) / 2
                    work += push * speed
                    lost += (drag + own_drag * mass * speed) * speed
                    if k == 0:
                        out.accelerations_m_s2[sample, n] = (v[n, 0] - before) / step_s
            state.energies_j[INPUT] += work * step_s
            state.energies_j[DAMPED] += lost * step_s
            if len(imposed_m):
                v[-1, 0] = (imposed_m[sample + 1] - imposed_m[sample]) / sample_s
        has_fallen = False
        for n in range(nodes):
            out.sway_m[sample, n], out.forces_n[sample, n] = u[n, 0], forces[n, 0]
            is_standing = (
                max(abs(u[n, 0]), -u[n, 1]) < body.falls_m and abs(u[n, 2]) < MOST_TURN_RAD
            )
            has_fallen = has_fallen or not is_standing
        for e in range(nodes - 1):
            out.strains[sample, e, 0] = state.strains[e, 0]
            out.strains[sample, e, 1] = state.strains[e, 1]
        if has_fallen:
            return sample + 1
    return len(out.sway_m)
