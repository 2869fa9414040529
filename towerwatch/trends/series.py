"""Results through time, with the weather that went with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pydantic import Field

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.document import Document


class Sample(Document):
    """What one record adds to a series."""

    frequencies_hz: dict[str, float] = Field(default={})
    others: dict[str, float] = Field(default={})
    sigmas_pct: dict[str, float] = Field(default={})
    macs: dict[str, float] = Field(default={})
    temperatures_degc: dict[str, float] = Field(default={})
    rms_m_s2: float | None = None


@dataclass(frozen=True)
class Series:
    """Arrays of one length, in the order of time. What is unknown is NaN.

    A change in `frequencies_hz` can be a drift. `others`, such as velocities, only follow along.
    """

    hours: Floats
    frequencies_hz: Mapping[str, Floats]
    temperatures_degc: Mapping[str, Floats] = field(default_factory=dict)
    others: Mapping[str, Floats] = field(default_factory=dict)
    rms_m_s2: Floats | None = None
    sigmas_pct: Mapping[str, Floats] = field(default_factory=dict)
    macs: Mapping[str, Floats] = field(default_factory=dict)
    """Of each mode's shape with its usual one."""

    @classmethod
    def of(cls, hours: Sequence[float], samples: Sequence[Mapping[str, Any]]) -> "Series":
        """From samples as `Sample.model_dump` gives them."""

        def gathered(part: str) -> dict[str, Floats]:
            rows = [sample.get(part, {}) for sample in samples]
            names = dict.fromkeys(name for row in rows for name in row)
            return {name: np.array([row.get(name) for row in rows], float) for name in names}

        parts = {part: gathered(part) for part in Sample.model_fields if part != "rms_m_s2"}
        levels = np.array([sample.get("rms_m_s2") for sample in samples], float)
        return cls(np.array(hours, float), rms_m_s2=levels, **parts)

    def __len__(self) -> int:
        return len(self.hours)

    @property
    def days(self) -> float:
        """Of results. A time without any does not count."""
        return (
            float(np.minimum(np.diff(self.hours), 3 * self.step_h).sum() / 24)
            if len(self) > 1
            else 0.0
        )

    @property
    def step_h(self) -> float:
        return max(float(np.median(np.diff(self.hours))), 1e-3) if len(self) > 1 else 1.0

    def percents(self, names: Sequence[str]) -> Floats:
        """Times by names, as 100 times the logarithm, so that differences are in percent."""
        known, absent = {**self.frequencies_hz, **self.others}, np.full(len(self), np.nan)
        values = (
            np.array([known.get(name, absent) for name in names]).reshape(len(names), len(self)).T
        )
        return np.asarray(100 * np.log(np.where((values > 0) & (values < np.inf), values, np.nan)))

    def keeping(self, kept: Flags) -> "Series":
        """Without the other results. Their weather stays, since it lingers in the walls."""

        def masked(values: Mapping[str, Floats]) -> dict[str, Floats]:
            return {name: np.where(kept, own, np.nan) for name, own in values.items()}

        return replace(self, frequencies_hz=masked(self.frequencies_hz), others=masked(self.others))


def spread(values: Floats) -> float:
    """A standard deviation that outliers do not move. NaN if nothing is known."""
    known = values[~np.isnan(values)]
    return float(1.4826 * np.median(np.abs(known - np.median(known)))) if known.size else np.nan
