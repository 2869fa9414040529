"""The tower file's [masonry]: how it cracks, crushes and slides."""

from pydantic import Field

from towerwatch.tower.section import Section


class Masonry(Section):
    """`stiffness_recovery` is the share of its stiffness that a crack regains when it closes.

    The defaults are assumed, but for the recovery. That is calibrated on the fall of Sciri's
    first frequency in Garcia-Macias and Ubertini.
    """

    tensile_strength_pa: float = Field(default=160e3, ge=0, le=2e7)
    fracture_energy_n_m: float = Field(default=20.0, ge=0, le=1e4)
    stiffness_recovery: float = Field(default=0.91, ge=0.1, le=1)
    compressive_strength_pa: float | None = Field(default=None, ge=1e5, le=1e10)
    friction: float = Field(default=0.5, ge=0.05, le=5)
