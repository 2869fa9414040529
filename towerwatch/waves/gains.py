"""Sensors whose gain is out of line with the others of their line.

Far below its first mode a tower moves with the ground, so all its sensors must read about alike.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.ratios import Ratios
from towerwatch.signals.result import ChannelFault
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.transfer import Transfer

# Bands as shares of the first frequency, and the factor that is wrong in each. Nearer to that
# mode the top sways more than the base, all the more once damage has lowered it.
# Set by judgement; tests/library/test_plausibility.py checks them.
RIGID_BANDS = ((0.08, 0.3, 1.8), (0.15, 0.45, 3.0))
LEAST_LIKENESS = 0.8


def wrong_gains(
    names: Sequence[str],
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    recipe: SpectralSettings,
) -> dict[str, float]:
    """Each against the middle one. Of two sensors, the weaker counts as that."""
    names = [n for n in names if all(own.fault != "clipped" for own in checked[n].faults)]
    if len(names) < 2:
        return {}
    ratios = Ratios(np.array([checked[name].samples for name in names]), rate_hz)
    rows, found = range(len(names)), dict[str, float]()
    for low, high, factor in RIGID_BANDS:
        band_hz = low * recipe.fundamental_hz, high * recipe.fundamental_hz
        ranked = sorted(rows, key=lambda row: ratios.of(row, 0, *band_hz).size)
        for row, name in enumerate(names):
            middle = ranked[(len(names) - 1) // 2]
            size, likeness = ratios.of(row, middle, *band_hz)
            # A gain holds at the band's low end too. The resonance of a wrecked tower does not.
            lowest = ratios.of(row, middle, band_hz[0], np.sqrt(np.prod(band_hz))).size
            is_out = not 1 / factor < size < factor and np.log(lowest) / np.log(size) > 0.5
            if abs(likeness) > LEAST_LIKENESS and is_out:
                found.setdefault(name, size)
    return found


def corrections(gains: Mapping[str, float], learnt: Transfer | None) -> dict[str, float]:
    """What to divide each by. A gain that the baseline was learnt with stays, for comparing."""
    if learnt is None:
        return dict(gains)
    sizes = dict(zip(learnt.channels, np.abs(learnt.response[:, 1]).tolist(), strict=True))
    usual = np.median([size for name, size in sizes.items() if name not in gains] or [1])
    return {
        name: gain
        for name, gain in gains.items()
        if not 0.6 < sizes.get(name, usual) / usual / gain < 1.6
    }


def faults_of(gains: Mapping[str, float], names: Sequence[str]) -> list[ChannelFault]:
    faults = []
    for name, gain in gains.items():
        others = [other for other in names if other != name]
        than = others[0] if len(others) == 1 else "the other sensors of its line"
        how = f"{gain:.3g} times as much as" if gain > 1 else f"1/{1 / gain:.3g} of"
        message = f"{name} reads {how} {than}; check their gains and units"
        named = names if len(names) == 2 else [name]
        faults += [ChannelFault(channel=own, fault="gain", message=message) for own in named]
    return faults
