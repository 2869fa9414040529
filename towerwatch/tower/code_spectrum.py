"""The site's elastic spectrum, in the shape that Eurocode 8 and the Italian code share."""

from typing import Literal, Self

from pydantic import Field, model_validator

from towerwatch.tower.section import Positive, Section

# The soil factor, and the periods B, C and D (EN 1998-1:2004, Tables 3.2 and 3.3).
_RECOMMENDED = {
    (1, "A"): (1.0, (0.15, 0.4, 2.0)),
    (1, "B"): (1.2, (0.15, 0.5, 2.0)),
    (1, "C"): (1.15, (0.2, 0.6, 2.0)),
    (1, "D"): (1.35, (0.2, 0.8, 2.0)),
    (1, "E"): (1.4, (0.15, 0.5, 2.0)),
    (2, "A"): (1.0, (0.05, 0.25, 1.2)),
    (2, "B"): (1.35, (0.05, 0.25, 1.2)),
    (2, "C"): (1.5, (0.1, 0.25, 1.2)),
    (2, "D"): (1.8, (0.1, 0.3, 1.2)),
    (2, "E"): (1.6, (0.05, 0.25, 1.2)),
}


class CodeSpectrum(Section):
    """The elastic design spectrum at 5 % damping, in the shape of Eurocode 8.

    It is drawn beside each earthquake's spectrum, and changes no status.
    """

    ground_acceleration_g: float = Field(gt=0, le=2, description="The design acceleration on rock.")
    ground_type: Literal["A", "B", "C", "D", "E"] = Field(
        description="The ground type of Eurocode 8."
    )
    spectrum_type: Literal[1, 2] = Field(
        default=1, description="Type 2 is for regions of small earthquakes."
    )
    soil_factor: float | None = Field(
        default=None, ge=0.5, le=4, description="The factor S. Default: as EN 1998-1 recommends."
    )
    corner_periods_s: tuple[Positive, Positive, Positive] | None = Field(
        default=None, description="The periods [TB, TC, TD]. Default: as EN 1998-1 recommends."
    )
    amplification: float = Field(
        default=2.5,
        ge=1,
        le=5,
        description="The height of the plateau over the ground's acceleration. The Italian code "
        "calls it F0.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (periods := self.corner_periods_s) and not periods[0] < periods[1] < periods[2]:
            raise ValueError("corner_periods_s must rise: give [TB, TC, TD]")
        return self

    def acceleration_g(self, period_s: float) -> float:
        """
        >>> CodeSpectrum(ground_acceleration_g=0.2, ground_type="B").acceleration_g(1.0)
        0.3
        """
        soil, corners_s = _RECOMMENDED[self.spectrum_type, self.ground_type]
        rise_s, plateau_s, tail_s = self.corner_periods_s or corners_s
        shape = 1 + (self.amplification - 1) * min(period_s / rise_s, 1)
        shape *= plateau_s / max(period_s, plateau_s) * tail_s / max(period_s, tail_s)
        return self.ground_acceleration_g * (self.soil_factor or soil) * shape
