"""What a modal identification says."""

from typing import Literal

from pydantic import Field

from towerwatch.core.document import Document

Method = Literal["covariance", "data"]
Fate = Literal["mode", "harmonic", "damping", "weak", "complex", "unstable", "sparse", "repeat"]

FATES: dict[Fate, str] = {
    "mode": "part of a mode",
    "harmonic": "a machine's harmonic",
    "damping": "its damping is negative or too high",
    "weak": "it is no stronger than noise",
    "complex": "its shape is no standing wave",
    "unstable": "the order below has no pole like it",
    "sparse": "too few orders have it",
    "repeat": "it repeats a mode that is better supported",
}


class Mode(Document):
    """Each sigma joins the scatter between orders with the least error for a record this long."""

    frequency_hz: float
    frequency_sigma_hz: float
    damping_pct: float
    damping_sigma_pct: float
    shape: list[float | None] = Field(
        description="For each channel, with the largest at +1; null where it is not known."
    )
    shape_sigma: list[float | None]
    support: float = Field(description="The share of the model orders, or setups, that show it.")


class Diagram(Document):
    """Every pole, for a stabilisation diagram, and the spectrum to draw behind them."""

    frequencies_hz: list[float]
    damping_pct: list[float]
    orders: list[int]
    fates: list[Fate] = Field(description="; ".join(f"{k}: {v}" for k, v in FATES.items()))
    spectrum_hz: list[float]
    spectrum_db: list[float] = Field(description="The channels' mean power, below its peak.")


class Modes(Document):
    channels: list[str]
    modes: list[Mode]
    harmonics: list[Mode] = Field(default=[], description="Steady tones, which are no modes.")
    auto_mac: list[list[float]] = Field(description="How alike the sensors see each two modes.")
    notes: list[str] = Field(default=[], description="Channels that were left out, and the like.")


class Identification(Modes):
    """The modes of one record."""

    method: Method
    duration_s: float = Field(description="Of the samples that could be used.")
    band_hz: tuple[float, float] = Field(description="In which modes were sought.")
    dropped: dict[Fate, int] = Field(description="How many poles were dropped, by reason.")
    diagram: Diagram
