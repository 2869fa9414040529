"""The tower file: what a tower is made of, where its sensors are, and how to watch it."""

from towerwatch.tower.file import load_tower, parse_tower
from towerwatch.tower.model import Tower
from towerwatch.tower.sensors import Channel, Line
from towerwatch.tower.structure import Segment

__all__ = ["Channel", "Line", "Segment", "Tower", "load_tower", "parse_tower"]
