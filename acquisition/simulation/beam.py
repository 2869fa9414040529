"""A cantilever of Timoshenko beam elements, stepped in time mode by mode."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from scipy.linalg import eigh

from acquisition.simulation.loads import WIND_BANDS
from towerwatch.core.arrays import Floats
from towerwatch.core.filters import recurrence
from towerwatch.tower import Segment
from towerwatch.tower.simulation import Damage
from towerwatch.tower.structure import SHEAR_FACTOR

ELEMENTS = 48
MODES = 14


class SwayingBeam:
    """Sway in one direction. Each node moves and turns; the lowest is fixed to the ground."""

    def __init__(
        self,
        segments: Sequence[Segment],
        direction: str,
        heights_m: Iterable[float],
        damping_ratio: float,
        step_rate_hz: float,
    ) -> None:
        self._direction, self._damping, self._step_s = direction, damping_ratio, 1 / step_rate_hz
        self._nodes_m = _mesh(segments, heights_m)
        self._middles_m = (self._nodes_m[1:] + self._nodes_m[:-1]) / 2
        self._sections = [next(s for s in segments if z < s.top_m) for z in self._middles_m]
        self._lengths_m = np.diff(self._nodes_m)
        self._mass, self._sail = self._lump()
        self._damage: Sequence[Damage] = ()
        self._omega, self._shapes = self._modes()
        self._factor = 1.0
        self._state = np.zeros(MODES, complex)
        self._load = np.zeros(MODES)
        self._ground = np.zeros(0)
        self._moved = self._sped = np.zeros((MODES, 0))

    @property
    def frequencies_hz(self) -> Floats:
        return self._omega / (2 * np.pi)

    def weaken(self, damage: Sequence[Damage]) -> None:
        """Change the stiffness, keeping the displacement and velocity of the moment."""
        if damage == self._damage:
            return
        moved, speed = self._motion(self._state[:, None])
        shapes, self._damage = self._shapes, damage
        omega, self._shapes = self._modes()
        self._omega = omega * self._factor
        carry = self._shapes.T @ (self._mass[:, None] * shapes)
        self._state = (carry @ speed)[:, 0] - self._poles.conj() * (carry @ moved)[:, 0]
        self._load = carry @ self._load

    def stiffen(self, factor: float) -> None:
        """Set all frequencies to this multiple. For changes that are slow beside the sway."""
        self._omega, self._factor = self._omega * (factor / self._factor), factor

    def advance(
        self,
        ground_m_s2: Floats,
        pressures_pa: Floats,
        pushes: Iterable[tuple[float | None, Floats]] = (),
    ) -> None:
        """Step on, exactly for loads that run straight from one step to the next.

        A push is a height, or None for the top, and a force.
        """
        inertia = self._shapes[::2].T @ self._mass[::2]
        loads = self._shapes[::2].T @ self._sail @ pressures_pa - np.outer(inertia, ground_m_s2)
        for height_m, force_n in pushes:
            node = self._node(self._nodes_m[-1] if height_m is None else height_m)
            loads += np.outer(self._shapes[2 * node], force_n)
        growth = np.exp(self._poles * self._step_s)
        newer = ((growth - 1) / (self._poles * self._step_s) - 1) / self._poles
        older = (growth - 1) / self._poles - newer
        terms = newer * loads.T + older * np.vstack([self._load, loads.T[:-1]])
        terms[0] += growth * self._state
        states = recurrence(terms, growth).T
        self._state, self._load, self._ground = states[:, -1], loads[:, -1], ground_m_s2
        self._moved, speed = self._motion(states)
        omega = self._omega[:, None]
        self._sped = loads - 2 * self._damping * omega * speed - omega**2 * self._moved

    def acceleration(self, height_m: float) -> Floats:
        """The absolute acceleration over the last `advance`."""
        return np.asarray(self._ground + self._shapes[2 * self._node(height_m)] @ self._sped)

    def strain(self, height_m: float) -> Floats:
        """The vertical strain on the outer face just above a height, over the last `advance`."""
        element = min(self._node(height_m), len(self._sections) - 1)
        turn = self._shapes[2 * element + 3] - self._shapes[2 * element + 1]
        arm_m = self._sections[element].width_m(self._direction) / 2
        return np.asarray(-arm_m * turn / self._lengths_m[element] @ self._moved)

    @property
    def _poles(self) -> np.ndarray:
        return self._omega * complex(-self._damping, math.sqrt(1 - self._damping**2))

    def _motion(self, states: np.ndarray) -> tuple[Floats, Floats]:
        """Modal displacement q and velocity, from the state: velocity - conj(pole) q."""
        poles = self._poles[:, None]
        moved = states.imag / poles.imag
        return moved, states.real + poles.real * moved

    def _node(self, height_m: float) -> int:
        return int(np.abs(self._nodes_m - height_m).argmin())

    def _lump(self) -> tuple[Floats, Floats]:
        """The mass on each freedom, and the area that each node offers to each band of wind."""
        mass, sail = np.zeros(2 * len(self._nodes_m)), np.zeros((len(self._nodes_m), WIND_BANDS))
        across = "y" if self._direction == "x" else "x"
        for n, (section, length) in enumerate(zip(self._sections, self._lengths_m, strict=True)):
            per_freedom = [section.area_m2, section.inertia_m4(self._direction)] * 2
            mass[2 * n : 2 * n + 4] += section.density_kg_m3 * length / 2 * np.array(per_freedom)
            sail[n : n + 2, n * WIND_BANDS // len(self._sections)] += (
                section.width_m(across) * length / 2
            )
        return mass, sail

    def _modes(self) -> tuple[Floats, Floats]:
        """Circular frequencies, and mass-normalised shapes that include the fixed node."""
        stiffness = np.zeros((len(self._mass),) * 2)
        for n, height in enumerate(self._middles_m):
            left = math.prod(
                1 - d.loss_pct / 100 for d in self._damage if d.bottom_m < height < d.top_m
            )
            element = _element_stiffness(self._sections[n], self._direction, self._lengths_m[n])
            stiffness[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += left * element
        squares, shapes = eigh(
            stiffness[2:, 2:], np.diag(self._mass[2:]), subset_by_index=(0, MODES - 1)
        )
        return np.sqrt(squares), np.vstack([np.zeros((2, MODES)), shapes])


def _mesh(segments: Sequence[Segment], heights_m: Iterable[float]) -> Floats:
    bottom, top = segments[0].bottom_m, segments[-1].top_m
    wanted = [bottom, *(segment.top_m for segment in segments), *heights_m]
    fixed = np.unique(np.clip(wanted, bottom, top).round(3))
    counts = np.ceil(np.diff(fixed) / (top - bottom) * ELEMENTS).astype(int)
    parts = [
        np.linspace(*ends, n, endpoint=False)
        for ends, n in zip(pairwise(fixed), counts, strict=True)
    ]
    return np.concatenate([*parts, fixed[-1:]])


def _element_stiffness(section: Segment, direction: str, length: float) -> Floats:
    """For sway and turn at the lower end, then at the upper (Przemieniecki, 1968)."""
    bending = section.young_modulus_pa * section.inertia_m4(direction)
    shear = 12 * bending / (SHEAR_FACTOR * section.shear_modulus_pa * section.area_m2 * length**2)
    pattern = np.array(
        [
            [12, 6, -12, 6],
            [6, 4 + shear, -6, 2 - shear],
            [-12, -6, 12, -6],
            [6, 2 - shear, -6, 4 + shear],
        ]
    )
    arms = np.array([1, length, 1, length])
    return np.asarray(bending / (length**3 * (1 + shear)) * pattern * np.outer(arms, arms))
