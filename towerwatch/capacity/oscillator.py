"""The chain of Betti and others, on the cracking tower: pushover, time histories, oscillator."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from towerwatch.collapse.histories import History
from towerwatch.collapse.identification import Identified, Scenario, identify, predicted
from towerwatch.collapse.pushover import Loop, fit_loop
from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.cracking.pushing import USUAL_DRIFT, push
from towerwatch.cracking.shaking import shake
from towerwatch.signals import synthetic
from towerwatch.signals.response_spectrum import response_spectrum
from towerwatch.tower import Tower
from towerwatch.tower.mechanisms import Hysteresis

# Set by judgement; `benchmarks.nonlinear` checks them on the wall of Betti and others.
PUSHED_PAST_CRACKING = 4.0
MOST_PUSHED = 0.2  # of the width
SWAYS_OVER_YIELD = (0.7, 1.2, 1.7, 2.2)  # that the records would give a tower that stayed elastic


class FittedOscillator(NamedTuple):
    """`pushed` is the pushover's displacements and forces."""

    pushed: tuple[Floats, Floats]
    loop: Loop
    histories: list[History]
    identified: Identified

    @property
    def worst_peak_error(self) -> float:
        """The peaks can be right where the histories have slipped out of step."""
        model = self.identified.hysteresis
        ratios = [
            np.abs(predicted(model, h)).max() / np.abs(h.sway_m).max() for h in self.histories
        ]
        return float(np.abs(np.subtract(ratios, 1)).max())


def oscillator_of(
    tower: Tower,
    direction: str = "x",
    n: float = 4,
    on_run: Callable[[], None] = lambda: None,
    scenario: Scenario = 2,
) -> FittedOscillator:
    """Its displacement is the top's. The mass and participation are the first mode's."""
    beam = CrackingBeam(tower, direction)
    reach_m = max(
        USUAL_DRIFT * np.ptp(beam.fibres.nodes_m), PUSHED_PAST_CRACKING * beam.cracks_at_m()
    )
    found = push(beam, tower.id, (min(reach_m, MOST_PUSHED * beam.body.falls_m), 0))
    pushed = np.array(found.displacements_m), np.array(found.forces_n)
    loop = fit_loop(*pushed, n)
    shape = beam.first_shape / beam.first_shape[-1, 0]
    mass_kg = float((beam.fibres.inertia * shape**2).sum())
    start = Hysteresis(
        mass_kg=mass_kg,
        stiffness_n_m=mass_kg * (2 * math.pi * beam.frequency_hz) ** 2,
        damping_ratio=tower.first_mode.damping_ratio,
        participation=beam.fibres.inertia[:, 0] @ shape[:, 0] / mass_kg,
        **loop.model_dump(include={"alpha", "n", "beta", "gamma"}),
    )
    histories = []
    records = synthetic.suite(tower.code_spectrum, len(SWAYS_OVER_YIELD))
    for record, share in zip(records, SWAYS_OVER_YIELD, strict=True):
        (spectral,) = response_spectrum(record.data[0], record.rate_hz, [1 / beam.frequency_hz])
        elastic_m = start.participation * spectral * mass_kg / start.stiffness_n_m
        ground = record.data[0] * share * loop.yield_m / elastic_m
        beam.reset()
        run = shake(tower, {direction: ground}, record.rate_hz, {direction: beam})
        if not run.result.collapsed:
            sway_m = run.sways.data[0][: len(ground)]
            histories.append(History(record.channels[0], ground, sway_m, record.rate_hz))
    if not histories:
        raise InputError("the cracking tower falls before it yields")
    return FittedOscillator(pushed, loop, histories, identify(start, histories, scenario, on_run))
