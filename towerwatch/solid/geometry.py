"""A mesh of quadratic elements, which do not lock in bending, and the motion at any place in it.

Degrees of freedom run through all nodes along x, then along y, then along z.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import meshio
import numpy as np
import skfem
from scipy import sparse
from skfem.io.meshio import from_meshio

from towerwatch.core.arrays import Flags, Floats, Matrix
from towerwatch.core.errors import InputError
from towerwatch.solid.cells import Cells

NEAREST = 12
ON_THE_WALL_M = 0.5
BESIDE_M, BEYOND_SHARE = 1.0, 0.1


@dataclass(frozen=True)
class Nodes:
    cells: Cells

    @property
    def cell_type(self) -> str:
        return "tetra" if self.cells.corners.shape[1] == 4 else "hexahedron"

    @cached_property
    def mesh(self) -> Any:
        return from_meshio(meshio.Mesh(self.cells.points, [(self.cell_type, self.cells.corners)]))

    @cached_property
    def element(self) -> Any:
        return skfem.ElementTetP2() if self.cell_type == "tetra" else skfem.ElementHexS2()

    @cached_property
    def basis(self) -> Any:
        try:
            return skfem.Basis(self.mesh, self.element, intorder=4)
        except Exception as error:
            if "Jacobian" not in str(error):
                raise
            raise InputError("the mesh has elements without any volume") from None

    @property
    def count(self) -> int:
        return int(self.basis.N)

    @property
    def places(self) -> Floats:
        """x, y and z of each node. The corners come first."""
        return np.asarray(self.basis.doflocs)

    @cached_property
    def volumes_m3(self) -> Floats:
        return np.asarray(self.basis.dx.sum(axis=1) * self.cells.fills)

    def section(self, height_m: float) -> tuple[Matrix, Floats, Floats]:
        """For a point in each element at this height: its row, its share, and where it is."""
        heights = self.cells.points[self.cells.corners, 2]
        low, high, reach = heights.min(axis=1), heights.max(axis=1), float(np.ptp(heights))
        if not low.min() - BEYOND_SHARE * reach <= height_m <= high.max() + BEYOND_SHARE * reach:
            raise InputError(f"the model reaches only from {low.min():g} to {high.max():g} m")
        height_m = float(np.clip(height_m, low.min() + 1e-9, high.max()))
        cut = np.flatnonzero((low < height_m) & (height_m <= high))
        points = self.cells.centres[cut]
        points[:, 2] = height_m
        shares = self.volumes_m3[cut] / (high - low)[cut]
        return self._rows(cut, self._local(cut, points)), shares / shares.sum(), points

    def motion_at(self, height_m: float, x_m: float | None, y_m: float | None) -> Matrix:
        """Three rows, for x, y and z. Away from the walls, it is that of a rigid floor.

        Without a place in plan it is the section's mean, which shows no torsion.
        """
        rows, shares, points = self.section(height_m)
        mean, middle = sparse.csr_matrix(shares) @ rows, shares @ points
        if x_m is None and y_m is None:
            return sparse.block_diag([mean] * 3, "csr")
        point = np.array(
            [middle[0] if x_m is None else x_m, middle[1] if y_m is None else y_m, middle[2]]
        )
        plan = self.cells.points[:, :2]
        if (
            (point[:2] < plan.min(axis=0) - BESIDE_M) | (point[:2] > plan.max(axis=0) + BESIDE_M)
        ).any():
            raise InputError(f"({point[0]:z.2f}, {point[1]:z.2f}) m lies outside the model's plan")
        near = np.linalg.norm(self.cells.centres - point, axis=1).argsort()[:NEAREST]
        local = self._clipped(self._local(near, np.tile(point, (len(near), 1))))
        apart_m = np.linalg.norm(self._mapped(near, local)[0] - point, axis=1)
        if apart_m.min() < ON_THE_WALL_M:
            return sparse.block_diag([self._rows(near, local)[[apart_m.argmin()]]] * 3, "csr")
        arms, (x, y, _) = points - middle, point - middle
        slopes = (
            sparse.csr_matrix(np.linalg.pinv(arms[:, :2] * shares[:, None] ** 0.5) * shares**0.5)
            @ rows
        )
        turn = (
            sparse.csr_matrix(shares * arms[:, :2].T / (shares @ (arms**2).sum(axis=1) + 1e-12))
            @ rows
        )
        blocks = [
            [mean + y * turn[[1]], -y * turn[[0]], None],
            [-x * turn[[1]], mean + x * turn[[0]], None],
            [None, None, mean + x * slopes[[0]] + y * slopes[[1]]],
        ]
        return sparse.bmat(blocks, "csr")

    def _mapped(self, cells: np.ndarray, local: Floats) -> tuple[Floats, Floats]:
        """Where these local coordinates lie, and the Jacobian there."""
        corners, linear = self.mesh.p.T[self.mesh.t[:, cells]], self.mesh.elem()
        values, slopes = zip(*(linear.lbasis(local.T, n) for n in range(len(corners))), strict=True)
        return np.einsum("cn,cni->ni", values, corners), np.einsum("cjn,cni->nij", slopes, corners)

    def _local(self, cells: np.ndarray, points: Floats) -> Floats:
        local = np.full(points.shape, 0.3)
        for _ in range(4):
            at, jacobians = self._mapped(cells, local)
            local = (local + (np.linalg.pinv(jacobians) @ (points - at)[..., None])[..., 0]).clip(
                -1, 2
            )
        return local

    def _clipped(self, local: Floats) -> Floats:
        local = local.clip(0, 1)
        return (
            local / np.maximum(local.sum(axis=1, keepdims=True), 1)
            if self.cell_type == "tetra"
            else local
        )

    def _rows(self, cells: np.ndarray, local: Floats) -> Matrix:
        nodes = self.basis.element_dofs[:, cells]
        values = np.array([self.element.lbasis(local.T, n)[0] for n in range(len(nodes))])
        rows = np.tile(np.arange(len(cells)), len(nodes))
        return sparse.csr_matrix((values.ravel(), (rows, nodes.ravel())), (len(cells), self.count))


@dataclass(frozen=True)
class Geometry:
    """`is_free` marks the degrees of freedom that the matrices hold. `node_mass` is for one way."""

    nodes: Nodes
    is_free: Flags
    node_mass: Matrix
    zone_numbers: np.ndarray

    def motion(self, shape: Floats) -> Floats:
        """x, y and z by nodes."""
        whole = np.zeros(len(self.is_free))
        whole[self.is_free] = shape
        return whole.reshape(3, -1)

    @property
    def upward(self) -> np.ndarray:
        """The free degrees of freedom, in the order of height."""
        return np.lexsort(np.tile(self.nodes.places, 3)[:, self.is_free].round(6))
