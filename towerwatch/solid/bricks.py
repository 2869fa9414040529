"""Fills a tower's segments, or a closed surface, with hexahedral elements ("bricks").

They lie on a grid that follows its walls.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from towerwatch.core.arrays import Flags, Floats
from towerwatch.core.errors import InputError
from towerwatch.solid.cells import Cells
from towerwatch.solid.system import check_degrees
from towerwatch.tower import Segment
from towerwatch.tower.solid import ModelSettings, Opening

if TYPE_CHECKING:
    from trimesh import Trimesh

Grid = Sequence[Floats]
"""Ascending coordinates along x, y and z."""

# Stored results hold these notes. Listing them keeps their translations in the catalogues.
RELEASED_NOTES = (
    "the bricks hold {} % of its bodies' volume",
    "the bricks only follow its curves in steps; check with a smaller element_m",
)
FLOORS = "floor {}"

# Set by judgement; tests/library/test_solid_model.py checks them.
USUAL_BRICKS = 550
DEGREES_PER_BRICK = 17
MOST_IN_GRID = 3e6
SAME_PLANE_M = 0.02
MIN_PLANE_SHARE = 0.004  # of the whole surface
CURVED_SHARE = 0.1
SAMPLES = 4  # along each edge of a brick, to find how much of it is inside
MIN_FILL = 0.1
VOLUME_ERROR = 0.03
INSIDE_OUT_SHARE = 0.01
CORNERS = np.array(
    [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
)


def of_segments(segments: Sequence[Segment], settings: ModelSettings) -> Cells:
    """The shaft's axis is at x = y = 0."""
    planes: list[list[float]] = [[], [], []]
    for segment in segments:
        for axis, direction in enumerate("xy"):
            half = segment.width_m(direction) / 2
            planes[axis] += [half, -half, half - segment.wall_m, segment.wall_m - half]
        planes[2] += [segment.bottom_m, segment.top_m]
    for opening in settings.openings:
        across = int(opening.side.endswith("x"))
        planes[across] += [opening.offset_m + way * opening.width_m / 2 for way in (-1, 1)]
        planes[2] += [opening.bottom_m, opening.top_m]
    for floor in settings.floors:
        planes[2] += [floor.height_m - floor.thickness_m, floor.height_m]
    half_m = [max(segment.width_m(direction) for segment in segments) / 2 for direction in "xy"]
    box = np.array([[-half_m[0], -half_m[1], segments[0].bottom_m], [*half_m, segments[-1].top_m]])
    volume_m3 = sum(segment.area_m2 * (segment.top_m - segment.bottom_m) for segment in segments)
    area_m2 = sum(s.area_m2 / s.wall_m * (s.top_m - s.bottom_m) for s in segments)
    usual_m = _usual_size_m(volume_m3, area_m2)
    size_m = settings.element_m or usual_m
    grid = _grid(box, planes, settings, size_m, volume_m3)
    x, y, z = np.meshgrid(*(_middles(lines) for lines in grid), indexing="ij", sparse=True)
    own = np.searchsorted([segment.top_m for segment in segments[:-1]], z)
    half_x, half_y, wall = np.moveaxis(
        np.array([(s.width_x_m / 2, s.width_y_m / 2, s.wall_m) for s in segments])[own], -1, 0
    )
    depths = half_x - np.abs(x), half_y - np.abs(y)
    is_hollow = np.minimum(*depths) > wall
    is_solid = (np.minimum(*depths) > 0) & ~is_hollow
    for number, opening in enumerate(settings.openings, 1):
        is_cut = _within(opening, (x, y, z), depths, wall)
        if not (is_cut & (np.minimum(*depths) > 0)).any():
            raise InputError(f"opening {number} of the [model] meets no wall")
        is_solid &= ~is_cut
    groups = {}
    for number, floor in enumerate(settings.floors, 1):
        slab = is_hollow & (floor.height_m - floor.thickness_m < z) & (z < floor.height_m)
        if not slab.any():
            raise InputError(f"floor {number} of the [model] lies in no hollow of the shaft")
        groups[FLOORS.format(number)], is_solid = slab, is_solid | slab
    return _cells(grid, 1.0 * is_solid, groups, size_m, usual_m)


def _within(
    opening: Opening, centres: Sequence[Floats], depths: Sequence[Floats], wall: Floats
) -> Flags:
    axis = int(opening.side.endswith("y"))
    sign = {"+": 1, "-": -1}.get(opening.side[0], 0)
    is_cut = (depths[axis] < wall) & (sign * centres[axis] >= 0)
    is_cut = is_cut & (np.abs(centres[1 - axis] - opening.offset_m) < opening.width_m / 2)
    return np.asarray(is_cut & (opening.bottom_m < centres[2]) & (centres[2] < opening.top_m))


def of_surface(surface: "Trimesh", settings: ModelSettings, notes: list[str]) -> Cells:
    """A brick that is partly inside gets that share of stiffness and mass."""
    planes, flat_m2 = [], 0.0
    for axis in range(3):
        is_across = np.abs(surface.face_normals[:, axis]) > 0.99999
        places = surface.triangles_center[is_across, axis]
        _, first, which = np.unique(places.round(3), return_index=True, return_inverse=True)
        areas_m2 = np.bincount(which, surface.area_faces[is_across], len(first))
        is_large = areas_m2 > MIN_PLANE_SHARE * surface.area
        planes.append(places[first][is_large].tolist())
        flat_m2 += areas_m2[is_large].sum()
    usual_m = _usual_size_m(surface.volume, surface.area / 2)
    if flat_m2 < (1 - CURVED_SHARE) * surface.area:
        usual_m = min(usual_m, max(2 * surface.volume / surface.area, usual_m / 2))
    size_m = settings.element_m or float(f"{usual_m:.2g}")
    grid = _grid(np.array(surface.bounds), planes, settings, size_m, surface.volume)
    fills = _fills(np.array(surface.triangles), grid)
    fills[fills < MIN_FILL] = 0
    filled_m3 = np.einsum("ijk,i,j,k", fills, *map(np.diff, grid))
    if not filled_m3 or abs(filled_m3 / surface.volume - 1) > VOLUME_ERROR:
        notes.append(
            f"the elements hold {100 * filled_m3 / surface.volume:.0f} % of its bodies' volume"
        )
    if ((fills > 0) & (fills < 1)).sum() > CURVED_SHARE * (fills > 0).sum():
        notes.append("the elements only follow its curves in steps; check with a smaller element_m")
    return _cells(grid, fills, {}, size_m, usual_m)


