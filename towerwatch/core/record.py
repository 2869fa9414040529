"""Synchronised samples of named channels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from numpy.typing import ArrayLike

from towerwatch.core.arrays import Floats, runs
from towerwatch.core.errors import InputError


@dataclass(frozen=True, eq=False, init=False)
class Record:
    """A read-only array of channels by samples on one time base.

    Values are in SI units (m/s2, strain, degC). A missing sample is NaN, so sample `n` always
    lies `n / rate_hz` seconds after the start. `units` holds None where a file stated none.
    `timing_errors_s` is how far each channel's clock may be from the others', as one sigma.

    >>> record = Record([[0.0, 1.0, float("nan"), 3.0]], rate_hz=2.0, channels=["A0"])
    >>> record.duration_s, record.gaps
    (2.0, [(1.0, 1.5)])
    """

    data: Floats
    rate_hz: float
    channels: tuple[str, ...]
    units: tuple[str | None, ...]
    start_time: datetime | None
    timing_errors_s: tuple[float, ...]

    def __init__(
        self,
        data: ArrayLike,
        rate_hz: float,
        channels: Sequence[str],
        units: Sequence[str | None] | None = None,
        start_time: datetime | None = None,
        timing_errors_s: Sequence[float] | None = None,
    ) -> None:
        is_frozen = isinstance(data, np.ndarray) and data.flags.owndata and not data.flags.writeable
        samples = np.array(data, dtype=np.float64, order="C", copy=None if is_frozen else True)
        samples.flags.writeable = False
        if start_time is not None and start_time.utcoffset() is None:
            raise InputError("a record's start time needs a time zone")
        if start_time is not None and not 1900 <= start_time.year < 3000:
            raise InputError(f"the record cannot have started in the year {start_time.year}")
        vars(self).update(
            data=samples,
            rate_hz=float(rate_hz),
            channels=tuple(channels),
            units=(None,) * len(channels) if units is None else tuple(units),
            start_time=start_time and start_time.astimezone(UTC),
            timing_errors_s=tuple(map(float, timing_errors_s or [0] * len(channels))),
        )
        self._check()

    def _check(self) -> None:
        count = len(self.channels)
        if self.data.ndim != 2 or len(self.data) != count or len(self.units) != count:
            raise InputError(f"{count} channels need {count} units and {count} rows of samples")
        if len(self.timing_errors_s) != count or not all(
            0 <= s < 1e9 for s in self.timing_errors_s
        ):
            raise InputError(f"{count} channels need {count} timing errors of 0 s or more")
        if not self.data.size:
            raise InputError("the record holds no samples")
        if len(set(self.channels)) < count:
            twice = next(name for name in self.channels if self.channels.count(name) > 1)
            raise InputError(f"two channels are named {twice!r}")
        if not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise InputError(f"the sampling rate must be positive, not {self.rate_hz:g} Hz")

    def __getitem__(self, channel: str) -> Floats:
        if channel not in self.channels:
            raise InputError(f"the record has no channel {channel!r}")
        return np.asarray(self.data[self.channels.index(channel)])

    def undated(self) -> "Record":
        return Record(
            self.data, self.rate_hz, self.channels, self.units, None, self.timing_errors_s
        )

    def timing_error_s(self, channel: str) -> float:
        return dict(zip(self.channels, self.timing_errors_s, strict=True)).get(channel, 0.0)

    @property
    def samples(self) -> int:
        return int(self.data.shape[1])

    @property
    def duration_s(self) -> float:
        return self.samples / self.rate_hz

    @property
    def times_s(self) -> Floats:
        return np.arange(self.samples) / self.rate_hz

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """Start and end, in seconds, of each stretch in which no channel has a sample."""
        missing = np.asarray(np.isnan(self.data).all(axis=0))
        return [(start / self.rate_hz, stop / self.rate_hz) for start, stop in runs(missing)]
