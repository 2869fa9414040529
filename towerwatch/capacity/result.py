"""How strong an earthquake a tower would stand. All of it is predicted."""

from typing import Literal

from pydantic import Field

from towerwatch.collapse.limit import Kind
from towerwatch.core.document import Document
from towerwatch.tower.code_spectrum import CodeSpectrum
from towerwatch.tower.mechanisms import Hysteresis


class Threshold(Document):
    """Peak ground accelerations, over the records. A null lies above the strongest tried."""

    median_g: float | None
    least_g: float | None
    most_g: float | None
    direction: Literal["x", "y"]
    mechanism: Kind | None = None


class Strength(Document):
    basis: Literal["predicted"] = "predicted"
    tower_id: str
    spectrum: CodeSpectrum = Field(description="The synthetic records have its shape.")
    records: int
    tried_to_g: float
    cracks: Threshold = Field(description="The first crack, in the cracking tower.")
    falls: Threshold = Field(description="The weakest mechanism of the frictional tower.")
    hysteresis: Hysteresis | None = Field(description="Fitted to the cracking tower.")
    notes: list[str]
