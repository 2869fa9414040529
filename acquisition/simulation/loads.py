"""What happens to a simulated tower: earthquakes, damage and bells, and gusts of wind."""

import numpy as np

from towerwatch.core.arrays import Floats, ramp
from towerwatch.core.filters import Filter, low_pass
from towerwatch.core.units import STANDARD_GRAVITY_M_S2
from towerwatch.tower.simulation import Damage, Earthquake, Knock, SimulatedDevice

RISE_S = 5.0
CODA_S = 35.0
CODA_DECAY_PER_S = 0.2
PEAK_SHARES = {"x": 1.0, "y": 0.8, "z": 0.5}
DAMAGING_SHARE_OF_STRONG = 0.6

SWING_HARMONICS = {1: 1.0, 3: 0.6, 5: 0.25, 7: 0.08}
SWING_UP_S = 6.0
KNOCK_S = 0.08

WIND_BANDS = 3
AIR_DENSITY_KG_M3 = 1.2
DRAG_COEFFICIENT = 1.3
TURBULENCE = 0.2
GUST_HZ = 0.1


class Script:
    """The ground motion and the state of damage at any step of a run."""

    def __init__(self, settings: SimulatedDevice, step_rate_hz: float, top_hz: float) -> None:
        self._settings, self._step_rate_hz, self._top_hz = settings, step_rate_hz, top_hz
        self._running: dict[int, Floats] = {}

    @property
    def damage_heights_m(self) -> list[float]:
        damage = [part for quake in self._settings.earthquakes for part in quake.damage]
        return [height for part in damage for height in (part.bottom_m, part.top_m)]

    def ground(self, first: int, steps: int) -> dict[str, Floats]:
        """The acceleration along x, y and z, in m/s2."""
        total = np.zeros((len(PEAK_SHARES), steps))
        for number, quake in enumerate(self._settings.earthquakes):
            offset = first - round(quake.at_s * self._step_rate_hz)
            if not -steps < offset < _duration_s(quake) * self._step_rate_hz:
                self._running.pop(number, None)
                continue
            if number not in self._running:
                rng = np.random.default_rng([self._settings.seed, number + 1])
                self._running[number] = _shaking(quake, self._step_rate_hz, self._top_hz, rng)
            part = self._running[number][:, max(offset, 0) : offset + steps]
            total[:, max(-offset, 0) :][:, : part.shape[1]] += part
        return dict(zip(PEAK_SHARES, total, strict=True))

    def pushes(self, first: int, steps: int) -> list[tuple[float | None, Floats]]:
        """The height and the sideways force, in N, of each bell or knock that is at work."""
        times_s, pushes = (first + np.arange(steps)) / self._step_rate_hz, []
        for peal in self._settings.bells:
            since_s = _since_start(peal, times_s)
            swing = ramp(since_s / SWING_UP_S) * ramp((peal.duration_s - since_s) / SWING_UP_S)
            if swing.any():
                angle = 2 * np.pi * peal.swing_hz * since_s
                force = sum(share * np.sin(n * angle) for n, share in SWING_HARMONICS.items())
                pushes.append((peal.height_m, peal.force_n * swing * force))
        for knock in self._settings.knocks:
            since = 2 * _since_start(knock, times_s) / KNOCK_S
            if (blow := ramp(since) * ramp(2 - since)).any():
                pushes.append((knock.height_m, knock.force_n * blow))
        return pushes

    def wind_m_s(self, first: int, steps: int) -> Floats:
        times_s, calm = (first + np.arange(steps)) / self._step_rate_hz, self._settings.wind_m_s
        speed = np.full(steps, calm)
        for storm in self._settings.storms:
            if times_s[-1] > storm.at_s > times_s[0] - storm.duration_s:
                since = 2 * (times_s - storm.at_s) / storm.duration_s
                speed += (storm.wind_m_s - calm) * ramp(since) * ramp(2 - since)
        return speed

    def damage(self, time_s: float) -> tuple[Damage, ...]:
        """All losses so far. Each grows through the first part of its strong motion."""
        losses = []
        for quake in self._settings.earthquakes:
            grown = (time_s - quake.at_s - RISE_S) / (DAMAGING_SHARE_OF_STRONG * quake.strong_s)
            for part in quake.damage if grown > 0 else ():
                losses.append(part.model_copy(update={"loss_pct": part.loss_pct * min(grown, 1)}))
        return tuple(losses)


