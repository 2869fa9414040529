"""The calibrated beam and its footing, as a result shows them."""

from pydantic import Field

from towerwatch.core.document import Document


class BeamLayer(Document):
    bottom_m: float
    top_m: float
    shear_velocity_m_s: float
    moduli_ratio: float = Field(description="G / E of the layer as a whole, openings and all.")
    bending_stiffness_n_m2: float
    shear_stiffness_n: float


class BeamModel(Document):
    """The beam that was calibrated on the undamaged tower."""

    fits: bool
    misfit_pct: float
    frequencies_hz: list[float]
    cutoff_hz: float
    layers: list[BeamLayer]


class Foundation(Document):
    """The footing's resistance to rocking."""

    is_measured: bool = Field(description="By vertical sensors; otherwise inferred from the sway.")
    has_softened: bool
    rocking_stiffness_n_m_rad: float
    stiffness_loss_pct: float
    stiffness_loss_sigma_pct: float
    detectable_loss_pct: float
