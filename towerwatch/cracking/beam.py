"""The cracking tower along one direction, in the state that its loads have left it in."""

import math
from collections.abc import Sequence

import numpy as np

from towerwatch.core.arrays import TINY, Floats
from towerwatch.core.errors import InputError
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.cracking import stepping
from towerwatch.cracking.fibres import ELEMENTS, FIBRES, fibres_of
from towerwatch.cracking.linear import Linear
from towerwatch.cracking.result import Energy, Level
from towerwatch.cracking.stepping import Body, Output, State
from towerwatch.tower import Tower

# Set by judgement; tests/library/test_cracking_tower.py checks them against a simpler beam.
DAMPED_MODES = 8
MESH_DAMPING = 0.15  # at the mesh's highest frequency, where closing cracks would ring
STEP_SHARE = 0.8  # of the longest stable step
LEAST_SOFTENING = 0.1  # of the cracking strain: a long element cannot lose its strength faster
CRACKED_DAMAGE = 0.5
SHORTEST_STEP_S = 2e-6


class CrackingBeam:
    """It starts at rest under its own weight. `damping_ratio` defaults to the first mode's."""

    def __init__(
        self,
        tower: Tower,
        direction: str,
        damping_ratio: float | None = None,
        mesh: tuple[int, int] = (ELEMENTS, FIBRES),
    ) -> None:
        self.direction, self.notes = direction, _left_out(tower)
        self.fibres = fibres_of(tower, direction, *mesh)
        if stated_hz := tower.first_mode.frequency_hz:
            self._tune_to(stated_hz)
        self.linear = Linear.of(self.fibres)
        omegas, shapes = self.linear.modes()
        self.frequency_hz, self.first_shape = omegas[0] / (2 * math.pi), shapes[0]
        self.body = self._body(
            tower, omegas, shapes, damping_ratio or tower.first_mode.damping_ratio
        )
        self._step_s = STEP_SHARE * 2 / omegas[-1] * (math.hypot(1, MESH_DAMPING) - MESH_DAMPING)
        if self._step_s < SHORTEST_STEP_S:
            raise InputError("the tower is too small or too stiff to step through time")
        self._rest, self._rest_strains = self._at_rest()
        self.reset()

    def reset(self) -> None:
        """Sound again."""
        strains, shape = self._rest_strains.copy(), self.fibres.arms_m.shape
        self._weight_strains = strains[:, :1] - self.fibres.arms_m * strains[:, 1:2]
        self.state = State(
            self._rest.copy(),
            np.zeros_like(self._rest),
            strains,
            np.minimum(self._weight_strains, 0),
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(5),
        )
        self.has_fallen, self._last_loads = False, np.zeros(0)
        self._rest_j = self._potential_j(self._stored_at_rest_j())

    def shake(
        self,
        ground_m_s2: Floats,
        rate_hz: float,
        pushes: Sequence[tuple[Floats, Floats]] = (),
    ) -> Output:
        """Steps on. Each push is a history, and its force on each node.

        Accelerations are absolute, and sways and strains count from the rest. A fall ends them.
        """
        histories = np.array([ground_m_s2, *(history for history, _ in pushes)], float)
        patterns = np.array([-self.fibres.inertia[:, 0], *(pattern for _, pattern in pushes)])
        last = np.pad(self._last_loads, (0, len(histories)))[: len(histories), None]
        self._last_loads = histories[:, -1]
        out = self._march(self.body, (np.hstack([last, histories]), patterns, np.zeros(0)), rate_hz)
        out.accelerations_m_s2[:] += ground_m_s2[: len(out.sway_m), None]
        return out

    def push(self, path_m: Floats, rate_hz: float, drag: float) -> Output:
        """Moves the top along this path, which starts where the top is."""
        nothing = np.zeros((0, len(path_m))), np.zeros((0, len(self._rest)))
        body = self.body._replace(drag=drag, extra_drags=self.body.extra_drags[:0])
        return self._march(body, (*nothing, np.array(path_m, float)), rate_hz)

    @property
    def cracking_ratio(self) -> float:
        """The largest tension so far, over the one that cracks. Up to 1 it is linear."""
        reach = self.body.cracking[:, None] - self._weight_strains
        gained = self.state.furthest - self._weight_strains
        return float(np.where(self.fibres.areas_m2 > 0, gained / np.maximum(reach, TINY), 0).max())

    @property
    def rocks_at_m(self) -> float:
        """The sway beyond which it rocks as a whole."""
        return stepping.ROCKING_SHARE * self.body.falls_m

    def bent(self) -> Floats:
        """Uncracked, under one newton at the top."""
        unit = np.zeros_like(self.fibres.inertia)
        unit[-1, 0] = 1
        return self.linear.under(unit)

    def cracks_at_m(self) -> float:
        """How far a push on the top moves it before the first crack."""
        fibres, bent = self.fibres, self.bent()
        _, stretch, bend = np.diff(bent / bent[-1, 0], axis=0).T / fibres.lengths_m
        per_m = np.abs(stretch[:, None] - fibres.arms_m * bend[:, None]) * (fibres.areas_m2 > 0)
        return float(1 / (per_m / (self.body.cracking[:, None] - self._weight_strains)).max())

    def frequency_now_hz(self) -> float:
        """With its cracks closed."""
        shares = 1 - self.state.damage * (1 - self.body.recovery)
        return float(Linear.of(self.fibres, shares).modes()[0][0] / (2 * math.pi))

    def levels(self) -> list[Level]:
        areas, state = self.fibres.areas_m2, self.state
        cracked, crushed = (
            100 * (areas * flags).sum(axis=1) / areas.sum(axis=1)
            for flags in (state.damage > CRACKED_DAMAGE, state.crushed < 0)
        )
        nodes_m = self.fibres.nodes_m
        return [
            Level(
                bottom_m=nodes_m[n], top_m=nodes_m[n + 1], cracked_pct=own, crushed_pct=crushed[n]
            )
            for n, own in enumerate(cracked)
        ]

    def energy(self) -> Energy:
        spent, kinetic_j = (
            self.state.energies_j,
            (self.fibres.inertia * self.state.speeds**2).sum() / 2,
        )
        return Energy(
            input_j=spent[stepping.INPUT],
            kinetic_j=kinetic_j,
            potential_j=self._potential_j(spent[stepping.STORED]) - self._rest_j,
            damping_j=spent[stepping.DAMPED],
            cracking_j=spent[stepping.CRACKED],
            crushing_j=spent[stepping.CRUSHED],
        )

    def _march(self, body: Body, loads: tuple[Floats, Floats, Floats], rate_hz: float) -> Output:
        samples, nodes = (loads[0].shape[1] - 1) * (not self.has_fallen), len(self._rest)
        each = samples, nodes
        out = Output(
            np.zeros(each), np.zeros(each), np.zeros(each), np.zeros((samples, nodes - 1, 2))
        )
        steps = math.ceil(1 / rate_hz / self._step_s)
        stood = stepping.march(body, self.state, loads, 1 / rate_hz, steps, out)
        self.has_fallen = self.has_fallen or stood < samples
        out.sway_m[:] -= self._rest[:, 0]
        out.strains[:] -= self._rest_strains[:, :2]
        return Output(*(own[:stood] for own in out))

    def _tune_to(self, stated_hz: float) -> None:
        factor = 1.0
        for _ in range(3):  # the weight's share of the stiffness does not scale
            omega = Linear.of(self.fibres.stiffened(factor)).modes()[0][0]
            factor *= (2 * math.pi * stated_hz / omega) ** 2
        self.fibres = self.fibres.stiffened(factor)
        self.notes.append(
            f"the moduli are multiplied by {factor:.2f}, to give [first_mode]'s frequency"
        )

    def _body(self, tower: Tower, omegas: Floats, shapes: Floats, damping: float) -> Body:
        """The lowest modes all have the same damping ratio."""
        fibres, masonry = self.fibres, tower.masonry
        strength_pa = max(masonry.tensile_strength_pa, 1.0)
        cracking = strength_pa / fibres.moduli_pa
        softening = masonry.fracture_energy_n_m / (fibres.lengths_m * strength_pa) - cracking / 2
        viscosity_s = 2 * MESH_DAMPING / omegas[-1]
        lowest = omegas[:DAMPED_MODES]
        drags = (2 * damping * lowest - viscosity_s * lowest**2).clip(0)
        return Body(
            fibres.lengths_m,
            fibres.arms_m,
            fibres.areas_m2,
            fibres.moduli_pa,
            cracking,
            np.maximum(softening, LEAST_SOFTENING * cracking) * (masonry.tensile_strength_pa > 0)
            + TINY,
            fibres.crushing_pa,
            fibres.shear_stiffness_n,
            fibres.inertia,
            (shapes[:DAMPED_MODES] * fibres.inertia).reshape(len(lowest), -1),
            drags - drags[0],
            float(masonry.stiffness_recovery),
            float(drags[0]),
            float(viscosity_s),
            float(fibres.widths_m[0].max()),
        )

    def _at_rest(self) -> tuple[Floats, Floats]:
        fibres = self.fibres
        rest = self.linear.under(-G * fibres.inertia * [0, 1, 0])
        slope, stretch, bend = np.diff(rest, axis=0).T / fibres.lengths_m
        stresses_pa = -fibres.moduli_pa[:, None] * (
            stretch[:, None] - fibres.arms_m * bend[:, None]
        )
        if (ratios := stresses_pa.max(axis=1) / fibres.crushing_pa).max() >= 1:
            at = ratios.argmax()
            raise InputError(
                f"the tower crushes under its own weight at {fibres.nodes_m[at]:.3g} m, where its "
                f"strength is {fibres.crushing_pa[at]:.3g} Pa; give masonry.compressive_strength_pa"
            )
        return rest, np.array([stretch, bend, slope - (rest[1:, 2] + rest[:-1, 2]) / 2]).T.copy()

    def _stored_at_rest_j(self) -> float:
        fibres = self.fibres
        axial = fibres.moduli_pa * (fibres.areas_m2 * self._weight_strains**2).sum(axis=1)
        return float(
            (axial + fibres.shear_stiffness_n * self._rest_strains[:, 2] ** 2)
            @ fibres.lengths_m
            / 2
        )

    def _potential_j(self, stored_j: float) -> float:
        return float(stored_j + G * self.fibres.inertia[:, 1] @ self.state.moved[:, 1])


def _left_out(tower: Tower) -> list[str]:
    """What the tower file describes, and this model does not have."""
    keys = ("mesh", "base_springs", "restraints", "zones")
    given = [key for key in keys if tower.model and getattr(tower.model, key)]
    return [f"the cracking tower leaves out the [model]'s {', '.join(given)}"] if given else []
