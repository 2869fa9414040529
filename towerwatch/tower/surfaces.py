"""Closed surfaces from STL and OBJ files."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from towerwatch.core.errors import InputError
from towerwatch.core.extras import require_models
from towerwatch.core.files import decode_record

if TYPE_CHECKING:
    from trimesh import Trimesh

LengthUnit = Literal["m", "cm", "mm"]

METRES: dict[LengthUnit, float] = {"m": 1.0, "cm": 0.01, "mm": 0.001}
SURFACE_SUFFIXES = (".stl", ".obj")
LARGEST_M = 250.0
STL_HEAD, STL_FACE = 84, 50


def read_surface(name: str, content: bytes, unit: LengthUnit = "m") -> "Trimesh":
    """In metres, with its faces turned outward. The file's z points up."""
    require_models("reading a mesh", "trimesh")
    import trimesh

    if (suffix := Path(name).suffix.lower()) not in SURFACE_SUFFIXES:
        raise InputError("a surface must be an .stl or .obj file")
    content = _plain(content, suffix)
    try:
        with np.errstate(all="ignore"):
            found = trimesh.load_mesh(io.BytesIO(content), suffix[1:], process=False)
            corners = np.asarray(found.triangles, float).reshape(-1, 3) * METRES[unit]
    except (ValueError, IndexError, TypeError, KeyError):
        corners = np.zeros((0, 3))
    if len(corners) < 12 or not np.isfinite(corners).all():
        raise InputError(f"it holds no surface that can be read as {suffix[1:].upper()}")
    check_size(corners, unit)
    mesh = trimesh.Trimesh(corners, np.arange(len(corners)).reshape(-1, 3), process=False)
    mesh.merge_vertices(digits_vertex=5)
    mesh.update_faces(mesh.nondegenerate_faces(1e-9))
    _check_closed(mesh)
    if mesh.volume < 0:
        mesh.invert()
    return mesh


def check_size(points_m: np.ndarray, unit: LengthUnit) -> None:
    if (size_m := np.ptp(points_m, axis=0).max()) > LARGEST_M:
        raise InputError(
            f"in {unit} it would be {size_m:.0f} m across; if it is in millimetres or "
            "centimetres, give its unit"
        )


def _plain(content: bytes, suffix: str) -> bytes:
    """Text in UTF-8, whatever it was saved in."""
    faces = int.from_bytes(content[STL_HEAD - 4 : STL_HEAD], "little")
    is_binary = suffix == ".stl" and len(content) == STL_HEAD + STL_FACE * faces
    return content if is_binary else decode_record(content)[0].replace("\t", " ").encode()


def _check_closed(mesh: "Trimesh") -> None:
    """Bodies may touch along an edge, so each edge need only be walked as often in both ways."""
    edges, which = np.unique(mesh.edges_sorted, axis=0, return_inverse=True)
    if (is_open := np.bincount(which) % 2 == 1).any():
        x, y, z = mesh.vertices[edges[is_open][0]].mean(axis=0)
        raise InputError(
            f"the surface is open along {is_open.sum()} edges, as near ({x:.2f}, {y:.2f}, {z:.2f}) "
            "m; close it in the program that made it"
        )
    if np.bincount(which, np.sign(np.diff(mesh.edges)[:, 0])).any():
        raise InputError("some faces are turned inside out; recalculate the surface's normals")
    if abs(mesh.volume) < 1e-6 * mesh.area**1.5:
        raise InputError("the surface is flat, and encloses nothing")
