"""The cracking tower in the place of the elastic beam. Its damage comes from its shaking."""

from collections.abc import Iterable

import numpy as np
from scipy import signal

from acquisition.simulation.loads import WIND_BANDS
from towerwatch import Tower
from towerwatch.core.arrays import Floats
from towerwatch.core.extras import require_models
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.shaking import acceleration_at, strain_at

FILTER_ORDER = 8


class CrackingSway:
    """Closing cracks make fast waves, so readings pass a filter at `top_hz`, as in a digitiser."""

    def __init__(
        self, tower: Tower, direction: str, damping_ratio: float, step_rate_hz: float, top_hz: float
    ) -> None:
        require_models("a cracking tower", "numba")
        self._beam, self._rate_hz = CrackingBeam(tower, direction, damping_ratio), step_rate_hz
        self._filter = signal.butter(FILTER_ORDER, top_hz, fs=step_rate_hz, output="sos")
        nodes = len(self._beam.fibres.nodes_m)
        self._state = np.zeros((len(self._filter), 2, 3 * nodes - 2))
        self._accelerations, self._strains = np.zeros((0, nodes)), np.zeros((0, nodes - 1, 2))
        width_m = tower.segments[0].width_m("y" if direction == "x" else "x")
        bands = np.arange(nodes) * WIND_BANDS // nodes == np.arange(WIND_BANDS)[:, None]
        self._sails_m2 = bands * width_m * np.gradient(self._beam.fibres.nodes_m)

    def advance(
        self,
        ground_m_s2: Floats,
        pressures_pa: Floats,
        pushes: Iterable[tuple[float | None, Floats]] = (),
    ) -> None:
        """Once it has fallen, its sensors read nothing."""
        fibres, loads = self._beam.fibres, list(zip(pressures_pa, self._sails_m2, strict=True))
        for height_m, force_n in pushes:
            loads.append(
                (force_n, fibres.shares_at(fibres.nodes_m[-1] if height_m is None else height_m))
            )
        out = self._beam.shake(ground_m_s2, self._rate_hz, loads)
        nodes, rows = len(fibres.nodes_m), np.zeros((len(ground_m_s2), self._state.shape[-1]))
        strains = out.strains.reshape(-1, 2 * (nodes - 1))
        rows[: len(strains)] = np.hstack([out.accelerations_m_s2, strains])
        rows, self._state = signal.sosfilt(self._filter, rows, axis=0, zi=self._state)
        self._accelerations, self._strains = (
            rows[:, :nodes],
            rows[:, nodes:].reshape(len(rows), -1, 2),
        )

    def acceleration(self, height_m: float) -> Floats:
        return acceleration_at(self._beam.fibres, self._accelerations, height_m)

    def strain(self, height_m: float) -> Floats:
        return strain_at(self._beam.fibres, self._strains, height_m)
