"""What a change in the tower, or in its sensors, would do to a line's transfer functions.

Only the change is modelled: beam(changed) - beam(calibrated), added to the measured reference.
What the beam gets wrong about the tower then largely cancels.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from towerwatch.beam.calibration import Calibration
from towerwatch.beam.layout import BeamLayout
from towerwatch.beam.model import Beam
from towerwatch.beam.propagation import frequency_determinant
from towerwatch.core.arrays import TINY, Complexes, Flags, Floats, moving_mean
from towerwatch.waves.companions import ROCKING
from towerwatch.waves.transfer import Transfer

# Of the shaft. With no sensor above this, simulated towers' losses read up to 40 % too small.
NEAR_TOP_REACH = 0.75


class Places(NamedTuple):
    """Where each kind of parameter lies in a point. A softening is -log(stiffness left)."""

    spans: slice
    """The softening of each span."""
    footing: slice
    damping: slice
    bending: slice
    """Each element's softening in bending beyond its span's: damage is never even."""
    shear: slice
    gains: slice
    """The relative change in each channel's sensitivity."""
    delays: slice


@dataclass(frozen=True)
class TransferChange:
    """Predicts how a line's transfer functions change with a loss, or with a sensor's drift.

    Spans are parted at `inner_edges_m`. Arrays are cut to the band and leave out the source.
    """

    layout: BeamLayout
    calibration: Calibration
    reference: Transfer
    inner_edges_m: Sequence[float]

    @cached_property
    def places(self) -> Places:
        elements, channels = len(self.span_of_element), len(self.reference.channels)
        sizes = len(self.inner_edges_m) + 1, 1, 3, elements, elements, channels, channels
        return Places(*(slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))))

    @property
    def parameters(self) -> int:
        return int(self.places.delays.stop)

    @cached_property
    def span_of_element(self) -> NDArray[np.intp]:
        return self.layout.span_of_element(self.inner_edges_m)

    @cached_property
    def is_rocking(self) -> Flags:
        return np.array([name == ROCKING for name in self.reference.channels[:-1]])

    @cached_property
    def is_gauge(self) -> Flags:
        return ~np.isin(self.reference.channels[:-1], self.layout.line.names) & ~self.is_rocking

    @property
    def has_source_at_top(self) -> bool:
        return self.layout.reach_of(self.reference.source) > NEAR_TOP_REACH

    def response(self, transfer: Transfer) -> Complexes:
        """In units in which every channel's response is about 1."""
        return transfer.response[:-1, self.layout.in_band] / self._sizes

    def covariance(self, transfer: Transfer) -> Complexes:
        scaling = self._sizes.T[:, :, None] * self._sizes.T[:, None]
        return transfer.covariance[self.layout.in_band, :-1, :-1] / scaling

    def predict(self, points: Floats) -> Complexes:
        """The response for each row of `points`."""
        gains, delays = points[:, self.places.gains, None], points[:, self.places.delays, None]
        drift = (1 + gains) * np.exp(-2j * np.pi * self.layout.frequencies_hz * delays)
        changed = self.response(self.reference) + self.of_structure(points)
        return np.asarray(changed * drift[:, :-1] / drift[:, -1:])

    def of_structure(self, points: Floats) -> Complexes:
        """The change without the sensors' part. Rows that differ only in that share one beam."""
        beams, which = np.unique(points[:, : self.places.gains.start], axis=0, return_inverse=True)
        changed = self.layout.readings(self._beam(beams), self.reference.channels)
        # Over the top's sway the change is smooth. Over a lower source, it has poles that move.
        moved, known = changed - self._unchanged, self.reference.response[:-1, self.layout.in_band]
        change = (moved[:, :-1] * self._gains[:, None] - known * moved[:, -1:]) / changed[:, -1:]
        return np.asarray(change / self._sizes)[which]

    @cached_property
    def first_mode_shares(self) -> Floats:
        """Each span's part in the strain energy of the first mode."""
        nudges = 1e-3 * np.eye(self.places.spans.stop + 1, self.parameters, -1)
        beams = self._beam(nudges).undamped()
        determinants = frequency_determinant(beams, self.calibration.natural_frequencies_hz[:1])
        shares = np.abs(determinants[1:, 0] - determinants[0, 0])
        return np.asarray(shares / shares.sum())

    def _beam(self, points: Floats) -> Beam:
        beam, at = self.calibration.beam, self.places
        even = points[:, at.spans][:, self.span_of_element]
        bending, shear = np.exp(-even - points[:, at.bending]), np.exp(-even - points[:, at.shear])
        softer = replace(
            beam,
            shear_velocity_m_s=np.asarray(beam.shear_velocity_m_s) * np.sqrt(shear),
            moduli_ratio=np.asarray(beam.moduli_ratio) * shear / bending,
            rocking_rad_n_m=np.asarray(beam.rocking_rad_n_m) * np.exp(points[:, at.footing.start]),
        )
        return self.layout.with_more_damping(softer, points[:, at.damping])

    @cached_property
    def _unchanged(self) -> Complexes:
        return self.layout.readings(self.calibration.beam, self.reference.channels)

    @cached_property
    def _gains(self) -> Floats:
        """From the beam's readings to the channels'. A gauge's is found where it reads most."""
        modelled = self._unchanged[:-1] / self._unchanged[-1]
        known = self.reference.response[:-1, self.layout.in_band]
        noise = np.einsum("fii->if", self.reference.covariance)[:-1, self.layout.in_band].real
        weights = modelled.conj() / (
            noise + np.abs(0.05 * modelled).max(axis=1)[:, None] ** 2 + TINY
        )
        fitted = (weights * known).real.sum(axis=1) / ((weights * modelled).real.sum(axis=1) + TINY)
        return np.select(
            [self.is_gauge, self.is_rocking], [fitted, self.calibration.rocking_gain], 1.0
        )

    @cached_property
    def _sizes(self) -> Floats:
        known = np.abs(self.reference.response[:-1, self.layout.in_band])
        kinds = [self.is_gauge[:, None], self.is_rocking[:, None]]
        return np.select(
            kinds, [moving_mean(known, 15) + 1e-15, 1 / np.ptp(self.layout.edges_m)], 1.0
        )


Change = TransferChange  # its released name
