"""The beam of the undamaged tower. It is fitted once for each baseline, and kept."""

import hashlib
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict

from towerwatch.beam.behaviour import natural_frequencies
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.model import Beam
from towerwatch.beam.search import fit_beam
from towerwatch.waves.transfer import Transfer, pool

METHOD = "1"  # a stored calibration is used only by the method that made it
MAX_STIFFNESS_RATIO = 30.0


class Calibration(BaseModel):
    """The fitted beam. `digest` names the data that it was fitted to."""

    model_config = ConfigDict(frozen=True)

    digest: str
    misfit: float
    rocking_gain: float
    """The measured rocking over the beam's; 0 if there is no usable measurement."""
    properties: dict[str, float | list[float]]
    frequencies_hz: list[float] | None = None
    """Of its first three modes, kept to save time. Older calibrations lack them."""

    @property
    def natural_frequencies_hz(self) -> list[float]:
        kept = vars(self).get("frequencies_hz")  # one that was pickled earlier has no such field
        return list(kept or natural_frequencies(self.beam).tolist())

    @property
    def beam(self) -> Beam:
        arrays: dict[str, Any] = {
            name: np.asarray(value) for name, value in self.properties.items()
        }
        return Beam(**arrays)

    def objection(self, layout: BeamLayout) -> str | None:
        """Why the beam must not be used, if it must not."""
        if not 100 * self.misfit <= layout.tower.analysis.max_misfit_pct:
            return f"no beam fits: the best misses the response by {100 * self.misfit:.0f} %"
        bending = self.beam.bending_stiffness_n_m2 / layout.nominal.bending_stiffness_n_m2
        shear = self.beam.shear_stiffness_n / layout.nominal.shear_stiffness_n
        nearer = min(np.median(bending), np.median(shear), key=lambda ratio: abs(np.log(ratio)))
        if not 1 / MAX_STIFFNESS_RATIO < nearer < MAX_STIFFNESS_RATIO:
            return f"only a beam {nearer:.2g} times as stiff as the segments fits; check them"
        return None


def calibrate(
    layout: BeamLayout, members: Sequence[Transfer], known: Calibration | None = None
) -> Calibration:
    """The beam that gives the pooled transfers, which is `known` if that was fitted to them."""
    digest = hashlib.sha256(f"{METHOD} {layout.tower.wave_setup()} {layout.line.name}".encode())
    for member in members:
        digest.update(member.response.tobytes())
    if known and known.digest == digest.hexdigest():
        return known
    beam, misfit, rocking_gain = fit_beam(layout, pool(members))
    properties = {
        field.name: np.asarray(getattr(beam, field.name)).tolist() for field in fields(beam)
    }
    return Calibration(
        digest=digest.hexdigest(),
        misfit=misfit,
        rocking_gain=rocking_gain,
        properties=properties,
        frequencies_hz=natural_frequencies(beam).tolist(),
    )
