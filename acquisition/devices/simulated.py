"""A tower that does not exist: its sensors, read off a beam model in wind and earthquakes."""

import math
import sys
import time
from collections.abc import Generator
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import numpy as np

from acquisition.devices.protocol import Block, paced
from acquisition.simulation.beam import SwayingBeam
from acquisition.simulation.climate import air_degc, frequency_factor
from acquisition.simulation.loads import Script, Traffic, Wind
from towerwatch import InputError, Tower
from towerwatch.core.arrays import Floats
from towerwatch.tower import Channel
from towerwatch.tower.simulation import SimulatedDevice

if TYPE_CHECKING:
    from acquisition.simulation.cracking import CrackingSway

    Sway = SwayingBeam | CrackingSway

MIN_STEPS_PER_S = 1000


class SimulatedTower:
    """Follows the `[device]` table of a tower. The same seed gives the same samples."""

    kind = "simulated"

    def __init__(self, tower: Tower, start_time: datetime | None = None) -> None:
        if not isinstance(tower.device, SimulatedDevice):
            raise InputError(f"tower {tower.id!r} has no simulated [device]")
        self._tower, self._settings = tower, tower.device
        self.channels = tuple(channel.name for channel in tower.channels)
        self.rate_hz = tower.device.rate_hz
        self.start_time = start_time or datetime.now(UTC)
        self._started_s = None if start_time else time.monotonic()
        self.is_in_event = False

    def blocks(self) -> Generator[Block]:
        return paced(self._simulate(), self.rate_hz, self._settings.speed, self, self._started_s)

    def _simulate(self) -> Generator[Block]:
        settings, channels = self._settings, self._tower.channels
        # The loads hold nothing above the sensors' Nyquist frequency, so steps can be skipped.
        steps_per_sample = math.ceil(MIN_STEPS_PER_S / self.rate_hz)
        step_rate_hz, samples = self.rate_hz * steps_per_sample, round(self.rate_hz)
        steps, top_hz = samples * steps_per_sample, min(0.4 * self.rate_hz, 30.0)
        noise, *gusts, tremor = np.random.default_rng(settings.seed).spawn(4)
        traffic = Traffic(settings.traffic_m_s2, step_rate_hz, top_hz, tremor)
        script = Script(settings, step_rate_hz, top_hz)
        beams = self._beams(script, step_rate_hz, top_hz)
        winds = [Wind(step_rate_hz, top_hz, rng) for rng in gusts]
        total = round(settings.duration_s * self.rate_hz) if settings.duration_s else sys.maxsize
        for first in range(0, total, samples):
            second, time_s = (first * steps_per_sample, steps), first / self.rate_hz
            ground, pushes = traffic.added_to(script.ground(*second)), script.pushes(*second)
            for (direction, beam), wind in zip(beams.items(), winds, strict=False):
                if isinstance(beam, SwayingBeam):
                    beam.weaken(script.damage(time_s))
                    beam.stiffen(frequency_factor(settings.climate, time_s))
                beam.advance(ground[direction], wind.pressures(script.wind_m_s(*second)), pushes)
            degc = air_degc(settings.climate, time_s)
            readings = np.array([_read(channel, beams, ground["z"], degc) for channel in channels])
            data = readings[:, ::steps_per_sample]
            data = data + noise.standard_normal(data.shape) * self._noise_levels()[:, None]
            yield Block(data[:, : total - first])

    def _beams(self, script: Script, step_rate_hz: float, top_hz: float) -> dict[str, "Sway"]:
        """One for each direction that has a sensor."""
        tower, damping = self._tower, self._settings.damping_ratio
        directions = [d for d in "xy" if any(channel.direction == d for channel in tower.channels)]
        if self._settings.model == "cracking":
            from acquisition.simulation.cracking import CrackingSway  # it loads numba

            return {d: CrackingSway(tower, d, damping, step_rate_hz, top_hz) for d in directions}
        nodes_m = [channel.height_m for channel in tower.channels] + script.damage_heights_m
        return {
            d: SwayingBeam(tower.segments, d, nodes_m, damping, step_rate_hz) for d in directions
        }

    def _noise_levels(self) -> Floats:
        by_kind = {"acceleration": self._settings.noise_m_s2, "strain": self._settings.noise_strain}
        return np.array([by_kind.get(channel.kind, 0.0) for channel in self._tower.channels])


def _read(channel: Channel, beams: dict[str, "Sway"], vertical: Floats, degc: float) -> Floats:
    """The shaft is rigid along its axis, so vertical sensors see the ground alone."""
    beam = beams.get(channel.direction or "")
    if channel.kind == "temperature":
        return np.full_like(vertical, degc)
    if channel.kind == "strain":
        return channel.polarity * (beam.strain(channel.height_m) if beam else 0 * vertical)
    return channel.polarity * (beam.acceleration(channel.height_m) if beam else vertical)
