"""What a daemon reads: each tower's device, or a record that is played in its place."""

from dataclasses import dataclass
from pathlib import Path

from acquisition.devices import open_device
from acquisition.devices.protocol import Device
from towerwatch import Record, Tower


@dataclass(frozen=True)
class Sources:
    """`replay` stands for the first tower's device. `stations` is a StationXML file's content."""

    towers: list[Tower]
    replay: Record | None = None
    speed: float = 0.0
    stations: bytes | None = None

    @property
    def with_hardware(self) -> list[Tower]:
        real = [tower for tower in self.towers if tower.device and tower.device.kind != "simulated"]
        return [] if self.replay else real

    def check_hardware(self) -> None:
        for tower in self.with_hardware:
            open_device(tower, stations=self.stations)

    def opened(self, spool: Path) -> list[tuple[Tower, Device]]:
        if self.replay:
            from acquisition.devices.replay import Replay

            return [(self.towers[0], Replay(self.replay, self.speed))]
        return [
            (tower, open_device(tower, folder=spool / tower.id, stations=self.stations))
            for tower in self.towers
            if tower.device
        ]
