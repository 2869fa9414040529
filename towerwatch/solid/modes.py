"""A solved model, described: each mode's direction, its shape at the sensors, and its mass."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from towerwatch.core.arrays import TINY, Floats
from towerwatch.solid.geometry import Geometry
from towerwatch.solid.result import Direction, ModelMode, ModelModes, ModelZone
from towerwatch.solid.system import Solution, System
from towerwatch.tower import Tower

LEVELS = 41
MIN_SHARE = 0.35  # of a mode's energy, for it to have a direction
DIRECTIONS: tuple[Direction, ...] = ("x", "y", "z", "torsion")


def describe(
    tower: Tower, system: System, solution: Solution, count: int, factors: Floats | None = None
) -> ModelModes:
    geometry, sections = system.geometry, system.geometry and _Sections.of(system.geometry)
    scales = (
        {}
        if factors is None
        else {z.name: f for z, f in zip(system.free_zones, factors, strict=True)}
    )
    directions = {channel.name: channel.direction for channel in tower.accelerometers}
    modes = []
    for frequency_hz, shape in list(zip(solution.frequencies_hz, solution.shapes.T, strict=True))[
        :count
    ]:
        seen = system.sensors @ shape
        if sections:
            modes.append(sections.mode(frequency_hz, shape, seen))
            continue
        loudest = int(np.abs(seen).argmax()) if len(seen) else None
        modes.append(
            ModelMode(
                frequency_hz=frequency_hz,
                direction="local"
                if loudest is None
                else directions[system.channels[loudest]] or "local",
                shape=(seen / shape[np.abs(shape).argmax()]).tolist(),
                effective_mass_kg=None,
                effective_height_m=None,
                profile=None,
            )
        )
    return ModelModes(
        tower_id=tower.id,
        degrees_of_freedom=system.size,
        elements=len(geometry.zone_numbers) if geometry else None,
        element_m=geometry.nodes.cells.element_m if geometry else None,
        mass_kg=geometry.node_mass.sum() if geometry else None,
        zones=[
            ModelZone(
                name=zone.name,
                young_modulus_pa=zone.young_modulus_pa
                and zone.young_modulus_pa * scales.get(zone.name, 1),
                mass_kg=zone.mass_kg,
            )
            for zone in system.zones
        ],
        channels=list(system.channels),
        heights_m=sections.heights_m.round(4).tolist() if sections else [],
        modes=modes,
        notes=system.notes,
    )


def scaled(motion: Floats) -> float:
    """Divide by this to make the largest motion 1, and its largest component positive."""
    return float(
        np.linalg.norm(motion, axis=0).max() * np.sign(motion.flat[np.abs(motion).argmax()])
    )


@dataclass(frozen=True)
class _Sections:
    """Points on evenly spaced levels. `levels` holds each one's share of its level's area."""

    geometry: Geometry
    heights_m: Floats
    rows: sparse.csr_matrix
    levels: sparse.csr_matrix
    arms: Floats

    @classmethod
    def of(cls, geometry: Geometry) -> "_Sections":
        upward = geometry.nodes.places[2]
        heights_m = np.linspace(upward.min(), upward.max(), LEVELS)
        rows, shares, points = zip(*map(geometry.nodes.section, heights_m), strict=True)
        arms = np.vstack([own - share @ own for own, share in zip(points, shares, strict=True)])
        levels = sparse.csr_matrix(sparse.block_diag([own[None] for own in shares]))
        return cls(geometry, heights_m, sparse.csr_matrix(sparse.vstack(rows)), levels, arms.T)

    def mode(self, frequency_hz: float, shape: Floats, seen: Floats) -> ModelMode:
        """`shape` has unit modal mass, so its effective mass is the square of its pull."""
        motion = self.geometry.motion(shape)
        inertia, scale = motion @ self.geometry.node_mass, scaled(motion)
        direction, means = self._direction(motion)
        height_m = profile = None
        if direction in ("x", "y"):
            axis = DIRECTIONS.index(direction)
            height_m = inertia[axis] @ self.geometry.nodes.places[2] / (inertia[axis].sum() + TINY)
            profile = (means[axis] / scale).round(5).tolist()
        return ModelMode(
            frequency_hz=frequency_hz,
            direction=direction,
            shape=(seen / scale).round(6).tolist(),
            effective_mass_kg=dict(
                zip("xyz", (inertia.sum(axis=1) ** 2).round(1).tolist(), strict=True)
            ),
            effective_height_m=height_m,
            profile=profile,
        )

    def _direction(self, motion: Floats) -> tuple[Direction, Floats]:
        """The way in which most of it moves its sections whole. Also their mean motion."""
        at_points, (x, y, _) = (self.rows @ motion.T).T, self.arms
        means = (self.levels @ at_points.T).T
        turning = (self.levels @ (x * at_points[1] - y * at_points[0])) ** 2
        parts = np.append(
            (means**2).sum(axis=1), (turning / (self.levels @ (x**2 + y**2) + TINY)).sum()
        )
        whole = (self.levels @ (at_points**2).sum(axis=0)).sum()
        return DIRECTIONS[parts.argmax()] if parts.max() > MIN_SHARE * whole else "local", means
