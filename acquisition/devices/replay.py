"""A stored record, played as if it were being measured."""

from collections.abc import Generator
from datetime import UTC, datetime, timedelta

import numpy as np

from acquisition.devices.protocol import Block, paced
from acquisition.trigger import ARMING_S
from towerwatch import Record
from towerwatch.core.arrays import TINY, Floats, bridge
from towerwatch.signals.quality import is_missing

QUIET_SHARE_OF_PEAK = 0.01
STEADY_RATIO = 2.0


class Replay:
    """A record that starts with the shaking gets a lead-in, or the trigger would miss it."""

    kind = "replay"

    def __init__(self, record: Record, speed: float = 0.0, block_s: float = 1.0) -> None:
        self.channels, self.rate_hz = record.channels, record.rate_hz
        self._record, self._speed = record, speed
        self._block_size = max(round(block_s * record.rate_hz), 1)
        self._lead_in = _lead_in(record)
        lead_in = timedelta(seconds=self._lead_in.shape[1] / record.rate_hz)
        self.start_time = (record.start_time or datetime.now(UTC)) - lead_in

    def blocks(self) -> Generator[Block]:
        if self._lead_in.size:
            yield Block(self._lead_in, is_lead_in=True)
        starts = range(0, self._record.samples, self._block_size)
        blocks = (Block(self._record.data[:, start : start + self._block_size]) for start in starts)
        yield from paced(blocks, self.rate_hz, self._speed)


def _lead_in(record: Record) -> Floats:
    """The first second, mirrored back and forth, and turned down if it is already shaking."""
    size = max(min(round(record.rate_hz), record.samples), 1)
    whole = np.array([bridge(channel, is_missing(channel)) for channel in record.data])
    seconds = whole[:, : record.samples // size * size].reshape(len(whole), -1, size)
    levels = seconds.std(axis=2)
    opening = levels[:, : round(ARMING_S) + 2]
    quiet = QUIET_SHARE_OF_PEAK * levels.max(axis=1)
    if ((opening.max(axis=1) <= STEADY_RATIO * opening[:, 0]) & (opening[:, 0] <= quiet)).all():
        return np.empty((len(whole), 0))
    first, joint = seconds[:, 0], whole[:, :1]
    floor = np.maximum(quiet, levels.min(axis=1))
    scale = np.minimum(floor / (levels[:, 0] + TINY), 1)[:, None]
    length = round(2 * ARMING_S * record.rate_hz)
    mirrored = np.pad(first - joint, ((0, 0), (length, 0)), mode="symmetric")[:, :length]
    return np.asarray(joint + scale * mirrored)
