"""From the checked channels of one line to its transfer functions in each window."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from towerwatch.signals.cause import Levels
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.result import ChannelFault, WindowName
from towerwatch.signals.windows import Shaking, Window
from towerwatch.tower import Line, Tower
from towerwatch.waves import gains, timing
from towerwatch.waves.allowance import allow_for
from towerwatch.waves.companions import prepare_companions, prepare_crosswise, strain_transfer
from towerwatch.waves.conditions import Conditions
from towerwatch.waves.deconvolution import deconvolve, deconvolve_by_water_level
from towerwatch.waves.motion import Motion, prepare_motion
from towerwatch.waves.recipe import SpectralSettings, choose_recipe
from towerwatch.waves.result import Allowance
from towerwatch.waves.screening import screen, screen_companions
from towerwatch.waves.signatures import Signatures, on_common_ground
from towerwatch.waves.transfer import Transfer, pool

ESTIMATORS = {"averaged": deconvolve, "water_level": deconvolve_by_water_level}

# Set by judgement; tests/library/test_bad_channels.py checks them.
MAX_INNER_LOSS_SHARE = 0.25
END_SHARE = 0.4
LEAST_MOVING_SHARE = 0.2  # of the samples: a coarse converter's few steps line up by chance


@dataclass(frozen=True)
class Measurement:
    """What one record shows of one line. A window without a transfer has an entry in `reasons`."""

    line: Line
    recipe: SpectralSettings | None
    transfers: Mapping[WindowName, Transfer]
    reasons: Mapping[WindowName, str]
    learnt: Sequence[Transfer] = ()
    """The baseline's transfers of this line, after the `allowance` if there is one."""
    motion: Motion | None = None
    faults: tuple[ChannelFault, ...] = ()
    conditions: Conditions = field(default_factory=Conditions)
    allowance: Allowance | None = None
    timing_errors_s: Mapping[str, float] = field(default_factory=dict)
    """One sigma for each channel: what its stamps leave open, and any slip that its waves show."""

    def own_channels(self, transfer: Transfer) -> tuple[str, ...]:
        """Without the companions."""
        return tuple(name for name in transfer.channels if name in self.line.names)

    def refused(self, reason: str) -> "Measurement":
        reasons = dict.fromkeys([*self.transfers, *self.reasons], reason)
        return replace(self, transfers={}, reasons=reasons, motion=None)

    def of_gauges(self, gauges: Line) -> "Measurement":
        """A strain line, which ends at the accelerometer that it is deconvolved by."""
        roof = self.line.channels[-1]
        below = tuple(gauge for gauge in gauges.channels if gauge.height_m < roof.height_m)
        line = replace(gauges, channels=(*(below or gauges.channels[:1]), roof))

        def converted(transfer: Transfer) -> Transfer | None:
            return strain_transfer(transfer, line, self.recipe) if self.recipe and below else None

        transfers = {name: part for name, t in self.transfers.items() if (part := converted(t))}
        reasons = dict.fromkeys(
            self.transfers, f"it needs {roof.name} and a working gauge below it"
        )
        learnt = [part for transfer in self.learnt if (part := converted(transfer))]
        reasons |= self.reasons
        found = Measurement(line, self.recipe, transfers, reasons, learnt, allowance=self.allowance)
        return replace(found, timing_errors_s=self.timing_errors_s)


