"""The pieces into which each crack of the limit analysis parts a tower, for a model with friction.

Here x runs along the sway from the shaft's axis, y across it, and z up from the base.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from towerwatch.collapse.limit import Kind
from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.errors import InputError
from towerwatch.tower import Tower

TOE_SHARE = 0.2  # of the width. A plane crack that is steeper than the friction would not stand
AVERAGE_CRACK_DEG = 45.0
CELLS_ACROSS, CELLS_UP = 40, 400
Corners = list[tuple[float, float]]
Region = Callable[[Floats, Floats], Flags]


@dataclass(frozen=True)
class Piece:
    """It touches others with one solid hull, since hollow walls would snag on their seams.

    Its mass is that of the walls. A piece with no mass is fixed to the ground.
    """

    hull_m: Floats
    mass_kg: float = 0.0
    centre_m: tuple[float, float, float] = (0.0, 0.0, 0.0)
    inertia_kg_m2: tuple[float, ...] = ()
    """About its centre: xx, yy, zz, xy, xz and yz."""


@dataclass(frozen=True)
class Pile:
    """The last `tops` pieces hold the top. `tips_m` is how far one moves before it starts to fall.

    It has fallen once any piece has moved by `gone_m`, or a foot has slid by `slips_m`. That takes
    a shaft off the walls below it, and a pier over the shaft's edge.
    """

    pieces: list[Piece]
    top_m: float
    tips_m: float
    gone_m: float
    floor_m: float = 0.0
    slips_m: float = math.inf
    tops: int = 1


def piles_of(tower: Tower, kind: Kind, direction: str) -> list[Pile]:
    """Nobody knows a diagonal crack's angle. A steep one tips sooner, and a flat one slides off."""
    steep_deg = tower.limit_analysis.crack_angle_deg
    angles_deg = {steep_deg, min(steep_deg, AVERAGE_CRACK_DEG)} if kind == "diagonal crack" else {0}
    return [pile_of(tower, kind, direction, angle_deg) for angle_deg in sorted(angles_deg)]


def pile_of(tower: Tower, kind: Kind, direction: str, crack_deg: float) -> Pile:
    """A diagonal crack rises from the toe at +x, so the shaft falls that way."""
    if not tower.segments:
        raise InputError(f"tower {tower.id!r} has no [[segments]], which a frictional tower needs")
    shaft = _Shaft(tower, direction)
    half_m, height_m = shaft.half_m, tower.top_m - tower.base_m
    if kind == "belfry piers":
        return _on_piers(tower, shaft)
    if kind == "vertical separation":
        halves = [
            shaft.piece(_box(-half_m, 0, 0, height_m), lambda x, _: x < 0),
            shaft.piece(_box(0, half_m, 0, height_m), lambda x, _: x > 0),
        ]
        return Pile(halves, height_m, half_m - halves[1].centre_m[0], 2 * half_m, tops=2)
    if kind == "overturning":
        whole = shaft.piece(_box(-half_m, half_m, 0, height_m), lambda _, z: z > 0)
        return Pile([whole], height_m, half_m, 2 * half_m)
    toe_m = half_m * (1 - 2 * TOE_SHARE)
    rise_m = min(
        (toe_m + half_m) * math.tan(math.radians(crack_deg)),
        0.9 * height_m,
    )
    stump = Piece(shaft.prism([(-half_m, 0), (toe_m, 0), (-half_m, rise_m)]))
    above = shaft.piece(
        [(toe_m, 0), (half_m, 0), (half_m, height_m), (-half_m, height_m), (-half_m, rise_m)],
        lambda x, z: z * (toe_m + half_m) > rise_m * (toe_m - x),
    )
    tips_m, wall_m = half_m - above.centre_m[0], tower.segments[0].wall_m
    return Pile([stump, above], height_m, min(tips_m, wall_m), 2 * half_m, slips_m=wall_m)


