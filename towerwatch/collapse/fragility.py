"""Incremental dynamic analysis and lognormal fragility curves, after Kouris and others (2021).

The runs here are of rigid rocking. `incremental` has those with friction.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Protocol, get_args

import numpy as np
from pydantic import Field
from scipy import special

from towerwatch.collapse.amplification import described_mode
from towerwatch.collapse.limit import ULTIMATE_SHARE, limit_analysis
from towerwatch.collapse.motions import Motion, Shaken
from towerwatch.collapse.parts import RockingPart, parts_of
from towerwatch.collapse.rocking import rock
from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError
from towerwatch.core.record import Record
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.signals.synthetic import factor_to
from towerwatch.solid.result import ModelModes
from towerwatch.tower import Tower
from towerwatch.tower.code_spectrum import CodeSpectrum

DamageState = Literal["slight", "moderate", "extensive", "collapse"]

STATES: tuple[DamageState, ...] = get_args(DamageState)
HALVINGS, KNEE_LEVELS = 8, 12

# Set by judgement. They were not tuned to match the paper.
STIFF_PERIOD_S = 0.1  # of a part whose tower's period is not known
MOST_ELASTIC, LEAST_KNEE = 0.1, 0.15  # of the displacement at which it overturns
MIN_REACHED = 2


class Scatter(Document):
    """Standard deviations of logarithms, beside that between records, which is measured."""

    capacity: float = Field(default=0.25, ge=0, le=2)
    threshold: float = Field(default=0.4, ge=0, le=2)


class Lognormal(Document):
    """The chance of a state, or a worse one, is Phi(ln(x / median) / beta)."""

    median: float
    beta: float
    beta_records: float = Field(description="In a group, that between towers too.")

    def probability(self, values: Floats) -> Floats:
        return np.asarray(special.ndtr(np.log(values / self.median) / max(self.beta, 1e-9)))


class StateCurves(Document):
    state: DamageState
    displacement_m: Lognormal
    pga_g: Lognormal | None = Field(description="Null if under two records reached the state.")
    reached: int = Field(description="How many records did, within the levels.")


class RecordRun(Document):
    """The lists of four go by damage state. A null was not reached within the levels."""

    record: str
    ratios: list[float] = Field(description="The peak rotation ratio at each level.")
    displacements_m: list[float | None]
    pgas_g: list[float | None]


class Fragility(Document):
    tower_id: str
    mechanism: str
    states: list[StateCurves]
    runs: list[RecordRun]
    notes: list[str]


class Ladder(Protocol):
    """One record at rising levels. A share is of the displacement at which the part falls."""

    def ratios_at(self, levels_g: Floats) -> Floats: ...
    def starting(self, share: float) -> float | None: ...
    def reaching(self, share: float) -> float | None: ...
    def knee(self) -> float | None: ...


def mechanisms_to_try(tower: Tower, names: Sequence[str] = ()) -> list[RockingPart]:
    """Those that are named; or else the one that governs the limit analysis, and the file's own."""
    capacities, own = limit_analysis(tower), parts_of(tower)
    if names:
        every = [capacity.part for capacity in capacities] + own
        chosen = [
            next((p for p in every if name in (p.name, p.name.rpartition(" along ")[0])), None)
            for name in names
        ]
        if None in chosen:
            known = ", ".join(part.name for part in every) or "none"
            raise InputError(
                f"tower {tower.id!r} has no mechanism {names[chosen.index(None)]!r}; it has {known}"
            )
        return [part for part in chosen if part]
    if not (parts := [c.part for c in capacities if c.governs][:1] + own):
        raise InputError(f"tower {tower.id!r} has no [[mechanisms]] and no [[segments]]")
    return parts


