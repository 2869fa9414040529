"""The beam's account of one line after the shaking, in the terms of a result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from towerwatch.beam.calibration import Calibration
from towerwatch.beam.change import TransferChange
from towerwatch.beam.inversion import Inversion, Loss, invert
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.result import BeamLayer, BeamModel, Foundation
from towerwatch.core.arrays import Floats
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.transfer import Transfer, pool

# When the beam's answer is not believed. Set by judgement; `benchmarks.accuracy` checks them.
MAX_MISFIT = 3.0
MAX_UNEXPLAINED = 0.3
MAX_GAIN_BESIDE_A_LOSS = 0.25  # no earthquake stiffens one layer so while it cracks another


@dataclass(frozen=True)
class Stiffness:
    """The losses in the spans between `levels`, which are names of the line's sensors."""

    layout: BeamLayout
    calibration: Calibration
    members: Sequence[Transfer]
    event: Transfer
    levels: Sequence[str]

    @cached_property
    def _inversion(self) -> Inversion:
        """Vertical sensors are believed only if the rocking that they show agrees with the sway."""
        usable = [n for n in self.event.channels if n != ROCKING or self.calibration.rocking_gain]
        event, *members = (t.select(usable, usable[-1]) for t in (self.event, *self.members))
        change = TransferChange(self.layout, self.calibration, pool(members), self._partings_m)
        wary = invert(change, members, event, trusts_rocking=False)
        return invert(change, members, event, trusts_rocking=True) if wary.rocking_agrees else wary

    @cached_property
    def _partings_m(self) -> list[float]:
        return self.layout.partings_m(self.levels)

    @cached_property
    def _first_seen(self) -> int:
        return int(self.layout.line.height_of(self.levels[0]) in self._partings_m)

    @property
    def has_unseen_loss(self) -> bool:
        """In the masonry beyond the outermost working sensors."""
        spans = self._inversion.spans
        unseen = spans[: self._first_seen] + spans[self._first_seen + len(self.levels) - 1 :]
        return any(map(self._counts, unseen))

    @property
    def objection(self) -> str | None:
        """Why the losses must not be used, if they must not."""
        fit = self._inversion
        is_see_saw = any(map(self._counts, fit.spans)) and any(
            span.value < -MAX_GAIN_BESIDE_A_LOSS for span in fit.spans
        )
        if is_see_saw or (fit.misfit > MAX_MISFIT and fit.unexplained > MAX_UNEXPLAINED):
            return "the response has changed in a way that no loss of stiffness explains"
        return None

    @property
    def has_found_loss(self) -> bool:
        return any(map(self._counts, [*self._inversion.spans, self._inversion.footing]))

    def _counts(self, loss: Loss) -> bool:
        return loss.value >= max(loss.detectable, self.layout.tower.analysis.warning_loss_pct / 100)

    def of_span(self, lower: str, upper: str) -> dict[str, float]:
        """The fields of a layer that these two levels bound."""
        loss = self._inversion.spans[self._first_seen + self.levels.index(lower)]
        bending, shear = _stiffnesses(self.layout, self.calibration, lower, upper)
        left = 1 - loss.value
        return _fields(loss) | {
            "bending_stiffness_n_m2": bending * left,
            "shear_stiffness_n": shear * left,
        }

    def overall(self) -> dict[str, float]:
        return _fields(self._inversion.overall)

    def foundation(self) -> Foundation | None:
        """None if the base is as good as fixed."""
        beam, loss = self.calibration.beam, self._inversion.footing
        flexibility = float(np.asarray(beam.rocking_rad_n_m))
        if beam.footing_share < 1e-6:
            return None
        return Foundation(
            is_measured=self._inversion.rocking_agrees,
            has_softened=self._counts(loss),
            rocking_stiffness_n_m_rad=(1 - loss.value) / flexibility,
            **_fields(loss),
        )


def describe(layout: BeamLayout, calibration: Calibration) -> BeamModel:
    beam, names, layers = calibration.beam, layout.line.names, []
    for lower, upper in pairwise(names):
        bending, shear = _stiffnesses(layout, calibration, lower, upper)
        lengths = _lengths_m(layout, lower, upper)
        mass, rotary = (
            np.average(v, weights=lengths) for v in (beam.mass_kg_m, beam.rotary_inertia_kg_m)
        )
        layers.append(
            BeamLayer(
                bottom_m=layout.line.height_of(lower),
                top_m=layout.line.height_of(upper),
                shear_velocity_m_s=np.sqrt(shear / mass),
                moduli_ratio=shear / mass / (bending / rotary),
                bending_stiffness_n_m2=bending,
                shear_stiffness_n=shear,
            )
        )
    return BeamModel(
        fits=calibration.objection(layout) is None,
        misfit_pct=100 * calibration.misfit,
        frequencies_hz=calibration.natural_frequencies_hz,
        cutoff_hz=beam.cutoff_hz.min(),
        layers=layers,
    )


def _fields(loss: Loss) -> dict[str, float]:
    return {
        "stiffness_loss_pct": 100 * loss.value,
        "stiffness_loss_sigma_pct": 100 * loss.sigma,
        "detectable_loss_pct": 100 * loss.detectable,
    }


def _lengths_m(layout: BeamLayout, lower: str, upper: str) -> Floats:
    """Of each element, as far as it lies between two sensors."""
    ends = layout.line.height_of(lower), layout.line.height_of(upper)
    return np.diff(np.clip(layout.edges_m, *ends))


def _stiffnesses(
    layout: BeamLayout, calibration: Calibration, lower: str, upper: str
) -> tuple[float, float]:
    """The EI and GA of a uniform span that is as flexible as the calibrated one."""
    beam, lengths = calibration.beam, _lengths_m(layout, lower, upper)
    bending, shear = (
        float(1 / np.average(1 / stiffness, weights=lengths))
        for stiffness in (beam.bending_stiffness_n_m2, beam.shear_stiffness_n)
    )
    return bending, shear
