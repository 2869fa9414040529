"""One mechanism of the limit analysis, with friction, under one record."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from pydantic import Field

from towerwatch.collapse.friction import LOOKS_HZ, Frictional, TopPieceMotion
from towerwatch.collapse.limit import Kind
from towerwatch.collapse.motions import Motion, Shaken
from towerwatch.collapse.pieces import Pile, piles_of
from towerwatch.core.arrays import Floats
from towerwatch.core.document import Document
from towerwatch.core.errors import InputError
from towerwatch.tower import Tower

USUAL_MECHANISM = "diagonal crack along x"


class Slid(Document):
    """Sways are of the top, against the ground. They leave out the walls' own bending."""

    basis: Literal["predicted"] = "predicted"
    model: Literal["friction"] = "friction"
    tower_id: str
    mechanism: str
    pga_g: float
    peak_sway_m: float = Field(description="Up to the collapse, if there is one.")
    residual_sway_m: float | None
    peak_tilt_deg: float
    collapsed: bool
    collapsed_s: float | None
    notes: list[str]


@dataclass(frozen=True)
class Crack:
    """A mechanism of one tower. `name` is as in the limit analysis."""

    tower: Tower
    kind: Kind
    direction: str

    @classmethod
    def named(cls, tower: Tower, name: str) -> "Crack":
        kind, _, direction = name.partition(" along ")
        known = [own for own in get_args(Kind) if tower.belfry or own != "belfry piers"]
        if kind not in known or direction not in ("", "x", "y"):
            raise InputError(
                f"tower {tower.id!r} has no frictional mechanism {name!r}; it has "
                f"{', '.join(known)}, each along x or y"
            )
        return cls(tower, known[known.index(kind)], direction or "x")

    @property
    def name(self) -> str:
        return f"{self.kind} along {self.direction}"

    @property
    def signs(self) -> tuple[int, ...]:
        """Of the record. Nobody knows which side a diagonal crack would face."""
        return (1, -1) if self.kind == "diagonal crack" else (1,)

    @cached_property
    def _piles(self) -> list[Pile]:
        return piles_of(self.tower, self.kind, self.direction)

    @property
    def falls_m(self) -> float:
        """The least displacement that tips a piece over."""
        return min(pile.tips_m for pile in self._piles)

    def models(self) -> list[Frictional]:
        return [Frictional(pile, self.tower.masonry.friction) for pile in self._piles]

    def motions(self, shaken: Shaken) -> tuple[Floats, Floats | None]:
        """Along and across it. Below a belfry, the tower amplifies them."""
        belfry = self.tower.belfry if self.kind == "belfry piers" else None
        height_m = belfry.bottom_m if belfry else self.tower.base_m
        heading_deg = 90.0 * (self.direction == "y")
        along, across = (shaken.along(heading_deg + turn, height_m) for turn in (0, 90))
        if not isinstance(along, Motion):
            raise InputError(f"{self.name}: {along}")
        if shaken.is_single or not isinstance(across, Motion):
            return along.samples, None
        return along.samples, np.pad(across.samples, (0, len(along.samples)))[: len(along.samples)]


def slide(crack: Crack, shaken: Shaken) -> tuple[Slid, TopPieceMotion]:
    """The worst over what is not known: a diagonal crack's angle, and the side that it faces."""
    models, (along, across) = crack.models(), crack.motions(shaken)

    runs = [
        own.shake(sign * along, shaken.rate_hz, across) for own in models for sign in crack.signs
    ]
    worst = max(runs, key=lambda run: (run.has_fallen, run.peak_sway_m))
    notes = ["the pieces are rigid, so the sway is their sliding and rocking alone"]
    if crack.tower.model:
        notes.append("the frictional tower leaves out the [model]'s openings, floors and masses")
    if not all(own.stands for own in models):
        notes.append("with this friction, it does not stand under its own weight")
    found = Slid(
        tower_id=crack.tower.id,
        mechanism=crack.name,
        pga_g=shaken.pga_g or 0,
        peak_sway_m=worst.peak_sway_m,
        residual_sway_m=None if worst.has_fallen else math.hypot(*worst.top_m[-1]),
        peak_tilt_deg=math.degrees(np.hypot(*worst.tilt_rad.T).max()),
        collapsed=worst.has_fallen,
        collapsed_s=len(worst.top_m) / LOOKS_HZ if worst.has_fallen else None,
        notes=notes,
    )
    return found, worst
