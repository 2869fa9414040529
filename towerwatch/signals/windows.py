"""The windows before, during and after the strong motion, found from the record."""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Floats, moving_mean
from towerwatch.signals.result import WindowName

# Set by judgement; `benchmarks.accuracy` checks them.
STRONG_ENERGY_SHARES = (0.05, 0.90)
ENVELOPE_S = 1.0
# The ratios below are of power, the square of amplitude.
MIN_LEAD_IN_S = 3.0  # a triggered recorder starts on the first waves, which are not background
ONSET_OVER_QUIET = 9.0
ONSET_SHARE_OF_PEAK = 1e-5
SHOCK_OVER_LULL = 6.0
SHOCK_SHARE_OF_PEAK = 0.0025
UNFINISHED_SHARE_OF_PEAK = 0.25
UNFINISHED = "the record ends before the shaking does"


@dataclass(frozen=True)
class Window:
    start_s: float
    end_s: float

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    def samples(self, rate_hz: float) -> slice:
        return slice(round(self.start_s * rate_hz), round(self.end_s * rate_hz))


@dataclass(frozen=True)
class Shaking:
    """The phases of one earthquake. `doubt` says why the last may not be the state it left."""

    windows: dict[WindowName, Window]
    doubt: str | None


def find_shaking(ground: Floats, roof: Floats, rate_hz: float) -> Shaking:
    """Split a record by the energy in its `ground` channels (channels by samples).

    Strong motion runs from 5 to 90 % of the energy above the background, and at least to the
    peak of the `roof` channels, since damage can grow until then. The window before it opens at
    the first arrival: wind and traffic do not send waves up from the ground.
    """
    width = round(ENVELOPE_S * rate_hz)
    power = _power(ground, width)
    envelope = moving_mean(power, width)
    energy = np.cumsum(np.maximum(power - np.quantile(envelope, 0.05), 0))
    start, end = np.searchsorted(energy, np.array(STRONG_ENERGY_SHARES) * energy[-1]).tolist()
    end = max(end, int(_power(roof, width).argmax()))
    end = _past_aftershocks(end, moving_mean(power, 3 * width), energy)
    quiet = np.quantile(envelope[: start + 1], 0.05)
    threshold = max(ONSET_OVER_QUIET * quiet, ONSET_SHARE_OF_PEAK * envelope.max())
    calm = np.flatnonzero(envelope[:start] <= threshold)
    has_lead_in = len(calm) > MIN_LEAD_IN_S * rate_hz
    onset = min(int(calm[-1]) + width // 2, start) if has_lead_in else 0
    edges = [index / rate_hz for index in (onset, start, end, len(power))]
    is_over = envelope[-3 * width :].mean() < UNFINISHED_SHARE_OF_PEAK * envelope.max()
    return Shaking(
        {"before": Window(*edges[:2]), "during": Window(*edges[1:3]), "after": Window(*edges[2:])},
        doubt=None if is_over else UNFINISHED,
    )


def _past_aftershocks(end: int, envelope: Floats, energy: Floats) -> int:
    """Move the end of the strong motion past each later shock that could have done harm.

    Otherwise the window after it would average the tower before that shock with the tower after.
    """
    while True:
        lulls = np.minimum.accumulate(envelope[end:]).clip(0)
        least = np.maximum(SHOCK_OVER_LULL * lulls, SHOCK_SHARE_OF_PEAK * envelope.max())
        renewed = np.flatnonzero(envelope[end:] > least)
        if not len(renewed):
            return end
        start = end + int(renewed[0])
        left = (1 - STRONG_ENERGY_SHARES[1]) * (energy[-1] - energy[start])
        end = max(int(np.searchsorted(energy, energy[-1] - left)), start)


def _power(channels: Floats, width: int) -> Floats:
    """Without the running mean, so that a sensor left tilted does not count as shaking."""
    return np.asarray(((channels - moving_mean(channels, 2 * width)) ** 2).sum(axis=0))
