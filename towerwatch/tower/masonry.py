"""The tower file's [masonry]: how it cracks, crushes and slides."""

from pydantic import Field

from towerwatch.tower.section import Section


class Masonry(Section):
    """The constants of the cracking model and the friction model."""

    tensile_strength_pa: float = Field(
        default=160e3,
        ge=0,
        le=2e7,
        description="The tensile strength of the bed joints. The default is that of the Sciri "
        "tower.",
    )
    fracture_energy_n_m: float = Field(
        default=20.0,
        ge=0,
        le=1e4,
        description="With more, a crack softens more slowly. The default is assumed.",
    )
    stiffness_recovery: float = Field(
        default=0.91,
        ge=0.1,
        le=1,
        description="The share of its stiffness that a crack regains when it closes. The default "
        "is calibrated on the fall of the Sciri tower's first frequency in García-Macías and "
        "Ubertini.",
    )
    compressive_strength_pa: float | None = Field(
        default=None,
        ge=1e5,
        le=1e10,
        description="The stress at which the masonry crushes. Default: the modulus over 500, "
        "which is assumed.",
    )
    friction: float = Field(
        default=0.5,
        ge=0.05,
        le=5,
        description="The coefficient of friction on a crack. Kouris and others assume the default.",
    )
