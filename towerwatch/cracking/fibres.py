"""The tower's segments, openings and belfry, cut into elements up its height and fibres across."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from towerwatch.core.arrays import Floats
from towerwatch.core.errors import InputError
from towerwatch.tower import Segment, Tower
from towerwatch.tower.solid import ModelSettings

# Twice as many elements and fibres change the peak sway by under 5 %.
ELEMENTS, FIBRES = 40, 24
SHORTEST_SHARE = 0.5  # of an element: a shorter one would shorten every time step
STRIPS = 2400
MODULUS_OVER_STRENGTH = 500.0  # of stone masonry in compression, after Kouris and others


@dataclass(frozen=True)
class Fibres:
    """`arms_m` and `areas_m2` are elements by fibres. An arm runs from the axis along the sway."""

    nodes_m: Floats
    arms_m: Floats
    areas_m2: Floats
    moduli_pa: Floats
    crushing_pa: Floats
    shear_stiffness_n: Floats
    widths_m: Floats
    """Along the sway and across it: two by elements."""
    inertia: Floats
    """Nodes by sway, rise and turn."""
    direction: str

    @property
    def lengths_m(self) -> Floats:
        return np.diff(self.nodes_m)

    @property
    def middles_m(self) -> Floats:
        return (self.nodes_m[1:] + self.nodes_m[:-1]) / 2

    def stiffened(self, factor: float) -> "Fibres":
        moduli, shear = factor * self.moduli_pa, factor * self.shear_stiffness_n
        return replace(self, moduli_pa=moduli, shear_stiffness_n=shear)

    def shares_at(self, height_m: float) -> Floats:
        """Of each node, in the motion at that height."""
        units = np.eye(len(self.nodes_m))
        return np.array([np.interp(height_m, self.nodes_m, unit) for unit in units])


def fibres_of(
    tower: Tower, direction: str, elements: int = ELEMENTS, count: int = FIBRES
) -> Fibres:
    if not tower.segments:
        raise InputError(f"tower {tower.id!r} has no [[segments]], which a cracking tower needs")
    nodes_m = _nodes_m(tower, elements)
    lengths_m, middles_m = np.diff(nodes_m), (nodes_m[1:] + nodes_m[:-1]) / 2
    segments = [next(own for own in tower.segments if at_m < own.top_m) for at_m in middles_m]
    sections = [
        _section(tower, segment, direction, at_m, count)
        for segment, at_m in zip(segments, middles_m, strict=True)
    ]
    arms_m, areas_m2, shear_areas_m2 = map(np.array, zip(*sections, strict=True))
    moduli_pa = np.array([own.young_modulus_pa for own in segments])
    masses_kg = (lengths_m * [own.density_kg_m3 for own in segments])[:, None] * areas_m2
    halves = np.array([masses_kg.sum(1), masses_kg.sum(1), (masses_kg * arms_m**2).sum(1)]).T / 2
    inertia = np.pad(halves, ((1, 0), (0, 0))) + np.pad(halves, ((0, 1), (0, 0)))
    for height_m, mass_kg in _loads(tower):
        inertia[np.abs(nodes_m - height_m).argmin(), :2] += mass_kg
    stated_pa, across = tower.masonry.compressive_strength_pa, "y" if direction == "x" else "x"
    return Fibres(
        nodes_m,
        arms_m,
        areas_m2,
        moduli_pa,
        np.full_like(moduli_pa, stated_pa) if stated_pa else moduli_pa / MODULUS_OVER_STRENGTH,
        shear_areas_m2 * [own.shear_modulus_pa for own in segments],
        np.array([[own.width_m(way) for own in segments] for way in (direction, across)]),
        inertia,
        direction,
    )


def _nodes_m(tower: Tower, elements: int) -> Floats:
    """Where the section changes, then at the sensors, as far as no element gets too short."""
    held_m = tower.first_mode.restrained_to_m
    fixed = [tower.base_m if held_m is None else held_m, tower.top_m]
    usual_m = (fixed[1] - fixed[0]) / elements
    wanted = [own.top_m for own in tower.segments]
    wanted += [tower.belfry.bottom_m, tower.belfry.top_m] if tower.belfry else []
    wanted += [end for own in _model(tower).openings for end in (own.bottom_m, own.top_m)]
    for at_m in (*wanted, *(channel.height_m for channel in tower.channels)):
        is_apart = np.abs(np.subtract(fixed, at_m)).min() >= SHORTEST_SHARE * usual_m
        fixed += [at_m] * bool(fixed[0] < at_m < fixed[1] and is_apart)
    stretches = [
        np.linspace(low, high, max(round((high - low) / usual_m), 1) + 1)
        for low, high in pairwise(sorted(fixed))
    ]
    return np.unique(np.concatenate(stretches))


def _model(tower: Tower) -> ModelSettings:
    return tower.model or ModelSettings()


def _loads(tower: Tower) -> list[tuple[float, float]]:
    """The height and the mass of each floor, bell and roof."""
    found = [(own.height_m, own.mass_kg) for own in _model(tower).masses]
    for floor in _model(tower).floors:
        shaft = next((s for s in tower.segments if floor.height_m <= s.top_m), tower.segments[-1])
        room_m2 = shaft.width_x_m * shaft.width_y_m - shaft.area_m2
        found.append((floor.height_m, room_m2 * floor.thickness_m * floor.density_kg_m3))
    return found + ([(tower.belfry.top_m, tower.belfry.roof_mass_kg)] if tower.belfry else [])


def _section(
    tower: Tower, segment: Segment, direction: str, at_m: float, count: int
) -> tuple[Floats, Floats, float]:
    """The fibres' arms and areas, and the area that carries shear.

    Fibres grow thinner toward the faces, where a cracked section bears.
    """
    width_m = segment.width_m(direction)
    strips_m = width_m * ((np.arange(STRIPS) + 0.5) / STRIPS - 0.5)
    plain, areas_m2 = (
        depths_m * width_m / STRIPS
        for depths_m in _depths_m(tower, segment, direction, at_m, strips_m)
    )
    if areas_m2.sum() < 0.02 * plain.sum():
        raise InputError(f"the openings leave no masonry at {at_m:.3g} m")
    edges = np.linspace(-1, 1, count + 1)
    owners = np.digitize(strips_m, width_m / 4 * (edges + np.sin(np.pi / 2 * edges))) - 1
    areas, seconds = (np.bincount(owners, areas_m2 * strips_m**n, count) for n in (0, 2))
    sides = np.sign(edges[1:] + edges[:-1])
    # At its radius of gyration, so that the section's bending stiffness is exact.
    arms_m = sides * np.sqrt(seconds / np.maximum(areas, 1e-12))
    return (
        arms_m,
        areas.astype(float),
        _shear_area_m2(strips_m, plain) * areas_m2.sum() / plain.sum(),
    )


def _depths_m(
    tower: Tower, segment: Segment, direction: str, at_m: float, strips_m: Floats
) -> tuple[Floats, Floats]:
    """How much masonry each strip has across the sway: without any openings, and with them."""
    half_m, wall_m = segment.width_m(direction) / 2, segment.wall_m
    is_face = np.abs(strips_m) > half_m - wall_m
    plain = np.where(is_face, segment.width_m("y" if direction == "x" else "x"), 2 * wall_m)
    if (belfry := tower.belfry) and belfry.bottom_m < at_m < belfry.top_m:
        is_pier = np.abs(strips_m) > half_m - belfry.pier_width_m
        return plain, np.minimum(is_pier * belfry.piers / 2 * belfry.pier_width_m, plain)
    left = plain.copy()
    for opening in (own for own in _model(tower).openings if own.bottom_m < at_m < own.top_m):
        signs = {"+": [1], "-": [-1]}.get(opening.side[0], [1, -1])
        if opening.side[-1] == direction:
            left -= opening.width_m * (is_face & np.isin(np.sign(strips_m), signs))
        else:
            left -= (
                len(signs) * wall_m * (np.abs(strips_m - opening.offset_m) < opening.width_m / 2)
            )
    return plain, left.clip(0)


def _shear_area_m2(strips_m: Floats, areas_m2: Floats) -> float:
    """From the energy of Jourawski's shear stress: 5/6 of a solid wall, about half of a tube."""
    moments_m3, step_m = np.cumsum(areas_m2 * strips_m), strips_m[1] - strips_m[0]
    return float((areas_m2 @ strips_m**2) ** 2 / (moments_m3**2 / areas_m2).sum() / step_m**2)
