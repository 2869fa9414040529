"""A field tower in time: it follows the weather, softens while it shakes, and recovers."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, lfilter, resample_poly, sosfilt

from benchmarks.field_tower import FieldTower
from benchmarks.motions import RATE_HZ


@dataclass(frozen=True)
class Softening:
    """Passing softening. The sizes are assumptions, within what is published for buildings.

    With the defaults, the first frequency falls by about 3 % at 0.01 g and 6 % at 0.15 g.
    """

    size: float = 0.03
    onset_strain: float = 2e-6
    power: float = 1.0  # above 1, it grows faster than the logarithm of the strain
    recovery_s: tuple[float, ...] = (1.0, 10.0, 100.0, 1e3, 1e4)  # in equal shares

    def at(self, strain: np.ndarray) -> np.ndarray:
        return self.size * np.log1p(strain / self.onset_strain) ** self.power


class Life:
    """One stretch of a tower's life. `damage` arrives with the earthquake that it is shaken by."""

    def __init__(
        self,
        tower: FieldTower,
        rng: np.random.Generator,
        softening: Softening,
        damage: np.ndarray | None = None,
    ) -> None:
        self.tower, self.rng, self.softening = tower, rng, softening
        self.damage = tower.sound() if damage is None else damage
        self.parts, self.springs, self.loads, self.sensors = tower.reduced(self.damage)
        self.loss, self.weather = tower.sound(), 1 + tower.sound()
        self.passing = np.zeros((len(softening.recovery_s), len(self.parts)))

    def wait(self, seconds: float) -> None:
        self.passing *= np.exp(-seconds / np.array(self.softening.recovery_s))[:, None]

    def ambient(self, seconds: float, wind: float, traffic: float) -> np.ndarray:
        """Accelerations, x line then y line, in wind and traffic alone."""
        return self._run(np.zeros((2, round((seconds + 30) * RATE_HZ))), wind, traffic, 15.0, 2)[
            :, 30 * RATE_HZ :
        ]

    def earthquake(self, ground: np.ndarray, wind: float, traffic: float) -> np.ndarray:
        return self._run(ground, wind, traffic, 0.2, 5)

    def _forces(self, ground: np.ndarray, wind: float, traffic: float) -> np.ndarray:
        noise = self.rng.standard_normal((2 + self.tower.gusts.shape[1], ground.shape[1]))
        tremor = (
            sosfilt(butter(2, [1, 20], "band", fs=RATE_HZ, output="sos"), noise[:2]) * 1.6 * traffic
        )
        gusts = (
            sosfilt(butter(1, 0.3, fs=RATE_HZ, output="sos"), noise[2:] + noise[2:].mean(0) * 3)
            * 4
            * wind
        )
        return np.vstack([ground + tremor, gusts])

    def _run(
        self, ground: np.ndarray, wind: float, traffic: float, hold_s: float, up: int
    ) -> np.ndarray:
        """The moduli are held for `hold_s`, and each mode is stepped exactly in between."""
        forces = resample_poly(
            self._forces(ground, wind, traffic), up, 1, axis=1, window=("kaiser", 12)
        )
        energy = np.cumsum((forces[:2] ** 2).sum(0))
        broken = np.clip((energy / (energy[-1] or 1) - 0.25) / 0.4, 0, 1) * ground.any()
        dt, count = 1 / RATE_HZ / up, round(hold_s * RATE_HZ * up)
        place, speed = np.zeros((2, len(self.springs)))
        sensed = np.repeat(forces[:2], len(self.tower.levels), axis=0)
        for start in range(0, forces.shape[1] - 1, count):
            self.loss = np.maximum(self.loss, broken[start] * self.damage)
            passing = self.passing.mean(0)
            moduli = self.weather * (1 - self.loss) * (1 - passing)
            squares, shapes = np.linalg.eigh(np.tensordot(moduli, self.parts, 1) + self.springs)
            omega = np.sqrt(squares)
            zeta = np.minimum(self.tower.damping + 0.15 * passing.mean() + (omega / 600) ** 2, 0.7)
            pole = omega * (-zeta + 1j * np.sqrt(1 - zeta**2))
            load = (shapes.T @ self.loads) @ forces[:, start : start + count + 1]
            state = np.empty(load.shape, complex)
            state[:, 0] = shapes.T @ speed - pole.conj() * (shapes.T @ place)
            step = np.exp(pole * dt)
            late = (step - 1 - pole * dt) / pole**2 / dt
            state[:, 1:] = ((step - 1) / pole - late)[:, None] * load[:, :-1] + late[
                :, None
            ] * load[:, 1:]
            for row, factor in zip(state, step, strict=True):
                row[:] = lfilter([1], [1, -factor], row)
            moved = state.imag / pole.imag[:, None]
            moving = state.real + pole.real[:, None] * moved
            sped = load + 2 * pole.real[:, None] * moving - squares[:, None] * moved
            sensed[:, start + 1 : start + count + 1] += (self.sensors @ shapes) @ sped[:, 1:]
            place, speed = shapes @ moved[:, -1], shapes @ moving[:, -1]
            self._soften(shapes @ moved[:, ::up], hold_s)
        return resample_poly(sensed, 1, up, axis=1, window=("kaiser", 12))

    def _soften(self, places: np.ndarray, seconds: float) -> None:
        """Strain softens a patch at once, the more so if it is cracked; time heals it."""
        energy = np.tensordot(self.parts, places @ places.T / places.shape[1], 2)
        strain = np.sqrt(np.maximum(energy, 0) / self.tower.young / self.tower.volumes)
        reached = (1 + 3 * self.loss) * self.softening.at(strain)
        self.wait(seconds)
        self.passing = np.maximum(self.passing, np.minimum(reached, 0.6))
