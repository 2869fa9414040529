"""The demo's towers, and devices that keep in step with its story."""

import threading
import time
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from importlib.resources import files

from acquisition.devices.protocol import Block
from acquisition.devices.simulated import SimulatedTower
from towerwatch import Tower
from towerwatch.tower import parse_tower
from towerwatch.tower.simulation import SimulatedDevice

FILES = ("sciri.toml", "belfry.toml", "gate.toml")
SCRIPT_S = 2000.0  # long enough for an ambient record after the last earthquake
SPEED, SPEED_OF_SHAKING = 80.0, 25.0
CALM_BEFORE_S, SHAKING_S = 60.0, 80.0


@dataclass(frozen=True)
class Cue:
    """Until it is given, the calm before this earthquake passes in real time."""

    at_s: float
    given: threading.Event = field(default_factory=threading.Event)


def tower_text(name: str = FILES[0]) -> str:
    return files("service.demo").joinpath(name).read_text(encoding="utf-8")


class Stage:
    """The first tower is the one that cracks. Its last two earthquakes wait for their cues."""

    def __init__(self) -> None:
        self.towers = [parse_tower(tower_text(name)) for name in FILES]
        *_, harmless, damaging = script_of(self.towers[0]).earthquakes
        self.harmless, self.damaging = Cue(harmless.at_s), Cue(damaging.at_s)
        self.start_time = datetime.now(UTC) - timedelta(seconds=SCRIPT_S)

    def sources(self) -> list[tuple[Tower, SimulatedTower]]:
        cues = self.harmless, self.damaging
        return [(tower, _CatchingUp(tower, self.start_time, cues)) for tower in self.towers]


def script_of(tower: Tower) -> SimulatedDevice:
    assert isinstance(tower.device, SimulatedDevice)
    return tower.device


class _CatchingUp(SimulatedTower):
    """Starts in the past, hurries through its script, and then goes on in step with the clock."""

    def __init__(self, tower: Tower, start_time: datetime, cues: Sequence[Cue]) -> None:
        unpaced = script_of(tower).model_copy(update={"speed": 0})
        super().__init__(tower.model_copy(update={"device": unpaced}), start_time)
        self._cues = cues

    def blocks(self) -> Generator[Block]:
        played_s, due_s = 0.0, time.monotonic()
        for block in super().blocks():
            block_s, speed = block.data.shape[1] / self.rate_hz, SPEED
            played_s += block_s
            for cue in self._cues:
                if -CALM_BEFORE_S < played_s - cue.at_s <= 0 and not cue.given.is_set():
                    cue.given.wait(block_s)
                    due_s = time.monotonic()
                elif 0 < played_s - cue.at_s < SHAKING_S:
                    speed = SPEED_OF_SHAKING
            due_s += block_s / speed
            ahead_s = self.start_time.timestamp() + played_s - time.time()
            time.sleep(min(max(due_s - time.monotonic(), ahead_s, 0), block_s))
            yield block