def fragility(
    tower: Tower,
    part: RockingPart,
    records: Sequence[Record],
    levels_g: Floats,
    scatter: Scatter | None = None,
    on_record: Callable[[], None] = lambda: None,
    solid: ModelModes | None = None,
    *,
    spectrum: CodeSpectrum | None = None,
) -> Fragility:
    """Each record is one channel of ground motion, and is scaled to each level of PGA.

    With a `spectrum`, a level is that spectrum's PGA, and each record is scaled to its shape.
    """
    falls_m, ladders = part.block.arm_m * math.sin(part.block.slenderness_rad), []
    for record in records:
        shaken = replace(at_one_g(record, tower, spectrum), solid=solid)
        ladders.append(_Ladder.of(shaken, part, levels_g))
        on_record()
    onset_m = onset_of(tower, part, falls_m, solid)
    runs, notes = runs_of(records, ladders, levels_g, (onset_m, falls_m))
    return fitted(tower.id, part.name, runs, notes, levels_g[-1], scatter)


def at_one_g(record: Record, tower: Tower, spectrum: CodeSpectrum | None) -> Shaken:
    shaken = Shaken.of(record, tower).scaled_to(1)
    if spectrum is None:
        return shaken
    factor = factor_to(spectrum, shaken.sensors["x"][0].samples, shaken.rate_hz)
    return shaken.scaled_to(factor / spectrum.acceleration_g(0))


def onset_of(
    tower: Tower, part: RockingPart, falls_m: float, solid: ModelModes | None = None
) -> float:
    """The elastic displacement at which it begins to rock."""
    mode = described_mode(tower, "y" if part.headings_deg[0] % 180 == 90 else "x", solid=solid)
    omega = 2 * math.pi * (mode.frequency_hz if mode else 1 / STIFF_PERIOD_S)
    return min(part.block.onset_g * G / omega**2, MOST_ELASTIC * falls_m)


def runs_of(
    records: Sequence[Record],
    ladders: Sequence[Ladder],
    levels_g: Floats,
    ends_m: tuple[float, float],
) -> tuple[list[RecordRun], list[str]]:
    """`ends_m` are the displacements of slight damage and of collapse."""
    (onset_m, falls_m), knees = ends_m, [ladder.knee() for ladder in ladders]
    found, notes = [knee for knee in knees if knee], []
    usual = float(np.exp(np.log(found).mean())) if found else ULTIMATE_SHARE
    if not found:
        notes.append(f"no record overturns it, so extensive damage is put at {usual:g} of that")
    runs = []
    for record, ladder, knee in zip(records, ladders, knees, strict=True):
        extensive_m = (knee or usual) * falls_m
        steps_m = [onset_m, (onset_m + extensive_m) / 2, extensive_m, falls_m]
        later_g = (ladder.reaching(step_m / falls_m) for step_m in steps_m[1:])
        is_own = [True, knee, knee, True] if found else [True] * 4
        runs.append(
            RecordRun(
                record=record.channels[0],
                ratios=ladder.ratios_at(levels_g).tolist(),
                displacements_m=[
                    step_m if own else None for step_m, own in zip(steps_m, is_own, strict=True)
                ],
                pgas_g=[ladder.starting(onset_m / falls_m), *later_g],
            )
        )
    return runs, notes


def fitted(
    tower_id: str,
    name: str,
    runs: list[RecordRun],
    notes: list[str],
    top_g: float,
    scatter: Scatter | None,
) -> Fragility:
    states = curves_of(runs, top_g, scatter or Scatter())
    if short := [curves.state for curves in states if curves.reached < len(runs) / 2]:
        notes = [*notes, f"most records do not reach {short[0]} damage by {top_g:g} g"]
    return Fragility(tower_id=tower_id, mechanism=name, states=states, runs=runs, notes=notes)


