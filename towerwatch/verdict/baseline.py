"""The undamaged state of a tower, against which an earthquake is judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from towerwatch.beam.calibration import Calibration
from towerwatch.core.sighting import Shaken, Sighting
from towerwatch.loss.baseline import ModalBaseline, derive
from towerwatch.loss.progress import progress_of
from towerwatch.loss.result import Progress
from towerwatch.loss.sensitivity import Sensitivity
from towerwatch.tower import Tower
from towerwatch.waves.signatures import Signatures


@dataclass(frozen=True)
class Baseline(Signatures):
    """The earthquakes and ambient records in which the tower was sound. It may be empty.

    Its length is the number of earthquakes whose waves it holds.
    """

    calibrations: Mapping[str, Calibration] = field(default_factory=dict)
    """The beam of each line, kept only to save fitting it again."""
    ambient: tuple[Sighting, ...] = ()
    further: tuple[Shaken, ...] = ()
    """Harmless earthquakes of which it holds the modes alone."""
    model: Sensitivity | None = None
    """The model that was last fitted to its modes, likewise kept only to save time."""
    kept_modes: ModalBaseline | None = None
    """All that its records teach, learnt beforehand. It then stands in for the ambient ones."""
    _derived: list[tuple[Tower, ModalBaseline | None]] = field(
        default_factory=list, init=False, repr=False, compare=False
    )

    def __bool__(self) -> bool:
        return bool(self.signatures or self.ambient or self.further or self.kept_modes)

    @property
    def has_ambient_modes(self) -> bool:
        kept = self.kept_modes
        return bool(kept and kept.ambient_records) or any(each.modes for each in self.ambient)

    @property
    def earthquakes(self) -> list[Shaken]:
        return [*(each.shaken for each in self.signatures if each.shaken), *self.further]

    def modes(self, tower: Tower) -> ModalBaseline | None:
        """What it has learnt of the modes. The first call may take some seconds."""
        if self.kept_modes:
            return self.kept_modes
        if not (self._derived and self._derived[0][0] == tower):
            found = derive(tower, self.ambient, self.earthquakes, self.model)
            self._derived[:] = [(tower, found)]
        return self._derived[0][1]

    def with_modes_derived(self, tower: Tower) -> "Baseline":
        known = self.modes(tower)
        derived = replace(self, model=known.model if known else None)
        derived._derived.append((tower, known))
        return derived

    def progress(self, tower: Tower) -> Progress:
        return progress_of(self.modes(tower))
