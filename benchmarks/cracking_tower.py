"""A tower whose bed joints crack in tension, and close again under its weight.

It is a fibre Timoshenko beam with a hollow square section, stepped by central differences. It
shares no code with the analysis. A closed crack regains most of its stiffness, so the tower may
look sound once the shaking is over.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numba
import numpy as np
from scipy.signal import resample_poly

from towerwatch import Record, Tower

ELEMENTS, RATE_HZ, G = 32, 100, 9.80665
FRACTURE_ENERGY_N_M = 20.0


class Shaken(NamedTuple):
    record: Record
    sway_m: float
    cracked: np.ndarray
    """The share of each element's section that has cracked, base first."""
    onset_s: float | None
    """When a quarter of some section had first cracked."""


@numba.njit(fastmath=True, cache=True)
def _march(ground, gravity, drag, state, section, material, nodes):
    (u, v, reached, lost), (x, areas, h, dt) = state, section
    young, density, strength, recovery = material
    mass = np.empty((ELEMENTS + 1, 3))
    mass[:, :2] = density * h * areas[0].sum()
    mass[:, 2] = density * h * (areas[0] * x * x).sum()
    mass[-1] /= 2
    brittleness = 1 / max(FRACTURE_ENERGY_N_M * young / h / strength**2 - 0.5, 0.2)
    sensed, sway, onset = np.zeros((len(nodes), len(ground))), 0.0, -1
    shear, force = 0.46 * young / 2.5 * areas.sum(axis=1), np.zeros_like(u)
    for step in range(len(ground)):
        w = u + 1e-4 * v
        force[:] = 0
        for e in range(ELEMENTS):
            cut = shear[e] * ((w[e + 1, 0] - w[e, 0]) / h - (w[e, 2] + w[e + 1, 2]) / 2)
            axial = moment = 0.0
            for j in range(len(x)):
                stress = young * (w[e + 1, 1] - w[e, 1] - x[j] * (w[e + 1, 2] - w[e, 2])) / h
                if stress > reached[e, j]:
                    reached[e, j] = stress
                    left = strength / stress * np.exp(brittleness * (1 - stress / strength))
                    lost[e, j] = 1 - left
                    if onset < 0 and ((lost[e] > 0.5) * areas[e]).sum() > areas[e].sum() / 4:
                        onset = step
                stress *= 1 - lost[e, j] * (1.0 if stress > 0 else 1 - recovery)
                axial += stress * areas[e, j]
                moment -= stress * areas[e, j] * x[j]
            for side, sign in ((e, 1.0), (e + 1, -1.0)):
                force[side, 0] += sign * cut
                force[side, 1] += sign * axial
                force[side, 2] += sign * moment + cut * h / 2
        sped = force / mass - drag * v
        sped[0] = ground[step], gravity[step], 0.0
        for n, node in enumerate(nodes):
            sensed[n, step] = sped[node, 0]
        sped[:, 0] -= ground[step]
        sped[:, 1] -= gravity[step]
        v += dt * sped
        u += dt * v
        sway = max(sway, abs(u[-1, 0]))
    return sensed, sway, onset


@dataclass(frozen=True)
class CrackingTower:
    """`sensors` are places among the nodes."""

    height_m: float = 41.6
    width_m: float = 7.4
    wall_m: float = 1.68
    young_pa: float = 5.77e9
    density: float = 2200.0
    strength_pa: float = 160e3
    sensors: tuple[int, ...] = (0, 7, 20, 32)
    drag_per_s: float = 0.45
    noise_m_s2: float = 1e-4
    uncrackable_below: int = 0
    """The elements under this one are reinforced."""

    @property
    def levels_m(self) -> list[float]:
        return [round(node * self.height_m / ELEMENTS, 2) for node in self.sensors]

    @property
    def tower(self) -> Tower:
        """As its owner would describe it, with the modulus 15 % off."""
        shaft = {"bottom_m": 0, "top_m": self.height_m, "wall_m": self.wall_m}
        shaft |= {"width_x_m": self.width_m, "width_y_m": self.width_m}
        shaft |= {"density_kg_m3": self.density, "young_modulus_pa": 0.85 * self.young_pa}
        channels = [
            {"name": f"A{n}", "direction": "x", "height_m": height_m, "unit": "m/s2"}
            for n, height_m in enumerate(self.levels_m)
        ]
        described = {"id": "cracking", "name": "Cracking tower", "segments": [shaft]}
        return Tower.model_validate(described | {"channels": channels})

    def shake(self, ground: np.ndarray, rng: np.random.Generator, recovery: float = 1.0) -> Shaken:
        half, inner, h = self.width_m / 2, self.width_m / 2 - self.wall_m, self.height_m / ELEMENTS
        edges = np.unique([*np.linspace(-half, -inner, 5), *np.linspace(-inner, inner, 7)])
        edges = np.unique([*edges, *np.linspace(inner, half, 5)])
        x = (edges[1:] + edges[:-1]) / 2
        area = np.diff(edges) * np.where(abs(x) > inner, self.width_m, 2 * self.wall_m)
        steps = int(np.ceil(2.2 * np.sqrt(self.young_pa / self.density) / h / RATE_HZ))
        section = x, np.tile(area, (ELEMENTS, 1)), h, 1 / RATE_HZ / steps
        reached = np.full((ELEMENTS, len(x)), self.strength_pa)
        reached[: self.uncrackable_below] = 1e30
        state = *np.zeros((2, ELEMENTS + 1, 3)), reached, np.zeros(reached.shape)
        rest = section, (self.young_pa, self.density, self.strength_pa, recovery)
        nodes, settling_s = np.array(self.sensors), np.arange(0, 2, section[-1])
        _march(0 * settling_s, G * np.minimum(settling_s / 0.7, 1), 60.0, state, *rest, nodes)
        fine = resample_poly(ground, steps, 1, window=("kaiser", 12))
        sensed, sway_m, onset = _march(fine, G + 0 * fine, self.drag_per_s, state, *rest, nodes)
        rows = resample_poly(sensed, 1, steps, axis=1, window=("kaiser", 12))
        rows += self.noise_m_s2 * rng.standard_normal(rows.shape)
        record = Record(rows, RATE_HZ, [f"A{n}" for n in range(len(rows))], ["m/s2"] * len(rows))
        cracked = (state[3] > 0.5) @ area / area.sum()
        return Shaken(record, sway_m, cracked, onset * section[-1] if onset >= 0 else None)
