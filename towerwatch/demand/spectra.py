"""The response spectra of the base motion, beside the site's code spectrum."""

from collections.abc import Mapping, Sequence

import numpy as np

from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.demand.result import Spectra
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.response_spectrum import response_spectrum
from towerwatch.tower import Tower

PERIODS_S = np.geomspace(0.04, 4, 41).round(4)
MOST_PERIODS_MARKED = 6


def spectra_of(
    tower: Tower,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    frequencies_hz: Sequence[float],
) -> Spectra | None:
    """Of one working sensor on the ground in each direction, if there is one."""
    ground = [c for c in tower.ground_accelerometers if not checked[c.name].is_dead]
    names = {c.direction: c.name for c in reversed(ground) if c.direction != "z"}.values()
    own_s = [1 / hz for hz in sorted(frequencies_hz)[:MOST_PERIODS_MARKED]]
    periods_s = sorted({*PERIODS_S.tolist(), *own_s[:2]})
    found = {
        name: response_spectrum(samples - samples.mean(), rate_hz, periods_s).tolist()
        for name in sorted(names)
        for samples in [checked[name].samples]
    }
    code = tower.code_spectrum
    code_m_s2 = code and [STANDARD_GRAVITY_M_S2 * code.acceleration_g(s) for s in periods_s]
    spectra = Spectra(
        periods_s=periods_s, ground_m_s2=found, code_m_s2=code_m_s2, tower_periods_s=own_s
    )
    return spectra if found else None