def _since_start(knock: Knock, times_s: Floats) -> Floats:
    """Seconds since it last began; negative before its first time."""
    since_s = times_s - knock.at_s
    return np.fmod(since_s, knock.every_s) if knock.every_s else since_s


def _duration_s(quake: Earthquake) -> float:
    return RISE_S + quake.strong_s + CODA_S


def _shaking(quake: Earthquake, rate_hz: float, top_hz: float, rng: np.random.Generator) -> Floats:
    """Noise with a Kanai-Tajimi spectrum, under an envelope that rises, holds and decays."""
    times = np.arange(round(_duration_s(quake) * rate_hz)) / rate_hz
    frequencies = np.fft.rfftfreq(len(times), 1 / rate_hz)
    ratio = frequencies / quake.ground_hz
    colour = np.sqrt((1 + 1.44 * ratio**2) / ((1 - ratio**2) ** 2 + 1.44 * ratio**2))
    colour *= ramp(frequencies / 0.4) * ramp(4 * (1 - frequencies / top_hz))
    white = np.fft.rfft(rng.standard_normal((len(PEAK_SHARES), len(times))))
    decay = np.exp(-CODA_DECAY_PER_S * np.maximum(times - RISE_S - quake.strong_s, 0))
    envelope = ramp(times / RISE_S) * decay * ramp((times[-1] - times) / RISE_S)
    motion = np.fft.irfft(white * colour, len(times)) * envelope
    peaks = quake.pga_g * STANDARD_GRAVITY_M_S2 * np.array(list(PEAK_SHARES.values()))
    return np.asarray(motion * (peaks / np.abs(motion).max(axis=1))[:, None])


class Wind:
    """The gusting part of the pressure, independent in each of a few bands of height."""

    def __init__(self, rate_hz: float, top_hz: float, rng: np.random.Generator) -> None:
        sections = np.vstack([low_pass(1, GUST_HZ, rate_hz), low_pass(4, top_hz / 2, rate_hz)])
        self._filter = Filter(sections, WIND_BANDS)
        passed = np.sqrt(np.pi * GUST_HZ / rate_hz)
        self._scale_kg_m3 = AIR_DENSITY_KG_M3 * DRAG_COEFFICIENT * TURBULENCE / passed
        self._rng = rng

    def pressures(self, speed_m_s: Floats) -> Floats:
        white = self._rng.standard_normal((WIND_BANDS, len(speed_m_s)))
        return np.asarray(self._scale_kg_m3 * speed_m_s**2 * self._filter.push(white))


class Traffic:
    """The ground's ceaseless tremor along x, y and z."""

    def __init__(
        self, rms_m_s2: float, rate_hz: float, top_hz: float, rng: np.random.Generator
    ) -> None:
        self._filter = Filter(low_pass(4, 0.7 * top_hz, rate_hz), len(PEAK_SHARES))
        self._scale_m_s2, self._rng = rms_m_s2 / np.sqrt(1.4 * top_hz / rate_hz), rng

    def added_to(self, ground: dict[str, Floats]) -> dict[str, Floats]:
        if not self._scale_m_s2:
            return ground
        white = self._rng.standard_normal((len(ground), len(ground["x"])))
        named = zip(ground.items(), self._scale_m_s2 * self._filter.push(white), strict=True)
        return {direction: own + more for (direction, own), more in named}
