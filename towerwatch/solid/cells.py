"""A mesh before it has matrices."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from towerwatch.arrays import Flags, Floats
from towerwatch.errors import InputError

LOOSE_SHARE = 0.05
FACES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)],
    8: [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}


@dataclass(frozen=True)
class Cells:
    """Tetrahedra or hexahedra, a row of corners each, in VTK's order and in metres.

    `fills` is the share of each that is solid. `groups` name some of them.
    """

    points: Floats
    corners: np.ndarray
    fills: Floats
    groups: dict[str, Flags] = field(default_factory=dict)
    element_m: float | None = None

    @property
    def centres(self) -> Floats:
        return np.asarray(self.points[self.corners].mean(axis=1))

    @property
    def faces(self) -> np.ndarray:
        """Those of the first cell, then of the second, and so on."""
        by_cell = self.corners[:, np.array(FACES[self.corners.shape[1]])]
        return by_cell.reshape(-1, by_cell.shape[2])

    @property
    def face_numbers(self) -> np.ndarray:
        """The same for two cells' faces if they are one."""
        return np.unique(np.sort(self.faces), axis=0, return_inverse=True)[1].ravel()

    def only(self, kept: Flags) -> "Cells":
        used, corners = np.unique(self.corners[kept], return_inverse=True)
        groups = {name: members[kept] for name, members in self.groups.items()}
        corners = corners.reshape(-1, self.corners.shape[1])
        return replace(
            self, points=self.points[used], corners=corners, fills=self.fills[kept], groups=groups
        )

    def standing(self, notes: list[str]) -> "Cells":
        """Without what no chain of shared faces joins to the base. An edge would be a hinge."""
        numbers, count = self.face_numbers, len(self.corners)
        owners = np.repeat(np.arange(count), len(numbers) // count)
        touching = sparse.csr_matrix((np.ones(len(numbers)), (owners, numbers)))
        _, pieces = connected_components(touching @ touching.T)
        heights = self.points[self.faces, 2]
        is_on_base = heights.max(axis=1) < heights.min() + base_reach_m(self.points)
        if not is_on_base.any():
            raise InputError("the mesh has no flat underside to stand on; z must point up")
        kept = np.isin(pieces, pieces[owners[is_on_base]])
        if (lost := self.fills[~kept].sum() / self.fills.sum()) > LOOSE_SHARE:
            raise InputError(
                f"{100 * lost:.0f} % of the mesh is not joined to its base; its parts must share "
                "faces, and thin walls need smaller elements"
            )
        if lost:
            notes.append(f"{(~kept).sum()} elements are not joined to the base, and are left out")
        return self.only(kept)


def base_reach_m(points: Floats) -> float:
    return 1e-4 * float(np.ptp(points[:, 2]))
