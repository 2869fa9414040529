"""From the checked channels of one line to its transfer functions in each window."""

from collections.abc import Mapping
from dataclasses import dataclass

from towerwatch.quality import CheckedChannel
from towerwatch.result import ChannelFault, WindowName
from towerwatch.tower import Line, Tower
from towerwatch.waves.baseline import Baseline
from towerwatch.waves.deconvolution import deconvolve, deconvolve_by_water_level
from towerwatch.waves.motion import Motion, prepare_motion
from towerwatch.waves.recipe import Recipe, choose_recipe
from towerwatch.waves.screening import screen
from towerwatch.waves.transfer import Transfer
from towerwatch.waves.windows import Shaking, Window

ESTIMATORS = {"averaged": deconvolve, "water_level": deconvolve_by_water_level}
MAX_INNER_LOSS_SHARE = 0.25


@dataclass(frozen=True)
class Measurement:
    """What one record shows of one line. A window without a transfer has an entry in `reasons`."""

    line: Line
    motion: Motion | None
    transfers: Mapping[WindowName, Transfer]
    reasons: Mapping[WindowName, str]
    faults: tuple[ChannelFault, ...] = ()

    @property
    def recipe(self) -> Recipe:
        assert self.motion is not None, "a line with transfers has motion"
        return self.motion.recipe


def measure_line(
    tower: Tower,
    line: Line,
    checked: Mapping[str, CheckedChannel],
    rate_hz: float,
    shaking: Shaking,
    baseline: Baseline,
) -> Measurement:
    too_few = dict.fromkeys(shaking.windows, "fewer than two of its sensors worked")
    alive = [channel for channel in line.channels if not checked[channel.name].is_dead]
    if len(alive) < 2:
        return Measurement(line, None, {}, too_few)
    base, roof = checked[alive[0].name].samples, checked[alive[-1].name].samples
    recipe = baseline.recipe(line.name) or choose_recipe(tower, line, base, roof, rate_hz)
    motion, faults = screen(
        prepare_motion(alive, checked, rate_hz, recipe),
        Window(shaking.windows["during"].start_s, shaking.windows["after"].end_s),
        max(baseline.transfers(line.name), key=lambda t: len(t.channels), default=None),
    )
    if len(motion.channels) < 2:
        return Measurement(line, None, {}, too_few, tuple(faults))

    transfers: dict[WindowName, Transfer] = {}
    reasons: dict[WindowName, str] = {}
    for name, window in shaking.windows.items():
        if transfer := _best_transfer(motion, window, tower.analysis.estimator):
            transfers[name] = transfer
        elif window.duration_s < recipe.shortest_window_s + 1 / recipe.rate_hz:
            reasons[name] = (
                f"the record holds {window.duration_s:.1f} s {name} the strong motion, "
                f"and {recipe.shortest_window_s:.1f} s are needed"
            )
        else:
            reasons[name] = f"too many samples {name} the strong motion are clipped or missing"
    return Measurement(line, motion, transfers, reasons, tuple(faults))


def _best_transfer(motion: Motion, window: Window, estimator: str) -> Transfer | None:
    """Leave out the channels whose faults would cost too much of the window.

    An inner channel only merges two layers when it goes, so it goes sooner than an end one.
    """
    trusted = motion.trusted[:, window.samples(motion.recipe.rate_hz)]
    own_faults = (~trusted & trusted.any(axis=0)).sum(axis=1) / max(trusted.shape[1], 1)
    lost = dict(zip(motion.channels, own_faults.tolist(), strict=True))
    ends = (motion.channels[0], motion.channels[-1])
    kept = [name for name in motion.channels if name in ends or lost[name] <= MAX_INNER_LOSS_SHARE]
    while len(kept) > 1:
        transfer = ESTIMATORS[estimator](motion.select(kept), window)
        faulty = [name for name in kept if lost[name]]
        if transfer or not faulty:
            return transfer
        kept.remove(max(faulty, key=lambda name: (name not in ends, lost[name])))
    return None
