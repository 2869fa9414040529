"""Whether a description can be that of a real tower, and which unit was meant where it cannot.

The tables' own limits stay as wide as they ever were, so that a stored description always opens.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from towerwatch.tower.model import Tower
from towerwatch.tower.units_meant import LENGTHS, hint_for, probably


class Limits(NamedTuple):
    least: float
    most: float
    told: str


# From light timber, or a whole building taken as solid, to beyond steel.
DENSITY = Limits(100, 12_000, "no building material has a density of {:g} kg/m3")
MODULUS = Limits(2e7, 2.5e11, "no building material has a modulus of {:g} Pa")
WIDEST_M, HIGHEST_M = 300.0, 1000.0
ABOVE_TOP = 1.4  # of the described height: a belfry or a spire may have been left out


def flaws_of(tower: Tower) -> list[str]:
    """Each begins with its key, as in "segments[2].density_kg_m3: ..."."""
    return [*_of_materials(tower), *_of_sizes(tower), *_of_sensors(tower)]


def _of_materials(tower: Tower) -> Iterator[str]:
    model = tower.model
    for number, own in enumerate(tower.segments, 1):
        yield from _of_material(f"segments[{number}]", dict(own), is_masonry=True)
    if model:
        yield from _of_material("model", dict(model), is_masonry=True)
        for key, parts in (("floors", model.floors), ("zones", model.zones)):
            for number, part in enumerate(parts, 1):
                yield from _of_material(f"model.{key}[{number}]", dict(part), is_masonry=False)


def _of_material(
    place: str, table: Mapping[str, float | None], *, is_masonry: bool
) -> Iterator[str]:
    """A floor or a zone may stand for something that is mostly air."""
    for key, limits in (("density_kg_m3", DENSITY), ("young_modulus_pa", MODULUS)):
        value = table[key]
        if value and (value > limits.most or (is_masonry and value < limits.least)):
            yield f"{place}.{key}: {limits.told.format(value)}{hint_for(key, value)}"


def _of_sizes(tower: Tower) -> Iterator[str]:
    for number, own in enumerate(tower.segments, 1):
        for key, value, most_m in (
            ("width_x_m", own.width_x_m, WIDEST_M),
            ("width_y_m", own.width_y_m, WIDEST_M),
            ("top_m", own.top_m - tower.base_m, HIGHEST_M),
        ):
            if value > most_m:
                hint = probably(value, LENGTHS, (2, most_m / 8), "m")
                yield f"segments[{number}].{key}: no tower measures {value:g} m{hint}"


def _of_sensors(tower: Tower) -> Iterator[str]:
    if not (tower.segments or tower.first_mode.height_m):
        return
    height_m = tower.top_m - tower.base_m
    for number, channel in enumerate(tower.channels, 1):
        if channel.kind != "temperature" and channel.height_m - tower.base_m > ABOVE_TOP * height_m:
            fitting_m = tower.base_m + 0.15 * height_m, tower.top_m + 0.1 * height_m
            yield (
                f"channels[{number}] ({channel.name!r}).height_m: {channel.height_m:g} m is far "
                f"above the tower's top, at {tower.top_m:g} m"
                + probably(channel.height_m, LENGTHS, fitting_m, "m")
            )
