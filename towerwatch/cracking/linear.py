"""The fibre beam's small motions: its rest under its own weight, its modes, and its time step."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.cracking.fibres import Fibres


@dataclass(frozen=True)
class Linear:
    """Over the sway, rise and turn of each node but the lowest, which is held."""

    stiffness: Floats
    inertia: Floats
    direction: str

    @classmethod
    def of(cls, fibres: Fibres, shares: Floats | float = 1.0) -> "Linear":
        """`shares` is what each fibre has left of its stiffness. The weight above softens it."""
        axial = fibres.moduli_pa[:, None] * fibres.areas_m2 * shares
        weights_n = G * np.cumsum(fibres.inertia[:0:-1, 1])[::-1]
        stiffness = np.zeros((fibres.inertia.size,) * 2)
        for number, length_m in enumerate(fibres.lengths_m):
            slope, stretch, bend = np.kron([-1, 1], np.eye(3)) / length_m
            turn = np.array([0, 0, 0.5, 0, 0, 0.5])
            strains = stretch - np.outer(fibres.arms_m[number], bend)
            own = strains.T * axial[number] @ strains
            own += fibres.shear_stiffness_n[number] * np.outer(slope - turn, slope - turn)
            lean = np.outer(turn, slope)
            own -= weights_n[number] * (lean + lean.T - np.outer(turn, turn))
            stiffness[3 * number : 3 * number + 6, 3 * number : 3 * number + 6] += length_m * own
        return cls(stiffness[3:, 3:], fibres.inertia[1:].ravel(), fibres.direction)

    def modes(self) -> tuple[Floats, Floats]:
        """Circular frequencies, and shapes of unit modal mass: modes by nodes by three."""
        squares, shapes = linalg.eigh(self.stiffness, np.diag(self.inertia))
        if squares[0] <= 0:
            raise InputError(
                f"the tower buckles along {self.direction} under its own weight; "
                f"check its moduli and each width_{self.direction}_m"
            )
        return np.sqrt(squares), _by_node(shapes.T)

    def under(self, loads: Floats) -> Floats:
        """Both are nodes by three."""
        return _by_node(linalg.solve(self.stiffness, loads[1:].ravel(), assume_a="sym"))


def _by_node(values: Floats) -> Floats:
    with_base = np.concatenate([np.zeros((*values.shape[:-1], 3)), values], axis=-1)
    return with_base.reshape(*values.shape[:-1], -1, 3)
