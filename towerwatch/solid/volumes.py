"""Volume meshes, in any format that meshio reads from one file."""

import io
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from towerwatch.core.arrays import Flags
from towerwatch.core.errors import InputError
from towerwatch.solid.cells import Cells
from towerwatch.solid.system import check_degrees
from towerwatch.tower.surfaces import METRES, LengthUnit, check_size

CORNERS = {"tetra": 4, "hexahedron": 8}
DEGREES_PER_CELL = {4: 3.6, 8: 3}
DEGREES_PER_POINT = {4: 6, 8: 9}
TAGS = ("gmsh:physical", "medit:ref", "nastran:ref", "zone")


def read_volume(name: str, content: bytes, unit: LengthUnit) -> Cells:
    """Only corners are kept. The model puts its own nodes on the edges."""
    mesh = _read(name, content)
    solid = [n for n, block in enumerate(mesh.cells) if block.dim == 3]
    kinds = {mesh.cells[n].type.rstrip("0123456789") for n in solid}
    if len(kinds) != 1 or not kinds <= set(CORNERS):
        found = " and ".join(sorted(kinds)) or "no solid"
        raise InputError(f"it must hold only tetrahedra or only hexahedra, but has {found} cells")
    count = CORNERS[kinds.pop()]
    corners = np.vstack([mesh.cells[n].data[:, :count] for n in solid])
    if not (
        np.isfinite(mesh.points).all() and 0 <= corners.min() <= corners.max() < len(mesh.points)
    ):
        raise InputError("its cells name points that it does not hold")
    points = np.asarray(mesh.points, float) * METRES[unit]
    check_size(points[np.unique(corners)], unit)
    # Parts that were meshed apart are joined where their points fall together.
    _, first, merged = np.unique(points.round(5), axis=0, return_index=True, return_inverse=True)
    cells = Cells(
        points[first], merged.ravel()[corners], np.ones(len(corners)), _groups(mesh, solid)
    )
    cells = cells.only(np.ones(len(corners), bool))
    degrees = DEGREES_PER_CELL[count] * len(corners) + DEGREES_PER_POINT[count] * len(cells.points)
    check_degrees(degrees, "its elements are made quadratic here, so a coarser one will do")
    return cells


def _read(name: str, content: bytes) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / Path(name).name).write_bytes(content)
        try:
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                return meshio.read(path)
        except (Exception, SystemExit):  # its readers fail in every way, and some exit
            raise InputError("it is no surface or volume mesh that can be read") from None


def _groups(mesh: Any, solid: list[int]) -> dict[str, Flags]:
    """Sets by their names, and tags by their names or else their numbers."""
    groups = {}
    for name, members in mesh.cell_sets.items():
        if len(members) == len(mesh.cells) and not name.startswith("gmsh:"):
            parts = [np.isin(np.arange(len(mesh.cells[n])), members[n]) for n in solid]
            groups[name] = np.concatenate(parts)
    names = {
        int(own[0]): name
        for name, own in mesh.field_data.items()
        if np.shape(own) == (2,) and own[1] == 3
    }
    for key in (key for key in TAGS if key in mesh.cell_data):
        tags = np.concatenate([np.ravel(mesh.cell_data[key][n]) for n in solid])
        groups |= {names.get(int(tag), str(int(tag))): tags == tag for tag in np.unique(tags)[:100]}
    return {name: members for name, members in groups.items() if members.any()}
