"""The undamaged state of a tower, against which an earthquake is judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from towerwatch.beam.calibration import Calibration
from towerwatch.waves.signatures import Signatures


@dataclass(frozen=True)
class Baseline(Signatures):
    """The signatures of events in which the tower was sound. It may be empty."""

    calibrations: Mapping[str, Calibration] = field(default_factory=dict)
    """The beam of each line, kept only to save fitting it again."""
