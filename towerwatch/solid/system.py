"""A structure as matrices, whose stiffness is linear in each zone's modulus."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from towerwatch.core.arrays import Floats, Matrix
from towerwatch.core.errors import InputError
from towerwatch.solid.factoring import Solver, factored
from towerwatch.solid.geometry import Geometry
from towerwatch.tower.solid import Zone

MOST_DEGREES = 150_000
USUAL_BOUNDS = (0.2, 3.0)
LOWEST_HZ = 0.02
LOOSE = "the model is not held: some part of it can move freely"


@dataclass(frozen=True)
class Stiffness:
    """That of one zone at `young_modulus_pa`. Without bounds it is never updated."""

    name: str
    matrix: Matrix
    young_modulus_pa: float | None = None
    bounds_pa: tuple[float, float] | None = None
    mass_kg: float | None = None


@dataclass(frozen=True)
class Solution:
    """`shapes` are columns, of unit modal mass. `solver` solves with the stiffness."""

    frequencies_hz: Floats
    shapes: Floats
    solver: Solver


@dataclass(frozen=True)
class System:
    """`sensors` has a row for each of the `channels`."""

    zones: Sequence[Stiffness]
    springs: Matrix
    mass: Matrix
    channels: Sequence[str]
    sensors: Matrix
    geometry: "Geometry | None" = None
    notes: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return int(self.mass.shape[0])

    @property
    def free_zones(self) -> list[Stiffness]:
        return [zone for zone in self.zones if zone.bounds_pa]

    def stiffness(self, factors: Floats | None = None) -> Matrix:
        """With a factor on each of the `free_zones`."""
        free = [zone.name for zone in self.free_zones]
        scales = {} if factors is None else dict(zip(free, factors, strict=True))
        return sum((scales.get(z.name, 1.0) * z.matrix for z in self.zones), self.springs)

    def solve(self, count: int, factors: Floats | None = None) -> Solution:
        """The lowest modes."""
        stiffness, count = sparse.csr_matrix(self.stiffness(factors)), min(count, self.size - 1)
        try:
            solver = factored(stiffness, self.geometry.upward if self.geometry else None)
            squares, shapes = self._eigenpairs(stiffness, solver, count)
        except (RuntimeError, np.linalg.LinAlgError):
            raise InputError(LOOSE) from None
        order = np.argsort(squares)[:count]
        if not squares.min() > (2 * np.pi * LOWEST_HZ) ** 2:
            raise InputError(LOOSE)
        return Solution(np.sqrt(squares[order]) / (2 * np.pi), shapes[:, order], solver)

    def _eigenpairs(self, stiffness: Matrix, solver: Solver, count: int) -> tuple[Floats, Floats]:
        """Lanczos needs far more masses than modes. With few, the model is condensed onto them."""
        massive = np.flatnonzero(self.mass.diagonal() > 0)
        if len(massive) > 4 * count + 20:
            inverse: Any = LinearOperator(stiffness.shape, solver, dtype=float)
            start = np.random.default_rng(0).standard_normal(self.size)
            return eigsh(stiffness, count, self.mass, 0.0, v0=start, tol=1e-9, OPinv=inverse)
        if not len(massive):
            raise InputError("the model has no mass that can move")
        loads = self.mass[:, massive].toarray()
        moved = solver(loads)
        inverses, mixes = linalg.eigh(loads.T @ moved, loads[massive])
        kept = np.abs(inverses) > 1e-13 * np.abs(inverses).max()
        return 1 / inverses[kept], moved @ (mixes[:, kept] / inverses[kept])


def bounds_of(zone: Zone | None, modulus_pa: float) -> tuple[float, float] | None:
    if zone and (zone.fixed or zone.bounds_pa):
        return None if zone.fixed else zone.bounds_pa
    return USUAL_BOUNDS[0] * modulus_pa, USUAL_BOUNDS[1] * modulus_pa


def check_degrees(count: float, advice: str, most: int = MOST_DEGREES) -> None:
    if count > most:
        raise InputError(
            f"the mesh is too fine: about {float(f'{count:.2g}'):,.0f} degrees of freedom, and at "
            f"most {most:,} are solved; {advice}"
        )
