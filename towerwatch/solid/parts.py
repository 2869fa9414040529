"""A coarse solid model in parts: bands of height, quarters of the plan, and kinds of strain."""

from itertools import product

import numpy as np
from scipy import sparse

from towerwatch.core.arrays import Floats, Matrix
from towerwatch.core.errors import InputError
from towerwatch.modal.parts import NEIGHBOURS, Action, Part, Parts, neighbour_heights_m
from towerwatch.solid.assembly import system_of
from towerwatch.solid.geometry import Nodes
from towerwatch.solid.materials import materials_of
from towerwatch.tower import Tower
from towerwatch.tower.solid import ModelSettings

ELEMENTS_HIGH = 11  # quadratic bricks: the energy of the third bending mode is then right to 1 %
MOST_DEGREES = 25_000
_ACTIONS: tuple[Action, ...] = (*("bending",) * 4, "shear x", "shear y")  # of the rows at a point


def solid_parts(tower: Tower, band_edges_m: Floats) -> Parts:
    """An InputError says that the description allows no solid model of a size that is quick."""
    settings = tower.model or ModelSettings()
    if settings.source == "matrices":
        raise InputError("matrices do not say at which height their stiffness lies")
    if settings.source == "segments":
        element_m = float(np.ptp(band_edges_m)) / ELEMENTS_HIGH
        settings = settings.model_copy(update={"element_m": element_m})
    system = system_of(tower.model_copy(update={"model": settings}), MOST_DEGREES)
    assert system.geometry is not None
    nodes, is_free = system.geometry.nodes, system.geometry.is_free
    materials, volumes = materials_of(nodes.cells, tower, settings), nodes.basis.dx
    volumes = volumes * nodes.cells.fills[:, None]
    places = np.asarray(nodes.basis.global_coordinates()).reshape(3, -1)
    bands, sides = _bands(nodes, places[2], band_edges_m), _sides(places, volumes.ravel())
    strains = _strains(nodes, materials.moduli_pa[:, None] * volumes, settings.poisson_ratio)
    parts, shares = [], []
    for action, band, side in product(dict.fromkeys(_ACTIONS), range(len(bands)), range(4)):
        is_its = np.array([own == action for own in _ACTIONS])
        parts.append(Part(action, band, side))
        shares.append(sparse.kron([is_its], sparse.csr_matrix(bands[band] * sides[side])))
    springs = []
    for (band, at_m), side in product(enumerate(neighbour_heights_m(band_edges_m)), range(4)):
        parts += [Part(action, band, side) for action in NEIGHBOURS]
        springs.append(_quarter(nodes, at_m, side))
    masses_kg = (materials.densities_kg_m3[:, None] * volumes).ravel()
    moduli_over_densities = materials.moduli_pa / materials.densities_kg_m3
    return Parts(
        kind="solid",
        parts=parts,
        strains=sparse.vstack([strains, *springs], "csr")[:, is_free],
        shares=sparse.block_diag([sparse.vstack(shares), sparse.eye(2 * len(springs))], "csr"),
        supports=system.springs,
        mass=system.mass,
        top=sparse.vstack(
            [_quarter(nodes, band_edges_m[-1], side) / 2 for side in range(4)], "csr"
        )[:, is_free],
        channels=system.channels,
        sensors=system.sensors,
        band_masses_kg=bands @ masses_kg,
        bar_velocity_m_s=float(np.sqrt(np.median(moduli_over_densities))),
    )


def _strains(nodes: Nodes, weights: Floats, poisson: float) -> Matrix:
    """Six blocks of rows, each with one row for each point of integration."""
    basis, points = nodes.basis, np.arange(weights.size).reshape(weights.shape)
    columns = np.broadcast_to(basis.element_dofs[:, :, None], (len(basis.basis), *weights.shape))
    where = np.broadcast_to(points, columns.shape).ravel(), columns.ravel()
    slopes = np.array([shape[0].grad for shape in basis.basis]) * np.sqrt(weights)
    x, y, z = (
        sparse.csr_matrix((slopes[:, axis].ravel(), where), (weights.size, nodes.count))
        for axis in range(3)
    )
    lame, shear = poisson / (1 + poisson) / (1 - 2 * poisson), 0.5 / (1 + poisson)
    roots = np.linalg.cholesky(lame + 2 * shear * np.eye(3)).T
    normal = [[a * x, b * y, c * z] for a, b, c in roots]
    x, y, z = (np.sqrt(shear) * slope for slope in (x, y, z))
    return sparse.bmat([*normal, [y, x, None], [z, None, x], [None, z, y]], "csr")


def _bands(nodes: Nodes, heights_m: Floats, edges_m: Floats) -> Floats:
    """Bands by points. A point stands for about a third of its element's height."""
    corners = nodes.cells.points[nodes.cells.corners, 2]
    count = nodes.basis.dx.shape[1]
    low, high = (np.repeat(ends, count) for ends in (corners.min(axis=1), corners.max(axis=1)))
    start = np.maximum(heights_m - (high - low) / 4.5, low)
    stop = np.minimum(heights_m + (high - low) / 4.5, high)
    cuts = np.array([-np.inf, *edges_m[1:-1], np.inf])[:, None]
    return np.asarray(np.diff(((cuts - start) / (stop - start)).clip(0, 1), axis=0))


def _sides(places: Floats, volumes: Floats) -> Floats:
    """Quarters of the plan by points. One on the middle line counts half to each side."""
    x, y = np.sign((places[:2] - (places[:2] @ volumes / volumes.sum())[:, None]).round(3))
    return np.array([(1 + a * x) * (1 + b * y) / 4 for a in (-1, 1) for b in (-1, 1)])


def _quarter(nodes: Nodes, height_m: float, side: int) -> Matrix:
    """The mean sway of a quarter of a section, along x and y."""
    rows, shares, points = nodes.section(height_m)
    weights = _sides(points.T, shares)[side] * shares
    mean = sparse.csr_matrix(weights / (weights.sum() or 1)) @ rows
    return sparse.block_diag([mean] * 3, "csr")[:2]
