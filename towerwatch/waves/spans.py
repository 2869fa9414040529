"""Travel times and velocity drops between the heights of a line, in one window."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from towerwatch.tower import Line
from towerwatch.waves.comparison import Arrivals, Comparison
from towerwatch.waves.result import Span

MAX_VELOCITY_M_S = 20_000.0


@dataclass(frozen=True)
class WindowArrivals:
    """The arrivals in one window and, if there is a reference, the comparison with it.

    Without arrivals, `reason` says why. With arrivals but no comparison, it says why there is none.
    """

    line: Line
    arrivals: Arrivals | None = None
    comparison: Comparison | None = None
    reason: str | None = None
    timing_errors_s: Mapping[str, float] = field(default_factory=dict)

    @property
    def channels(self) -> tuple[str, ...]:
        return self.arrivals.pulses.transfer.channels if self.arrivals else self.line.names

    @property
    def layer_ends(self) -> list[tuple[str, str]]:
        """A missing inner channel merges its two layers; a missing end leaves its layer blank."""
        names = self.line.names
        return list(pairwise(n for n in names if n in (*self.channels, names[0], names[-1])))

    def layers(self) -> list[Span]:
        return [self.span(lower, upper) for lower, upper in self.layer_ends]

    def overall(self) -> Span:
        return self.span(self.channels[0], self.channels[-1])

    def span(self, lower: str, upper: str) -> Span:
        if (lower, upper) not in self._spans:
            span = Span(bottom_m=self.line.height_of(lower), top_m=self.line.height_of(upper))
            values = self._values(lower, upper, span.top_m - span.bottom_m)
            self._spans[lower, upper] = span.model_copy(update=values)
        return self._spans[lower, upper]

    @cached_property
    def _spans(self) -> dict[tuple[str, str], Span]:
        return {}

    def _values(self, lower: str, upper: str, height_m: float) -> dict[str, float | str | None]:
        if self.arrivals is None:
            return {"reason": self.reason}
        if absent := [name for name in (lower, upper) if name not in self.channels]:
            return {"reason": f"sensor {absent[0]} could not be used"}
        rows = self.channels.index(lower), self.channels.index(upper)
        travel = self.arrivals.travel(*rows)
        if travel is None or height_m > MAX_VELOCITY_M_S * travel[0]:
            return {"reason": self._why_no_time(lower, upper)}
        timing_s = math.hypot(*(self.timing_errors_s.get(name, 0) for name in (lower, upper)))
        time, sigma = travel[0], math.hypot(travel[1], timing_s)
        values: dict[str, float | str | None] = {
            "travel_time_s": time,
            "travel_time_sigma_s": sigma,
            "velocity_m_s": height_m / time,
            "velocity_sigma_m_s": height_m / time * sigma / time,
        }
        drop = self.comparison.drop(*rows, timing_s) if self.comparison else None
        if drop is None:
            return values | {
                "reason": self.reason or "the record and the reference share no clear pulse here"
            }
        return values | {
            "baseline_velocity_m_s": height_m / time / (1 - drop.value),
            "velocity_drop_pct": 100 * drop.value,
            "velocity_drop_sigma_pct": 100 * drop.sigma,
            "detectable_drop_pct": 100 * drop.detectable,
        }

    def _why_no_time(self, lower: str, upper: str) -> str:
        assert self.arrivals is not None
        if blank := [name for name in (lower, upper) if name not in self.arrivals.picked]:
            return f"sensor {blank[0]} shows no travelling pulse"
        return f"the pulse does not pass {lower} measurably before {upper}"


Reading = WindowArrivals  # its released name
