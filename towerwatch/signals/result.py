"""What is measured on single channels."""

from typing import Literal

from towerwatch.core.document import Document

Cause = Literal["earthquake", "bells", "wind", "knock"]
WindowName = Literal["before", "during", "after"]
Fault = Literal[
    "dead",
    "clipped",
    "gaps",
    "nan",
    "spikes",
    "reversed",
    "incoherent",
    "swapped",
    "gain",
    "timing",
]


class PermanentStrain(Document):
    channel: str
    height_m: float
    microstrain: float | None = None
    sigma_microstrain: float | None = None
    reason: str | None = None


class ChannelFault(Document):
    channel: str
    fault: Fault
    message: str


class Intensity(Document):
    """How hard one accelerometer shook. The duration runs from 5 to 95 % of the Arias intensity."""

    channel: str
    height_m: float
    pga_m_s2: float
    pgv_m_s: float
    arias_m_s: float
    duration_s: float
