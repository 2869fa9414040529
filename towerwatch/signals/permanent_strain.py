"""The strain that an earthquake leaves behind, which tells of a crack or a lean near the gauge."""

from collections.abc import Mapping

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.signals.quality import CheckedChannel
from towerwatch.signals.result import PermanentStrain
from towerwatch.signals.windows import Shaking, Window
from towerwatch.tower import Channel, Tower

# Set by judgement, and tried only on simulated gauges.
LEVEL_S = 10.0
MIN_LEVEL_S = 3.0


def permanent_strains(
    tower: Tower, checked: Mapping[str, CheckedChannel], rate_hz: float, shaking: Shaking
) -> list[PermanentStrain]:
    """For each gauge, its level at the end of the record less that at the start."""
    before, after = shaking.windows["before"], shaking.windows["after"]
    ends = (
        Window(0, min(max(before.start_s, MIN_LEVEL_S), before.end_s, LEVEL_S)),
        Window(max(after.start_s, after.end_s - LEVEL_S), after.end_s),
    )
    is_settled = not shaking.doubt and min(end.duration_s for end in ends) >= MIN_LEVEL_S
    return [
        _left_in(channel, checked[channel.name], [end.samples(rate_hz) for end in ends], is_settled)
        for channel in tower.channels
        if channel.kind == "strain"
    ]


def _left_in(
    channel: Channel, checked: CheckedChannel, ends: list[slice], is_settled: bool
) -> PermanentStrain:
    gauge = PermanentStrain(channel=channel.name, height_m=channel.height_m)
    if not is_settled:
        return gauge.model_copy(update={"reason": "the record has too little calm at its ends"})
    if not all(checked.trusted[end].all() for end in ends):
        return gauge.model_copy(
            update={"reason": "the gauge did not work at both ends of the record"}
        )
    (first, first_error), (last, last_error) = (_level(checked.samples[end]) for end in ends)
    strain, sigma = channel.polarity * (last - first), float(np.hypot(first_error, last_error))
    return gauge.model_copy(update={"microstrain": 1e6 * strain, "sigma_microstrain": 1e6 * sigma})


def _level(samples: Floats) -> tuple[float, float]:
    """A tapered mean, in which sway cancels, and its error from how far its halves disagree."""

    def mean(part: Floats) -> float:
        return float(np.average(part, weights=np.hanning(len(part) + 2)[1:-1]))

    quarter = len(samples) // 4
    halves = [mean(samples[n * quarter : (n + 2) * quarter]) for n in range(3)]
    return mean(samples), float(np.std(halves, ddof=1) / np.sqrt(2))
