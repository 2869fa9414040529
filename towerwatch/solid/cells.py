"""A mesh before it has matrices."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.errors import InputError

LOOSE_SHARE = 0.05
UNEVEN_SHARE, LOW_SHARE = 0.01, 0.15  # of the height: an underside is held; it may be meant to be
HANGING_SHARE = 0.1  # of the area that is held
FACES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)],
    8: [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}


@dataclass(frozen=True)
class Cells:
    """Tetrahedra or hexahedra, a row of corners each, in VTK's order and in metres.

    `fills` is the share of each that is solid. `groups` name some of them. The underside is held
    up to `ground_m`. `coarseness` is the bricks' size over the one that would suit.
    """

    points: Floats
    corners: np.ndarray
    fills: Floats
    groups: dict[str, Flags] = field(default_factory=dict)
    element_m: float | None = None
    ground_m: float | None = None
    coarseness: float = 1.0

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

    @property
    def outer_triangles(self) -> np.ndarray:
        """The faces that no two cells share."""
        numbers = self.face_numbers
        faces = self.faces[np.bincount(numbers)[numbers] == 1]
        halves = [0, 1, 2] if faces.shape[1] == 3 else [0, 1, 2, 0, 2, 3]
        return np.asarray(faces[:, halves].reshape(-1, 3))

    def only(self, kept: Flags) -> "Cells":
        used, corners = np.unique(self.corners[kept], return_inverse=True)
        groups = {name: members[kept] for name, members in self.groups.items()}
        corners = corners.reshape(-1, self.corners.shape[1])
        return replace(
            self, points=self.points[used], corners=corners, fills=self.fills[kept], groups=groups
        )

    def standing(self, notes: list[str], loose_share: float = LOOSE_SHARE) -> "Cells":
        """Without what no chain of shared faces joins to the base. An edge would be a hinge."""
        numbers, count = self.face_numbers, len(self.corners)
        owners = np.repeat(np.arange(count), len(numbers) // count)
        touching = sparse.csr_matrix((np.ones(len(numbers)), (owners, numbers)))
        _, pieces = connected_components(touching @ touching.T)
        outer = np.flatnonzero(np.bincount(numbers)[numbers] == 1)
        faces, inner = self.points[self.faces[outer]], self.centres[owners[outer]]
        if not (is_held := self.on_ground(faces, inner)).any():
            raise InputError(
                "the mesh has no underside to stand on; check ground_m, and that z is up"
            )
        if self.ground_m is None:
            _check_nothing_hangs(faces, inner, is_held)
        kept = np.isin(pieces, pieces[owners[outer[is_held]]])
        if (lost := self.fills[~kept].sum() / self.fills.sum()) > loose_share:
            raise InputError(
                f"{100 * lost:.2g} % of the mesh is not joined to its base; its parts must share "
                "faces, and thin walls need smaller elements"
            )
        if lost:
            notes.append(f"{(~kept).sum()} elements are not joined to the base, and are left out")
        return self.only(kept)

    def on_ground(self, faces: Floats, inner: Floats) -> Flags:
        """Of outer faces, given by their corners and a point in the cell behind each."""
        low_m, height_m = self.points[:, 2].min(), np.ptp(self.points[:, 2])
        ground_m = low_m + UNEVEN_SHARE * height_m if self.ground_m is None else self.ground_m
        is_low = faces[..., 2].max(axis=1) <= ground_m + 1e-6 * height_m
        return np.asarray(is_low & (_undersides(faces, inner) > 0))


def _undersides(faces: Floats, inner: Floats) -> Floats:
    """In proportion to each face's area in plan; zero unless it looks down."""
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    down = normals[:, 2] * np.sign((normals * (inner - faces.mean(axis=1))).sum(axis=1))
    return np.where(down > 0.5 * np.linalg.norm(normals, axis=1), down, 0)


def _check_nothing_hangs(faces: Floats, inner: Floats, is_held: Flags) -> None:
    """A low underside beyond the footprint is a step in the ground. Within it, it is a vault."""
    areas, heights = _undersides(faces, inner), faces[..., 2].max(axis=1)
    plan = faces[..., :2] - faces[0, 0, :2]
    footprint = Delaunay(np.unique(plan[is_held].reshape(-1, 2), axis=0))
    hangs = (areas > 0) & (heights < heights.min() + LOW_SHARE * np.ptp(heights))
    hangs &= footprint.find_simplex(plan.mean(axis=1)) < 0
    if areas[hangs].sum() > HANGING_SHARE * areas[is_held].sum():
        low_m, high_m = faces[..., 2].min(), heights[hangs].max()
        raise InputError(
            f"its underside is uneven, from {low_m:.3g} to {high_m:.3g} m; give the height up to "
            "which it stands on the ground as the [model]'s ground_m"
        )
