"""A model that was made elsewhere, as each zone's matrices in Matrix Market form."""

import io
import re

import numpy as np
from scipy import sparse
from scipy.io import mminfo, mmread

from towerwatch.core.arrays import Matrix
from towerwatch.core.errors import InputError
from towerwatch.core.files import decode_record, naming
from towerwatch.formats.bundles import gunzipped
from towerwatch.solid.system import Stiffness, System, bounds_of, check_degrees
from towerwatch.tower import Tower
from towerwatch.tower.solid import ModelSettings

MOST_ROWS = 500_000  # more than in a mesh of ours, since thin walls and shells are cheaper
HEADING = re.compile(rb"(?:\s*%[^\n]*\n)*")
NO_NUMBER = re.compile(rb"[^-+.\deE\s]|[\d.][-+]|[.eE][-+]?\d*[.]|[eE][-+]?\s")


def system_of_matrices(tower: Tower, settings: ModelSettings) -> System:
    """A row that has no stiffness in any zone, or only a 1 on the diagonal, is taken as held."""
    read = {name: _read(name, settings.contents[name]) for name in settings.files}
    (first, size), *others = ((name, matrix.shape[0]) for name, matrix in read.items())
    for name, own in others:
        if own != size:
            raise InputError(f"{name} has {own} rows and {first} {size}; number all zones alike")
    parts = [(zone, read[zone.stiffness]) for zone in settings.zones if zone.stiffness]
    total: Matrix = sum((abs(matrix) for _, matrix in parts), sparse.csr_matrix((size, size)))
    is_unit = (
        (total.diagonal() == total @ np.ones(size))
        & (total.diagonal() % 1 == 0)
        & (total.diagonal() <= len(parts))
    )
    is_free = (total.diagonal() > 0) & ~is_unit
    if is_free.sum() < 3:
        raise InputError("the zones' stiffness matrices have under three rows that are not zero")
    zones = [
        Stiffness(
            z.name,
            m[is_free][:, is_free],
            z.young_modulus_pa,
            bounds_of(z, z.young_modulus_pa or 0),
        )
        for z, m in parts
    ]
    mass: Matrix = sum(read[zone.mass] for zone in settings.zones if zone.mass)
    names, rows = [channel.name for channel in tower.accelerometers], settings.sensor_rows
    for name, row in rows.items():
        if name not in names or not 0 < abs(row) <= size:
            raise InputError(
                f"sensor_rows: {name!r} must be an accelerometer, on a row from 1 to {size}"
            )
    signed = np.array([*rows.values()], int)
    sensors = sparse.csr_matrix(
        (np.sign(signed), (range(len(rows)), abs(signed) - 1)), (len(rows), size)
    )
    mass = mass[is_free][:, is_free]
    return System(zones, 0 * mass, mass, [*rows], sensors[:, is_free])


def _read(name: str, content: bytes) -> Matrix:
    with naming(name):
        text = decode_record(gunzipped(content))[0].strip().encode() + b"\n"
        try:
            text = _with_plain_numbers(text)
            rows, columns, entries, layout, kind, symmetry = mminfo(io.BytesIO(text))
            if kind == "pattern":
                raise ValueError("a pattern holds no values")
            if rows != columns or entries > len(text):
                raise ValueError("it must be square, and hold all that its heading says")
            check_degrees(rows, "reduce the model in the program that made it", MOST_ROWS)
            is_half = (layout, symmetry) == ("coordinate", "symmetric")
            text = re.sub(rb"(?i)symmetric", b"general", text, count=1) if is_half else text
            matrix = sparse.csr_matrix(mmread(io.BytesIO(text)))
            if is_half and not _is_symmetric(matrix):  # some programs write both triangles
                matrix = sparse.csr_matrix(
                    matrix + matrix.T - sparse.diags(1.0 * matrix.diagonal())
                )
        except InputError:
            raise
        except (ValueError, OverflowError) as error:
            raise InputError(f"it cannot be read as Matrix Market: {error!s:.200}") from None
        if (
            np.iscomplexobj(matrix.data)
            or not np.isfinite(matrix.data).all()
            or matrix.diagonal().min() < 0
        ):
            raise InputError("it must be real and finite, with nothing negative on its diagonal")
        if not _is_symmetric(matrix):
            raise InputError(
                "it is not symmetric; if it holds one triangle, its first line must say so"
            )
        return matrix.astype(float)


def _with_plain_numbers(text: bytes) -> bytes:
    """scipy reads a number up to the first sign that it does not know, and says nothing."""
    heading = HEADING.match(text)
    start = heading.end() if heading else 0
    body = text[start:].translate(bytes.maketrans(b"dD", b"ee"))
    if odd := NO_NUMBER.search(body):
        line = text.count(b"\n", 0, start + odd.start()) + 1
        raise ValueError(f"line {line} holds something other than plain numbers, such as 1.5e6")
    return text[:start] + body.replace(b"+", b"")


def _is_symmetric(matrix: Matrix) -> bool:
    return bool(abs(matrix - matrix.T).max() <= 1e-6 * abs(matrix).max())
