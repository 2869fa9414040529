"""Limit analysis of a tower's four ways to fall, after Kouris and others (2021).

Each mechanism is a few rigid bodies that turn through one angle. By virtual work, its load
multiplier is the sum of weight times lever over the sum of weight times height (their Eq. 1).
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pydantic import Field

from towerwatch.collapse.amplification import described_mode
from towerwatch.collapse.block import Block, block_of
from towerwatch.collapse.parts import RockingPart
from towerwatch.core.document import Document
from towerwatch.core.files import naming
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G
from towerwatch.tower import Tower
from towerwatch.tower.bodies import Body
from towerwatch.tower.mechanisms import Belfry

Kind = Literal["overturning", "vertical separation", "diagonal crack", "belfry piers"]
Corners = list[tuple[float, float]]

STOREY_M = 4.5
ULTIMATE_SHARE, SECANT_SHARE = 0.4, 0.4  # of the displacement before, as in the Italian code
LEAST_LEVER_SHARE = 0.1


class Capacity(Document):
    """Accelerations are in g, and displacements are spectral."""

    name: str
    kind: Kind
    direction: Literal["x", "y"]
    height_m: float = Field(description="Of the pivot.")
    load_multiplier: float
    mass_kg: float
    participating_mass_kg: float
    spectral_acceleration_g: float = Field(description="At the pivot, when it begins to rock.")
    ground_acceleration_g: float = Field(
        description="The same in the ground's spectrum, at the tower's period. The least governs."
    )
    overturning_displacement_m: float
    secant_period_s: float
    filtering: float = Field(description="Its displacement over the ground's spectrum; 1 if on it.")
    ground_displacement_m: float = Field(
        description="In the ground's spectrum, for 0.4 of the overturning displacement."
    )
    curve: list[tuple[float, float]] = Field(description="Displacement and acceleration.")
    governs: bool = False
    block: Block

    @property
    def part(self) -> RockingPart:
        return RockingPart(self.name, self.block, self.height_m, (90.0 * (self.direction == "y"),))


class _Mechanism(NamedTuple):
    kind: Kind
    bodies: list[Body]
    height_m: float
    is_one_sided: bool = False
    cohesion_n_m: float = 0.0
    centre_m: float | None = None
    """The height of its centre of mass, if the tower below it filters the motion."""


def limit_analysis(tower: Tower) -> list[Capacity]:
    """The acceleration that starts each way of falling, by virtual work (Kouris and others, 2021).

    Each mechanism along x and y. A tower without segments has none.
    """
    if not (tower.segments and tower.limit_analysis.enabled):
        return []
    is_square = all(segment.width_x_m == segment.width_y_m for segment in tower.segments)
    directions: tuple[Literal["x", "y"], ...] = ("x", "y")
    found = [_capacity(tower, d, own) for d in directions for own in _mechanisms(tower, d)]
    least = min(found, key=lambda capacity: capacity.ground_acceleration_g)
    return [
        c.model_copy(update={"governs": c is least or (is_square and c.kind == least.kind)})
        for c in found
    ]


def masonry_strength_pa(unit_strength_pa: float, mortar_strength_pa: float) -> float:
    """Their Eq. 9, for stone. The modulus is about 500 times this.

    >>> round(masonry_strength_pa(95e6, 2e6) / 1e6, 2)
    5.97
    """
    return float(0.2 * unit_strength_pa**0.7 * mortar_strength_pa**0.3)


def floor_filtering(
    period_ratio: float, shape: float, storeys: int, dampings: tuple[float, float] = (0.05, 0.05)
) -> float:
    """Their Eq. 5: displacement at a height, over the ground's spectrum at the tower's period.

    The first branch divides by the square of the damping factors, or it would not meet the second.
    """
    damped = math.prod(max(math.sqrt(10 / (5 + 100 * ratio)), 0.55) for ratio in dampings)
    sway, ratio = abs(shape) * _participation(storeys), period_ratio
    if ratio < 1:
        return sway * ratio**2 / math.sqrt((1 - ratio) ** 2 + 0.05 * ratio / damped**2)
    if ratio < 1.9:
        return damped * sway * ratio**2 / math.sqrt((1 - ratio) ** 2 + 0.05 * ratio)
    return 3.8 * damped * sway


def _participation(storeys: int) -> float:
    return 3 * storeys / (2 * storeys + 1)


def _capacity(tower: Tower, direction: Literal["x", "y"], mechanism: _Mechanism) -> Capacity:
    whole, name = sum(mechanism.bodies, Body()), f"{mechanism.kind} along {direction}"
    with naming(name):
        block = block_of(mechanism.bodies, is_one_sided=mechanism.is_one_sided)
    cracked = whole.x / whole.z
    multiplier, share = (
        cracked + mechanism.cohesion_n_m / (G * whole.z),
        whole.z**2 / whole.zz / whole.mass,
    )
    falls_m = block.arm_m * math.sin(block.slenderness_rad)
    secant = ULTIMATE_SHARE * SECANT_SHARE
    period_s = 2 * math.pi * math.sqrt(secant * falls_m / (G * cracked / share * (1 - secant)))
    sway = filtering = 1.0
    if mechanism.centre_m is not None and (mode := described_mode(tower, direction)):
        height_m = tower.top_m - tower.base_m
        shape = min((mechanism.centre_m - tower.base_m) / height_m, 1)
        storeys = tower.limit_analysis.storeys or max(round(height_m / STOREY_M), 1)
        sway = shape * _participation(storeys)
        filtering = floor_filtering(
            period_s * mode.frequency_hz, shape, storeys, (0.05, mode.damping_ratio)
        )
    return Capacity(
        name=name,
        kind=mechanism.kind,
        direction=direction,
        height_m=mechanism.height_m,
        load_multiplier=multiplier,
        mass_kg=whole.mass,
        participating_mass_kg=share * whole.mass,
        spectral_acceleration_g=multiplier / share,
        ground_acceleration_g=multiplier / share / sway,
        overturning_displacement_m=falls_m,
        secant_period_s=period_s,
        filtering=filtering,
        ground_displacement_m=ULTIMATE_SHARE * falls_m / filtering,
        curve=[*dict.fromkeys([(0, multiplier / share), (0, cracked / share), (falls_m, 0)])],
        block=block.model_copy(
            update={
                "first_onset_g": multiplier if mechanism.cohesion_n_m else 0.0,
                "is_linearised": tower.limit_analysis.equation == "linearised",
            }
        ),
    )


def _mechanisms(tower: Tower, direction: str) -> Iterator[_Mechanism]:
    """The pivot is the base's leeward edge, and a cut keeps the side on which a x + b z <= c."""
    settings, base_m = tower.limit_analysis, tower.base_m
    width_m = tower.segments[0].width_m(direction)
    whole, leeward = _shaft(tower, direction), _shaft(tower, direction, (1, 0, width_m / 2))
    yield _Mechanism("overturning", [_crushed(whole, tower, direction)], base_m)
    windward = (whole + leeward * -1).about(width_m / 2)
    crack_m2 = sum(2 * each.wall_m * (each.top_m - each.bottom_m) for each in tower.segments)
    halves = [_crushed(leeward, tower, direction), windward]
    yield _Mechanism(
        "vertical separation", halves, base_m, False, settings.cohesion_pa * crack_m2 * width_m / 2
    )
    slope = min(math.tan(math.radians(settings.crack_angle_deg)), (tower.top_m - base_m) / width_m)
    above = _crushed(_shaft(tower, direction, (slope, -1, 0)), tower, direction)
    yield _Mechanism("diagonal crack", [above], base_m, is_one_sided=True)
    if tower.belfry:
        yield _piers(tower, tower.belfry)