def _usual_size_m(volume_m3: float, wall_m2: float) -> float:
    """A thin wall is one brick thick. A thick one gets two, or its corners would be too stiff."""
    size_m = max((volume_m3 / USUAL_BRICKS) ** (1 / 3), math.sqrt(wall_m2 / USUAL_BRICKS))
    return float(f"{np.clip(0.9 * volume_m3 / wall_m2, 0.8 * size_m, size_m):.2g}")


def _grid(
    box: Floats, planes: list[list[float]], settings: ModelSettings, size_m: float, volume_m3: float
) -> Grid:
    _check_count(volume_m3 / size_m**3, size_m)
    for zone in settings.zones:
        for own, ends in zip(
            planes, (zone.x_m, zone.y_m, (zone.bottom_m, zone.top_m)), strict=True
        ):
            own += [end for end in ends or () if end is not None]
    planes[2] += [restraint.top_m for restraint in settings.restraints]
    grid = [_lines(own, low, high, size_m) for own, low, high in zip(planes, *box, strict=True)]
    _check_count(math.prod(map(len, grid)) / MOST_IN_GRID * 1e4, size_m)
    return grid


def _lines(planes: Iterable[float], low: float, high: float, size_m: float) -> Floats:
    kept, same_m = [low], min(SAME_PLANE_M, size_m / 10)
    for plane in sorted(planes):
        if kept[-1] + same_m < plane < high - same_m:
            kept.append(plane)
    parts = [
        np.linspace(start, end, max(math.ceil((end - start) / size_m - 0.05), 1), endpoint=False)
        for start, end in pairwise([*kept, high])
    ]
    return np.concatenate([*parts, [high]])


def _check_count(bricks: float, size_m: float) -> None:
    check_degrees(
        DEGREES_PER_BRICK * bricks, f"make the [model]'s element_m larger than {size_m:g}"
    )


def _middles(lines: Floats, count: int = 1) -> Floats:
    """Of `count` equal parts of each step."""
    return np.asarray(
        lines[:-1, None] + np.outer(np.diff(lines), (np.arange(count) + 0.5) / count)
    ).ravel()


def _fills(triangles: Floats, grid: Grid) -> Floats:
    """Along upright lines, the solid starts at each face that looks down and ends at the next."""
    # Slightly off any edge that a tidy drawing might put just there.
    xs, ys = (
        _middles(lines, SAMPLES) + shift
        for lines, shift in zip(grid, (1.3e-7, 3.1e-7), strict=False)
    )
    lengths = np.zeros((len(xs), len(ys), len(grid[2]) - 1), np.float32)
    sides = triangles[:, 1:] - triangles[:, :1]
    facing = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    spans = [
        np.searchsorted(own, [triangles[..., n].min(1), triangles[..., n].max(1)]).T
        for n, own in enumerate((xs, ys))
    ]
    is_met = (
        (np.abs(facing) > 1e-12) & (np.diff(spans[0])[:, 0] > 0) & (np.diff(spans[1])[:, 0] > 0)
    )
    for n in np.flatnonzero(is_met):
        across, along = slice(*spans[0][n]), slice(*spans[1][n])
        x, y = xs[across, None] - triangles[n, 0, 0], ys[along] - triangles[n, 0, 1]
        (ax, ay, az), (bx, by, bz) = sides[n]
        a, b = (x * by - y * bx) / facing[n], (y * ax - x * ay) / facing[n]
        is_hit = (a >= 0) & (b >= 0) & (a + b <= 1)
        heights = (triangles[n, 0, 2] + a * az + b * bz)[is_hit]
        below = ((heights[:, None] - grid[2][:-1]) / np.diff(grid[2])).clip(0, 1)
        lengths[across, along][is_hit] += np.sign(facing[n]) * below
    if (lengths < -0.5).sum() > INSIDE_OUT_SHARE * (lengths > 0.5).sum():
        raise InputError("a part of it is turned inside out; recalculate the surface's normals")
    shape = len(grid[0]) - 1, SAMPLES, len(grid[1]) - 1, SAMPLES, -1
    return np.asarray(lengths.clip(0, 1).reshape(shape).mean(axis=(1, 3), dtype=float).round(3))


def _cells(
    grid: Grid, fills: Floats, groups: dict[str, Flags], size_m: float, usual_m: float
) -> Cells:
    is_used = fills > 0
    if not is_used.any():
        raise InputError(f"no element of {size_m:g} m lies inside it; make element_m smaller")
    _check_count(is_used.sum(), size_m)
    places = np.argwhere(is_used)[:, None] + CORNERS
    used, corners = np.unique(places.reshape(-1, 3), axis=0, return_inverse=True)
    points = np.array([lines[used[:, axis]] for axis, lines in enumerate(grid)]).T
    members = {name: own[is_used] for name, own in groups.items()}
    return Cells(
        points, corners.reshape(-1, 8), fills[is_used], members, size_m, coarseness=size_m / usual_m
    )
