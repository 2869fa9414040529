"""The result for one line: its measurement against the baseline, or against its own start."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from towerwatch.result import (
    ImpulseResponses,
    LineResult,
    MovingPoint,
    Trace,
    WindowName,
    WindowResult,
    worst,
)
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.waves.baseline import Baseline, common_ground
from towerwatch.waves.comparison import Arrivals, Reference, arrivals_of
from towerwatch.waves.measurement import Measurement
from towerwatch.waves.moving import track_velocity
from towerwatch.waves.spans import Reading
from towerwatch.waves.transfer import Transfer
from towerwatch.waves.verdict import has_moved, judge
from towerwatch.waves.windows import Shaking, Window

OWN_START_TRAVEL_TIMES = 16  # four periods of four travel times each
ASSUMED_SCATTER_OF_ALARM = 0.2


@dataclass(frozen=True)
class LineAnalysis:
    measurement: Measurement
    shaking: Shaking
    baseline: Baseline
    settings: AnalysisSettings

    def result(self) -> LineResult:
        line, after = self.measurement.line, self._readings["after"]
        doubt = None if self.shaking.is_over else "the record ends before the shaking does"
        overall, layers = judge(after, self.settings, doubt)
        return LineResult(
            name=line.name,
            kind="acceleration",
            direction="x" if line.direction == "x" else "y",
            status=worst(span.status for span in (overall, *layers)),
            reference=self._reference_kind if after.comparison else None,
            band_hz=self.measurement.recipe.band_hz if self.measurement.motion else None,
            overall=overall,
            layers=layers,
            windows=[
                WindowResult(
                    name=name,
                    start_s=window.start_s,
                    end_s=window.end_s,
                    overall=self._readings[name].overall(),
                    layers=self._readings[name].layers(),
                )
                for name, window in self.shaking.windows.items()
            ],
            moving=self._moving(),
        )

    def contradicts_baseline(self) -> bool:
        """Whether the state after the shaking differs, in any way and beyond doubt."""
        after = self._readings["after"]
        if not self._learnt or after.arrivals is None:
            return False
        return after.comparison is None or has_moved(after)

    def impulse_responses(self) -> list[ImpulseResponses]:
        return [
            _impulse_responses(
                name, reading, reading.comparison.now if reading.comparison else reading.arrivals
            )
            for name, reading in self._readings.items()
            if reading.arrivals
        ]

    @cached_property
    def _learnt(self) -> list[Transfer]:
        return self.baseline.transfers(self.measurement.line.name)

    @property
    def _reference_kind(self) -> Literal["baseline", "own_start"]:
        return "baseline" if self._learnt else "own_start"

    @cached_property
    def _readings(self) -> dict[WindowName, Reading]:
        return {name: self._read(name) for name in self.shaking.windows}

    def _read(self, window: WindowName) -> Reading:
        line, transfer = self.measurement.line, self.measurement.transfers.get(window)
        if transfer is None:
            return Reading(line, reason=self.measurement.reasons[window])
        known, reason = self._known_state(window)
        members, channels = common_ground(known, transfer.channels)
        if members:
            scatter = ASSUMED_SCATTER_OF_ALARM * self.settings.alarm_drop_pct / 100
            selected = [self._select(member, channels) for member in members]
            reference = Reference(selected, self.measurement.recipe, scatter)
            compare = reference.compare if window == "after" else reference.compare_loosely
            comparison = compare(self._select(transfer, channels))
            if comparison.drop(0, -1):
                return Reading(line, comparison.alone, comparison)
            reason = "the record and the reference share no clear pulse"
        return Reading(line, self._alone(transfer), reason=reason)

    def _known_state(self, window: WindowName) -> tuple[list[Transfer], str]:
        """What to compare a window with, and the reason to give if that comes to nothing."""
        unshared = "the reference lacks the sensors that worked in this record"
        if self._learnt:
            return self._learnt, unshared
        if window == "before":
            return [], "there is no baseline yet"
        before = self.measurement.transfers.get("before")
        travel = self._alone(before).travel(0, -1) if before else None
        length_s = self.shaking.windows["before"].duration_s
        if before and travel and length_s >= OWN_START_TRAVEL_TIMES * travel[0]:
            return [before], unshared
        return [], (
            f"there is no baseline yet, and the {length_s:.1f} s before the strong motion "
            "are too little to stand in for one"
        )

    def _select(self, transfer: Transfer, channels: Sequence[str]) -> Transfer:
        return transfer.select(
            channels, channels[0 if self.settings.virtual_source == "base" else -1]
        )

    def _alone(self, transfer: Transfer) -> Arrivals:
        return arrivals_of(self._select(transfer, transfer.channels), self.measurement.recipe)

    def _moving(self) -> list[MovingPoint]:
        readings = (self._readings[name] for name in ("after", "during"))
        reading = next((r for r in readings if r.overall().travel_time_s), None)
        if reading is None or reading.arrivals is None or self.measurement.motion is None:
            return []
        overall = reading.overall()
        return track_velocity(
            self.measurement.motion.select(reading.channels),
            Window(self.shaking.windows["before"].start_s, self.shaking.windows["after"].end_s),
            overall.top_m - overall.bottom_m,
            reading.arrivals,
            reading.comparison.reference if reading.comparison else None,
        )


def _impulse_responses(window: WindowName, reading: Reading, now: Arrivals) -> ImpulseResponses:
    """Three travel times to either side, thinned to what a plot needs."""
    pulses, was = now.pulses, reading.comparison.was if reading.comparison else None
    reach_s = 3 * max(np.nanmax(np.abs(now.times_s)), 1 / pulses.recipe.band_hz[1])
    shown = np.flatnonzero(np.abs(pulses.times_s) <= reach_s)
    shown = shown[:: -(-len(shown) // 400)]

    def curve(arrivals: Arrivals, row: int) -> list[float]:
        return list(arrivals.pulses.amplitudes[row, shown].round(4).tolist())

    def pick(arrivals: Arrivals, row: int) -> float | None:
        return None if np.isnan(arrivals.times_s[row]) else float(arrivals.times_s[row])

    return ImpulseResponses(
        line=reading.line.name,
        kind="acceleration",
        window=window,
        source=pulses.transfer.source,
        times_s=pulses.times_s[shown].round(6).tolist(),
        traces=[
            Trace(
                channel=name,
                height_m=reading.line.height_of(name),
                amplitude=curve(now, row),
                pick_s=pick(now, row),
                baseline_amplitude=curve(was, row) if was else None,
                baseline_pick_s=pick(was, row) if was else None,
            )
            for row, name in enumerate(reading.channels)
        ],
    )
