"""The waves of one line, against the baseline or against the record's own start."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from towerwatch.signals.result import WindowName
from towerwatch.signals.windows import Shaking, Window
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.waves.change import has_moved
from towerwatch.waves.comparison import Arrivals, Reference, arrivals_of
from towerwatch.waves.measurement import Measurement
from towerwatch.waves.moving import track_velocity
from towerwatch.waves.recipe import SpectralSettings
from towerwatch.waves.result import ImpulseResponses, MovingPoint, Trace, WindowResult
from towerwatch.waves.signatures import common_ground
from towerwatch.waves.spans import WindowArrivals
from towerwatch.waves.transfer import Transfer

# A shorter start than this gave a false alarm on a real building.
OWN_START_TRAVEL_TIMES = 16  # four periods of four travel times each
FROST_DEGC = 1.0
UNSEEN_CONDITIONS = "the temperature is unknown or beyond the baseline's, and may hide a loss"


@dataclass(frozen=True)
class LineWaves:
    measurement: Measurement
    shaking: Shaking
    settings: AnalysisSettings

    @property
    def after(self) -> WindowArrivals:
        return self._readings["after"]

    @property
    def reference_kind(self) -> Literal["baseline", "own_start"]:
        return "baseline" if self.measurement.learnt else "own_start"

    @property
    def doubt(self) -> str | None:
        """What forbids an ok, however well the waves agree."""
        allowance = self.measurement.allowance
        if self.shaking.doubt or allowance is None:
            return self.shaking.doubt
        degc = allowance.temperature_degc
        if allowance.frequency_pct_per_k is not None and degc is not None and degc < FROST_DEGC:
            return "it is near freezing, and ice may hide a loss"
        is_masking = allowance.beyond_baseline_pct >= self.settings.warning_drop_pct
        return UNSEEN_CONDITIONS if is_masking else None

    @cached_property
    def known(self) -> Sequence[Transfer]:
        """The undamaged state: the baseline's events, or else the start if it is long enough."""
        if self.measurement.learnt:
            return self.measurement.learnt
        before = self.measurement.transfers.get("before")
        travel = self._before.arrivals and self._before.arrivals.travel(0, -1)
        length_s = self.shaking.windows["before"].duration_s
        return (
            [before] if before and travel and length_s >= OWN_START_TRAVEL_TIMES * travel[0] else []
        )

    @cached_property
    def windows(self) -> list[WindowResult]:
        return [
            WindowResult(
                name=name,
                start_s=window.start_s,
                end_s=window.end_s,
                overall=self._readings[name].overall(),
                layers=self._readings[name].layers(),
            )
            for name, window in self.shaking.windows.items()
        ]

    def contradicts_baseline(self) -> bool:
        """Whether the state after the shaking differs, in any way and beyond doubt."""
        if not self.measurement.learnt or self.after.arrivals is None:
            return False
        return self.after.comparison is None or has_moved(self.after)

    def impulse_responses(self) -> list[ImpulseResponses]:
        return [
            _impulse_responses(
                name, reading, reading.comparison.now if reading.comparison else reading.arrivals
            )
            for name, reading in self._readings.items()
            if reading.arrivals
        ]

    @property
    def _recipe(self) -> SpectralSettings:
        assert self.measurement.recipe is not None, "a line with transfers has a recipe"
        return self.measurement.recipe

    @cached_property
    def _before(self) -> WindowArrivals:
        return self._read("before", self.measurement.learnt, "there is no baseline yet")

    @cached_property
    def _readings(self) -> dict[WindowName, WindowArrivals]:
        unknown = (
            f"there is no baseline yet, and the {self.shaking.windows['before'].duration_s:.1f} s "
            "before the strong motion are too little to stand in for one"
        )
        return {
            "before": self._before,
            "during": self._read("during", self.known, unknown),
            "after": self._read("after", self.known, unknown),
        }

    def _read(
        self, window: WindowName, known: Sequence[Transfer], if_unknown: str
    ) -> WindowArrivals:
        found = self._compared(window, known, if_unknown)
        return replace(found, timing_errors_s=self.measurement.timing_errors_s)

    def _compared(
        self, window: WindowName, known: Sequence[Transfer], if_unknown: str
    ) -> WindowArrivals:
        line, transfer = self.measurement.line, self.measurement.transfers.get(window)
        if transfer is None:
            return WindowArrivals(line, reason=self.measurement.reasons[window])
        own = self.measurement.own_channels(transfer)
        members, channels = common_ground(known, own)
        if not members:
            unshared = "the reference lacks the sensors that worked in this record"
            arrivals = arrivals_of(self._select(transfer, own), self._recipe)
            return WindowArrivals(line, arrivals, reason=unshared if known else if_unknown)
        selected = [self._select(member, channels) for member in members]
        reference = Reference(selected, self._recipe, self.settings.alarm_drop_pct)
        compare = reference.compare if window == "after" else reference.compare_loosely
        comparison = compare(self._select(transfer, channels))
        if comparison.drop(0, -1):
            return WindowArrivals(line, comparison.alone, comparison)
        arrivals = arrivals_of(self._select(transfer, channels), self._recipe)
        return WindowArrivals(
            line, arrivals, reason="the record and the reference share no clear pulse"
        )

    def _select(self, transfer: Transfer, channels: Sequence[str]) -> Transfer:
        from_base = (
            self.settings.virtual_source == "base" and self.measurement.line.kind != "strain"
        )
        return transfer.select(channels, channels[0 if from_base else -1])

    @cached_property
    def moving(self) -> list[MovingPoint]:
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


def _impulse_responses(
    window: WindowName, reading: WindowArrivals, now: Arrivals
) -> ImpulseResponses:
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
        kind="strain" if reading.line.kind == "strain" else "acceleration",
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