def _shaft(tower: Tower, direction: str, cut: tuple[float, float, float] = (0, 0, 1)) -> Body:
    """Each segment is a solid less its hollow. They stand on one axis."""
    middle, total = tower.segments[0].width_m(direction) / 2, Body()
    for segment in tower.segments:
        low, high = segment.bottom_m - tower.base_m, segment.top_m - tower.base_m
        along, across = (
            segment.width_m(direction),
            segment.width_m("y" if direction == "x" else "x"),
        )
        for sign, less in ((1, 0), (-1, 2 * segment.wall_m)):
            near, far = middle - (along - less) / 2, middle + (along - less) / 2
            corners = _clipped([(near, low), (far, low), (far, high), (near, high)], *cut)
            total += Body.of_polygon(corners) * (sign * (across - less) * segment.density_kg_m3)
    return total


def _clipped(corners: Corners, a: float, b: float, c: float) -> Corners:
    kept = []
    for (x0, z0), (x1, z1) in zip(corners, corners[1:] + corners[:1], strict=True):
        here, there = a * x0 + b * z0 - c, a * x1 + b * z1 - c
        if here <= 0:
            kept.append((x0, z0))
        if here * there < 0:
            share = here / (here - there)
            kept.append((x0 + share * (x1 - x0), z0 + share * (z1 - z0)))
    return kept


def _crushed(body: Body, tower: Tower, direction: str) -> Body:
    """Masonry of finite strength turns about the middle of the strip that can carry it."""
    settings, base = tower.limit_analysis, tower.segments[0]
    if settings.unit_strength_pa is None:
        return body
    strength_pa = masonry_strength_pa(settings.unit_strength_pa, settings.mortar_strength_pa)
    area_m2, across = G * body.mass / strength_pa, base.width_m("y" if direction == "x" else "x")
    face_m2 = min(area_m2, across * base.wall_m)
    sides_m2, face_m = area_m2 - face_m2, face_m2 / across
    moment = face_m2 * face_m / 2 + sides_m2 * (face_m + sides_m2 / (4 * base.wall_m))
    return body.about(min(moment / area_m2, (1 - LEAST_LEVER_SHARE) * body.x / body.mass))


def _piers(tower: Tower, belfry: Belfry) -> _Mechanism:
    """Their load stays level, and moves as their upper corners do."""
    width, height = belfry.pier_width_m, belfry.top_m - belfry.bottom_m
    density = next(s for s in tower.segments if s.top_m > belfry.bottom_m).density_kg_m3
    piers = Body.of_rectangle(width, height) * (belfry.piers * width * density)
    masses = [(piers.mass, belfry.bottom_m + height / 2), (belfry.roof_mass_kg, belfry.top_m)]
    for segment in (s for s in tower.segments if s.top_m > belfry.top_m):
        low = max(segment.bottom_m, belfry.top_m)
        masses.append(
            (
                segment.density_kg_m3 * segment.area_m2 * (segment.top_m - low),
                (low + segment.top_m) / 2,
            )
        )
    total = sum(mass for mass, _ in masses)
    bodies = [piers, Body.of_point(width, height) * (total - piers.mass)]
    centre_m = sum(mass * at_m for mass, at_m in masses) / total
    return _Mechanism("belfry piers", bodies, belfry.bottom_m, centre_m=centre_m)
