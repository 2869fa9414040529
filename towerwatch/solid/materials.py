"""Which zone each element belongs to, and what it is made of."""

from dataclasses import dataclass

import numpy as np

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.errors import InputError
from towerwatch.solid.bricks import FLOORS
from towerwatch.solid.cells import Cells
from towerwatch.tower import Tower
from towerwatch.tower.solid import ModelSettings, Zone


@dataclass(frozen=True)
class Materials:
    """`zones` holds what the tower file says of each, if anything. The arrays go by element."""

    zones: dict[str, Zone | None]
    numbers: np.ndarray
    moduli_pa: Floats
    densities_kg_m3: Floats


def materials_of(cells: Cells, tower: Tower, settings: ModelSettings) -> Materials:
    """Each segment and floor is a zone. The file's zones are cut from those, the last one last."""
    centres = cells.centres
    usual = settings.young_modulus_pa, settings.density_kg_m3
    values = np.tile(np.array(usual, float), (len(centres), 1))
    names = np.full(len(centres), "masonry", object)
    for number, segment in enumerate(tower.segments, 1):
        inside = (centres[:, 2] >= segment.bottom_m) | (number == 1)
        values[inside] = usual[0] or segment.young_modulus_pa, usual[1] or segment.density_kg_m3
        names[inside] = f"segment {number}"
    zones: dict[str, Zone | None] = dict.fromkeys(
        f"segment {n + 1}" for n in range(len(tower.segments))
    )
    zones["masonry"], is_floor = None, np.zeros(len(centres), bool)
    for number, floor in enumerate(settings.floors, 1):
        inside = cells.groups[name := FLOORS.format(number)]
        values[inside], names[inside] = (floor.young_modulus_pa, floor.density_kg_m3), name
        zones[name], is_floor = Zone(name=name, fixed=True), is_floor | inside
    for zone in settings.zones:
        inside = (
            _inside(zone, centres) & ~is_floor
            if zone.is_box
            else cells.groups.get(zone.name, names == zone.name)
        )
        if not inside.any():
            known = ", ".join(dict.fromkeys([*cells.groups, *names]))
            hint = "" if zone.is_box else f"; give it heights, or one of these names: {known:.200}"
            raise InputError(f"zone {zone.name!r} holds no element{hint}")
        for column, value in enumerate((zone.young_modulus_pa, zone.density_kg_m3)):
            values[inside, column] = value or values[inside, column]
        names[inside], zones[zone.name] = zone.name, zone
    if hidden := [zone.name for zone in settings.zones if not (names == zone.name).any()]:
        raise InputError(f"zone {hidden[0]!r} is wholly covered by later ones")
    if np.isnan(values).any():
        raise InputError("the [model] needs young_modulus_pa and density_kg_m3, or [[segments]]")
    zones = {name: zone for name, zone in zones.items() if (names == name).any()}
    numbers = {name: number for number, name in enumerate(zones)}
    return Materials(zones, np.array([numbers[name] for name in names]), *values.T)


def _inside(zone: Zone, centres: Floats) -> Flags:
    inside = np.ones(len(centres), bool)
    for places, ends in zip(
        centres.T, (zone.x_m, zone.y_m, (zone.bottom_m, zone.top_m)), strict=True
    ):
        low, high = ends or (None, None)
        inside &= (places >= (-np.inf if low is None else low)) & (
            places < (np.inf if high is None else high)
        )
    return inside
