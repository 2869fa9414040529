"""A cantilever of uniform layers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.core.arrays import Complexes, Floats
from towerwatch.core.errors import InputError
from towerwatch.tower.structure import SHEAR_FACTOR, Segment


@dataclass(frozen=True)
class Beam:
    """Layers between `edges_m`, base first. A single number stands for all layers.

    Properties may have leading axes, which make a batch of beams of one geometry. The moduli ratio
    is G / E. Damping multiplies the moduli by 1 + i (omega viscosity + loss factor + drag / omega).
    The base turns by `rocking_rad_n_m` for each newton metre; 0 is a fixed base. A roof or
    bells can be added as `top_mass_kg`.

    >>> round(float(Beam([0, 41.6], 2222.9, 38.4, 220.07, 1018.97, 0.4).cutoff_hz[0]), 2)
    45.95
    """

    edges_m: ArrayLike
    density_kg_m3: ArrayLike
    area_m2: ArrayLike
    inertia_m4: ArrayLike
    shear_velocity_m_s: ArrayLike
    moduli_ratio: ArrayLike
    viscosity_s: ArrayLike = 0.0
    loss_factor: ArrayLike = 0.0
    drag_per_s: ArrayLike = 0.0
    rocking_rad_n_m: ArrayLike = 0.0
    top_mass_kg: ArrayLike = 0.0
    shear_factor: float = SHEAR_FACTOR

    def __post_init__(self) -> None:
        if len(self.edges) < 2 or not (np.diff(self.edges) > 0).all():
            raise InputError("a beam's edges must rise from base to roof")

    @classmethod
    def of(cls, edges_m: ArrayLike, sections: Sequence[Segment], direction: str) -> "Beam":
        return cls(
            edges_m,
            np.array([s.density_kg_m3 for s in sections]),
            np.array([s.area_m2 for s in sections]),
            np.array([s.inertia_m4(direction) for s in sections]),
            np.sqrt([s.shear_modulus_pa / s.density_kg_m3 for s in sections]),
            np.array([s.shear_modulus_pa / s.young_modulus_pa for s in sections]),
        )

    @property
    def edges(self) -> Floats:
        return np.asarray(self.edges_m, float)

    @property
    def mass_kg_m(self) -> Floats:
        return self._per_layer(self.density_kg_m3) * self._per_layer(self.area_m2)

    @property
    def rotary_inertia_kg_m(self) -> Floats:
        return self._per_layer(self.density_kg_m3) * self._per_layer(self.inertia_m4)

    @property
    def shear_stiffness_n(self) -> Floats:
        """GA, without the shear factor."""
        return self.mass_kg_m * self._per_layer(self.shear_velocity_m_s) ** 2

    @property
    def bending_stiffness_n_m2(self) -> Floats:
        """EI."""
        squared = self._per_layer(self.shear_velocity_m_s) ** 2 / self._per_layer(self.moduli_ratio)
        return self.rotary_inertia_kg_m * squared

    @property
    def cutoff_hz(self) -> Floats:
        """Above this each layer carries a second kind of wave: sqrt(k) c_S / r_g."""
        squared = self.shear_factor * self.shear_stiffness_n / self.rotary_inertia_kg_m
        return np.sqrt(squared) / (2 * np.pi)

    @property
    def footing_share(self) -> float:
        """For one beam, roughly the footing's flexibility in the first mode over the shaft's."""
        stiffness = 4 * self.bending_stiffness_n_m2[0] / np.ptp(self.edges)
        return float(np.asarray(self.rocking_rad_n_m) * stiffness)

    def undamped(self) -> "Beam":
        return replace(self, viscosity_s=0.0, loss_factor=0.0, drag_per_s=0.0)

    def damping(self, omega: Floats) -> Complexes:
        """The factor on the moduli: layers by circular frequencies."""
        viscous, hysteretic, drag = (
            self._per_layer(part)[..., None]
            for part in (self.viscosity_s, self.loss_factor, self.drag_per_s)
        )
        return np.asarray(1 + 1j * (omega * viscous + hysteretic + drag / omega))

    def _per_layer(self, value: ArrayLike) -> Floats:
        return np.asarray(np.multiply(value, np.ones(len(self.edges) - 1)), float)
