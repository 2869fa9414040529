"""From a tower file to its matrices. Whatever is wrong with the mesh is told before that work."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

import numpy as np
import skfem
from scipy import sparse

from towerwatch.core.arrays import Flags, Floats, Matrix
from towerwatch.core.errors import InputError
from towerwatch.core.files import naming
from towerwatch.solid import bricks
from towerwatch.solid.cells import Cells
from towerwatch.solid.geometry import Geometry, Nodes
from towerwatch.solid.materials import materials_of
from towerwatch.solid.matrices import system_of_matrices
from towerwatch.solid.system import MOST_DEGREES, Stiffness, System, bounds_of, check_degrees
from towerwatch.solid.volumes import read_volume
from towerwatch.tower import Tower
from towerwatch.tower.solid import ModelSettings, Restraint
from towerwatch.tower.surfaces import SURFACE_SUFFIXES, read_surface

HEAVIER_ALONG_X = 1.0002  # parts the twin modes of a square tower into one along x and one along y
HEIGHT_MISMATCH = 0.3
MIN_HEIGHT_M = 0.5
DEEPEST_SHARE, AFLOAT_SHARE = (
    0.25,
    0.05,
)  # of its height, that a mesh may start below and above the base

_MASS = skfem.BilinearForm(lambda u, v, w: w.weight * u * v)


def system_of(tower: Tower, most_degrees: int = MOST_DEGREES) -> System:
    settings, notes = tower.model or ModelSettings(), list[str]()
    if absent := [name for name in settings.files if name not in settings.contents]:
        raise InputError(f"{absent[0]} has not been read; load the tower from its file")
    if settings.source == "matrices":
        return system_of_matrices(tower, settings)
    cells = _cells(tower, settings, notes)
    materials, nodes = materials_of(cells, tower, settings), Nodes(cells)
    check_degrees(
        3 * (nodes.mesh.nvertices + nodes.mesh.nedges), "use larger elements", most_degrees
    )
    is_free, springs = _supports(nodes, settings)
    node_mass = _added_masses(nodes, settings)
    channels, sensors = _sensors(nodes, tower, notes)
    node_mass += _MASS.assemble(
        nodes.basis, weight=_spread(nodes.basis, materials.densities_kg_m3 * cells.fills)
    )
    zones = []
    for number, (name, zone) in enumerate(materials.zones.items()):
        own = np.flatnonzero(materials.numbers == number)
        matrix = _stiffness(
            nodes, own, (materials.moduli_pa * cells.fills)[own], settings.poisson_ratio
        )
        modulus_pa = float(
            f"{np.average(materials.moduli_pa[own], weights=nodes.volumes_m3[own]):.9g}"
        )
        mass_kg = float(nodes.volumes_m3[own] @ materials.densities_kg_m3[own])
        zones.append(
            Stiffness(
                name, matrix[is_free][:, is_free], modulus_pa, bounds_of(zone, modulus_pa), mass_kg
            )
        )
    mass = sparse.block_diag([HEAVIER_ALONG_X * node_mass, node_mass, node_mass], "csr")
    return System(
        zones,
        springs[is_free][:, is_free],
        mass[is_free][:, is_free],
        channels,
        sensors[:, is_free],
        Geometry(nodes, is_free, node_mass, materials.numbers),
        notes,
    )


def _cells(tower: Tower, settings: ModelSettings, notes: list[str]) -> Cells:
    if not (name := settings.mesh):
        if not tower.segments:
            raise InputError(f"tower {tower.id!r} needs [[segments]], or a mesh in its [model]")
        cells = bricks.of_segments(tower.segments, settings)
        try:
            return replace(cells, ground_m=tower.base_m).standing(notes, loose_share=0)
        except InputError:
            raise InputError(
                "a part of the segments stands on nothing: one that is narrower than the hollow "
                "below needs a floor there, and openings must leave piers"
            ) from None
    with naming(name):
        if Path(name).suffix.lower() in SURFACE_SUFFIXES:
            surface = read_surface(name, settings.contents[name], settings.unit)
            _check_height(np.array(surface.vertices), tower, settings, notes)
            cells = bricks.of_surface(surface, settings, notes)
        else:
            cells = read_volume(name, settings.contents[name], settings.unit)
            _check_height(cells.points, tower, settings, notes)
        return replace(cells, ground_m=settings.ground_m).standing(notes)


def _check_height(points: Floats, tower: Tower, settings: ModelSettings, notes: list[str]) -> None:
    """A wrong unit or level, or y for up, shows against the segments and the sensors."""
    height_m = float(np.ptp(points[:, 2]))
    stated_m = tower.top_m - tower.base_m
    is_too_tall = bool(tower.segments) and height_m > 3 * stated_m
    if is_too_tall or height_m < max((1 - HEIGHT_MISMATCH) * stated_m, MIN_HEIGHT_M):
        raise InputError(
            f"in {settings.unit} it is {height_m:.3g} m high, and the tower {stated_m:g} m; check "
            "the [model]'s unit, and that z points up"
        )
    low_m, base_m = points[:, 2].min(), tower.base_m if tower.segments else 0
    reach = f"reaches from {low_m:.4g} to {low_m + height_m:.4g} m"
    if not -DEEPEST_SHARE < (low_m - base_m) / height_m < AFLOAT_SHARE:
        raise InputError(f"it {reach}, and the tower's base is at {base_m:g} m; move it there")
    if not 1 - 2 * AFLOAT_SHARE < (low_m + height_m - base_m) / (tower.top_m - base_m or 1e-9) < 2:
        notes.append(f"the mesh {reach}, and the tower file to {tower.top_m:g} m; check its unit")


def _spread(basis: Any, by_element: Floats) -> Floats:
    return np.repeat(by_element[:, None], basis.dx.shape[1], axis=1)


def _stiffness(nodes: Nodes, elements: np.ndarray, moduli_pa: Floats, poisson: float) -> Matrix:
    """From the six products of slopes, which is many times quicker than one form of vectors."""
    basis = skfem.Basis(nodes.mesh, nodes.element, intorder=4, elements=elements)
    weight, products = _spread(basis, moduli_pa), {}
    for i, j in combinations_with_replacement(range(3), 2):
        form = skfem.BilinearForm(lambda u, v, w, i=i, j=j: w.weight * v.grad[i] * u.grad[j])
        products[i, j] = form.assemble(basis, weight=weight)
        products[j, i] = products[i, j].T
    lame, shear = poisson / (1 + poisson) / (1 - 2 * poisson), 0.5 / (1 + poisson)
    trace = shear * sum(products[n, n] for n in range(3))
    blocks = [[lame * products[i, j] + shear * products[j, i] for j in range(3)] for i in range(3)]
    return (sparse.bmat(blocks) + sparse.block_diag([trace] * 3)).tocsr()


def _supports(nodes: Nodes, settings: ModelSettings) -> tuple[Flags, Matrix]:
    is_free, springs = np.ones((3, nodes.count), bool), [sparse.csr_matrix((nodes.count,) * 2)] * 3
    for facets, stiffnesses in _supported(nodes, settings):
        faces = (
            skfem.FacetBasis(nodes.mesh, nodes.element, facets=facets, intorder=4)
            if any(stiffnesses)
            else None
        )
        for axis, stiffness in enumerate(stiffnesses):
            if stiffness:
                springs[axis] = springs[axis] + _MASS.assemble(faces, weight=stiffness)
            else:
                is_free[axis, nodes.basis.get_dofs(facets).flatten()] = False
    return is_free.ravel(), sparse.block_diag(springs, "csr")


def _supported(
    nodes: Nodes, settings: ModelSettings
) -> Iterator[tuple[np.ndarray, list[float | None]]]:
    """Faces, and the stiffness of their area along x, y and z. None is rigid."""
    outer = nodes.mesh.boundary_facets()
    corners, ground = nodes.mesh.p.T[nodes.mesh.facets[:, outer]], settings.base_springs
    inner = nodes.mesh.p.T[nodes.mesh.t[:, nodes.mesh.f2t[0, outer]]].mean(axis=0)
    base = outer[nodes.cells.on_ground(corners.swapaxes(0, 1), inner)]
    sideways, upright = (ground.horizontal_n_m3, ground.vertical_n_m3) if ground else (None, None)
    yield base, [sideways, sideways, upright]
    for number, restraint in enumerate(settings.restraints, 1):
        if not (is_held := _facing(corners, restraint)).any():
            raise InputError(f"restraint {number} of the [model] meets no face of the tower")
        yield outer[is_held], [restraint.stiffness_n_m3] * 3


def _facing(corners: Floats, restraint: Restraint) -> Flags:
    """The faces below its top that lie outermost on its side, at their own height."""
    axis, centres = int(restraint.side.endswith("y")), corners.mean(axis=0)
    normals = np.cross(corners[1] - corners[0], corners[2] - corners[0])
    is_across = np.abs(normals[:, axis]) > 0.7 * np.linalg.norm(normals, axis=1)
    low, high = corners.min(axis=0), corners.max(axis=0)
    held = np.zeros(len(centres), bool)
    for sign in {"+": (1,), "-": (-1,)}.get(restraint.side[0], (1, -1)):
        out = sign * centres[:, axis]
        for face in np.flatnonzero(is_across & (centres[:, 2] < restraint.top_m)):
            is_level = (low[:, 2] <= centres[face, 2]) & (centres[face, 2] <= high[:, 2])
            span = np.ptp(out[is_level])
            held[face] |= out[face] > out[is_level].max() - 0.02 * span - 1e-9
    return held


def _added_masses(nodes: Nodes, settings: ModelSettings) -> Matrix:
    """One without a place in plan is spread round the walls. A floor would carry the others."""
    total = sparse.csr_matrix((nodes.count,) * 2)
    for number, added in enumerate(settings.masses, 1):
        with naming(f"mass {number} of the [model]"):
            rows, shares, points = nodes.section(added.height_m)
            if (added.x_m, added.y_m) != (None, None):
                nodes.motion_at(added.height_m, added.x_m, added.y_m)
                shares = _leaning(shares, points, added.x_m, added.y_m)
        total += added.mass_kg * (rows.T @ sparse.diags(shares) @ rows)
    return total


def _leaning(shares: Floats, points: Floats, x_m: float | None, y_m: float | None) -> Floats:
    """Shares whose centre lies at this place, as nearly as they can while all stay positive."""
    from scipy.optimize import nnls

    given = np.array([x_m, y_m], float)
    arms = (points[:, :2] - np.where(np.isnan(given), shares @ points[:, :2], given)).T
    terms = np.vstack([100 * arms, np.full(len(shares), 1e3), np.eye(len(shares))])
    leaning = nnls(terms, np.concatenate([[0, 0, 1e3], shares]))[0]
    return np.asarray(leaning / leaning.sum())


def _sensors(nodes: Nodes, tower: Tower, notes: list[str]) -> tuple[list[str], Matrix]:
    rows = {}
    for channel in tower.accelerometers:
        try:
            motion = nodes.motion_at(channel.height_m, channel.x_m, channel.y_m)
            rows[channel.name] = motion[["xyz".index(str(channel.direction))]]
        except InputError as error:
            notes.append(f"sensor {channel.name} is left out: {error}")
    return [*rows], sparse.vstack([sparse.csr_matrix((0, 3 * nodes.count)), *rows.values()], "csr")
