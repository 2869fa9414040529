"""A tower as a beam that sways both ways and twists, in parts that a fit can scale.

Each node has sway along x and y, the two turns that go with them, and twist. Four walls carry the
shear, and so the torsion. Bending is shared out among four directions, so that it can favour any.
"""

from itertools import pairwise, product

import numpy as np
from scipy import sparse

from towerwatch.core.arrays import Floats
from towerwatch.modal.parts import NEIGHBOURS, Action, Part, Parts, neighbour_heights_m
from towerwatch.tower import Channel, Segment, Tower
from towerwatch.tower.structure import SHEAR_FACTOR

ELEMENTS = 48
PER_NODE = 5
STIFF_FOOTING = 30.0  # times EI / height: it lowers the first mode by 6 %


def beam_parts(tower: Tower, band_edges_m: Floats, slenderness: float = 6.0) -> Parts:
    """Without segments, a plain box stands in that is `slenderness` times as high as it is wide."""
    height_m = float(np.ptp(band_edges_m))
    segments = tower.segments or (_box(band_edges_m[0], band_edges_m[-1], height_m / slenderness),)
    cuts = np.union1d(band_edges_m, [segment.top_m for segment in segments[:-1]])
    steps = [np.linspace(a, b, 2 + int(ELEMENTS * (b - a) / height_m)) for a, b in pairwise(cuts)]
    nodes_m = np.unique(np.concatenate(steps))
    size = PER_NODE * len(nodes_m)
    rows: list[tuple[Part, Floats]] = []
    mass, band_masses_kg = np.zeros((size, size)), np.zeros(len(band_edges_m) - 1)
    for number, (low, high) in enumerate(pairwise(nodes_m)):
        middle, own = (low + high) / 2, slice(PER_NODE * number, PER_NODE * (number + 2))
        segment = next((each for each in segments if middle < each.top_m), segments[-1])
        band = int(np.searchsorted(band_edges_m, middle)) - 1
        for action, side, strain in _strains(segment, high - low):
            row = np.zeros(size)
            row[own] = strain
            rows.append((Part(action, band, side), row))
        rotary = [segment.inertia_m4(direction) for direction in "xy"]
        inertia = np.diag([segment.area_m2, segment.area_m2, *rotary, sum(rotary)])
        # Half lumped and half consistent, whose errors cancel.
        mass[own, own] += (
            segment.density_kg_m3 * (high - low) * np.kron([[5, 1], [1, 5]], inertia) / 12
        )
        band_masses_kg[band] += segment.density_kg_m3 * segment.area_m2 * (high - low)
    for side, direction in enumerate("xy"):
        stiffness = segments[0].young_modulus_pa * segments[0].inertia_m4(direction) / height_m
        rows.append(
            (Part("footing", 0, side), np.sqrt(STIFF_FOOTING * stiffness) * np.eye(size)[2 + side])
        )
    half_m = segments[0].width_x_m / 2, segments[0].width_y_m / 2
    corners_m = list(product(*((-half, half) for half in half_m)))
    for band, at_m in enumerate(neighbour_heights_m(band_edges_m)):
        at = _motion_at(nodes_m, at_m)
        for (side, corner), action in product(enumerate(corners_m), NEIGHBOURS):
            rows.append((Part(action, band, side), _sway(at, action[-1], *corner)))
    channels = [channel for channel in tower.accelerometers if channel.direction != "z"]
    sensors = np.array([_reading(channel, nodes_m) for channel in channels])
    top = _motion_at(nodes_m, nodes_m[-1])[[0, 1, 4]] * np.c_[[1, 1, np.hypot(*half_m) / 2]]
    free = np.setdiff1d(np.arange(size), [0, 1, 4])
    parts = list(dict.fromkeys(part for part, _ in rows))
    places = [parts.index(part) for part, _ in rows], range(len(rows))
    return Parts(
        kind="beam",
        parts=parts,
        strains=sparse.csr_matrix(np.array([row[free] for _, row in rows])),
        shares=sparse.csr_matrix((np.ones(len(rows)), places)),
        supports=sparse.csr_matrix((len(free), len(free))),
        mass=sparse.csr_matrix(mass[free][:, free]),
        top=sparse.csr_matrix(top[:, free]),
        channels=[channel.name for channel in channels],
        sensors=sparse.csr_matrix(sensors[:, free]),
        band_masses_kg=band_masses_kg,
        bar_velocity_m_s=float(np.sqrt(segments[0].young_modulus_pa / segments[0].density_kg_m3)),
        is_described=bool(tower.segments),
    )


def _box(bottom_m: float, top_m: float, width_m: float) -> Segment:
    section = {"width_x_m": width_m, "width_y_m": 1.02 * width_m, "wall_m": width_m / 8}
    return Segment(
        bottom_m=bottom_m, top_m=top_m, density_kg_m3=2000, young_modulus_pa=3e9, **section
    )


def _strains(segment: Segment, length_m: float) -> list[tuple[Action, int, Floats]]:
    """Of one element, on its two nodes. One point of integration keeps it from locking."""
    slope = np.kron([-1, 1], np.eye(PER_NODE)) / length_m
    mean = np.kron([1, 1], np.eye(PER_NODE)) / 2
    bending = [segment.young_modulus_pa * segment.inertia_m4(way) * length_m for way in "xy"]
    found: list[tuple[Action, int, Floats]] = []
    for side, angle in enumerate(np.pi / 4 * np.arange(4)):
        along = np.sqrt(np.array(bending) / 2) * [np.cos(angle), np.sin(angle)]
        found.append(("bending", side, along @ slope[2:4]))
    wall = np.sqrt(SHEAR_FACTOR * segment.shear_modulus_pa * segment.area_m2 * length_m / 2)
    arms_m = [(segment.width_m(way) - segment.wall_m) / 2 for way in "xy"]
    for side, sign in enumerate((-1, 1)):
        found.append(("shear x", side, wall * (slope[0] - mean[2] - sign * arms_m[1] * slope[4])))
        found.append(
            ("shear y", 2 + side, wall * (slope[1] - mean[3] + sign * arms_m[0] * slope[4]))
        )
    return found


def _motion_at(nodes_m: Floats, height_m: float) -> Floats:
    weights = [np.interp(height_m, nodes_m, unit) for unit in np.eye(len(nodes_m))]
    return np.asarray(np.kron(weights, np.eye(PER_NODE)), float)


def _sway(motion: Floats, direction: str, x_m: float, y_m: float) -> Floats:
    along = motion[0] - y_m * motion[4] if direction == "x" else motion[1] + x_m * motion[4]
    return np.asarray(along)


def _reading(channel: Channel, nodes_m: Floats) -> Floats:
    motion = _motion_at(nodes_m, channel.height_m)
    return _sway(motion, str(channel.direction), channel.x_m or 0.0, channel.y_m or 0.0)
