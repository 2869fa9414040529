"""Field towers in their weather, and the records that a daemon would store of them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.signal import lfilter

from benchmarks import motions
from benchmarks.field_life import Life, Softening
from benchmarks.field_tower import FieldTower
from towerwatch import Record, Tower

EPOCH = datetime(2021, 1, 1, tzinfo=UTC)
HOUR, DAY, YEAR = 3600, 86400, 365 * 86400
AMBIENT_S = 600


def synthetic(rng: np.random.Generator, pga: float) -> np.ndarray:
    """Both horizontal components, with 20 s of quiet before them."""
    shape = {"rise": 3, "strong": rng.uniform(3, 12), "decay": rng.uniform(0.1, 0.2), "seconds": 70}
    both = [motions.quake(rng, pga * share, **shape) for share in rng.permutation([1, 0.8])]
    return np.pad(both, ((0, 0), (20 * motions.RATE_HZ, 0)))


def in_pairs(motion: motions.Motion) -> motions.Motion:
    """Two draws as the two components, with their peaks at the same moment."""

    def paired(rng: np.random.Generator, pga: float) -> np.ndarray:
        first = second = motion(rng, pga)
        while abs(second).argmax() == abs(first).argmax():  # the same record twice
            second = motion(rng, 0.8 * pga)
        peaks = [int(abs(own).argmax()) for own in (first, second)]
        both = [
            np.pad(own, (max(peaks) - n, 0)) for own, n in zip((first, second), peaks, strict=True)
        ]
        length = max(map(len, both))
        return rng.permutation([np.pad(own, (0, length - len(own))) for own in both])

    return paired


class Damage(NamedTuple):
    layer: int
    loss_pct: float | None
    """None for a band of cracks."""
    by_patch: np.ndarray


class Trial(NamedTuple):
    damage: Damage | None
    pga_g: float
    before: list[Record]
    event: Record
    after: list[Record]
    """Straight after, an hour later, and a day later."""


@dataclass(frozen=True)
class Site:
    shape: dict[str, Any]
    softening: Softening = field(default_factory=Softening)
    modulus_per_k: float = 0.004  # 0.2 % in frequency
    moisture: float = 0.004  # rms change of the modulus that no sensor explains
    noise_m_s2: float = 5e-5
    is_recorded: bool = False
    seed: int = 1

    @cached_property
    def solid(self) -> FieldTower:
        return FieldTower(**self.shape)

    @property
    def layers(self) -> int:
        return len(self.shape["walls"])

    @cached_property
    def tower(self) -> Tower:
        """As its owner would describe it: no openings, stair or neighbour; the modulus 15 % off."""
        levels, (x_m, y_m) = self.shape["levels"], self.shape["widths"]
        masonry = {
            "density_kg_m3": self.shape["density"],
            "young_modulus_pa": 0.85 * self.shape["young"],
        }
        segments = [
            {"bottom_m": levels[n], "top_m": levels[n + 1], "wall_m": wall}
            | {"width_x_m": x_m, "width_y_m": y_m}
            | masonry
            for n, wall in enumerate(self.shape["walls"])
        ]
        channels = [
            {"name": f"{axis.upper()}{n}", "direction": axis, "height_m": height_m}
            | {"unit": "m/s2", "x_m": x_m / 2, "y_m": y_m / 2}
            for axis in "xy"
            for n, height_m in enumerate(levels)
        ]
        channels += [{"name": name, "kind": "temperature"} for name in ("T_AIR", "T_WALL")]
        described = {"id": "field", "name": "Field tower", "segments": segments}
        return Tower.model_validate(described | {"channels": channels})

    def ambient(self, number: int, days: float) -> Record:
        """Of the sound tower, at some time in the days before the trials."""
        rng = np.random.default_rng([self.seed, 1, number, round(days)])
        return self.record(self.life(rng), YEAR - rng.uniform(0, days * DAY))

    def harmless(self, number: int, motion: motions.Motion = synthetic) -> Record:
        """An earthquake of 0.002 to 0.02 g, in the year before the trials."""
        rng = np.random.default_rng([self.seed, 3, number])
        ground = motion(rng, 0.002 * 10 ** rng.uniform())
        return self.record(self.life(rng), rng.uniform(0, YEAR), ground)

    def damages(self) -> Iterator[Damage]:
        """In each layer: even losses of 10 and 20 %, and a band of cracks in two walls."""
        for layer in range(self.layers):
            for size in (10, 20):
                yield Damage(layer, size, self.solid.even_loss(layer, size / 100))
            yield Damage(layer, None, self.solid.crack(layer, ("+x", "-y"), 0.7))

    def trial(self, number: int, motion: motions.Motion = synthetic) -> Trial:
        """An earthquake with the ambient records around it. The first ones do damage."""
        rng = np.random.default_rng([self.seed, 2, number])
        damage = dict(enumerate(self.damages())).get(number)
        life, at_s = self.life(rng, damage), YEAR + rng.uniform(DAY, YEAR)
        pga = rng.uniform(0.04, 0.12) if damage else 0.12 * 25 ** -rng.uniform()
        before = [self.record(life, at_s - ago) for ago in (DAY, HOUR, AMBIENT_S)]
        event = self.record(life, at_s, motion(rng, pga))
        after, began_s = [self.record(life, at_s + event.duration_s)], event.duration_s
        for later_s in (HOUR, DAY):
            life.wait(later_s - began_s - AMBIENT_S)
            after.append(self.record(life, at_s + later_s))
            began_s = later_s
        return Trial(damage, pga, before, event, after)

    def life(self, rng: np.random.Generator, damage: Damage | None = None) -> Life:
        return Life(self.solid, rng, self.softening, damage.by_patch if damage else None)

    def record(
        self, life: Life, at_s: float, ground: np.ndarray | None = None, seconds: float = AMBIENT_S
    ) -> Record:
        """From `at_s` on: an earthquake, or else an ambient record."""
        air, wall, surface, moisture, gustiness = (
            np.interp(at_s / HOUR, np.arange(len(own)), own) for own in self._climate
        )
        felt = wall - 15 + self.solid.exposure * (surface - wall)
        life.weather = 1 + self.modulus_per_k * felt + self.moisture * moisture
        wind = 2e-4 * np.exp(0.8 * gustiness)
        traffic = 1e-4 * (1 - 0.6 * np.cos(2 * np.pi * (at_s / DAY - 0.1)))
        rows = (
            life.ambient(seconds, wind, traffic)
            if ground is None
            else life.earthquake(ground, wind, traffic)
        )
        rows += self.noise_m_s2 * life.rng.standard_normal(rows.shape)
        data = np.vstack([rows, np.repeat([[air], [wall]], rows.shape[1], axis=1)])
        names = [channel.name for channel in self.tower.channels]
        units = ["m/s2"] * len(rows) + ["degC"] * 2
        return Record(data, motions.RATE_HZ, names, units, EPOCH + timedelta(seconds=at_s))

    @cached_property
    def _climate(self) -> tuple[np.ndarray, ...]:
        """Hourly air, wall and surface temperatures, moisture and wind, for over two years."""
        rng, hours = np.random.default_rng([self.seed, 0]), np.arange(740 * 24)

        def lagging(series: np.ndarray, lag_h: float) -> np.ndarray:
            return lfilter([1 / lag_h], [1, 1 / lag_h - 1], series - series[0]) + series[0]

        def wandering(lag_h: float) -> np.ndarray:
            series = lagging(np.r_[0, rng.standard_normal(len(hours) - 1)], lag_h)
            return series / series.std()

        season, day = 2 * np.pi * (hours / 24 - 20) / 365, 2 * np.pi * (hours - 3) / 24
        air = 15 - 9 * np.cos(season) - 4 * np.cos(day) + 2.5 * wandering(72)
        return air, lagging(air, 30), lagging(air, 3), wandering(72), wandering(8)


SCIRI = {
    "levels": (0, 8.84, 25.93, 41.6), "widths": (7.27, 7.52), "walls": (2.1, 1.68, 1.68),
    "young": 5.77e9, "density": 2200, "stair_loss": 0.5, "neighbour_m": 8.0,
    "openings": (("-y", 0, 3), ("+x", 9, 12), ("-y", 17, 20), ("+y", 30, 33)),
}  # fmt: skip
BELFRY = tuple((wall, 26, 31) for wall in ("-x", "+x", "-y", "+y"))
CAMPANILE = {
    "levels": (0, 12, 23, 34), "widths": (6.0, 6.6), "walls": (1.5, 1.2, 1.2),
    "young": 3.5e9, "density": 1800, "stair_loss": 0.3, "neighbour_m": 14.0,
    "openings": (("+x", 0, 3), *BELFRY),
}  # fmt: skip
SQUARE = {
    "levels": (0, 9, 18, 27, 38), "widths": (6.5, 6.52), "walls": (1.6, 1.6, 1.3, 1.3),
    "young": 4e9, "density": 1900, "stair_loss": 0.1, "openings": (("+y", 0, 3), ("-x", 20, 23)),
}  # fmt: skip
KEEP = {
    "levels": (0, 13, 27), "widths": (8.0, 9.5), "walls": (2.0, 1.5),
    "young": 2.5e9, "density": 2000, "stair_loss": 0.6, "neighbour_m": 6.0, "damping": 0.03,
    "openings": (("-y", 3, 6), ("+x", 16, 19)),
}  # fmt: skip
SLENDER = {
    "levels": (0, 10, 21, 33, 45, 56), "widths": (7.0, 7.6), "walls": (2.2, 2.2, 1.7, 1.7, 1.2),
    "young": 4.5e9, "density": 1850, "stair_loss": 0.4, "neighbour_m": 11.0, "damping": 0.015,
    "openings": (("+x", 0, 3), ("-y", 24, 27), ("-x", 48, 53), ("+x", 48, 53)),
}  # fmt: skip
CIVIC = {
    "levels": (0, 14, 25, 36), "widths": (7.4, 7.45), "walls": (1.9, 1.5, 1.5),
    "young": 3e9, "density": 2050, "stair_loss": 0.25, "neighbour_m": 4.0, "damping": 0.025,
    "openings": (("+y", 0, 4), ("+y", 15, 18), ("+x", 29, 33), ("-y", 29, 33)),
}  # fmt: skip

TUNED_ON = {
    "sciri": Site(SCIRI, seed=11),
    "campanile": Site(CAMPANILE, Softening(0.045), modulus_per_k=0.006, seed=12),
    "square": Site(SQUARE, Softening(0.02, 1e-6, recovery_s=(0.5, 4, 30, 250, 2e3)), seed=13),
    "sciri-recorded": Site(SCIRI, is_recorded=True, seed=14),
}
HELD_OUT = {
    "keep": Site(KEEP, Softening(0.02, 4e-6, 1.3), moisture=0.008, noise_m_s2=3e-5, seed=21),
    "slender": Site(SLENDER, Softening(0.03, recovery_s=(2, 25, 300, 3e3, 3e4)), seed=22),
    "civic": Site(CIVIC, Softening(0.012), modulus_per_k=-0.002, noise_m_s2=1e-4, seed=23),
    "campanile-recorded": Site(CAMPANILE, is_recorded=True, seed=24),
}
SITES = TUNED_ON | HELD_OUT
