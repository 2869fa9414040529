"""A solid tower with what an owner's description leaves out: openings, a stair, a neighbour.

Unlike `solid_tower.py` it is whole, so it sways along both axes and twists.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh, splu

from benchmarks.solid_tower import CORNERS, brick

WALLS = ("-x", "+x", "-y", "+y")


@dataclass
class FieldTower:
    levels: tuple  # sensor heights in m, base to roof
    widths: tuple  # along x and y
    walls: tuple  # thickness of each layer, m
    young: float
    density: float
    damping: float = 0.02
    openings: tuple = ()  # (wall, bottom, top)
    stair_loss: float = 0.0  # of the modulus in one corner, which a spiral stair hollows out
    neighbour_m: float = 0.0  # a church leans on half of the -x wall up to here

    def __post_init__(self) -> None:
        self.x, self.y = map(self._plan_grid, self.widths)
        spans = pairwise(self.levels)
        self.z = np.unique(
            np.concatenate([np.linspace(a, b, 2 * round((b - a) / 3) + 1) for a, b in spans])
        )
        self.shape = (len(self.x), len(self.y), len(self.z))
        # A patch is one wall over two rows of bricks. Each has a modulus of its own.
        self.patch_z = np.repeat(self.z[1::2], 4)
        self.patch_wall = np.tile(WALLS, len(self.z) // 2)
        self.patch_layer = np.searchsorted(self.levels, self.patch_z) - 1
        self._assemble()
        self._reduced = {}
        shapes = self._modes(np.ones(len(self.parts)), 2)
        energy = np.array([(shapes * (part @ shapes)).sum() for part in self.parts]) / self.volumes
        self._anchor = np.c_[
            self._modes(np.ones(len(self.parts)), 40),
            self._modes(1 - 0.3 * np.sqrt(energy / energy.max()), 20),
            self._modes(1 - 0.1 * self.exposure, 12),
            splu(self._stiffness(np.ones(len(self.parts)))).solve(self.mass[:, None] * self.along),
        ]

    def _plan_grid(self, side: float) -> np.ndarray:
        inner = [side / 2 - w for w in set(self.walls)]
        return np.unique(
            np.round([s * v for v in (side / 2, *inner, min(inner) / 3) for s in (1, -1)], 9)
        )

    def _assemble(self) -> None:
        size = 3 * np.prod(self.shape)
        mass, cache = np.zeros(size), {}
        parts, self.volumes = [[] for _ in self.patch_z], np.zeros(len(self.patch_z))
        for i, j, k in product(*(range(n - 1) for n in self.shape)):
            low = np.array([self.x[i], self.y[j], self.z[k]])
            step = np.array([self.x[i + 1], self.y[j + 1], self.z[k + 1]]) - low
            x, y, z = low + step / 2
            hollow = np.array(self.widths) / 2 - self.walls[np.searchsorted(self.levels, z) - 1]
            wall = int(x > 0) if abs(x) - hollow[0] > abs(y) - hollow[1] + 1e-6 else 2 + int(y > 0)
            is_inside = abs(x) < hollow[0] and abs(y) < hollow[1] and k < self.shape[2] - 2
            is_open = abs(y if wall < 2 else x) < 1e-6 and any(
                w == WALLS[wall] and a < z < b for w, a, b in self.openings
            )
            if is_inside or is_open:
                continue
            key = tuple(step.round(6))
            if key not in cache:
                cache[key] = brick(step, 0.25) * self.young
            left = 1 - self.stair_loss * (x < -hollow[0] / 3 and y < -hollow[1] / 3)
            nodes = np.ravel_multi_index((CORNERS + np.array([i, j, k])).T, self.shape)
            dofs = (3 * nodes[:, None] + [0, 1, 2]).ravel()
            mass[dofs] += self.density * step.prod() / 8
            parts[4 * (k // 2) + wall].append(
                (left * cache[key].ravel(), np.repeat(dofs, 24), np.tile(dofs, 24))
            )
            self.volumes[4 * (k // 2) + wall] += step.prod()
        i, j, k, axis = np.unravel_index(np.arange(size), (*self.shape, 3))
        free = np.flatnonzero((mass > 0) & (k > 0))
        self.parts = []
        for part in parts:
            values, rows, cols = map(np.concatenate, zip(*part, strict=True))
            self.parts.append(sp.csr_matrix((values, (rows, cols)), (size, size))[free][:, free])
        i, j, k, axis, self.mass = i[free], j[free], k[free], axis[free], mass[free]
        self.along = np.c_[axis == 0, axis == 1].astype(float)
        leaning = (i == 0) & (self.y[j] < 0) & (self.z[k] <= self.neighbour_m) & (axis < 2)
        self.springs = sp.diags(leaning * self.young * np.where(axis == 0, 0.02, 0.008))
        corner = (i == self.shape[0] - 1) & (j == self.shape[1] - 1)
        self.sensors = np.array(
            [corner & (axis == a) & np.isclose(self.z[k], z) for a in (0, 1) for z in self.levels],
            float,
        )
        share = self.z[k] / self.z[-1]
        gusts = [np.exp(-(((share - at) / 0.2) ** 2)) * share**0.3 for at in (0.3, 0.55, 0.8, 1.0)]
        sides = [(axis == 0) * (self.y[j] * s > 0) for s in (1, -1)] + [
            (axis == 1) * (self.x[i] * s > 0) for s in (1, -1)
        ]
        self.gusts = np.array([gust * side * self.mass for gust in gusts for side in sides]).T
        self.exposure = (0.3 + 0.5 * self.patch_z / self.z[-1]) * np.where(
            self.patch_wall == "-y", 1.25, 0.9
        )

    def _stiffness(self, moduli: np.ndarray) -> sp.csc_matrix:
        return (
            sum(m * part for m, part in zip(moduli, self.parts, strict=True)) + self.springs
        ).tocsc()

    def _modes(self, moduli: np.ndarray, count: int) -> np.ndarray:
        return eigsh(
            self._stiffness(moduli),
            count,
            sp.diags(self.mass).tocsc(),
            sigma=0,
            v0=self.along @ [1, 0.7],
        )[1]

    def reduced(self, loss: np.ndarray) -> tuple[np.ndarray, ...]:
        """Patch stiffnesses, springs, loads and sensors, on a basis that holds this damage."""
        if (key := loss.tobytes()) not in self._reduced:
            root = np.sqrt(self.mass)[:, None]
            shapes = root * (
                np.c_[self._anchor, self._modes(1 - loss, 20)] if loss.any() else self._anchor
            )
            vectors, sizes, _ = np.linalg.svd(
                shapes / np.linalg.norm(shapes, axis=0), full_matrices=False
            )
            basis = vectors[:, sizes > 1e-6] / root
            loads = basis.T @ np.c_[-self.mass[:, None] * self.along, self.gusts]
            parts = np.array([basis.T @ (part @ basis) for part in self.parts])
            self._reduced[key] = (
                parts,
                basis.T @ (self.springs @ basis),
                loads,
                self.sensors @ basis,
            )
        return self._reduced[key]

    def frequencies(self, loss: np.ndarray) -> np.ndarray:
        parts, springs, _, _ = self.reduced(loss)
        return (
            np.sqrt(np.linalg.eigvalsh(np.tensordot(1 - loss, parts, 1) + springs)[:6]) / 2 / np.pi
        )

    def sound(self) -> np.ndarray:
        return np.zeros(len(self.parts))

    def even_loss(self, layer: int, loss: float) -> np.ndarray:
        return loss * (self.patch_layer == layer)

    def crack(self, layer: int, walls: tuple[str, ...], loss: float) -> np.ndarray:
        """Some walls lose much of their modulus over the 3 m in the middle of a layer."""
        heights = np.unique(self.patch_z[self.patch_layer == layer])
        return loss * (
            (self.patch_z == heights[(len(heights) - 1) // 2]) & np.isin(self.patch_wall, walls)
        )