def measure_line(
    tower: Tower,
    line: Line,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    shaking: Shaking,
    baseline: Signatures,
    temperature_degc: float | None = None,
    timing_errors_s: Mapping[str, float] | None = None,
) -> Measurement:
    """A sensor whose clock has slipped by much is left out. A small slip widens its errors."""
    found = _measured(tower, line, checked, rate_hz, shaking, baseline, temperature_degc)
    slips = _leaps(found, checked, rate_hz, shaking) or _slips(found, shaking)
    faults = timing.faults_of(slips, line.names)
    if lost := [f.channel for f in faults if abs(slips[f.channel].late_s) > timing.LARGEST_KEPT_S]:
        checked = {name: own.discarded() if name in lost else own for name, own in checked.items()}
        found = _measured(tower, line, checked, rate_hz, shaking, baseline, temperature_degc)
    stamped_s = timing_errors_s or {}
    errors_s = {
        name: math.hypot(stamped_s.get(name, 0), slips[name].doubt_s if name in slips else 0)
        for name in line.names
    }
    return replace(found, faults=(*found.faults, *faults), timing_errors_s=errors_s)


def _leaps(
    found: Measurement,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    shaking: Shaking,
) -> dict[str, timing.Slip]:
    """Among all its living sensors, since the screening leaves out one that has leapt."""
    alive = [channel for channel in found.line.channels if not checked[channel.name].is_dead]
    if found.recipe is None or len(alive) < 2:
        return {}
    motion = found.motion
    if motion is None or len(motion.channels) < len(alive):
        motion = prepare_motion(alive, checked, rate_hz, found.recipe)
    for window in (shaking.windows["after"], _end_of(shaking, found.recipe)):
        samples = motion.samples[:, window.samples(found.recipe.rate_hz)]
        is_long = window.duration_s >= found.recipe.shortest_window_s
        raw = np.array([checked[name].samples[window.samples(rate_hz)] for name in motion.channels])
        is_resolved = is_long and (np.diff(raw) != 0).mean(axis=1).min() > LEAST_MOVING_SHARE
        if is_resolved and (leaps := timing.leaps_in(samples, motion.channels, found.recipe)):
            return leaps
    return {}


def _end_of(shaking: Shaking, recipe: SpectralSettings) -> Window:
    """The coda's faint end, which counts for little in the whole of it."""
    after = shaking.windows["after"]
    length_s = max(END_SHARE * after.duration_s, 2 * recipe.segment_s)
    return Window(max(after.end_s - length_s, after.start_s), after.end_s)


def _slips(found: Measurement, shaking: Shaking) -> dict[str, timing.Slip]:
    """The state after the shaking against the baseline, and against the record's other parts."""
    after, motion, recipe = found.transfers.get("after"), found.motion, found.recipe
    if after is None or motion is None or recipe is None:
        return {}
    own, names = found.own_channels(after), found.line.names
    members = on_common_ground(found.learnt, own, ())
    references = [pool(members)] if members else []
    references += [
        found.transfers[name] for name in ("before", "during") if name in found.transfers
    ]
    slips = timing.slips_in(after, references, names, recipe)
    if any(slip.is_fault for slip in slips.values()):
        return slips
    if references and (end := deconvolve(motion.select(own), _end_of(shaking, recipe))):
        late = timing.slips_in(end, references[:1], names, recipe)
        slips |= {name: slip for name, slip in late.items() if slip.is_fault}
    if members:
        return slips
    samples, transfer = motion.select(own).samples, after.select(own, own[-1])
    return slips | timing.offsets_in(transfer, samples, recipe.rate_hz, recipe)


