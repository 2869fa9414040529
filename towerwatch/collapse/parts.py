"""The parts of a tower that can rock, as the tower file gives them."""

import math
from dataclasses import dataclass

import numpy as np

from towerwatch.collapse.block import Block, Body, block_of
from towerwatch.errors import InputError
from towerwatch.files import naming
from towerwatch.surfaces import METRES
from towerwatch.tower import Tower
from towerwatch.tower.mechanisms import Mechanism, MeshShape, WedgeShape

SLICES = 1000
HEADINGS_DEG = {"+x": 0.0, "+y": 90.0, "-x": 180.0, "-y": 270.0}


@dataclass(frozen=True)
class RockingPart:
    """`headings_deg` are those along which it may rock, from x toward y.

    A one-sided part falls toward its heading, or also the opposite way if it `may_face_back`.
    """

    name: str
    block: Block
    height_m: float
    headings_deg: tuple[float, ...] = (0.0, 90.0)
    may_face_back: bool = True


def is_assessable(tower: Tower) -> bool:
    has_limits = tower.segments and tower.limit_analysis.enabled
    return bool(tower.mechanisms or tower.hysteresis or has_limits)


def parts_of(tower: Tower) -> list[RockingPart]:
    parts = []
    for mechanism in tower.mechanisms:
        with naming(f"mechanism {mechanism.name!r}"):
            parts.append(_part(mechanism, tower.base_m))
    return parts


def _part(mechanism: Mechanism, base_m: float) -> RockingPart:
    headings, may_face_back, height_m = (0.0, 90.0), True, base_m
    is_one_sided = bool(mechanism.wedge) if mechanism.one_sided is None else mechanism.one_sided
    is_one_sided = mechanism.restitution < 0 if mechanism.restitution else is_one_sided
    toward: str | float | None = mechanism.direction
    if mechanism.block:
        body = Body.of_rectangle(mechanism.block.width_m, mechanism.block.height_m)
    elif mechanism.wedge:
        body, headings = _wedge(mechanism.wedge), (45.0, 135.0)
    elif mechanism.mesh:
        body, outward_deg, height_m = _meshed(mechanism.mesh)
        toward = outward_deg if toward is None else toward
    else:
        body = None
    given = mechanism.model_dump(include=set(Block.model_fields), exclude_none=True)
    derived = block_of([body], is_one_sided=is_one_sided).model_dump() if body else {}
    law = {"is_one_sided": is_one_sided, "is_linearised": mechanism.equation == "linearised"}
    along: tuple[float, ...] = headings
    if isinstance(toward, str):
        along, may_face_back = (HEADINGS_DEG[toward.rjust(2, "+")],), len(toward) == 1
    elif toward is not None:
        along, may_face_back = (toward,), False
    height_m = height_m if mechanism.height_m is None else mechanism.height_m
    return RockingPart(
        mechanism.name, Block(**derived | given | law), height_m, along, may_face_back
    )


def _wedge(wedge: WedgeShape) -> Body:
    """Each slice is a square less the room inside the walls. It turns about its lowest point."""
    heights = (np.arange(SLICES) + 0.5) * wedge.height_m / SLICES
    outer = heights / math.tan(math.radians(wedge.crack_angle_deg))
    total = np.zeros(5)
    for sign, side in ((1, outer), (-1, (outer - wedge.wall_m).clip(0))):
        lever = math.sqrt(2) * (outer - side / 2)
        terms = np.array([1 + 0 * side, lever, heights, lever**2 + side**2 / 12, heights**2])
        total += sign * terms @ side**2
    return Body(*total.tolist())


def _meshed(mesh: MeshShape) -> tuple[Body, float, float]:
    """Its body, the heading toward which it falls, and the height of its axis."""
    if mesh.centroid_m is None or mesh.spread_m2 is None:
        raise InputError("its mesh has not been read; load the tower from its file")
    one, other = np.array(mesh.axis) * METRES[mesh.unit]
    offset, spread = mesh.centroid_m - (one + other) / 2, np.array(mesh.spread_m2)
    inward = np.cross(other - one, [0, 0, 1])
    inward *= math.copysign(1 / np.linalg.norm(inward), inward @ offset)
    body = Body.of_point(inward @ offset, offset[2]) + Body(
        xx=inward @ spread @ inward, zz=spread[2, 2]
    )
    return body, math.degrees(math.atan2(-inward[1], -inward[0])), (one[2] + other[2]) / 2
