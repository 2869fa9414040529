"""One triggered recording, and the protocol by which it is handed over while it runs."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from pydantic import AwareDatetime, BaseModel, ConfigDict

from towerwatch import Record, Tower
from towerwatch.core.arrays import Floats
from towerwatch.signals.checks import MIN_RECORD_S

Flaw = Literal["cut_off", "split", "gap", "unsettled"]


class Opening(BaseModel):
    """All that is known of an event when it triggers. `source` is the kind of device."""

    model_config = ConfigDict(frozen=True)

    id: str
    tower: Tower
    source: str
    channels: tuple[str, ...]
    units: tuple[str | None, ...]
    rate_hz: float
    start_time: AwareDatetime
    trigger_time: AwareDatetime
    modules: dict[str, str] = {}


@dataclass(frozen=True)
class Event:
    opening: Opening
    record: Record
    flaws: frozenset[Flaw]

    @property
    def measured_s(self) -> float:
        return float(np.isfinite(self.record.data).any(axis=0).sum() / self.record.rate_hz)

    @classmethod
    def of(cls, opening: Opening, data: Floats, flaws: frozenset[Flaw]) -> "Event":
        """One too short to analyse is padded with a gap, so that it too gets a result."""
        lacking = max(int(np.ceil(MIN_RECORD_S * opening.rate_hz)) - data.shape[1], 0)
        data = np.pad(data, ((0, 0), (0, lacking)), constant_values=np.nan)
        record = Record(data, opening.rate_hz, opening.channels, opening.units, opening.start_time)
        return cls(opening, record, flaws)


class Sink(Protocol):
    """Called from the read loop, so nothing here may wait."""

    def begin(self, opening: Opening) -> None: ...

    def extend(self, data: Floats) -> None:
        """The next samples of the event that has begun, channels by samples."""

    def mark(self, flaw: Flaw) -> None: ...

    def end(self) -> None: ...
