"""The parts of a tower that can rock, as the tower file gives them."""

from dataclasses import dataclass

from towerwatch.collapse.block import Block, block_of
from towerwatch.core.files import naming
from towerwatch.tower import Tower
from towerwatch.tower.bodies import body_of, placed_mesh
from towerwatch.tower.mechanisms import Mechanism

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
    body = body_of(mechanism)
    if mechanism.wedge:
        headings = (45.0, 135.0)
    elif mechanism.mesh:
        _, outward_deg, height_m = placed_mesh(mechanism.mesh)
        toward = outward_deg if toward is None else toward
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
