"""A layered shear beam in closed form. Its waves do not disperse, so each time is known exactly."""

from dataclasses import dataclass, replace

import numpy as np

from towerwatch import Record
from towerwatch.tower import parse_tower

RATE_HZ = 100.0


def ground_motion(seed, pga=0.3, rate_hz=RATE_HZ, seconds=70.0, top_hz=24.0):
    """10 s of quiet, a rise until 18 s, strong motion until 30 s, then a coda."""
    times = np.arange(round(seconds * rate_hz)) / rate_hz
    frequencies = np.fft.rfftfreq(len(times), 1 / rate_hz)
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, len(frequencies))
    colour = (frequencies > 0.1) * (frequencies < top_hz) / np.hypot(1, frequencies / 5)
    envelope = np.clip((times - 10) / 8, 0, 1) ** 2 * np.exp(-0.18 * np.clip(times - 30, 0, None))
    motion = np.fft.irfft(colour * np.exp(1j * phases), len(times)) * envelope
    return pga * motion / abs(motion).max()


@dataclass(frozen=True)
class ShearTower:
    heights_m: tuple = (0.0, 12.0, 24.0, 36.0)
    times_s: tuple = (0.040, 0.050, 0.060)
    band_hz: tuple | None = (0.5, 20.0)
    damping: float = 0.03

    @property
    def names(self):
        return [f"A{level}" for level in range(len(self.heights_m))]

    def toml(self, tower_id="shear", **analysis):
        analysis = ({"band_hz": list(self.band_hz)} if self.band_hz else {}) | analysis
        lines = [f'id = "{tower_id}"', 'name = "Shear tower"', "[analysis]"]
        lines += [f"{key} = {value!r}" for key, value in analysis.items()]
        for name, height in zip(self.names, self.heights_m, strict=True):
            lines += ["[[channels]]", f'name = "{name}"', 'direction = "x"']
            lines += [f"height_m = {height}", 'unit = "m/s2"']
        return "\n".join(lines) + "\n"

    def tower(self, tower_id="shear", **analysis):
        return parse_tower(self.toml(tower_id, **analysis))

    def slowed(self, layer, drop_pct):
        times = list(self.times_s)
        times[layer] /= 1 - drop_pct / 100
        return replace(self, times_s=tuple(times))

    def respond(self, ground, rate_hz):
        """With one impedance throughout, the motion is cos(omega * time below the roof)."""
        length = 4 * len(ground)
        omega = 2 * np.pi * np.fft.rfftfreq(length, 1 / rate_hz)
        below_roof = np.append(np.cumsum(self.times_s[::-1])[::-1], 0)
        shapes = np.cos(np.outer(below_roof, omega) * (1 - 1j * self.damping))
        return np.fft.irfft(shapes / shapes[0] * np.fft.rfft(ground, length))[:, : len(ground)]

    def record(self, seed, pga=0.3, becoming=None, noise=1e-4, rate_hz=RATE_HZ, **motion):
        """`becoming` is the tower that this one turns into between 19 and 25 s."""
        ground = ground_motion(seed, pga, rate_hz, **motion)
        data = self.respond(ground, rate_hz)
        if becoming:
            share = np.clip((np.arange(len(ground)) / rate_hz - 19) / 6, 0, 1)
            data += share * (becoming.respond(ground, rate_hz) - data)
        data += noise * np.random.default_rng([seed, 1]).standard_normal(data.shape)
        return Record(data, rate_hz, self.names, ["m/s2"] * len(data))


def cut_short(record):
    """It ends during the strong motion."""
    data = record.data[:, : round(29 * record.rate_hz)]
    return Record(data, record.rate_hz, record.channels, record.units, record.start_time)


def edited(record, edit):
    data = record.data.copy()
    edit(data)
    return Record(data, record.rate_hz, record.channels, record.units, record.start_time)