def _measured(
    tower: Tower,
    line: Line,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    shaking: Shaking,
    baseline: Signatures,
    temperature_degc: float | None,
) -> Measurement:
    too_few = dict.fromkeys(shaking.windows, "fewer than two of its sensors worked")
    alive = [channel for channel in line.channels if not checked[channel.name].is_dead]
    if len(alive) < 2:
        return Measurement(line, None, {}, too_few)
    base, roof = checked[alive[0].name].samples, checked[alive[-1].name].samples
    recipe = baseline.recipe(line.name) or choose_recipe(tower, line, base, roof, rate_hz)
    learnt = baseline.transfers(line.name)
    strong = Window(shaking.windows["during"].start_s, shaking.windows["after"].end_s)
    fullest = max(learnt, key=lambda t: len(set(t.channels) & set(line.names)), default=None)
    names = [channel.name for channel in alive]
    wrong = gains.wrong_gains(names, checked, rate_hz, recipe)
    checked = {**checked} | {
        name: replace(checked[name], samples=checked[name].samples / gain)
        for name, gain in gains.corrections(wrong, fullest).items()
    }
    motion, faults = screen(prepare_motion(alive, checked, rate_hz, recipe), strong, fullest)
    faults += gains.faults_of(wrong, names)
    if len(motion.channels) < 2:
        return Measurement(line, None, {}, too_few, faults=tuple(faults))
    lowest = line.names[0]
    upper = np.array([checked[name].samples for name in motion.channels[1:]])
    levels = Levels(checked[motion.channels[0]].samples[None], upper, rate_hz, tower)
    if lowest not in motion.channels and levels.are_weak():
        unsure = f"without {lowest}, motion this weak cannot be told from wind or bells"
        reasons = dict.fromkeys(shaking.windows, unsure)
        return Measurement(line, None, {}, reasons, faults=tuple(faults))
    if companions := prepare_companions(tower, line, checked, rate_hz, recipe):
        companions, unrelated = screen_companions(motion, companions, strong)
        faults += unrelated

    motion = replace(motion, crosswise=prepare_crosswise(tower, motion, checked, rate_hz))
    motion = motion.without(
        Window(*blow) for blow in levels.blows(shaking.windows["after"].start_s)
    )
    transfers: dict[WindowName, Transfer] = {}
    reasons = {}
    for name, window in shaking.windows.items():
        inside = replace(motion, may_be_local=levels.are_weak(window.start_s, window.end_s))
        transfer = _best_transfer(inside, companions, window, tower.analysis.estimator)
        if transfer and levels.are_local(window.start_s, window.end_s):
            reasons[name] = (
                f"wind or bells moved the tower {name} the strong motion, not the ground"
            )
        elif transfer:
            transfers[name] = transfer
        elif window.duration_s < recipe.shortest_window_s + 1 / recipe.rate_hz:
            reasons[name] = (
                f"the record holds {window.duration_s:.1f} s {name} the strong motion, "
                f"and {recipe.shortest_window_s:.1f} s are needed"
            )
        else:
            reasons[name] = (
                f"too many samples {name} the strong motion are clipped, missing or disturbed"
            )
    now = Conditions(temperature_degc, _amplitude(motion, line, shaking.windows["after"]))
    learnt, allowance = allow_for(now, baseline.members(line.name), line, recipe)
    return Measurement(
        line, recipe, transfers, reasons, learnt, motion, tuple(faults), now, allowance
    )


def _amplitude(motion: Motion, line: Line, window: Window) -> float | None:
    inside = window.samples(motion.recipe.rate_hz)
    top = motion.samples[-1, inside][motion.trusted[-1, inside]]
    return float(top.std()) if top.size and motion.channels[-1] == line.names[-1] else None


def _best_transfer(
    motion: Motion, companions: Motion | None, window: Window, estimator: str
) -> Transfer | None:
    """Leave out the channels whose faults would cost too much of the window.

    An inner channel only merges two layers when it goes, so it goes sooner than an end one.
    """
    trusted = motion.trusted[:, window.samples(motion.recipe.rate_hz)]
    own_faults = (~trusted & trusted.any(axis=0)).sum(axis=1) / max(trusted.shape[1], 1)
    lost = dict(zip(motion.channels, own_faults.tolist(), strict=True))
    ends = (motion.channels[0], motion.channels[-1])
    kept = [name for name in motion.channels if name in ends or lost[name] <= MAX_INNER_LOSS_SHARE]
    while len(kept) > 1:
        transfer = ESTIMATORS[estimator](motion.select(kept), window, companions)
        faulty = [name for name in kept if lost[name]]
        if transfer or not faulty:
            return transfer
        kept.remove(max(faulty, key=lambda name: (name not in ends, lost[name])))
    return None
