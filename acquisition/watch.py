"""Follows the stream of one device, and can say at any time how it is going."""

import time
from datetime import datetime, timedelta

from acquisition.devices.protocol import Block, Condition, Device
from acquisition.levels import LevelMeter
from acquisition.status import Gap, State, Status
from towerwatch import Tower

MAX_GAPS = 200
NOT_RUNNING = "the daemon was not running"


class Watch:
    """It carries on from the `saved` status, so a restart forgets no fault and is itself a gap.

    One thread calls `see`; any may call `status`.
    """

    def __init__(self, tower: Tower, device: Device, saved: Status | None = None) -> None:
        saved = saved or Status(source=device.kind)
        self._tower, self._device, self._setup = tower, device, tower.wave_setup()
        usual = saved.levels if saved.setup == self._setup else ()  # new sensors have new noise
        self._meter = LevelMeter(tower, device.channels, device.rate_hz, usual)
        self._condition = Condition()
        self._drift_ppm = saved.clock_drift_ppm
        self._last_sample, self._gaps = saved.last_sample_time, saved.gaps
        self._last_block_s = self._last_sample_s = time.monotonic()
        self._ending: tuple[State, str | None] = "reading", None
        self._open_gap(NOT_RUNNING)

    def see(self, block: Block, end: datetime) -> None:
        self._condition, self._last_block_s = block.condition, time.monotonic()
        if block.condition.error:
            self._open_gap(block.condition.error)
        elif block.data.size:
            self._close_gap(end - timedelta(seconds=block.data.shape[1] / self._device.rate_hz))
            self._last_sample, self._last_sample_s = end, self._last_block_s
            if block.condition.clock_drift_ppm is not None:
                self._drift_ppm = block.condition.clock_drift_ppm
            if block.is_settled:
                self._meter.push(block.data)

    def end(self, state: State, error: str | None = None) -> None:
        self._ending = state, error

    @property
    def dead_channels(self) -> set[str]:
        return {level.channel for level in self._meter.levels if level.fault == "dead"}

    @property
    def hung_s(self) -> float:
        """A device that waits to recover still hands over blocks; a hung driver does not."""
        return time.monotonic() - self._last_block_s if self._ending[0] == "reading" else 0.0

    def status(self) -> Status:
        condition, (state, error) = self._condition, self._ending
        return Status(
            source=self._device.kind,
            state=state,
            last_sample_time=self._last_sample,
            idle_s=time.monotonic() - self._last_sample_s,
            error=error or condition.error,
            blindness=self._blindness(),
            setup=self._setup,
            wiring=self._tower.wiring(),
            hardware_rate_hz=condition.hardware_rate_hz,
            clock_drift_ppm=self._drift_ppm,
            modules=dict(condition.modules),
            notes=condition.notes,
            faults=dict(condition.faults),
            latency_s=condition.latency_s,
            clock_quality_pct=condition.clock_quality_pct,
            levels=self._meter.levels,
            gaps=self._gaps,
        )

    def _blindness(self) -> str | None:
        dead, tower = self.dead_channels, self._tower
        if dead.issuperset(tower.trigger_channels):
            return "all the sensors that trigger are dead"
        ground = [c.name for c in tower.ground_accelerometers if c.direction != "z"]
        if ground and dead.issuperset(ground):
            return "no sensor on the ground works, so an earthquake may pass for wind"
        return None

    @property
    def _is_in_gap(self) -> bool:
        return bool(self._gaps) and self._gaps[-1].end_time is None

    def _open_gap(self, reason: str) -> None:
        if self._last_sample and not self._is_in_gap:
            gap = Gap(start_time=self._last_sample, reason=reason)
            self._gaps = (*self._gaps, gap)[-MAX_GAPS:]

    def _close_gap(self, end: datetime) -> None:
        if self._is_in_gap:
            *earlier, gap = self._gaps
            self._gaps = (*earlier, gap.model_copy(update={"end_time": max(end, gap.start_time)}))