def _on_piers(tower: Tower, shaft: "_Shaft") -> Pile:
    """Four corner piers share the mass of all. The shaft below is the floor."""
    if (belfry := tower.belfry) is None:
        raise InputError(f"tower {tower.id!r} has no [belfry]")
    low_m, high_m = belfry.bottom_m - tower.base_m, belfry.top_m - tower.base_m
    own = next(segment for segment in tower.segments if segment.top_m > belfry.bottom_m)
    half_m = np.array([own.width_m(way) / 2 for way in (shaft.direction, shaft.across)])
    width_m, height_m = min(belfry.pier_width_m, 0.9 * half_m.min()), high_m - low_m
    mass_kg = belfry.piers / 4 * own.density_kg_m3 * width_m**2 * height_m
    piers = [
        _block(
            (*((half_m - width_m / 2) * signs), low_m + height_m / 2),
            (width_m, width_m, height_m),
            mass_kg,
        )
        for signs in product((-1, 1), repeat=2)
    ]
    top_m = max(tower.top_m - tower.base_m, high_m + width_m)
    load_kg = belfry.roof_mass_kg + sum(
        each.density_kg_m3 * each.area_m2 * max(each.top_m - max(each.bottom_m, belfry.top_m), 0)
        for each in tower.segments
    )
    cap = _block(
        (0, 0, (high_m + top_m) / 2), (*(2 * half_m), top_m - high_m), max(load_kg, mass_kg / 10)
    )
    return Pile([*piers, cap], top_m, width_m, 2 * width_m, floor_m=low_m, slips_m=width_m / 2)


def _box(left: float, right: float, bottom: float, top: float) -> Corners:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _block(centre_m: tuple[float, ...], sizes_m: tuple[float, ...], mass_kg: float) -> Piece:
    hull_m = np.add(centre_m, np.multiply([*product((-0.5, 0.5), repeat=3)], sizes_m))
    spreads = mass_kg * np.square(sizes_m) / 12
    x, y, z = centre_m
    return Piece(hull_m, mass_kg, (x, y, z), (*(spreads.sum() - spreads), 0, 0, 0))


class _Shaft:
    """Its walls as small cells in x and z, each as deep as the masonry that lies there."""

    def __init__(self, tower: Tower, direction: str) -> None:
        self.direction, self.across = direction, "y" if direction == "x" else "x"
        self.half_m, self._half_depth_m = (
            tower.segments[0].width_m(way) / 2 for way in (direction, self.across)
        )
        cells = []
        for own in tower.segments:
            half_m, depth_m = own.width_m(direction) / 2, own.width_m(self.across)
            count = math.ceil(CELLS_UP * (own.top_m - own.bottom_m) / (tower.top_m - tower.base_m))
            z_m, step_m = _middles(own.bottom_m - tower.base_m, own.top_m - tower.base_m, count)
            ends_m = -half_m, own.wall_m - half_m, half_m - own.wall_m, half_m
            for ends, hollow_m in zip(
                pairwise(ends_m), (0, depth_m - 2 * own.wall_m, 0), strict=True
            ):
                x_m, width_m = _middles(*ends, CELLS_ACROSS)
                per_m = own.density_kg_m3 * width_m * step_m
                moments = per_m * (depth_m - hollow_m), per_m * (depth_m**3 - hollow_m**3) / 12
                cells.append(np.broadcast_arrays(x_m[:, None], z_m, *moments))
        self._cells = np.hstack([np.reshape(own, (4, -1)) for own in cells])

    def prism(self, corners: Corners) -> Floats:
        return np.array([(x, side * self._half_depth_m, z) for x, z in corners for side in (-1, 1)])

    def piece(self, corners: Corners, region: Region) -> Piece:
        x, z, masses, across = self._cells[:, region(*self._cells[:2])]
        mass = masses.sum()
        centre_x, centre_z = masses @ x / mass, masses @ z / mass
        x, z = x - centre_x, z - centre_z
        xx, yy, zz = masses @ x**2, across.sum(), masses @ z**2
        inertia = yy + zz, xx + zz, xx + yy, 0, -masses @ (x * z), 0
        return Piece(self.prism(corners), mass, (centre_x, 0, centre_z), inertia)


def _middles(low: float, high: float, count: int) -> tuple[Floats, float]:
    step = (high - low) / count
    return low + step * (np.arange(count) + 0.5), step