def curves_of(runs: Sequence[RecordRun], top_g: float, scatter: Scatter) -> list[StateCurves]:
    """For one tower's runs, or for a group's together."""

    def lognormal(logs: Sequence[float], censored: int) -> Lognormal:
        mean, spread = _normal_fit(np.array(logs), censored, math.log(top_g))
        beta = math.hypot(spread, scatter.capacity, scatter.threshold)
        return Lognormal(median=math.exp(mean), beta=beta, beta_records=spread)

    curves = []
    for place, state in enumerate(STATES):
        steps = [math.log(m) for run in runs if (m := run.displacements_m[place])]
        pgas = [math.log(g) for run in runs if (g := run.pgas_g[place])]
        is_enough = len(pgas) >= min(MIN_REACHED, len(runs))
        by_pga = lognormal(pgas, len(runs) - len(pgas)) if is_enough else None
        curves.append(
            StateCurves(
                state=state, displacement_m=lognormal(steps, 0), pga_g=by_pga, reached=len(pgas)
            )
        )
    return curves


def _normal_fit(values: Floats, censored: int, limit: float) -> tuple[float, float]:
    """By maximum likelihood, where `censored` more values are only known to lie above the limit."""
    from scipy.stats import CensoredData, norm

    if not censored:
        return float(values.mean()), float(values.std())
    mean, spread = norm.fit(CensoredData(values, right=[limit] * censored))
    return float(mean), float(spread)


@dataclass(frozen=True)
class _Ladder:
    """One mechanism under one record, at every level. `motion` is that at its base, for 1 g."""

    part: RockingPart
    motion: Floats
    rate_hz: float
    levels_g: Floats
    ratios: Floats

    @classmethod
    def of(cls, shaken: Shaken, part: RockingPart, levels_g: Floats) -> "_Ladder":
        motion = shaken.along(part.headings_deg[0], part.height_m)
        if not isinstance(motion, Motion):
            raise InputError(f"{part.name} of {shaken.tower.id!r}: {motion}; give [first_mode]")
        ladder = cls(part, motion.samples, shaken.rate_hz, levels_g, np.zeros(len(levels_g)))
        ladder.ratios[:] = [ladder.ratio_at(level_g) for level_g in levels_g]
        return ladder

    def ratio_at(self, level_g: float) -> float:
        """A record's sign is chance, so a one-sided part takes the worse of both."""
        signs = (1.0, -1.0) if self.part.block.is_one_sided else (1.0,)
        runs = (rock(self.part.block, self.motion, self.rate_hz, scale=s * level_g) for s in signs)
        return max(run.peak_ratio for run in runs)

    @property
    def _lifts_g(self) -> float:
        return self.part.block.onset_g * G / float(np.abs(self.motion).max())

    def ratios_at(self, levels_g: Floats) -> Floats:
        return np.interp(levels_g, self.levels_g, self.ratios)

    def starting(self, share: float) -> float | None:
        """A rigid block starts to move when it lifts, whatever the elastic share."""
        return self._lifts_g if self._lifts_g <= self.levels_g[-1] else None

    def reaching(self, share: float) -> float | None:
        """The first level at which the displacement is this share of the last, by bisection.

        A block may stand a stronger record than one that topples it. That does not count.
        """
        slenderness = self.part.block.slenderness_rad
        ratio = math.asin(share * math.sin(slenderness)) / slenderness if share < 1 else 1.0
        if not (self.ratios >= ratio).any():
            return None
        high = float(self.levels_g[(self.ratios >= ratio).argmax()])
        low = max(self._lifts_g, self.levels_g[self.levels_g < high].max(initial=0))
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if self.ratio_at(middle) >= ratio else (middle, high)
        return high

    def knee(self) -> float | None:
        """Where the curve from onset to overturning lies furthest below its chord, and so where its
        last straight branch starts; as a share of the last displacement."""
        if (falls_g := self.reaching(1)) is None:
            return None
        shares = np.linspace(0, 1, KNEE_LEVELS + 2)[1:-1]
        ratios = [
            self.ratio_at(level) for level in self._lifts_g + shares * (falls_g - self._lifts_g)
        ]
        reached = np.maximum.accumulate(ratios)
        return float(np.clip(reached[(shares - reached).argmax()], LEAST_KNEE, 1))
