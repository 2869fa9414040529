"""A model on a few hundred shapes, whose modes take a millisecond for any moduli."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from towerwatch.core.arrays import Floats
from towerwatch.solid.system import Solution, System

NEGLIGIBLE = 1e-9  # of the largest energy: a shape that adds less is left out


@dataclass(frozen=True)
class Reduced:
    """The basis has unit mass. `parts` are the free zones' stiffnesses, and `rest` all other."""

    basis: Floats
    parts: Floats
    rest: Floats
    sensors: Floats

    @classmethod
    def of(
        cls, system: System, solution: Solution, followed: np.ndarray, last: "Reduced | None" = None
    ) -> "Reduced":
        """On these modes, on how each zone's modulus bends the `followed` ones, and on the `last`.

        The bending needs only the factors that the modes were found with.
        """
        loads = [zone.matrix @ solution.shapes[:, followed] for zone in system.free_zones]
        bent = solution.solver(np.hstack(loads))
        basis = np.zeros((system.size, 0)) if last is None else last.basis
        for more in (solution.shapes, bent):
            basis = np.hstack([basis, _new_in(more, basis, system)])
        parts = np.array([basis.T @ (zone.matrix @ basis) for zone in system.free_zones])
        rest = basis.T @ (system.stiffness(np.zeros(len(parts))) @ basis)
        return cls(basis, parts, rest, system.sensors @ basis)

    def modes(self, factors: Floats, count: int) -> tuple[Floats, Floats]:
        """Frequencies, and shapes at the sensors as rows."""
        stiffness = self.rest + np.tensordot(factors, self.parts, 1)
        last = min(count, len(stiffness)) - 1
        squares, vectors = linalg.eigh(stiffness, subset_by_index=(0, last), check_finite=False)
        return np.sqrt(squares.clip(1e-12)) / (2 * np.pi), (self.sensors @ vectors).T


def _new_in(shapes: Floats, basis: Floats, system: System) -> Floats:
    """What the basis lacks of them, orthonormal in the mass. Twice, to undo rounding."""
    shapes = shapes / np.sqrt((shapes * (system.mass @ shapes)).sum(axis=0) + 1e-300)
    for _ in range(2):
        shapes = shapes - basis @ (basis.T @ (system.mass @ shapes))
        sizes, mixes = np.linalg.eigh(shapes.T @ (system.mass @ shapes))
        shapes = shapes @ (mixes[:, sizes > NEGLIGIBLE] / np.sqrt(sizes[sizes > NEGLIGIBLE]))
    return np.asarray(shapes)
